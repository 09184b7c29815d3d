export interface QueueLimits {
  /** How many tasks run at a time in all. The default is no limit. */
  readonly concurrency?: number;
  readonly concurrencyPerKey?: number;
}

interface Lane {
  running: number;
  readonly waiting: (() => void)[];
}

/** Limits how many tasks run at a time. Keys, such as callers, are served round-robin, so that one cannot starve the others. */
export class FairQueue {
  private readonly concurrency: number;
  private readonly concurrencyPerKey: number;
  private readonly lanes = new Map<string, Lane>();
  /** The queues that are blocked only by the overall limit, in the order in which they are served. */
  private readonly ready = new Set<Lane>();
  private running = 0;

  constructor({ concurrency = Infinity, concurrencyPerKey = Infinity }: QueueLimits) {
    this.concurrency = concurrency;
    this.concurrencyPerKey = concurrencyPerKey;
  }

  /** How many keys have tasks that wait for the overall limit. */
  get waitingKeys(): number {
    return this.ready.size;
  }

  countsOf(key: string): { running: number; waiting: number } {
    const lane = this.lanes.get(key);
    return { running: lane?.running ?? 0, waiting: lane?.waiting.length ?? 0 };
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
    const lane = this.lanes.get(key) ?? { running: 0, waiting: [] };
    this.lanes.set(key, lane);
    return new Promise((resolve) => {
      lane.waiting.push(resolve);
      this.startWaiting(lane);
    });
  }

  release(key: string): void {
    const lane = this.lanes.get(key);
    if (!lane) return;
    this.running--;
    if (--lane.running === 0 && lane.waiting.length === 0) this.lanes.delete(key);
    this.startWaiting(lane);
  }

  private startWaiting(changed: Lane): void {
    this.markIfReady(changed);
    for (const lane of this.ready) {
      if (this.running >= this.concurrency) return;
      this.ready.delete(lane);
      this.running++;
      lane.running++;
      lane.waiting.shift()?.();
      this.markIfReady(lane);
    }
  }

  private markIfReady(lane: Lane): void {
    if (lane.waiting.length > 0 && lane.running < this.concurrencyPerKey) this.ready.add(lane);
  }
}
