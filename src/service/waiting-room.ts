import pLimit, { type Limit } from 'p-limit';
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

interface CallerWaits {
  readonly ends: Set<() => void>;
  readonly inTurn: Limit;
}

/** Enough for one bridge that follows a whole pool. */
const MOST_WAITING_FOR_A_CALLER = 10_000;
/** One change can wake thousands, who would time out in the queue for PostgreSQL's connections if all read at once. */
const WOKEN_AT_ONCE = 8;
/** So that other callers do not queue behind all the calls of one. */
const WOKEN_AT_ONCE_FOR_A_CALLER = 4;

/** The calls that wait for a change. */
export class WaitingRoom {
  private readonly byCaller = new Map<string, CallerWaits>();
  private readonly inTurn = pLimit(WOKEN_AT_ONCE);
  private closed = false;

  async until({ caller, watch, connection, seconds, hasNews }: Wait): Promise<WaitEnd> {
    const isOver = (): boolean => this.closed || connection.destroyed;
    if (isOver()) return 'over';
    const waits = this.byCaller.get(caller) ?? { ends: new Set(), inTurn: pLimit(WOKEN_AT_ONCE_FOR_A_CALLER) };
    const { ends } = waits;
    if (ends.size >= MOST_WAITING_FOR_A_CALLER) throw Fault.busy(`The caller has ${ends.size} calls waiting.`, 5000);
    const askInTurn = (): Promise<boolean> => waits.inTurn(() => this.inTurn(() => !isOver() && hasNews()));
    const state = { ended: false, wake: (): void => undefined };
    const end = (): void => {
      state.ended = true;
      state.wake();
    };
    ends.add(end);
    this.byCaller.set(caller, waits);
    connection.once('close', end);
    const timer = setTimeout(end, seconds * 1000);
    let unwatch: (() => void) | undefined;
    try {
      unwatch = await watch(() => state.wake());
      for (let ask = hasNews; !isOver(); ask = askInTurn) {
        const isLast = state.ended;
        // Made before asking, so that a change during the question is not slept through.
        const woken = new Promise<void>((resolve) => (state.wake = resolve));
        const isNews = await ask();
        if (isOver()) break;
        if (isNews || isLast) return 'done';
        await woken;
      }
      return 'over';
    } finally {
      unwatch?.();
      clearTimeout(timer);
      connection.off('close', end);
      if (ends.delete(end) && ends.size === 0) this.byCaller.delete(caller);
    }
  }

  /** Ends every wait, and any that comes later, with no further read. Reads under way finish first. */
  close(): void {
    this.closed = true;
    for (const { ends } of this.byCaller.values()) for (const end of ends) end();
  }
}
