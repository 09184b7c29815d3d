import { type ContactFieldName, type ContactFields, valuesOf } from '../book/contact-fields.js';
import { type SortKey, typeOf } from '../book/value-types.js';
import { fold, withoutAccents, withoutCase } from './fold.js';
import { tokensOf, type WordKind, wordsOf } from './keys.js';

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
  | { readonly test: 'word'; readonly kinds: readonly WordKind[]; readonly start: string };

export function allOf(filters: readonly (Filter | undefined)[]): Filter | undefined {
  const parts = filters.filter((filter) => filter !== undefined);
  return parts.length > 1 ? { test: 'and', parts } : parts[0];
}

/** Matches a contact if each word of the text is the start of one of its words. */
export function wordsFilter(text: string, kinds: readonly WordKind[]): Filter | undefined {
  return allOf([...new Set(tokensOf(text))].map((start) => ({ test: 'word', kinds, start })));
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
      return (contactFields) => valuesOf(contactFields, filter.field).length > 0;
    case 'compare': {
      const type = typeOf(filter.field);
      const constant = type.sortKey(filter.value);
      const holds = (value: string): boolean =>
        filter.relation.includes('<=>'.charAt(1 + compare(type.sortKey(value), constant)));
      return (contactFields) => valuesOf(contactFields, filter.field).some(holds);
    }
    case 'contains': {
      const holds = containing(filter);
      return (contactFields) => valuesOf(contactFields, filter.field).some(holds);
    }
    case 'word':
      return (contactFields) =>
        filter.kinds.some((kind) => wordsOf(contactFields, kind).some((word) => word.startsWith(filter.start)));
  }
}
