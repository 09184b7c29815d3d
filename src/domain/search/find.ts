import { type ContactFieldName, valuesOf } from '../book/contact-fields.js';
import { isText, type SortKey, typeOf } from '../book/value-types.js';
import type { Culture } from '../culture.js';
import { compare, type Filter, matcher } from './filter.js';
import { candidates, indexLookupFor } from './index-candidates.js';
import { isSortedField } from './keys.js';
import type { Entry, SearchSource, Window } from './search-source.js';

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

/** How many entries a scan holds in memory at a time. */
const BATCH_SIZE = 500;

/** One page of the matches from several sources, merged in order. */
export async function find<Kind extends Entry>(
  sources: readonly SearchSource<Kind>[],
  query: Query,
  culture: Culture,
): Promise<Page<Kind>> {
  const results = [];
  for (const source of sources)
    results.push((await fromIndex(source, query, culture)) ?? (await byScanning(source, query, culture)));
  const total = results.reduce((sum, result) => sum + result.total, 0);
  const { offset, limit } = query.window(total);
  const [largest, ...others] = results
    .filter((result) => result.total > 0)
    .sort((left, right) => right.total - left.total);
  if (!largest || others.length === 0)
    return { entries: (await largest?.read({ offset, limit })) ?? [], offset, total };

  // Merging moves an entry of the largest source back by at most the others' total, so its earlier entries need not be
  // read.
  const skipped = Math.max(0, offset - (total - largest.total));
  const entries = await largest.read({ offset: skipped, limit: offset + limit - skipped });
  for (const other of others) entries.push(...(await other.read({ offset: 0, limit: other.total })));
  return {
    entries: sorted(entries, query.order, culture).slice(offset - skipped, offset - skipped + limit),
    offset,
    total,
  };
}

/** Up to `limit` of those that match, whichever are found first. */
export async function findSome<Kind extends Entry>(
  sources: readonly SearchSource<Kind>[],
  filter: Filter,
  limit: number,
): Promise<Kind[]> {
  const planned = indexLookupFor(filter);
  const found = new Map<string, Kind>();
  for (const source of sources) {
    const batches =
      source.index && planned?.exact
        ? [await source.byIds(await source.index.findIds(planned.lookup, limit))]
        : matching(source, filter);
    for await (const batch of batches) {
      for (const entry of batch) if (found.set(entry.id, entry).size === limit) return [...found.values()];
    }
  }
  return [...found.values()];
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

interface Matches<Kind> {
  readonly total: number;
  read(window: Window): Promise<Kind[]>;
}

async function loadInOrder<Kind extends Entry>(source: SearchSource<Kind>, ids: readonly string[]): Promise<Kind[]> {
  const byId = new Map((await source.byIds(ids)).map((entry) => [entry.id, entry]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

/** Answers a query from the index alone. Undefined if the index cannot give both the matches and their order. */
async function fromIndex<Kind extends Entry>(
  source: SearchSource<Kind>,
  { filter, order }: Query,
  culture: Culture,
): Promise<Matches<Kind> | undefined> {
  const { index } = source;
  const { field, descending = false } = order[0] ?? {};
  if (!index || order.length > 1 || !isSortedField(field) || culture.hasOwnOrder()) return undefined;
  if (filter) {
    const { lookup, exact } = indexLookupFor(filter) ?? {};
    if (!lookup || !exact || field !== 'DisplayName') return undefined;
    return {
      total: await index.count(lookup),
      read: async (window) => loadInOrder(source, await index.findIdsByName(lookup, descending, window)),
    };
  }
  const total = await source.count();
  const read = async ({ offset, limit }: Window): Promise<Kind[]> => {
    const size = Math.max(0, Math.min(limit, total - offset));
    // A large OFFSET is slow, so a page in the second half is read backwards from the end.
    const backwards = offset > total / 2;
    const window = { offset: backwards ? Math.max(0, total - offset - size) : offset, limit: size };
    const ids = await index.idsOrderedBy(field, backwards !== descending, window);
    return loadInOrder(source, backwards ? ids.reverse() : ids);
  };
  return { total, read };
}

async function byScanning<Kind extends Entry>(
  source: SearchSource<Kind>,
  { filter, order }: Query,
  culture: Culture,
): Promise<Matches<Kind>> {
  const { rank, byRank } = ranking(order, culture);
  const ranks: SortEntry[] = [];
  for await (const batch of matching(source, filter)) ranks.push(...batch.map(rank));
  ranks.sort(byRank);
  return {
    total: ranks.length,
    read: ({ offset, limit }) =>
      loadInOrder(
        source,
        ranks.slice(offset, offset + limit).map(({ id }) => id),
      ),
  };
}

async function* matching<Kind extends Entry>(
  source: SearchSource<Kind>,
  filter: Filter | undefined,
): AsyncGenerator<Kind[]> {
  const matches = filter ? matcher(filter) : (): boolean => true;
  const ids = filter && source.index && (await candidates(source.index, filter));
  for (let start = 0, last = ''; !ids || start < ids.length; start += BATCH_SIZE) {
    const batch = await (ids ? source.byIds(ids.slice(start, start + BATCH_SIZE)) : source.pageAfter(last, BATCH_SIZE));
    yield batch.filter(({ card }) => matches(card));
    if (!ids && batch.length < BATCH_SIZE) return;
    last = batch.at(-1)?.id ?? last;
  }
}

interface SortEntry {
  readonly id: string;
  readonly values: readonly SortKey[];
}

/** Sorts as the index does, unless the culture has its own collation. Entries that lack the field come first. */
function ranking(
  order: readonly Order[],
  culture: Culture,
): { rank: (entry: Entry) => SortEntry; byRank: (left: SortEntry, right: SortEntry) => number } {
  const keys = order.map(({ field, descending }) => {
    const type = typeOf(field);
    return { field, type, sign: descending ? -1 : 1, collated: isText(type) && culture.hasOwnOrder() };
  });
  return {
    rank: ({ id, card }) => ({
      id,
      values: keys.map(({ field, type, collated }) => {
        const [value] = valuesOf(card, field);
        if (value === undefined) return type.missingSortKey;
        return collated ? value : type.sortKey(value.slice(0, 1024));
      }),
    }),
    byRank(left, right) {
      for (const [position, { sign, collated }] of keys.entries()) {
        const [one = '', other = ''] = [left.values[position], right.values[position]];
        const difference = collated ? culture.compare(String(one), String(other)) : compare(one, other);
        if (difference !== 0) return sign * difference;
      }
      return (keys[0]?.sign ?? 1) * compare(left.id, right.id);
    },
  };
}
