import { LRUCache } from 'lru-cache';
import { Refusal } from '../../domain/refusal.js';

const FREE_FAILURES = { pair: 5, account: 20, source: 50 };
const FIRST_PAUSE_MS = 100;
const MAX_PAUSE_MS = 2000;
const MAX_WAIT_MS = 6000;
const FAILURE_TTL_MS = 15 * 60_000;

interface FailureCount {
  failures: number;
  /** When the next attempt may go. */
  nextAt: number;
}

function pauseAfter(counter: FailureCount | undefined, free: number): number {
  return !counter || counter.failures < free
    ? 0
    : Math.min(FIRST_PAUSE_MS * 2 ** (counter.failures - free), MAX_PAUSE_MS);
}

/**
 * Slows down password guessing. Attempts for the same account and source are queued. Failures for the account alone, or
 * the source alone, only add a delay, so that other people's failures cannot lock the account's owner out.
 */
export class SignInThrottle {
  private readonly counters = new LRUCache<string, FailureCount>({
    maxSize: 100_000,
    sizeCalculation: () => 1,
    ttl: FAILURE_TTL_MS,
  });
  private readonly successfulPairs = new LRUCache<string, true>({ maxSize: 100_000, sizeCalculation: () => 1 });

  /**
   * Reserves the next attempt, and returns the milliseconds to wait for it. Refuses as busy if the wait is too long.
   */
  reserve(account: string, source: string): number {
    if (this.counters.size === 0) return 0;
    const now = performance.now();
    const pair = this.counters.get(`${source} ${account}`);
    const wait = Math.max(0, (pair?.nextAt ?? 0) - now);
    if (wait > MAX_WAIT_MS) throw Refusal.busy('Too many sign-ins have failed from this address.', wait - MAX_WAIT_MS);
    if (pair) pair.nextAt = now + wait + pauseAfter(pair, FREE_FAILURES.pair);
    if (this.successfulPairs.has(`${source} ${account}`)) return wait;
    const pauses = [
      pauseAfter(this.counters.get(source), FREE_FAILURES.source),
      pauseAfter(this.counters.get(` ${account}`), FREE_FAILURES.account),
    ];
    return Math.max(wait, ...pauses);
  }

  /**
   * Counts an attempt as failed before its password is hashed, so that a burst of parallel guesses is throttled too.
   */
  noteGuess(account: string, source: string): void {
    this.count(`${source} ${account}`);
  }

  noteFailure(account: string, source: string): void {
    this.count(source);
    this.count(` ${account}`);
  }

  noteSuccess(account: string, source: string): void {
    this.counters.delete(`${source} ${account}`);
    this.successfulPairs.set(`${source} ${account}`, true);
  }

  private count(key: string): void {
    const counter = this.counters.get(key) ?? { failures: 0, nextAt: 0 };
    counter.failures++;
    this.counters.set(key, counter);
  }
}
