import type { ContactFields } from '../book/contact-fields.js';
import type { KeyKind } from './keys.js';

export interface Entry {
  readonly id: string;
  readonly contactFields: ContactFields;
}

/** Selects the entries that have a key of one of these kinds that matches the text. */
export interface IndexLookup {
  readonly kinds: readonly KeyKind[];
  readonly match: 'whole' | 'start' | 'part';
  readonly text: string;
}

export interface Window {
  readonly offset: number;
  readonly limit: number;
}

export interface IndexMatches {
  readonly total: number;
  ids(window: Window): Promise<string[]>;
}

/** The search index of a source. Its queries return entry ids. */
export interface KeyIndex {
  idsOrderedBy(kind: KeyKind, descending: boolean, window: Window): Promise<string[]>;
  /** In no order. */
  findIds(lookup: IndexLookup, limit: number): Promise<string[]>;
  findByName(lookup: IndexLookup, descending: boolean): Promise<IndexMatches>;
  /** The ids that every lookup finds, in the order of names. */
  intersectByName(lookups: readonly IndexLookup[]): Promise<string[]>;
  /** Entries that have the text of each lookup as a whole key, in no order. It may miss some if there are many. */
  findIdsWithWords(lookups: readonly IndexLookup[], limit: number): Promise<string[]>;
}

/** Entries that can be searched, within one read transaction. */
export interface SearchSource<Kind extends Entry> {
  count(): Promise<number>;
  /** The entries with these ids, in any order. Unknown ids are skipped. */
  byIds(ids: readonly string[]): Promise<Kind[]>;
  /** Up to `limit` entries whose ids follow `id`, in the order of ids. */
  pageAfter(id: string, limit: number): Promise<Kind[]>;
  /** Absent for a source that is always small enough to scan. */
  readonly index?: KeyIndex;
}

export function inMemorySource<Kind extends Entry>(load: () => Promise<Kind[]>): SearchSource<Kind> {
  let loading: Promise<Kind[]> | undefined;
  const all = (): Promise<Kind[]> =>
    (loading ??= load().then((entries) => entries.sort((left, right) => (left.id < right.id ? -1 : 1))));
  return {
    count: async () => (await all()).length,
    async byIds(ids) {
      const wanted = new Set(ids);
      return (await all()).filter(({ id }) => wanted.has(id));
    },
    pageAfter: async (last, limit) => (await all()).filter(({ id }) => id > last).slice(0, limit),
  };
}
