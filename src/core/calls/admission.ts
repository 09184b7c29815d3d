import { LRUCache } from 'lru-cache';
import { Refusal } from '../../domain/refusal.js';
import { Tally } from '../../domain/tally.js';
import { FairQueue } from '../../domain/fair-queue.js';

export interface AdmissionLimits {
  /** Calls a second, or 'off'. */
  readonly rateLimit: number | 'off';
  readonly maxConcurrent: number;
}

/** The burst size: a caller may make this many seconds' worth of calls at once. */
const BURST_SECONDS = 2;
/** How many calls of one caller run at a time. The rest wait, so that other callers are served too. */
const RUNNING_PER_CALLER = 32;
/** A call keeps its request in memory while it is queued, runs or waits for a change. */
const MAX_REQUEST_MIB_PER_CALLER = 64;

/** Holds each caller to a rate, to a number of calls under way, and to a size of their requests. */
export class Admission {
  /** For each caller, the time at which its rate-limit bucket is full again. */
  private readonly restoredAt = new LRUCache<string, number>({ maxSize: 100_000, sizeCalculation: () => 1 });
  private readonly queue = new FairQueue({ concurrencyPerKey: RUNNING_PER_CALLER });
  private readonly requestBytes = new Tally();
  private typicalMs = 1;

  constructor(private readonly limits: AdmissionLimits) {}

  /** Resolves once the call may run, to a function that frees its slot. Refuses a caller who is over a limit as busy. */
  async acquire(caller: string): Promise<() => void> {
    const { running, waiting } = this.queue.countsOf(caller);
    if (running + waiting >= this.limits.maxConcurrent) {
      const message = `The caller has ${this.limits.maxConcurrent} calls under way, which is the limit.`;
      throw Refusal.busy(message, this.typicalMs * (1 + waiting / RUNNING_PER_CALLER));
    }
    this.spendAllowance(caller);
    await this.queue.acquire(caller);

    const started = performance.now();
    let isReleased = false;
    const release = (): void => {
      this.typicalMs += (performance.now() - started - this.typicalMs) / 16;
      this.queue.release(caller);
    };
    return () => {
      // A read can finish without yielding. Releasing on the next tick lets the event loop serve other callers first.
      if (!isReleased) setImmediate(release);
      isReleased = true;
    };
  }

  /** Counts a request against its caller until the function that it returns is called. Refuses one too many as busy. */
  holdRequest(caller: string, bytes: number): () => void {
    if (this.requestBytes.of(caller) >= MAX_REQUEST_MIB_PER_CALLER * 2 ** 20)
      throw Refusal.busy(`The caller's open calls have ${MAX_REQUEST_MIB_PER_CALLER} MiB of requests.`, 1000);
    this.requestBytes.add(caller, bytes);
    return () => this.requestBytes.add(caller, -bytes);
  }

  private spendAllowance(caller: string): void {
    const { rateLimit } = this.limits;
    if (rateLimit === 'off') return;
    const now = performance.now();
    const restoredAt = Math.max(now, this.restoredAt.get(caller) ?? now) + 1000 / rateLimit;
    const early = restoredAt - now - BURST_SECONDS * 1000;
    if (early > 0) throw Refusal.busy(`The caller is over the limit of ${rateLimit} calls a second.`, early);
    this.restoredAt.set(caller, restoredAt);
  }
}
