import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { Privacy } from '../../domain/privacy/privacy.js';
import type { Reply } from '../../formats/soap/reply.js';

interface Entry {
  readonly stamp: string;
  readonly reply: Reply;
}

/**
 * Caches encoded replies. An entry is valid while the stamp of its list and presence cards matches the store's, which
 * every call checks.
 */
export class ReplyCache {
  private readonly entries: LRUCache<string, Entry> | undefined;

  constructor(maxBytes: number) {
    // A tenth is set aside for the gzipped form, which is kept as long as the reply.
    const sizeCalculation = ({ reply }: Entry, key: string): number =>
      Math.ceil(reply.body.length * 1.1) + key.length * 2 + 500;
    if (maxBytes > 0) this.entries = new LRUCache({ maxSize: maxBytes, sizeCalculation });
  }

  /** `key` must hold the mailbox, and all else that shapes the reply. */
  async reply(
    key: string,
    viewer: Pick<Privacy, 'viewStamp'>,
    build: () => Promise<Reply>,
    succeeded: () => boolean,
  ): Promise<{ reply: Reply; cached: boolean }> {
    const stamp = this.entries && (await viewer.viewStamp());
    const entry = this.entries?.get(key);
    if (entry && entry.stamp === stamp?.view) return { reply: entry.reply, cached: true };
    const reply = await build();
    if (stamp && succeeded() && isDeepStrictEqual(stamp, await viewer.viewStamp()))
      this.entries.set(key, { stamp: stamp.view, reply });
    return { reply, cached: false };
  }
}
