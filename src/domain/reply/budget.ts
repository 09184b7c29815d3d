import { Refusal } from '../refusal.js';
import { TimeSlicer } from '../time-slice.js';
import type { Allocation } from './memory.js';
import { MAX_REPLY_BYTES, sizeOf, type TextBytes, writtenBytes } from './size.js';

/** Left free for what is written around the items of a page. */
const ENVELOPE_BYTES = 2 ** 18;
/** More than any one contact has once it is written. */
const ITEM_BYTES = 2 ** 19;

/** Refuses the whole call, and not only the item at which the budget ran out. */
export class ReplyTooLarge extends Refusal {
  constructor(advice: string) {
    super('over-limit', `The reply would be over the limit of ${MAX_REPLY_BYTES / 2 ** 20} MiB. ${advice}`);
  }
}

/** A reply must wait for memory. It is thrown, since no call may wait while it holds a transaction or what it has read. */
export class ReservationNeeded extends Error {}

/** The limits of a reply that may be refused. That of a committed change has none. */
export interface ReplyLimits {
  readonly allocation: Pick<Allocation, 'tryGrow'>;
  /** What a caller can do whose reply is too large. */
  readonly advice: string;
}

/** Counts one reply while it is built, and shares the event loop meanwhile. */
export class ReplyBudget {
  private readonly slicer = new TimeSlicer();
  private characters = 0;
  private memory = 0;
  private pageBytes = 0;
  private expectedBytes = 0;

  constructor(
    private readonly textBytes: TextBytes = (text) => Buffer.byteLength(text),
    private readonly limits?: ReplyLimits,
  ) {}

  /** Counts data from the store that is kept for the reply, though it may not all be written. */
  countRead(value: unknown): void {
    this.memory += sizeOf(value).memory;
    this.check(0);
  }

  /** Counts bytes that the reply is going to have, so that a read for one that is too large stops early. */
  expect(bytes: number): void {
    this.check((this.expectedBytes += bytes));
  }

  /** Counts a part of a reply that cannot be paged, each time that it is to be written. */
  async count<Part>(part: Part): Promise<Part> {
    const { characters, memory } = sizeOf(part);
    this.characters += characters;
    this.memory += memory;
    this.check(this.characters);
    await this.slicer.pause();
    return part;
  }

  /**
   * Starts a page, and returns a function that counts an item if it fits. The first always does, so that paging moves
   * on. Space is left for the first item of each of the `laterPages` in the same reply.
   */
  startPage(laterPages = 0): (item: unknown) => Promise<boolean> {
    const limit = MAX_REPLY_BYTES - ENVELOPE_BYTES - laterPages * ITEM_BYTES;
    let isFirst = true;
    return async (item) => {
      const bytes = writtenBytes(item, this.textBytes);
      if (!isFirst && this.pageBytes + bytes > limit) return false;
      isFirst = false;
      this.pageBytes += bytes;
      await this.count(item);
      return true;
    };
  }

  /** Joins the chunks in which `content` is written. This is the exact check, after those that only estimate. */
  async join(chunks: Iterable<Buffer>, content: unknown): Promise<Buffer> {
    const written: Buffer[] = [];
    let length = 0;
    for (const chunk of chunks) {
      written.push(chunk);
      this.check((length += chunk.length));
      if (written.length === 1 || !this.slicer.isDue) continue;
      // The content stays in memory while other calls run.
      if (this.memory === 0) this.countRead(content);
      await this.slicer.pause();
    }
    if (written.length === 1 && written[0]) return written[0];
    const body = Buffer.allocUnsafe(length);
    let position = 0;
    for (const chunk of written) {
      position += chunk.copy(body, position);
      if (this.slicer.isDue) await this.slicer.pause();
    }
    return body;
  }

  private check(replyBytes: number): void {
    if (!this.limits) return;
    if (replyBytes > MAX_REPLY_BYTES) throw new ReplyTooLarge(this.limits.advice);
    if (!this.limits.allocation.tryGrow(Math.max(this.memory, replyBytes))) throw new ReservationNeeded();
  }
}
