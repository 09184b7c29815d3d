import {
  type ContactFieldName,
  type ContactFields,
  EMAIL_FIELDS,
  IM_FIELDS,
  PHONE_FIELDS,
  valuesOf,
} from '../book/contact-fields.js';
import { readValues, URL_NAME_PROPERTY } from '../book/derived-fields.js';
import { MAX_LENGTH } from '../text.js';
import { fold } from './fold.js';
import { numberKeys } from './phone-numbers.js';

// The search keys that are indexed for each contact and directory entry.

/** Every entry has a key for each of these fields, so that a page sorted by one is a range of the index. */
export const SORTED_FIELDS = ['DisplayName', 'GivenName', 'Surname', 'FileAs', 'CompanyName'] as const;
export const ALL_EMAIL_FIELDS: readonly ContactFieldName[] = [...EMAIL_FIELDS, 'MoreEmailAddresses', 'AbchAddresses'];
export const ALL_IM_FIELDS: readonly ContactFieldName[] = [...IM_FIELDS, 'MoreImAddresses'];
export const ALL_PHONE_FIELDS: readonly ContactFieldName[] = [...PHONE_FIELDS, 'MorePhoneNumbers'];
export const ADDRESS_FIELDS = [...ALL_EMAIL_FIELDS, ...ALL_IM_FIELDS];

/** `name` has the words of names and addresses, and `work` those of the place of work. */
export type WordKind = 'name' | 'work';
export type KeyKind = (typeof SORTED_FIELDS)[number] | WordKind | 'number' | 'UrlName';

const NAME_FIELDS: readonly ContactFieldName[] = [
  'DisplayName',
  'GivenName',
  'MiddleName',
  'Surname',
  'Nickname',
  'FileAs',
  'OtherTelephone',
  'PhoneticFirstName',
  'PhoneticFullName',
  'PhoneticLastName',
  'YomiNickname',
];
const WORK_FIELDS: readonly ContactFieldName[] = [
  'CompanyName',
  'Department',
  'JobTitle',
  'BusinessCity',
  'BusinessCountryOrRegion',
];
const PUNCTUATION = /[^\p{L}\p{M}\p{N}]+/u;

export function isSortedField(field: ContactFieldName | undefined): field is (typeof SORTED_FIELDS)[number] {
  return (SORTED_FIELDS as readonly unknown[]).includes(field);
}

export function addressWord(address: string): string {
  return fold(address)
    .trim()
    .replace(/^(sips?|smtp|xmpp|mailto):/, '');
}

/**
 * Splits text at spaces, commas and semicolons, and trims punctuation from each token, unless it is all punctuation.
 */
export function tokensOf(text: string): string[] {
  return text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(addressWord)
    .map((token) => /[\p{L}\p{N}].*[\p{L}\p{M}\p{N}@]|[\p{L}\p{N}]/u.exec(token)?.[0] ?? token)
    .filter(Boolean);
}

/** Each token is indexed whole and in its parts, so that O'Brien is found by "o'b" and by "brien". */
export function wordsOf(contactFields: ContactFields, kind: WordKind): string[] {
  const texts = (fields: readonly ContactFieldName[]): string[] =>
    fields.flatMap((field) => valuesOf(contactFields, field));
  const addresses = ADDRESS_FIELDS.flatMap((field) => readValues(contactFields, field)).map(addressWord);
  const tokens = texts(kind === 'name' ? NAME_FIELDS : WORK_FIELDS).flatMap(tokensOf);
  const whole = kind === 'name' ? [...tokens, ...addresses] : tokens;
  const parts = whole.flatMap((token) => token.replace(/@.*/, '').split(PUNCTUATION));
  const domains = kind === 'work' ? addresses.flatMap((address) => address.split('@')[1] ?? []) : [];
  return [...new Set([...whole, ...parts, ...domains])].filter(Boolean);
}

export function numberKeysOf(contactFields: ContactFields, fields = ALL_PHONE_FIELDS): string[] {
  const keys = new Set<string>();
  for (const field of fields) {
    if (contactFields[field] === undefined) continue;
    for (const number of valuesOf(contactFields, field)) for (const key of numberKeys(number)) keys.add(key);
  }
  return [...keys];
}

/** Only the start of a long name is kept, since a key must fit in an index. */
export const urlNameKey = (name: string): string => Array.from(fold(name)).slice(0, MAX_LENGTH.name).join('');

/** An item's default UrlName has no key, since it holds the item's id. */
export function keysOf(contactFields: ContactFields): [KeyKind, string][] {
  return [
    ...SORTED_FIELDS.map((field): [KeyKind, string] => [field, fold(contactFields[field] ?? '')]),
    ...(['name', 'work'] as const).flatMap((kind) =>
      wordsOf(contactFields, kind).map((word): [KeyKind, string] => [kind, word]),
    ),
    ...numberKeysOf(contactFields).map((key): [KeyKind, string] => ['number', key]),
    ...valuesOf(contactFields, URL_NAME_PROPERTY).map((name): [KeyKind, string] => ['UrlName', urlNameKey(name)]),
  ];
}
