export interface QueueLimits {
  /** How many tasks run at a time in all. The default is no limit. */
  readonly concurrency?: number;
  readonly concurrencyPerKey?: number;
  /** A key that is held only to the overall limit. */
  readonly exemptKey?: string;
}

interface KeyQueue {
  running: number;
  readonly limit: number;
  readonly waiting: (() => void)[];
}

/** Limits how many tasks run at a time. Keys, such as callers, are served round-robin, so that one cannot starve the others. */
export class FairQueue {
  private readonly concurrency: number;
  private readonly concurrencyPerKey: number;
  private readonly exemptKey: string | undefined;
  private readonly queues = new Map<string, KeyQueue>();
  /** The queues that are blocked only by the overall limit, in the order in which they are served. */
  private readonly ready = new Set<KeyQueue>();
  private running = 0;

  constructor({ concurrency = Infinity, concurrencyPerKey = Infinity, exemptKey }: QueueLimits) {
    this.concurrency = concurrency;
    this.concurrencyPerKey = concurrencyPerKey;
    this.exemptKey = exemptKey;
  }

  /** How many keys have tasks that wait for the overall limit. */
  get waitingKeys(): number {
    return this.ready.size;
  }

  countsOf(key: string): { running: number; waiting: number } {
    const queue = this.queues.get(key);
    return { running: queue?.running ?? 0, waiting: queue?.waiting.length ?? 0 };
  }

  async run<Result>(key: string, task: () => Promise<Result> | Result): Promise<Result> {
    await this.acquire(key);
    try {
      return await task();
    } finally {
      this.release(key);
    }
  }

  /** Resolves once the key has a slot, which it must `release`. */
  acquire(key: string): Promise<void> {
    const limit = key === this.exemptKey ? Infinity : this.concurrencyPerKey;
    const queue = this.queues.get(key) ?? { running: 0, limit, waiting: [] };
    this.queues.set(key, queue);
    return new Promise((resolve) => {
      queue.waiting.push(resolve);
      this.startWaiting(queue);
    });
  }

  release(key: string): void {
    const queue = this.queues.get(key);
    if (!queue) return;
    this.running--;
    if (--queue.running === 0 && queue.waiting.length === 0) this.queues.delete(key);
    this.startWaiting(queue);
  }

  private startWaiting(changed: KeyQueue): void {
    this.markIfReady(changed);
    for (const queue of this.ready) {
      if (this.running >= this.concurrency) return;
      this.ready.delete(queue);
      this.running++;
      queue.running++;
      queue.waiting.shift()?.();
      this.markIfReady(queue);
    }
  }

  private markIfReady(queue: KeyQueue): void {
    if (queue.waiting.length > 0 && queue.running < queue.limit) this.ready.add(queue);
  }
}
