import { idInUrlName } from '../book/derived-fields.js';
import type { Filter } from './filter.js';
import { fold } from './fold.js';
import { ADDRESS_FIELDS, addressWord, isSortedField, urlNameKey } from './keys.js';
import type { IndexLookup, KeyIndex } from './search-source.js';

// Uses the index to narrow a search to candidate ids. The caller then applies the filter to each.

/** The first limit on the ids read for each part of an `and`. A part with fewer matches is selective enough. */
const INITIAL_LIMIT = 200;
/** The most words that the store intersects, since each count needs a prepared statement of its own. */
const MAX_INTERSECTED = 4;
const RARE_BELOW = 50;
const NO_LIMIT = 2 ** 31 - 1;

/** An index lookup that finds all that the filter matches, if there is one. It is `exact` if it finds nothing else. */
export function indexLookupFor(filter: Filter): { lookup: IndexLookup; exact: boolean } | undefined {
  if (filter.test === 'word')
    return { lookup: { kinds: filter.kinds, match: 'start', text: filter.start }, exact: true };
  if (filter.test !== 'contains' && !(filter.test === 'compare' && filter.relation === '=')) return undefined;
  const { field, value } = filter;
  const match =
    filter.test === 'compare' || filter.mode === 'FullString' ? 'whole' : filter.mode === 'Prefixed' ? 'start' : 'part';
  if (fold(value) === '') return undefined;
  if (isSortedField(field)) {
    const exact =
      filter.test === 'compare' ||
      (filter.ignoreCase && filter.ignoreAccents && (match !== 'part' || filter.mode === 'Substring'));
    return { lookup: { kinds: [field], match, text: fold(value) }, exact };
  }
  const atWordStart = filter.test === 'contains' && filter.mode !== 'Substring';
  const lookup = ADDRESS_FIELDS.includes(field) ? addressLookup(value, match, atWordStart) : undefined;
  return lookup && { lookup, exact: false };
}

/** Addresses are indexed without their scheme, so the index serves only a value that cannot be part of a scheme. */
function addressLookup(value: string, match: IndexLookup['match'], atWordStart: boolean): IndexLookup | undefined {
  const kinds = ['name'] as const;
  if (match !== 'part' && value.includes('@')) return { kinds, match, text: addressWord(value) };
  const text = fold(value);
  // Each word before the @ has a key of its own.
  const lastWord = atWordStart ? /^(?:[a-z\d._+-]*[._+-])?([a-z\d]+)@/.exec(text)?.[1] : undefined;
  if (lastWord) return { kinds, match: 'whole', text: lastWord };
  return /[:\s]/.test(text) || 'sips smtp xmpp mailto'.includes(text) ? undefined : { kinds, match: 'part', text };
}

async function idsFoundByAny(index: KeyIndex, lookups: readonly IndexLookup[], limit: number): Promise<string[]> {
  const ids = new Set<string>();
  for (const lookup of new Map(lookups.map((one) => [JSON.stringify(one), one])).values())
    for (const id of await index.findIds(lookup, limit)) ids.add(id);
  return [...ids];
}

/**
 * The lookups to intersect for a filter of several words that are all common, such as a common full name. If one word
 * is rare, it is cheaper to read the entries that have it.
 */
export async function commonWordLookups(index: KeyIndex, filter: Filter): Promise<IndexLookup[] | undefined> {
  if (filter.test !== 'and' || filter.parts.length === 0 || filter.parts.length > MAX_INTERSECTED) return undefined;
  if (!filter.parts.every(({ test }) => test === 'word')) return undefined;
  const lookups = filter.parts.flatMap((part) => indexLookupFor(part)?.lookup ?? []);
  for (const lookup of lookups) if ((await index.findIds(lookup, RARE_BELOW)).length < RARE_BELOW) return undefined;
  return lookups;
}

/** Up to `limit` ids of entries that may match, or undefined if the index cannot narrow the search. */
export async function candidates(index: KeyIndex, filter: Filter, limit = NO_LIMIT): Promise<string[] | undefined> {
  if (filter.test === 'number')
    return idsFoundByAny(
      index,
      filter.lookups.map((lookup) => ({ kinds: ['number'], ...lookup })),
      limit,
    );
  if (filter.test === 'compare' && filter.field === 'UrlName' && filter.relation === '=') {
    const named = await index.findIds({ kinds: ['UrlName'], match: 'whole', text: urlNameKey(filter.value) }, limit);
    return [...new Set([idInUrlName(filter.value) ?? [], named].flat())];
  }
  if (filter.test === 'or') {
    // The same test of several fields often needs just one lookup.
    const lookups = filter.parts.flatMap((part) => indexLookupFor(part)?.lookup ?? []);
    if (lookups.length === filter.parts.length) return idsFoundByAny(index, lookups, limit);
    const ids = new Set<string>();
    for (const part of filter.parts) {
      const found = await candidates(index, part, limit);
      if (!found) return undefined;
      for (const id of found) ids.add(id);
    }
    return [...ids];
  }
  if (filter.test !== 'and') {
    const lookup = indexLookupFor(filter)?.lookup;
    return lookup && index.findIds(lookup, limit);
  }
  // Uses the part with the fewest matches. The cap grows in steps, so that common parts are never read in full.
  for (let cap = Math.min(INITIAL_LIMIT, limit); ; cap = Math.min(cap * 4, limit)) {
    let common: string[] | undefined;
    for (const part of filter.parts) {
      const found = await candidates(index, part, cap);
      if (found && found.length < cap) return found;
      common ??= found;
    }
    if (!common || cap === limit) return common;
  }
}
