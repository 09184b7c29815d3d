import type { ItemChange, ListHead, ListVersion, LoggedVersion } from '../../domain/list/model.js';
import type { Sql } from '../engines/engine.js';

/** The change log keeps at least so many versions of each list, and is cut back at every hundredth. */
export const VERSIONS_KEPT = 2000;

type StoredChange = [ItemChange['kind'], ItemChange['action'], string, ItemChange['key'], ItemChange['fields']?];

export async function appendVersion(
  sql: Sql,
  mailboxId: string,
  { version, stamp }: ListHead,
  changes: readonly ItemChange[],
): Promise<void> {
  const items = changes.map(({ kind, action, id, key, fields }): StoredChange =>
    fields ? [kind, action, id, key, fields] : [kind, action, id, key],
  );
  await sql.run(
    'INSERT INTO changes (mailbox_id, version, stamp, changed_at, items) VALUES (?, ?, ?, ?, ?)',
    mailboxId,
    version,
    stamp,
    Date.now(),
    JSON.stringify(items),
  );
  if (version % 100 === 0)
    await sql.run('DELETE FROM changes WHERE mailbox_id = ? AND version < ?', mailboxId, version - VERSIONS_KEPT);
}

/** The versions after the given one, or undefined if the log does not have it. */
export async function logSince(sql: Sql, mailboxId: string, given: ListVersion): Promise<LoggedVersion[] | undefined> {
  const version = Math.min(given.version, Number.MAX_SAFE_INTEGER);
  const known = await sql.get<{ stamp: string }>(
    'SELECT stamp FROM changes WHERE mailbox_id = ? AND version = ?',
    mailboxId,
    version,
  );
  if (!known || known.stamp !== (given.stamp ?? known.stamp)) return undefined;
  const rows = await sql.all<Omit<LoggedVersion, 'changes'> & { items: string }>(
    'SELECT version, stamp, changed_at AS at, items FROM changes WHERE mailbox_id = ? AND version > ? ORDER BY version',
    mailboxId,
    version,
  );
  return rows.map(({ items, ...logged }) => ({
    ...logged,
    changes: (JSON.parse(items) as StoredChange[]).map(([kind, action, id, key, fields]) => ({
      kind,
      action,
      id,
      key,
      fields,
    })),
  }));
}

export async function changesSince(
  sql: Sql,
  mailboxId: string,
  version: ListVersion,
): Promise<ItemChange[] | undefined> {
  return (await logSince(sql, mailboxId, version))?.flatMap(({ changes }) => changes);
}

export function versionStamped(sql: Sql, mailboxId: string, stamp: string): Promise<ListVersion | undefined> {
  return sql.get(
    'SELECT version FROM changes WHERE mailbox_id = ? AND stamp = ? ORDER BY version DESC LIMIT 1',
    mailboxId,
    stamp,
  );
}
