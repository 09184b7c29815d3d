import { LRUCache } from 'lru-cache';
import { Refusal } from '../../domain/refusal.js';

const FREE_FAILURES = { pair: 5, account: 20, source: 50 };
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;
const LONGEST_WAIT_MS = 6000;
const MEMORY_MS = 15 * 60_000;

interface Tally {
  failures: number;
  /** When the next attempt may go. */
  nextAt: number;
}

function pauseAfter(tally: Tally | undefined, free: number): number {
  return !tally || tally.failures < free
    ? 0
    : Math.min(FIRST_PAUSE_MS * 2 ** (tally.failures - free), LONGEST_PAUSE_MS);
}

/**
 * Slows down password guessing. Attempts for the same account and source are queued. Failures for the account alone, or
 * the source alone, only add a delay, so that other people's failures cannot lock the account's owner out.
 */
export class SignInThrottle {
  private readonly tallies = new LRUCache<string, Tally>({
    maxSize: 100_000,
    sizeCalculation: () => 1,
    ttl: MEMORY_MS,
  });
  private readonly familiar = new LRUCache<string, true>({ maxSize: 100_000, sizeCalculation: () => 1 });

  /**
   * Reserves the next attempt, and returns the milliseconds to wait for it. Refuses as busy if the wait is too long.
   */
  reserve(account: string, source: string): number {
    if (this.tallies.size === 0) return 0;
    const now = performance.now();
    const pair = this.tallies.get(`${source} ${account}`);
    const wait = Math.max(0, (pair?.nextAt ?? 0) - now);
    if (wait > LONGEST_WAIT_MS)
      throw Refusal.busy('Too many sign-ins have failed from this address.', wait - LONGEST_WAIT_MS);
    if (pair) pair.nextAt = now + wait + pauseAfter(pair, FREE_FAILURES.pair);
    if (this.familiar.has(`${source} ${account}`)) return wait;
    const pauses = [
      pauseAfter(this.tallies.get(source), FREE_FAILURES.source),
      pauseAfter(this.tallies.get(` ${account}`), FREE_FAILURES.account),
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
    this.tallies.delete(`${source} ${account}`);
    this.familiar.set(`${source} ${account}`, true);
  }

  private count(key: string): void {
    const tally = this.tallies.get(key) ?? { failures: 0, nextAt: 0 };
    tally.failures++;
    this.tallies.set(key, tally);
  }
}
