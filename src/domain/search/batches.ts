import { TimeSlicer } from '../time-slice.js';
import type { Entry, SearchSource } from './search-source.js';

/** How many entries are read at a time. One may have 64 Ki characters, so this bounds a step's memory and its time. */
const BATCH_SIZE = 100;

/** Reads the entries with these ids a batch at a time, in the order of the ids. Unknown ids are skipped. */
export async function* batchesByIds<Kind extends Entry>(
  source: Pick<SearchSource<Kind>, 'byIds'>,
  ids: readonly string[],
  slicer = new TimeSlicer(),
): AsyncGenerator<Kind[]> {
  for (let start = 0; start < ids.length; start += BATCH_SIZE) {
    await slicer.pause();
    const wanted = ids.slice(start, start + BATCH_SIZE);
    const byId = new Map((await source.byIds(wanted)).map((entry) => [entry.id, entry]));
    yield wanted.flatMap((id) => byId.get(id) ?? []);
  }
}

/** Reads up to `limit` entries whose ids follow `after` a batch at a time, in the order of ids. */
export async function* batchesAfter<Kind extends Pick<Entry, 'id'>>(
  source: { pageAfter(id: string, limit: number): Promise<Kind[]> },
  after: string,
  limit = Infinity,
  slicer = new TimeSlicer(),
): AsyncGenerator<Kind[]> {
  for (let last = after, left = limit; left > 0; left -= BATCH_SIZE) {
    await slicer.pause();
    const batch = await source.pageAfter(last, Math.min(BATCH_SIZE, left));
    yield batch;
    if (batch.length < BATCH_SIZE) return;
    last = batch.at(-1)?.id ?? last;
  }
}
