import type { ContactFieldName } from '../book/contact-fields.js';
import { readValues } from '../book/derived-fields.js';
import { isText, type SortKey, typeOf } from '../book/value-types.js';
import type { Culture } from '../culture.js';
import { slicedSort } from '../sliced-sort.js';
import { TimeSlicer } from '../time-slice.js';
import { batchesAfter, batchesByIds } from './batches.js';
import { compare, type Filter, matcher } from './filter.js';
import { candidates, commonWordLookups, indexLookupFor } from './index-candidates.js';
import { isSortedField } from './keys.js';
import type { Entry, IndexMatches, KeyIndex, SearchSource, Window } from './search-source.js';

export interface Order {
  readonly field: ContactFieldName;
  readonly descending: boolean;
}

export interface Query {
  readonly filter?: Filter;
  readonly order: readonly Order[];
  /** The part wanted, once it is known how many match. */
  readonly window: (total: number) => Window;
}

export interface Page<Kind> {
  readonly entries: Kind[];
  readonly offset: number;
  readonly total: number;
}

export const BY_NAME: readonly Order[] = [{ field: 'DisplayName', descending: false }];

/** The entries of a page, which are not yet read. */
export interface Found<Kind> {
  readonly offset: number;
  readonly length: number;
  readonly total: number;
  batches(backwards: boolean): AsyncIterable<Kind[]>;
}

/** Finds one page of the matches from several sources, merged in order. Read it within the same transaction. */
export async function find<Kind extends Entry>(
  sources: readonly SearchSource<Kind>[],
  query: Query,
  culture: Culture,
): Promise<Found<Kind>> {
  const slicer = new TimeSlicer();
  const order = ranking(query.order, culture);
  const results: (Matches & { source: SearchSource<Kind> })[] = [];
  for (const source of sources) {
    await slicer.pause();
    const matches = (await fromIndex(source, query, culture)) ?? (await byScanning(source, query, order, slicer));
    if (matches.total > 0) results.push({ ...matches, source });
  }
  const total = results.reduce((sum, result) => sum + result.total, 0);
  const window = query.window(total);
  const ids =
    results.length > 1 ? await mergedIds(results, window, order, slicer) : ((await results[0]?.ids(window)) ?? []);
  async function byIds(wanted: readonly string[]): Promise<Kind[]> {
    const entries = [];
    for (const { source } of results) {
      if (entries.length < wanted.length) entries.push(...(await source.byIds(wanted)));
      if (slicer.isDue) await slicer.pause();
    }
    return entries;
  }
  return {
    offset: window.offset,
    length: ids.length,
    total,
    batches: (backwards) => batchesByIds({ byIds }, backwards ? ids.toReversed() : ids, slicer),
  };
}

/** Converts the entries of a page, from one of its ends. The page is cut short where `convert` returns nothing. */
export async function readPage<Kind, Converted>(
  found: Found<Kind>,
  fromEnd: boolean,
  convert: (entry: Kind) => Promise<Converted | undefined> | Converted | undefined,
): Promise<Page<Converted>> {
  const { offset, length, total } = found;
  const entries: Converted[] = [];
  const page = (): Page<Converted> =>
    fromEnd
      ? { entries: entries.reverse(), offset: offset + length - entries.length, total }
      : { entries, offset, total };
  for await (const batch of found.batches(fromEnd)) {
    for (const entry of batch) {
      const converted = await convert(entry);
      if (converted === undefined) return page();
      entries.push(converted);
    }
  }
  return page();
}

async function mergedIds(
  results: readonly (Matches & { source: SearchSource<Entry> })[],
  { offset, limit }: Window,
  { rank, byRank }: Ranking,
  slicer: TimeSlicer,
): Promise<string[]> {
  const [largest, ...others] = results.toSorted((left, right) => right.total - left.total);
  // Merging moves an entry of the largest source back by at most the others' total, so its earlier entries need not be
  // read.
  const skipped = Math.max(0, offset - others.reduce((sum, other) => sum + other.total, 0));
  let ranks: SortEntry[] = [];
  for (const result of results) {
    const start = result === largest ? skipped : 0;
    const window = { offset: start, limit: offset + limit - start };
    if (result.ranks) ranks = ranks.concat(await result.ranks(window));
    else
      for await (const batch of batchesByIds(result.source, await result.ids(window), slicer))
        ranks.push(...batch.map(rank));
  }
  const merged = await slicedSort(ranks, byRank, offset - skipped + limit, slicer);
  return merged.slice(offset - skipped).map(({ id }) => id);
}

/** Up to `limit` of those that match, whichever are found first. */
export async function findUnordered<Kind extends Entry>(
  sources: readonly SearchSource<Kind>[],
  filter: Filter,
  limit: number,
): Promise<Kind[]> {
  const slicer = new TimeSlicer();
  const found = new Map<string, Kind>();
  for (const source of sources) {
    await slicer.pause();
    const ids = source.index && (await someIdsFromIndex(source.index, filter, limit));
    for await (const batch of ids ? [await source.byIds(ids)] : matching(source, filter, slicer)) {
      for (const entry of batch) if (found.set(entry.id, entry).size === limit) return [...found.values()];
    }
  }
  return [...found.values()];
}

/** Undefined if the index alone cannot tell what matches. */
async function someIdsFromIndex(index: KeyIndex, filter: Filter, limit: number): Promise<string[] | undefined> {
  const planned = indexLookupFor(filter);
  if (planned?.exact) return index.findIds(planned.lookup, limit);
  const lookups = await commonWordLookups(index, filter);
  if (!lookups) return undefined;
  // Whole words can be looked up for each entry, so this stops at the limit. Starts of words must all be read.
  const ids = await index.findIdsWithWords(lookups, limit);
  return ids.length === limit ? ids : (await index.intersectByName(lookups)).slice(0, limit);
}

