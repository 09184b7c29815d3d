import { type Engine, IN_LIST, insertRows } from './engines/engine.js';

export interface PastCall {
  /** When it ended, in milliseconds since 1970. */
  readonly at: number;
  readonly requestId: string;
  /** The caller's network address. */
  readonly source: string;
  readonly via: string;
  readonly operation?: string;
  readonly mailbox?: string;
  readonly responseCode?: string;
  /** Absent if the connection dropped, or if the protocol has none. */
  readonly status?: number;
  /** True for a call that was answered with no status. */
  readonly answered?: boolean;
  readonly ms: number;
  /** Why it was refused. */
  readonly cause?: string;
  readonly request?: string;
  readonly reply?: string;
}

export const CALLS_KEPT = 100;
const RETENTION_MS = 86_400_000;
const SWEEP_MS = 600_000;
/** A user's rows are trimmed about once in this many calls, to save a statement for each call. */
const TRIM_EVERY_CALLS = 25;

const COLUMNS = ['mailbox_id', 'position', 'call'];
const DELETE_OLDEST_CALLS = `
  DELETE FROM past_calls WHERE mailbox_id = ? AND position <
    (SELECT position FROM past_calls WHERE mailbox_id = ? ORDER BY position DESC LIMIT 1 OFFSET ${CALLS_KEPT - 1})`;

/** The last calls of each user, for up to a day. */
export class PastCalls {
  private sweptAt = 0;

  constructor(private readonly engine: Engine) {}

  /**
   * Stores calls, by the caller's address key. A call is dropped if the address has no user, or if it began before that
   * user was created.
   */
  add(byAddress: ReadonlyMap<string, readonly PastCall[]>): Promise<void> {
    return this.engine.write(async (sql) => {
      const select = `SELECT id, address_key AS key, created_at AS since FROM mailboxes WHERE address_key ${IN_LIST} ORDER BY id`;
      const owners = await sql.all<{ id: string; key: string; since: number }>(
        select,
        JSON.stringify([...byAddress.keys()]),
      );
      const callsOf = (key: string): readonly PastCall[] => byAddress.get(key) ?? [];
      // The position is the time in microseconds, and keeps the order of calls within one millisecond.
      const rows = owners.flatMap(({ id, key, since }) =>
        callsOf(key)
          .filter(({ at, ms }) => at - Math.floor(ms) >= since)
          .map((call, index) => [id, call.at * 1000 + index, JSON.stringify(call)]),
      );
      await insertRows(sql, 'past_calls', COLUMNS, rows);
      for (const { id, key } of owners)
        if (Math.random() * TRIM_EVERY_CALLS < callsOf(key).length) await sql.run(DELETE_OLDEST_CALLS, id, id);
      if (Date.now() - this.sweptAt < SWEEP_MS) return;
      this.sweptAt = Date.now();
      await sql.run('DELETE FROM past_calls WHERE position < ?', (Date.now() - RETENTION_MS) * 1000);
    });
  }

  /** Newest first. */
  async of(mailboxId: string): Promise<PastCall[]> {
    const rows = await this.engine.query.all<{ call: string }>(
      `SELECT call FROM past_calls WHERE mailbox_id = ? AND position > ? ORDER BY position DESC LIMIT ${CALLS_KEPT}`,
      mailboxId,
      (Date.now() - RETENTION_MS) * 1000,
    );
    return rows.map(({ call }) => JSON.parse(call) as PastCall);
  }
}
