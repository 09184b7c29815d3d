import { setTimeout as sleep } from 'node:timers/promises';
import { TimeSlicer } from '../../domain/time-slice.js';
import type { Engine, Sql, SqlValue } from '../engines/engine.js';
import { SqlPhotoRows } from '../lists/photo-rows.js';

const DAY_MS = 86_400_000;
const ROWS_PER_STEP = 500;
/** On SQLite, another process can take the write lock between two steps. */
const PAUSE_MS = 5;

const OLDEST = `SELECT version, id, at, size FROM history WHERE mailbox_id = ? ORDER BY version, id LIMIT ${ROWS_PER_STEP}`;
const WITH_PHOTOS = 'FROM history WHERE mailbox_id = ? AND photo_id IS NOT NULL AND photo_size > 0 AND version < ?';
const OLDEST_PHOTO_OF_FULLEST_BOOK = `
  SELECT photo_id AS id ${WITH_PHOTOS} AND folder_id = (
    SELECT folder_id ${WITH_PHOTOS} GROUP BY folder_id ORDER BY sum(photo_size) DESC, folder_id LIMIT 1
  ) ORDER BY version, history.id LIMIT 1`;
const OF_PHOTO = 'WHERE mailbox_id = ? AND photo_id = ? AND version < ?';
const PHOTOS_PER_STEP = 50;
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

type Sizes = readonly { readonly size: number }[];

const totalOf = (sizes: Sizes): number => sizes.reduce((sum, { size }) => sum + size, 0);

async function release(sql: Sql, mailboxId: string, sizes: Sizes, photoIds: readonly string[]): Promise<void> {
  await sql.send('UPDATE lists SET history_bytes = history_bytes - ? WHERE mailbox_id = ?', totalOf(sizes), mailboxId);
  await new SqlPhotoRows(sql, mailboxId).deleteUnused(photoIds);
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
  await release(
    sql,
    mailboxId,
    deleted,
    deleted.flatMap(({ photoId }) => photoId ?? []),
  );
}

/**
 * Takes one photo from the records before a version. It is of the book with the most, so that a client that keeps
 * replacing photos in one book costs the others nothing. Resolves to the bytes saved, or 0 if there was none.
 */
async function dropPhoto(sql: Sql, mailboxId: string, version: number): Promise<number> {
  const photo = await sql.get<{ id: string }>(OLDEST_PHOTO_OF_FULLEST_BOOK, mailboxId, version, mailboxId, version);
  if (!photo) return 0;
  const records = [mailboxId, photo.id, version];
  const sizes = await sql.all<{ size: number }>(`SELECT photo_size AS size FROM history ${OF_PHOTO}`, ...records);
  await sql.send(
    `UPDATE history SET size = size - photo_size, photo_size = 0, photo_id = NULL ${OF_PHOTO}`,
    ...records,
  );
  await release(sql, mailboxId, sizes, [photo.id]);
  return totalOf(sizes);
}

interface Excess {
  readonly bytes: number;
  /** Records made before this time have expired. */
  readonly before: number;
  /** The versions from this one on keep their photos. */
  readonly wholeFrom?: number;
}

/**
 * Deletes the records that have expired, and at least `bytes`: photos first, and then the oldest records. The list must
 * be locked. Resolves to false if `maxSteps` were too few.
 */
export async function trimHistory(
  sql: Sql,
  mailboxId: string,
  { bytes, before, wholeFrom = Number.MAX_SAFE_INTEGER }: Excess,
  maxSteps = Infinity,
): Promise<boolean> {
  let left = bytes;
  const slicer = new TimeSlicer();
  for (let count = 0, saved = 1; left > 0 && saved > 0; count++, left -= saved) {
    if (count >= maxSteps * PHOTOS_PER_STEP) return false;
    saved = await dropPhoto(sql, mailboxId, wholeFrom);
    if (slicer.isDue) await slicer.pause();
  }
  for (let step = 0; step < maxSteps; step++) {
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
