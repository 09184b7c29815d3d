import type { Search } from '../../domain/carddav/batches.js';
import { fold } from '../../domain/search/fold.js';
import type { WordKind } from '../../domain/search/keys.js';
import type { IndexLookup } from '../../domain/search/search-source.js';
import { attributeOf, elementsOf, type XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { type ContentLine, headParts } from '../vcard/content-line.js';
import { textOf } from '../vcard/properties.js';
import type { Version } from '../vcard/versions.js';
import { COLLATIONS, DEFAULT_COLLATION } from './collations.js';
import { badRequest, DavRefusal } from './dav-refusal.js';
import { davNameOf } from './names.js';
import { checkCount, childOf, childrenOf, choiceOf } from './request-xml.js';
import { hasName, linesOf, vcardText } from './vcard-text.js';

// The filter of an addressbook-query (RFC 6352, 10.5). It tests the lines of each vCard as the client would get them.

interface Test<Subject> {
  readonly passes: (subject: Subject) => boolean;
  /** If set, one of these finds all that passes. */
  readonly lookups?: readonly IndexLookup[];
}

const MAX_ELEMENTS = 200;

const MATCHES = {
  contains: (text: string, wanted: string) => text.includes(wanted),
  equals: (text: string, wanted: string) => text === wanted,
  'starts-with': (text: string, wanted: string) => text.startsWith(wanted),
  'ends-with': (text: string, wanted: string) => text.endsWith(wanted),
};

/** The kind of search key that has the words of a property. */
const WORD_KINDS = new Map<string, WordKind>([
  ...['FN', 'NICKNAME', 'EMAIL'].map((name) => [name, 'name'] as const),
  ...['ORG', 'TITLE'].map((name) => [name, 'work'] as const),
]);

/** With no tests, everything passes. */
function combined<Subject>(holder: XmlElement, tests: readonly Test<Subject>[]): Test<Subject> {
  if (choiceOf(holder, 'test', ['anyof', 'allof']) === 'allof' || tests.length === 0)
    return {
      passes: (subject) => tests.every(({ passes }) => passes(subject)),
      lookups: tests.find(({ lookups }) => lookups)?.lookups,
    };
  return {
    passes: (subject) => tests.some(({ passes }) => passes(subject)),
    lookups: tests.every(({ lookups }) => lookups) ? tests.flatMap(({ lookups = [] }) => lookups) : undefined,
  };
}

function nameIn(filter: XmlElement): string {
  const name = attributeOf(filter, 'name')?.trim();
  if (!name) throw badRequest(`A ${filter.name} needs a name.`);
  if (/^([\w-]+\.)?[\w-]+$/.test(name)) return name.toUpperCase();
  const condition = `<card:supported-filter><${davNameOf(filter)} name="${escapeXml(name)}"/></card:supported-filter>`;
  throw new DavRefusal(403, `The name of a ${filter.name} is none that a vCard can have.`, condition);
}

/** It passes if any of the texts matches, or when negated if none does. */
function textMatch(given: XmlElement, kind?: WordKind): Test<readonly string[]> {
  const name = attributeOf(given, 'collation')?.trim() ?? 'default';
  const collate = COLLATIONS.get(name === 'default' ? DEFAULT_COLLATION : name);
  if (!collate)
    throw new DavRefusal(
      403,
      `The collations are ${[...COLLATIONS.keys()].join(', ')}.`,
      '<card:supported-collation/>',
    );
  const matches = MATCHES[choiceOf(given, 'match-type', ['contains', 'equals', 'starts-with', 'ends-with'])];
  const isNegated = choiceOf(given, 'negate-condition', ['no', 'yes']) === 'yes';
  const wanted = collate(given.text);
  const words: string[] = fold(given.text.normalize('NFKC')).match(/[\p{L}\p{N}]{1,64}/gu) ?? [];
  const [longest] = words.sort((left, right) => right.length - left.length);
  return {
    passes: (texts) => texts.some((text) => matches(collate(text), wanted)) !== isNegated,
    lookups: kind && longest && !isNegated ? [{ kinds: [kind], match: 'part', text: longest }] : undefined,
  };
}

/** Each value of a parameter, and each list of them whole. Undefined if the line lacks the parameter. */
function parameterValues({ head }: ContentLine, name: string): string[] | undefined {
  const parts = headParts(head).filter((part) => part.toUpperCase().startsWith(`${name}=`));
  const lists = parts.map((part) => part.slice(name.length + 1).replaceAll('"', ''));
  return lists.length === 0 ? undefined : lists.flatMap((list) => [list, ...list.split(',')]);
}

function parameterFilter(given: XmlElement): Test<ContentLine> {
  const name = nameIn(given);
  if (childOf(given, 'card:is-not-defined')) return { passes: (line) => !parameterValues(line, name) };
  const match = childOf(given, 'card:text-match');
  const test = match && textMatch(match);
  return {
    passes(line) {
      const values = parameterValues(line, name);
      return values !== undefined && (test?.passes(values) ?? true);
    },
  };
}

/** Its tests must hold for one and the same line. */
function propertyFilter(given: XmlElement): Test<readonly ContentLine[]> {
  const name = nameIn(given);
  if (childOf(given, 'card:is-not-defined')) return { passes: (lines) => !lines.some((line) => hasName(line, name)) };
  const ofValue = childrenOf(given, 'card:text-match').map((match): Test<ContentLine> => {
    const { passes, lookups } = textMatch(match, WORD_KINDS.get(name));
    return { passes: (line) => passes([textOf(line)]), lookups };
  });
  const { passes, lookups } = combined(given, [
    ...ofValue,
    ...childrenOf(given, 'card:param-filter').map(parameterFilter),
  ]);
  return { passes: (lines) => lines.some((line) => hasName(line, name) && passes(line)), lookups };
}

/** Undefined for a filter that every vCard passes. The bytes of a photo are not searched. */
export function parseFilter(given: XmlElement | undefined, version: Version): Search | undefined {
  const filters = childrenOf(given, 'card:prop-filter');
  if (!given || filters.length === 0) return undefined;
  checkCount([...elementsOf(given)].length, MAX_ELEMENTS, 'elements in its filter');
  const { passes, lookups } = combined(given, filters.map(propertyFilter));
  return { matches: (resource) => passes(linesOf(vcardText(resource, undefined, version))), lookups };
}
