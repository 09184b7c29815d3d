import type { ContactFieldName, ContactFields } from '../book/contact-fields.js';
import { readValues } from '../book/derived-fields.js';
import { type SortKey, typeOf } from '../book/value-types.js';
import { fold, withoutAccents, withoutCase } from './fold.js';
import { ALL_PHONE_FIELDS, numberKeysOf, tokensOf, type WordKind, wordsOf } from './keys.js';
import { FULL_NUMBER, isNumber, type NumberLookup, numberLookups } from './phone-numbers.js';

export type Relation = '=' | '<' | '<=' | '>' | '>=';
export type Containment = 'FullString' | 'Prefixed' | 'Substring' | 'PrefixOnWords' | 'ExactPhrase';

export interface Contains {
  readonly test: 'contains';
  readonly field: ContactFieldName;
  readonly value: string;
  readonly mode: Containment;
  readonly ignoreCase: boolean;
  readonly ignoreAccents: boolean;
}

/** A condition on a contact's fields. A condition on a multi-valued field holds if any value matches. */
export type Filter =
  | { readonly test: 'and' | 'or'; readonly parts: readonly Filter[] }
  | { readonly test: 'not'; readonly part: Filter }
  | { readonly test: 'exists'; readonly field: ContactFieldName }
  | { readonly test: 'compare'; readonly field: ContactFieldName; readonly relation: Relation; readonly value: string }
  | Contains
  | { readonly test: 'number'; readonly fields: readonly ContactFieldName[]; readonly lookups: readonly NumberLookup[] }
  | { readonly test: 'word'; readonly kinds: readonly WordKind[]; readonly start: string };

export function allOf(filters: readonly (Filter | undefined)[]): Filter | undefined {
  const parts = filters.filter((filter) => filter !== undefined);
  return parts.length > 1 ? { test: 'and', parts } : parts[0];
}

/** Matches a contact if each word of the text is the start of one of its words. */
export function wordsFilter(text: string, kinds: readonly WordKind[]): Filter | undefined {
  return allOf([...new Set(tokensOf(text))].map((start) => ({ test: 'word', kinds, start })));
}

export function numberFilter(text: string, fields = ALL_PHONE_FIELDS): Filter {
  return { test: 'number', fields, lookups: numberLookups(text) };
}

const FULL_NUMBERS = new RegExp(String.raw`(?<!\S)(${FULL_NUMBER})`, 'iu');

/** Like `wordsFilter`, but a phone number in the text also matches a contact that has that number. */
export function wordsOrNumberFilter(text: string, kinds: readonly WordKind[]): Filter | undefined {
  const filterFor = (part: string): Filter | undefined => {
    const words = wordsFilter(part, kinds);
    return words && isNumber(part) ? { test: 'or', parts: [words, numberFilter(part)] } : words;
  };
  if (isNumber(text)) return filterFor(text);
  // The numbers are at the odd positions.
  return allOf(text.split(FULL_NUMBERS).map((part, index) => (index % 2 ? filterFor(part) : wordsFilter(part, kinds))));
}

export function compare(left: SortKey, right: SortKey): number {
  return left < right ? -1 : Number(left > right);
}

function containing({ value, mode, ignoreCase, ignoreAccents }: Contains): (text: string) => boolean {
  const plain = ignoreCase
    ? ignoreAccents
      ? fold
      : withoutCase
    : ignoreAccents
      ? withoutAccents
      : (text: string): string => text.normalize('NFC');
  const needle = plain(value);
  const literal = needle.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  const [wordStart, wordEnd] = [String.raw`(?<![\p{L}\p{N}])`, String.raw`(?![\p{L}\p{N}])`];
  const patterns = {
    FullString: `^${literal}$`,
    Prefixed: `^${literal}`,
    Substring: literal,
    PrefixOnWords: wordStart + literal,
    ExactPhrase: wordStart + literal + wordEnd,
  };
  const pattern = new RegExp(patterns[mode], 'u');
  return (text) => pattern.test(plain(text));
}

export function matcher(filter: Filter): (contactFields: ContactFields) => boolean {
  switch (filter.test) {
    case 'and':
    case 'or': {
      const parts = filter.parts.map(matcher);
      return (contactFields) => parts[filter.test === 'and' ? 'every' : 'some']((matches) => matches(contactFields));
    }
    case 'not': {
      const matches = matcher(filter.part);
      return (contactFields) => !matches(contactFields);
    }
    case 'exists':
      return (contactFields) => readValues(contactFields, filter.field).length > 0;
    case 'compare': {
      const type = typeOf(filter.field);
      const constant = type.sortKey(filter.value);
      const holds = (value: string): boolean =>
        filter.relation.includes('<=>'.charAt(1 + compare(type.sortKey(value), constant)));
      return (contactFields) => readValues(contactFields, filter.field).some(holds);
    }
    case 'contains': {
      const holds = containing(filter);
      return (contactFields) => readValues(contactFields, filter.field).some(holds);
    }
    case 'number':
      return (contactFields) =>
        numberKeysOf(contactFields, filter.fields).some((key) =>
          filter.lookups.some(({ match, text }) => (match === 'whole' ? key === text : key.startsWith(text))),
        );
    case 'word':
      return (contactFields) =>
        filter.kinds.some((kind) => wordsOf(contactFields, kind).some((word) => word.startsWith(filter.start)));
  }
}
