import { setTimeout as sleep } from 'node:timers/promises';
import type { Engine, Sql, SqlValue } from '../engines/engine.js';
import { SqlPhotoRows } from '../lists/photo-rows.js';

const DAY_MS = 86_400_000;
const ROWS_PER_STEP = 500;
/** On SQLite, another process can take the write lock between two steps. */
const PAUSE_MS = 5;

const OLDEST = `SELECT version, id, at, size FROM history WHERE mailbox_id = ? ORDER BY version, id LIMIT ${ROWS_PER_STEP}`;
const LIMITS = `
  SELECT lists.mailbox_id AS "mailboxId", history_days AS days, history_bytes - CAST(history_mib AS BIGINT) * ${2 ** 20} AS excess,
    (SELECT at FROM history WHERE mailbox_id = lists.mailbox_id ORDER BY version LIMIT 1) AS "oldestAt"
  FROM lists JOIN mailboxes ON mailboxes.id = lists.mailbox_id JOIN tenants ON tenants.id = mailboxes.tenant_id`;
const LIMITS_AFTER = `${LIMITS} WHERE lists.mailbox_id > ? ORDER BY lists.mailbox_id LIMIT ${ROWS_PER_STEP}`;
const LIMITS_OF_ONE = `${LIMITS} WHERE lists.mailbox_id = ?`;

interface LimitsRow {
  readonly mailboxId: string;
  readonly days: number;
  readonly excess: number;
  readonly oldestAt: number | null;
}

/** Deletes the records that meet a condition, and the photos that only they had. */
export async function deleteRecords(
  sql: Sql,
  mailboxId: string,
  condition: string,
  ...parameters: SqlValue[]
): Promise<void> {
  const deleted = await sql.all<{ size: number; photoId: string | null }>(
    `DELETE FROM history WHERE mailbox_id = ? AND ${condition} RETURNING size, photo_id AS "photoId"`,
    mailboxId,
    ...parameters,
  );
  const bytes = deleted.reduce((sum, { size }) => sum + size, 0);
  await sql.send('UPDATE lists SET history_bytes = history_bytes - ? WHERE mailbox_id = ?', bytes, mailboxId);
  await new SqlPhotoRows(sql, mailboxId).deleteUnused(deleted.flatMap(({ photoId }) => photoId ?? []));
}

/**
 * Deletes the oldest records: at least `bytes` of them, and those made before the time `before`. The list must be
 * locked. Resolves to false if `maxSteps` were too few.
 */
export async function trimHistory(
  sql: Sql,
  mailboxId: string,
  { bytes, before }: { readonly bytes: number; readonly before: number },
  maxSteps = Infinity,
): Promise<boolean> {
  for (let step = 0, left = bytes; step < maxSteps; step++) {
    const rows = await sql.all<{ version: number; id: string; at: number; size: number }>(OLDEST, mailboxId);
    let last;
    for (const row of rows) {
      if (left <= 0 && row.at >= before) break;
      left -= row.size;
      last = row;
    }
    if (!last) return true;
    await deleteRecords(sql, mailboxId, '(version, id) <= (?, ?)', last.version, last.id);
    // What this version replaced is no longer whole, so no earlier version can be restored.
    await sql.send('UPDATE lists SET history_start = ? WHERE mailbox_id = ?', last.version, mailboxId);
    if (last !== rows[ROWS_PER_STEP - 1]) return true;
  }
  return false;
}

const expiryOf = ({ days }: LimitsRow): number => Date.now() - days * DAY_MS;
const isOverLimits = (row: LimitsRow): boolean => row.excess > 0 || (row.oldestAt ?? Infinity) < expiryOf(row);

/** Deletes what is over the limits of one mailbox's history, in short transactions. */
export async function purgeMailbox(engine: Engine, mailboxId: string, signal?: AbortSignal): Promise<void> {
  const step = async (sql: Sql): Promise<boolean> => {
    const row = await sql.get<LimitsRow>(LIMITS_OF_ONE + engine.dialect.lockingLists, mailboxId);
    return !row || trimHistory(sql, mailboxId, { bytes: row.excess, before: expiryOf(row) }, 1);
  };
  const row = await engine.query.get<LimitsRow>(LIMITS_OF_ONE, mailboxId);
  if (row && isOverLimits(row))
    while (!signal?.aborted && !(await engine.write(step, mailboxId))) await sleep(PAUSE_MS);
}

/** Like `purgeMailbox`, for every mailbox. Several processes may run it at once. */
export async function purgeAll(engine: Engine, signal?: AbortSignal): Promise<void> {
  for (let last: string | undefined = ''; last !== undefined && !signal?.aborted;) {
    const rows: LimitsRow[] = await engine.query.all(LIMITS_AFTER, last);
    for (const { mailboxId } of rows.filter(isOverLimits))
      if (!signal?.aborted) await purgeMailbox(engine, mailboxId, signal);
    last = rows[ROWS_PER_STEP - 1]?.mailboxId;
    if (last !== undefined) await sleep(PAUSE_MS);
  }
}
