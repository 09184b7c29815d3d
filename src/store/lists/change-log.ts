import type { ItemChange, ListHead, ListVersion, LoggedVersion } from '../../domain/list/model.js';
import type { Sql } from '../engines/engine.js';

/** The change log keeps at least so many versions of each list, and is cut back at every hundredth. */
export const VERSIONS_KEPT = 2000;

type StoredChange = [ItemChange['kind'], ItemChange['action'], string, ItemChange['key'], ItemChange['fields']?];

const FEW = 50;
/** `items` is null for the first version, and for one as long as an import leaves. */
const FEW_VERSIONS = `
  SELECT stamp, CASE WHEN version > ? AND octet_length(items) < 20000 THEN items END AS items
  FROM changes WHERE mailbox_id = ? AND version >= ? ORDER BY version LIMIT ${FEW + 2}`;

const parseChanges = (items: string): ItemChange[] =>
  (JSON.parse(items) as StoredChange[]).map(([kind, action, id, key, fields]) => ({ kind, action, id, key, fields }));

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
  return rows.map(({ items, ...logged }) => ({ ...logged, changes: parseChanges(items) }));
}

/**
 * The changes after a version, in one statement, and the stamp that they lead to. Undefined if the log does not have
 * that version, or if they are so many that reading the whole list is cheaper.
 */
export async function fewChangesSince(
  sql: Pick<Sql, 'all'>,
  mailboxId: string,
  { version, stamp }: Required<ListVersion>,
): Promise<{ stamp: string; changes: ItemChange[] } | undefined> {
  const [known, ...later] = await sql.all<{ stamp: string; items: string | null }>(
    FEW_VERSIONS,
    version,
    mailboxId,
    version,
  );
  if (known?.stamp !== stamp || later.length > FEW || later.some(({ items }) => items === null)) return undefined;
  return { stamp: later.at(-1)?.stamp ?? stamp, changes: later.flatMap(({ items }) => parseChanges(items ?? '[]')) };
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
