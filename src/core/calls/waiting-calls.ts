import { Refusal } from '../../domain/refusal.js';
import type { ChangeSource } from '../../domain/sync/feed.js';
import { FairQueue } from '../../domain/fair-queue.js';
import type { Access } from './access.js';
import { CallAborted } from './call-request.js';
import type { WaitResult } from './scope.js';

interface Wait {
  readonly access: Access;
  readonly source: ChangeSource;
  readonly seconds: number;
  readonly signal: AbortSignal | undefined;
}

/** Enough for one bridge that follows a whole pool. */
const MAX_WAITING_PER_CALLER = 10_000;

/** The calls that wait for a change. */
export class WaitingCalls {
  /** For each caller, the functions that wake their waits. */
  private readonly byCaller = new Map<string, Set<() => void>>();
  /**
   * Limits concurrent reads. One change can wake thousands of calls, whose reads would otherwise queue ahead of their
   * callers' new calls.
   */
  private readonly reads = new FairQueue({ concurrency: 8, concurrencyPerKey: 4 });
  private isClosed = false;

  /** Throws as soon as the caller's credential or right ends. */
  async wait({ access, source, seconds, signal }: Wait): Promise<WaitResult> {
    const isAborted = (): boolean => this.isClosed || signal?.aborted === true;
    if (isAborted()) return 'aborted';
    const callerId = access.caller.id;
    const wakers = this.byCaller.get(callerId) ?? new Set();
    if (wakers.size >= MAX_WAITING_PER_CALLER) throw Refusal.busy(`The caller has ${wakers.size} calls waiting.`, 5000);

    const state = { isTimeUp: false, mustRevalidate: true, resume: (): void => undefined };
    const wake = (): void => state.resume();
    const wakeWith = (flag: 'isTimeUp' | 'mustRevalidate') => (): void => {
      state[flag] = true;
      wake();
    };
    const check = async (): Promise<boolean> => {
      if (state.mustRevalidate || Date.now() >= access.expiresAt) {
        state.mustRevalidate = false;
        await access.revalidate();
      }
      return source.hasChanges();
    };
    const checkInQueue = (): Promise<boolean> => this.reads.run(callerId, () => !isAborted() && check());

    this.byCaller.set(callerId, wakers.add(wake));
    signal?.addEventListener('abort', wake);
    const deadline = setTimeout(wakeWith('isTimeUp'), seconds * 1000);
    let recheck: NodeJS.Timeout | undefined;
    const unwatchers: (() => void)[] = [];
    try {
      unwatchers.push(await source.watch(wake));
      unwatchers.push(await access.watch(wakeWith('mustRevalidate')));
      for (let nextCheck = check; !isAborted(); nextCheck = checkInQueue) {
        const isLast = state.isTimeUp;
        // Made before the check, so that a change during the check is not missed.
        const woken = new Promise<void>((resolve) => (state.resume = resolve));
        if (await nextCheck()) return 'changed';
        if (isAborted()) break;
        if (isLast) return 'timed-out';
        const recheckMs = Math.min(access.expiresAt, source.recheckAt ?? Infinity) - Date.now();
        if (recheckMs < seconds * 1000) recheck = setTimeout(wake, Math.max(1, recheckMs));
        await woken;
        clearTimeout(recheck);
      }
      return 'aborted';
    } catch (error) {
      if (error instanceof CallAborted) return 'aborted';
      throw error;
    } finally {
      for (const unwatch of unwatchers) unwatch();
      clearTimeout(deadline);
      signal?.removeEventListener('abort', wake);
      if (wakers.delete(wake) && wakers.size === 0) this.byCaller.delete(callerId);
    }
  }

  /** Aborts every wait, and any that comes later, with no further read. Reads under way finish first. */
  close(): void {
    this.isClosed = true;
    for (const wakers of this.byCaller.values()) for (const wake of wakers) wake();
  }
}
