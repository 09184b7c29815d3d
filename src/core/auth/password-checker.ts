import { hash as digest, randomBytes } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { Refusal } from '../../domain/refusal.js';
import { FairQueue } from '../../domain/fair-queue.js';
import { CallAborted } from '../calls/call-request.js';
import { decoyHash, matches } from './password.js';
import { SignInThrottle } from './sign-in-throttle.js';

/** Leaves one core, and half of Node's four pool threads, for callers who are already signed in. */
const CONCURRENT_HASHES = Math.max(1, Math.min(2, availableParallelism() - 1));
const MAX_WAITING_PER_SOURCE = 500;
const TYPICAL_HASH_MS = 100;
const BUSY_UTILIZATION = 0.6;

export interface PasswordAttempt {
  readonly account: string;
  readonly password: string;
  /** The network address that it comes from. */
  readonly source: string;
  /** The account's password hash. Without one, the check fails after as long as for a wrong password. */
  readonly hash: string | null | undefined;
  /** Whether the caller has left. */
  readonly isAborted?: () => boolean;
}

interface PendingCheck {
  readonly result: Promise<boolean>;
  readonly attempts: PasswordAttempt[];
}

/** Groups IPv6 addresses by their /64 prefix, since one subscriber has a whole /64. */
function networkOf(address: string): string {
  if (!address.includes(':')) return address;
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  return [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail]
    .slice(0, 4)
    .join(':');
}

/** Checks passwords, and remembers recent successes so that a repeated call pays for no hash. */
export class PasswordChecker {
  private readonly secret = randomBytes(32).toString('hex');
  private readonly decoy = decoyHash();
  private readonly queue = new FairQueue({ concurrency: CONCURRENT_HASHES });
  private readonly throttle = new SignInThrottle();
  private readonly recentSuccesses = new LRUCache<string, true>({ maxSize: 100_000, sizeCalculation: () => 1 });
  /** Concurrent calls with the same credentials and source share one check. */
  private readonly pendingChecks = new Map<string, PendingCheck>();

  /** Throws CallAborted if all who wait for the check have left before its turn. */
  check(attempt: PasswordAttempt): Promise<boolean> {
    const hash = attempt.hash ?? this.decoy;
    // The stored hash is part of the cache key, so that a password change invalidates the entry.
    const key = digest('sha256', JSON.stringify([this.secret, attempt.account, hash, attempt.password]), 'base64');
    const shared = key + attempt.source;
    const pending = this.pendingChecks.get(shared);
    if (pending) {
      pending.attempts.push(attempt);
      return pending.result;
    }
    const attempts = [attempt];
    const verify = (): Promise<boolean> => {
      if (attempts.some(({ isAborted }) => !isAborted?.())) return matches(attempt.password, hash);
      // Removed at once, so that no new caller joins a check that is being dropped.
      this.pendingChecks.delete(shared);
      throw new CallAborted();
    };
    const result = this.attempt(key, attempt, verify).finally(() => this.pendingChecks.delete(shared));
    this.pendingChecks.set(shared, { result, attempts });
    return result;
  }

  private async attempt(key: string, attempt: PasswordAttempt, verify: () => Promise<boolean>): Promise<boolean> {
    const source = networkOf(attempt.source);
    // No real address is longer. The throttle keeps its keys in memory, so their length must be bounded.
    const account = attempt.account.length > 256 ? '' : attempt.account;
    // A cached password is throttled too: an answer with no delay would tell an attacker that the guess is right.
    const wait = this.throttle.reserve(account, source);
    if (wait > 0) await sleep(wait, undefined, { ref: false });
    if (!this.recentSuccesses.get(key)) {
      this.throttle.noteGuess(account, source);
      if (!(await this.verifyInQueue(source, verify))) {
        this.throttle.noteFailure(account, source);
        return false;
      }
      this.recentSuccesses.set(key, true);
    }
    this.throttle.noteSuccess(account, source);
    return true;
  }

  /** Sources are served round-robin, so that a flood from one delays the others by little. */
  private async verifyInQueue(source: string, verify: () => Promise<boolean>): Promise<boolean> {
    if (this.queue.countsOf(source).waiting >= MAX_WAITING_PER_SOURCE)
      throw Refusal.busy('Too many sign-ins are waiting.', TYPICAL_HASH_MS * this.queue.waitingKeys * 10);
    await this.queue.acquire(source);
    const [start, loop] = [performance.now(), performance.eventLoopUtilization()];
    try {
      return await verify();
    } finally {
      // A busy server rests from hashing for as long as the hash took, which leaves the CPU to those who are signed in.
      const isBusy = performance.eventLoopUtilization(loop).utilization > BUSY_UTILIZATION;
      if (isBusy) setTimeout(() => this.queue.release(source), performance.now() - start);
      else this.queue.release(source);
    }
  }
}
