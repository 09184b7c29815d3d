import pLimit from 'p-limit';
import { Fault } from '../contract/fault.js';
import type { WaitEnd } from '../operations/operation.js';
import type { Watch } from '../privacy/privacy.js';

/** The reply's side of a call, which closes early if the caller leaves. */
export interface Connection {
  readonly destroyed: boolean;
  once(event: 'close', listener: () => void): unknown;
  off(event: 'close', listener: () => void): unknown;
}

interface Wait {
  readonly caller: string;
  readonly watch: Watch;
  readonly connection: Connection;
  readonly seconds: number;
  readonly hasNews: () => Promise<boolean>;
}

/** Enough for one bridge that follows a whole pool. */
const MOST_WAITING_FOR_A_CALLER = 10_000;
/** One change can wake thousands, who would time out in the queue for PostgreSQL's connections if all read at once. */
const WOKEN_AT_ONCE = 8;

/** The calls that wait for a change. */
export class WaitingRoom {
  private readonly byCaller = new Map<string, Set<() => void>>();
  private readonly inTurn = pLimit(WOKEN_AT_ONCE);
  private closed = false;

  async until({ caller, watch, connection, seconds, hasNews }: Wait): Promise<WaitEnd> {
    const isOver = (): boolean => this.closed || connection.destroyed;
    if (isOver()) return 'over';
    const waiting = this.byCaller.get(caller) ?? new Set();
    if (waiting.size >= MOST_WAITING_FOR_A_CALLER)
      throw Fault.busy(`The caller has ${waiting.size} calls waiting.`, 5000);
    const state = { over: false, wake: (): void => undefined };
    const end = (): void => {
      state.over = true;
      state.wake();
    };
    this.byCaller.set(caller, waiting.add(end));
    connection.once('close', end);
    const timer = setTimeout(end, seconds * 1000);
    let unwatch: (() => void) | undefined;
    try {
      unwatch = await watch(() => state.wake());
      // The end of a wait takes a turn too, since waits can end together and their calls go on to read.
      for (let ask = hasNews; ; ask = () => this.inTurn(hasNews)) {
        const isLast = state.over;
        // Made before asking, so that a change during the question is not slept through.
        const woken = new Promise<void>((resolve) => (state.wake = resolve));
        const isNews = await ask();
        if (isOver()) return 'over';
        if (isNews) return 'news';
        if (isLast) return 'time';
        await woken;
      }
    } finally {
      unwatch?.();
      clearTimeout(timer);
      connection.off('close', end);
      if (waiting.delete(end) && waiting.size === 0) this.byCaller.delete(caller);
    }
  }

  /** Ends every wait, now and from now on. */
  close(): void {
    this.closed = true;
    for (const waiting of this.byCaller.values()) for (const end of waiting) end();
  }
}
