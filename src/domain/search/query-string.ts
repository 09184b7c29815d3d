import { type ContactFieldName, type Place, POSTAL_PARTS } from '../book/contact-fields.js';
import { Refusal } from '../refusal.js';
import { allOf, type Filter, numberFilter, wordsFilter, wordsOrNumberFilter } from './filter.js';
import { ALL_EMAIL_FIELDS, ALL_IM_FIELDS, ALL_PHONE_FIELDS } from './keys.js';
import { FULL_NUMBER, isFullNumber, isNumber } from './phone-numbers.js';

const postal = (place: Place): ContactFieldName[] => POSTAL_PARTS.map((part) => `${place}${part}` as const);

const FIELDS_BY_KEYWORDS: Readonly<Record<string, readonly ContactFieldName[]>> = {
  'givenname firstname': ['GivenName'],
  middlename: ['MiddleName'],
  'surname lastname': ['Surname'],
  nickname: ['Nickname'],
  'displayname fullname name': ['DisplayName'],
  fileas: ['FileAs'],
  subject: ['Subject'],
  'company companyname': ['CompanyName'],
  department: ['Department'],
  'title jobtitle': ['JobTitle'],
  'office officelocation': ['OfficeLocation'],
  'email emailaddress emailaddresses': ALL_EMAIL_FIELDS,
  imaddress: ALL_IM_FIELDS,
  'phone phonenumber': ALL_PHONE_FIELDS,
  businessphone: ['BusinessPhone', 'BusinessPhone2'],
  homephone: ['HomePhone', 'HomePhone2'],
  mobilephone: ['MobilePhone', 'BusinessMobile'],
  businessaddress: postal('Business'),
  homeaddress: postal('Home'),
  otheraddress: postal('Other'),
  'category categories': ['Categories'],
  'body notes': ['Body'],
};
const KEYWORDS = new Map(
  Object.entries(FIELDS_BY_KEYWORDS).flatMap(([names, fields]) =>
    names.split(' ').map((name) => [name, fields] as const),
  ),
);

/** These start an address, and are no keywords. */
const URI_SCHEME = /^(sips?|smtp|xmpp|mailto|tel|im|pres|https?)$/i;
const TERM = new RegExp(String.raw`(-(?=\S))?(?:([a-z]+):(?=\S))?(${FULL_NUMBER}|"[^"]*"|\([^()]*\)|\S+)`, 'giu');

const refusal = (message: string): Refusal => new Refusal('invalid', message, { field: 'query' });
const unquoted = (text: string): string => text.replace(/^\s*"(.*)"\s*$/s, '$1');
const anyField = (text: string): Filter | undefined => wordsOrNumberFilter(unquoted(text), ['name', 'work']);

/** Reads a search as words alone, with no keywords and no phone numbers. */
export const parsePlainWords = (text: string): Filter | undefined => wordsFilter(text, ['name', 'work']);

/** A quoted value is a phrase. Otherwise each of its words must start a word of the field. */
function keywordFilter(keyword: string, value: string): Filter | undefined {
  if (keyword.toLowerCase() === 'kind')
    return /^\W*contacts?\W*$/i.test(value) ? { test: 'and', parts: [] } : { test: 'or', parts: [] };
  const fields = KEYWORDS.get(keyword.toLowerCase());
  if (!fields) {
    const served = Object.keys(FIELDS_BY_KEYWORDS).map((names) => names.split(' ')[0]);
    throw refusal(`The keyword ${keyword} is not served here. Use one of ${served.join(', ')}.`);
  }
  const isPhone = fields.every((field) => ALL_PHONE_FIELDS.includes(field));
  if (isPhone && isFullNumber(unquoted(value))) return numberFilter(value, fields);
  const isQuoted = /^".*"$/s.test(value);
  const text = value.replace(/^["(]|[")]$/g, '').trim();
  if (!isQuoted && /(^|\s)(OR|NOT)\s/.test(text)) throw refusal(`Give ${keyword} again on each side of an operator.`);
  const parts = (isQuoted ? [text] : text.split(/\s+/).filter((word) => word !== 'AND')).map((part): Filter => ({
    test: 'or',
    parts: fields.map((field) => ({
      test: 'contains',
      field,
      value: part.replace(/\*$/, ''),
      mode: isQuoted && !part.endsWith('*') ? 'ExactPhrase' : 'PrefixOnWords',
      ignoreCase: true,
      ignoreAccents: true,
    })),
  }));
  const words = allOf(parts);
  return words && isPhone && isNumber(text) ? { test: 'or', parts: [words, numberFilter(text, fields)] } : words;
}

/**
 * Reads a search such as `ann acme` or `surname:Doe OR company:"Acme Ltd"`. AND, OR and NOT are operators only beside a
 * keyword, and AND binds more tightly than OR.
 */
export function parseQueryString(text: string): Filter | undefined {
  const terms = [...withoutSpaceAfterKeywords(text).matchAll(TERM)].map(([whole, minus, keyword, value = '']) => ({
    whole,
    isNegated: minus === '-',
    keyword: keyword === undefined || URI_SCHEME.test(keyword) ? undefined : keyword,
    value: keyword !== undefined && URI_SCHEME.test(keyword) ? `${keyword}:${value}` : value,
  }));
  if (terms.some(({ whole, keyword }) => keyword === undefined && whole.startsWith('(') && hasKeyword(whole)))
    throw refusal('Keywords cannot be grouped in parentheses.');
  if (terms.every(({ keyword }) => keyword === undefined)) return anyField(text);

  const alternatives: (Filter | undefined)[][] = [[]];
  for (const [index, { whole, isNegated, keyword, value }] of terms.entries()) {
    if (whole === 'OR') alternatives.push([]);
    if (/^(AND|OR|NOT)$/.test(whole)) continue;
    const part = keyword === undefined ? anyField(value) : keywordFilter(keyword, value);
    const isExcluded = isNegated || terms[index - 1]?.whole === 'NOT';
    alternatives.at(-1)?.push(part && isExcluded ? { test: 'not', part } : part);
  }
  const parts = alternatives.flatMap((alternative) => allOf(alternative) ?? []);
  return parts.length > 1 ? { test: 'or', parts } : parts[0];
}

function withoutSpaceAfterKeywords(text: string): string {
  return text.replace(/\b([a-z]+):\s+/gi, (whole, name: string) =>
    KEYWORDS.has(name.toLowerCase()) ? `${name}:` : whole,
  );
}

function hasKeyword(text: string): boolean {
  return [...text.matchAll(/\b([a-z]+):\S/gi)].some(([, name = '']) => !URI_SCHEME.test(name));
}
