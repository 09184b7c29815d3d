import { LRUCache } from 'lru-cache';
import { Fault } from '../contract/fault.js';

export interface AdmissionLimits {
  /** Calls a second, or 'off'. */
  readonly rateLimit: number | 'off';
  readonly maxConcurrent: number;
}

/** A caller may spend this many seconds' allowance at once. */
const BURST_SECONDS = 2;
/** How many calls of one caller are worked on at a time. The rest wait, so that other callers get their turn. */
const WORKED_ON = 32;

interface Line {
  running: number;
  readonly waiting: (() => void)[];
}

/** Holds each caller to a rate and to a number of calls under way. */
export class Admission {
  /** For each caller, the time at which its whole allowance will be back. */
  private readonly restoredAt = new LRUCache<string, number>({ maxSize: 100_000, sizeCalculation: () => 1 });
  private readonly lines = new Map<string, Line>();
  private typicalMs = 1;

  constructor(private readonly limits: AdmissionLimits) {}

  /** Resolves when it is the call's turn, to a function that ends the turn. Throws ErrorServerBusy over a limit. */
  async enter(caller: string): Promise<() => void> {
    const line = this.lines.get(caller) ?? { running: 0, waiting: [] };
    if (line.running + line.waiting.length >= this.limits.maxConcurrent) {
      const message = `The caller has ${this.limits.maxConcurrent} calls under way, which is the limit.`;
      throw Fault.busy(message, this.typicalMs * (1 + line.waiting.length / WORKED_ON));
    }
    this.spendAllowance(caller);
    this.lines.set(caller, line);
    if (line.running < WORKED_ON) line.running++;
    else await new Promise<void>((resolve) => line.waiting.push(resolve));

    const started = performance.now();
    let ended = false;
    const passOn = (): void => {
      this.typicalMs += (performance.now() - started - this.typicalMs) / 16;
      const next = line.waiting.shift();
      if (next) next();
      else if (--line.running === 0) this.lines.delete(caller);
    };
    return () => {
      // A read can end without ever yielding. Only after the event loop's turn have the other sockets been heard.
      if (!ended) setImmediate(passOn);
      ended = true;
    };
  }

  private spendAllowance(caller: string): void {
    const { rateLimit } = this.limits;
    if (rateLimit === 'off') return;
    const now = performance.now();
    const restoredAt = Math.max(now, this.restoredAt.get(caller) ?? now) + 1000 / rateLimit;
    const early = restoredAt - now - BURST_SECONDS * 1000;
    if (early > 0) throw Fault.busy(`The caller is over the limit of ${rateLimit} calls a second.`, early);
    this.restoredAt.set(caller, restoredAt);
  }
}
