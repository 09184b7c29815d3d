import { type ChangeSource, type Feed, type Watch, watchAll } from '../../domain/sync/feed.js';
import type { Call } from './call.js';
import type { Topic } from './scope.js';

/** A wait that times out reads the store again, which makes up for a signal that was lost. */
const RECHECK_SECONDS = 300;

/** Several feeds as one source. */
class MergedFeeds<Change> implements ChangeSource {
  /** The feeds in which the last `hasChanges` found a change. */
  changed: Feed<Change>[] = [];

  constructor(private readonly feeds: readonly Feed<Change>[]) {}

  get recheckAt(): number {
    return Math.min(...this.feeds.map(({ recheckAt = Infinity }) => recheckAt));
  }

  readonly watch: Watch = (onChange) => watchAll(this.feeds, onChange);

  async hasChanges(): Promise<boolean> {
    this.changed = [];
    for (const feed of this.feeds) if (await feed.hasChanges()) this.changed.push(feed);
    return this.changed.length > 0;
  }
}

/** Yields each change, once the caller's access has been checked after reading it. */
export async function* followTopics<Change>(
  call: Call,
  topics: readonly Topic<Change>[],
): AsyncGenerator<Change, void> {
  const feeds = new MergedFeeds(topics.map((topic) => topic(call)));
  while ((await call.waitFor(feeds, RECHECK_SECONDS)) !== 'aborted') {
    for (const feed of feeds.changed) {
      const change = await feed.take();
      await call.revalidate();
      yield change;
    }
  }
}