export function sorted<Kind extends Entry>(
  entries: readonly Kind[],
  order: readonly Order[],
  culture: Culture,
): Kind[] {
  const { rank, byRank } = ranking(order, culture);
  return entries
    .map((entry) => ({ ...rank(entry), entry }))
    .sort(byRank)
    .map(({ entry }) => entry);
}

interface Matches extends IndexMatches {
  /** Present if the search has worked out what the matches are sorted by. */
  ranks?(window: Window): Promise<SortEntry[]>;
}

function knownMatches(ids: readonly string[]): Matches {
  return { total: ids.length, ids: ({ offset, limit }) => Promise.resolve(ids.slice(offset, offset + limit)) };
}

/** Answers a query from the index alone. Undefined if the index cannot give both the matches and their order. */
async function fromIndex(
  source: SearchSource<Entry>,
  { filter, order }: Query,
  culture: Culture,
): Promise<Matches | undefined> {
  const { index } = source;
  const { field, descending = false } = order[0] ?? {};
  if (!index || order.length > 1 || !isSortedField(field) || culture.hasOwnOrder()) return undefined;
  if (filter) {
    if (field !== 'DisplayName') return undefined;
    const { lookup, exact } = indexLookupFor(filter) ?? {};
    if (lookup && exact) return index.findByName(lookup, descending);
    const lookups = await commonWordLookups(index, filter);
    const ids = lookups && (await index.intersectByName(lookups));
    return ids && knownMatches(descending ? ids.reverse() : ids);
  }
  const total = await source.count();
  const idsIn = async ({ offset, limit }: Window): Promise<string[]> => {
    const size = Math.max(0, Math.min(limit, total - offset));
    // A large OFFSET is slow, so a page in the second half is read backwards from the end.
    const backwards = offset > total / 2;
    const window = { offset: backwards ? Math.max(0, total - offset - size) : offset, limit: size };
    const ids = await index.idsOrderedBy(field, backwards !== descending, window);
    return backwards ? ids.reverse() : ids;
  };
  return { total, ids: idsIn };
}

/** How many entries a scan gathers before it drops those that cannot be on the page. */
const MAX_SURPLUS = 2000;

async function byScanning(
  source: SearchSource<Entry>,
  { filter, window: windowFor }: Query,
  { rank, byRank }: Ranking,
  slicer: TimeSlicer,
): Promise<Matches> {
  // The total is not yet known. The largest total gives the furthest end that the page can have.
  const furthest = windowFor(Number.MAX_SAFE_INTEGER);
  const reach = furthest.offset + furthest.limit;
  let unsorted: SortEntry[] = [];
  let total = 0;
  for await (const batch of matching(source, filter, slicer)) {
    total += batch.length;
    if (unsorted.push(...batch.map(rank)) > 2 * reach + MAX_SURPLUS)
      unsorted = await slicedSort(unsorted, byRank, reach, slicer);
  }
  const ranks = async ({ offset, limit }: Window): Promise<SortEntry[]> =>
    (await slicedSort(unsorted, byRank, offset + limit, slicer)).slice(offset);
  return { total, ranks, ids: async (window) => (await ranks(window)).map(({ id }) => id) };
}

async function* matching<Kind extends Entry>(
  source: SearchSource<Kind>,
  filter: Filter | undefined,
  slicer: TimeSlicer,
): AsyncGenerator<Kind[]> {
  const matches = filter ? matcher(filter) : (): boolean => true;
  const ids = filter && source.index && (await candidates(source.index, filter));
  for await (const batch of ids ? batchesByIds(source, ids, slicer) : batchesAfter(source, '', Infinity, slicer)) {
    const matched = [];
    for (const entry of batch) {
      if (matches(entry.contactFields)) matched.push(entry);
      if (slicer.isDue) await slicer.pause();
    }
    yield matched;
  }
}

interface SortEntry {
  readonly id: string;
  readonly values: readonly SortKey[];
}

/** How much of a text decides its order. */
const SORTED_LENGTH = 1024;

/** The start of a long text is copied, since a slice would keep all of it in memory for the whole sort. */
function sortedPart(text: string): string {
  return text.length > SORTED_LENGTH ? structuredClone(text.slice(0, SORTED_LENGTH)) : text;
}

interface Ranking {
  readonly rank: (entry: Entry) => SortEntry;
  readonly byRank: (left: SortEntry, right: SortEntry) => number;
}

/** Sorts as the index does, unless the culture has its own collation. Entries that lack the field come first. */
function ranking(order: readonly Order[], culture: Culture): Ranking {
  // A field that is named again decides nothing, and would only multiply what is kept of each entry.
  const distinct = order.filter(({ field }, position) => order.findIndex((one) => one.field === field) === position);
  const keys = distinct.map(({ field, descending }) => {
    const type = typeOf(field);
    return { field, type, sign: descending ? -1 : 1, collated: isText(type) && culture.hasOwnOrder() };
  });
  return {
    rank: ({ id, contactFields }) => ({
      id,
      values: keys.map(({ field, type, collated }) => {
        const [value] = readValues(contactFields, field);
        if (value === undefined) return type.missingSortKey;
        return collated ? sortedPart(value) : type.sortKey(sortedPart(value));
      }),
    }),
    byRank(left, right) {
      let position = 0;
      for (const { sign, collated } of keys) {
        const one = left.values[position] ?? '';
        const other = right.values[position++] ?? '';
        const difference = collated ? culture.compare(String(one), String(other)) : compare(one, other);
        if (difference !== 0) return sign * difference;
      }
      return (keys[0]?.sign ?? 1) * compare(left.id, right.id);
    },
  };
}
