import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Privacy, ViewStamp } from '../../domain/privacy/privacy.js';
import { ReplyPart } from '../../formats/contract/reply-part.js';
import type { Reply } from '../../formats/soap/reply.js';

/** Where the body of a reply has one version of a part. */
interface PartPlace {
  readonly version: string;
  readonly start: number;
  readonly end: number;
}

interface Entry {
  readonly stamp: ViewStamp;
  readonly reply: Reply;
  /** By the id of the part. */
  readonly places: ReadonlyMap<string, PartPlace>;
}

const BYTES_PER_ENTRY = 500;
const BYTES_PER_PART = 200;
const MAX_KEY_LENGTH = 500;
const MAX_RECENT_MISSES = 300;

/** A reply that is being built for the cache. It copies the parts that have not changed from the reply before it. */
export class CacheableReply {
  /** What the reply was built from. One without a stamp is not cached. */
  stamp: ViewStamp | undefined;
  private readonly parts: { readonly id: string; readonly version: string; readonly part: ReplyPart }[] = [];

  constructor(private readonly earlier: Entry | undefined) {}

  /** `version` must change whenever the value of `build` does. */
  part<Value extends object>(id: string, version: string, build: () => Value): ReplyPart<Value> {
    const place = this.earlier?.places.get(id);
    const bytes = place?.version === version ? this.earlier?.reply.body.subarray(place.start, place.end) : undefined;
    const part = new ReplyPart(bytes ?? build);
    this.parts.push({ id, version, part });
    return part;
  }

  /** Call it once the reply is written. */
  places(): Entry['places'] {
    const places = new Map<string, PartPlace>();
    for (const { id, version, part } of this.parts)
      if (part.end > 0) places.set(id, { version, start: part.start, end: part.end });
    return places;
  }
}

/**
 * Caches encoded replies. An entry is valid while the stamps of its list and presence cards match the store's, which
 * every call checks.
 */
export class ReplyCache {
  private readonly entries: LRUCache<string, Entry> | undefined;
  private readonly recentMisses = new LRUCache<string, true>({ max: MAX_RECENT_MISSES });

  constructor(maxBytes: number) {
    // A tenth is set aside for the gzipped form, which is kept as long as the reply.
    const sizeCalculation = ({ reply, places }: Entry, key: string): number =>
      Math.ceil(reply.body.length * 1.1) + places.size * BYTES_PER_PART + key.length * 2 + BYTES_PER_ENTRY;
    if (maxBytes > 0) this.entries = new LRUCache({ maxSize: maxBytes, sizeCalculation });
  }

  /** `fullKey` must hold the mailbox, and all else that shapes the reply. `build` gets no argument if the cache is off. */
  async reply(
    fullKey: string,
    viewer: Pick<Privacy, 'isCurrent'>,
    build: (cacheable?: CacheableReply) => Promise<Reply>,
    succeeded: () => boolean,
  ): Promise<{ reply: Reply; cached: boolean }> {
    if (!this.entries) return { reply: await build(), cached: false };
    // It holds the request, which may have a megabyte.
    const key = fullKey.length > MAX_KEY_LENGTH ? hash('sha256', fullKey) : fullKey;
    const entry = this.entries.get(key);
    if (entry && (await viewer.isCurrent(entry.stamp))) return { reply: entry.reply, cached: true };
    const cacheable = new CacheableReply(entry);
    const built = await build(cacheable);
    if (!cacheable.stamp || !succeeded()) return { reply: built, cached: false };
    const isFull = this.entries.calculatedSize + 2 * built.body.length > this.entries.maxSize;
    if (!entry && isFull && !this.isRepeatedMiss(key)) return { reply: built, cached: false };
    // Most changes of cards do not show on this list. The old reply is then kept, and its gzipped form with it.
    const isSame = entry?.reply.body.length === built.body.length && entry.reply.body.equals(built.body);
    const reply = isSame ? entry.reply : built;
    this.entries.set(key, { stamp: cacheable.stamp, reply, places: cacheable.places() });
    return { reply, cached: isSame };
  }

  /**
   * A full cache takes a reply only at its second recent miss. One that is read once would push out a useful one, and
   * its bytes could then be freed only by a full garbage collection.
   */
  private isRepeatedMiss(key: string): boolean {
    if (this.recentMisses.delete(key)) return true;
    this.recentMisses.set(key, true);
    return false;
  }
}
