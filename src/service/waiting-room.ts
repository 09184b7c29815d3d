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

/** A caller's right to go on waiting. */
export interface Access {
  /** When the credential expires, in milliseconds since 1970. */
  readonly expiresAt: number;
  readonly watch: Watch;
  /** Throws if the credential or the right has ended. */
  readonly revalidate: () => Promise<void>;
}

export interface Wait {
  readonly access: Access;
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

const TIMER_MARGIN_MS = 20;

/** The calls that wait for a change. */
export class WaitingRoom {
  private readonly byCaller = new Map<string, CallerWaits>();
  private readonly inTurn = pLimit(WOKEN_AT_ONCE);
  private closed = false;

  async until({ caller, access, watch, connection, seconds, hasNews }: Wait): Promise<WaitEnd> {
    const isOver = (): boolean => this.closed || connection.destroyed;
    if (isOver()) return 'over';
    const waits = this.byCaller.get(caller) ?? { ends: new Set(), inTurn: pLimit(WOKEN_AT_ONCE_FOR_A_CALLER) };
    const { ends } = waits;
    if (ends.size >= MOST_WAITING_FOR_A_CALLER) throw Fault.busy(`The caller has ${ends.size} calls waiting.`, 5000);
    const state = { ended: false, mustRevalidate: true, wake: (): void => undefined };
    const askNow = async (): Promise<boolean> => {
      if (state.mustRevalidate) {
        state.mustRevalidate = false;
        await access.revalidate();
      }
      return hasNews();
    };
    const askInTurn = (): Promise<boolean> => waits.inTurn(() => this.inTurn(() => !isOver() && askNow()));
    const onAccessChange = (): void => {
      state.mustRevalidate = true;
      state.wake();
    };
    const end = (): void => {
      state.ended = true;
      state.wake();
    };
    ends.add(end);
    this.byCaller.set(caller, waits);
    connection.once('close', end);
    const timer = setTimeout(end, seconds * 1000);
    // A timer may fire a little early.
    const validMs = access.expiresAt - Date.now() + TIMER_MARGIN_MS;
    const expiry = validMs < seconds * 1000 ? setTimeout(onAccessChange, validMs) : undefined;
    const unwatchers: (() => void)[] = [];
    try {
      unwatchers.push(await watch(() => state.wake()));
      unwatchers.push(await access.watch(onAccessChange));
      for (let ask = askNow; !isOver(); ask = askInTurn) {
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
      for (const unwatch of unwatchers) unwatch();
      clearTimeout(expiry);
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
