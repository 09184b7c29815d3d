import { isOfImList, type ItemChange, type ListHead, type ListVersion, type LogPart } from '../../domain/list/model.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import type { Sql } from '../engines/engine.js';
import { firstVersionToKeep, isTimeToCutBack } from '../log-retention.js';
import { headOf } from './head.js';

/** For a caller who is further behind, the whole IM list is cheaper than its changes. */
const MAX_VERSIONS_IN_DELTA = 100_000;

/** A longer version, such as an import's, goes on in `change_parts`, so that a reader can start in the middle of it. */
const CHANGES_PER_ROW = 200;
const VERSIONS_PER_READ = 100;

/** Up to schema 10, the fifth element was an array of the fields that changed. */
type StoredChange = [
  kind: ItemChange['kind'],
  action: ItemChange['action'],
  id: string,
  key: ItemChange['key'],
  folderId?: string | string[] | null,
  movedFrom?: string | null,
  /** 1 if it was private, plus 2 if it is. */
  privacy?: number,
];

interface VersionRow extends Pick<LogPart, 'version' | 'stamp' | 'at'> {
  readonly items: string;
  /** Null if `items` has them all. */
  readonly changeCount: number | null;
}

const VERSIONS_FROM = `
  SELECT version, stamp, logged_at AS at, items, change_count AS "changeCount"
  FROM changes WHERE mailbox_id = ? AND version >= ? ORDER BY version LIMIT ${VERSIONS_PER_READ}`;
const PART_HOLDING = `
  SELECT position, items FROM change_parts WHERE mailbox_id = ? AND version = ? AND position <= ?
  ORDER BY position DESC LIMIT 1`;

const MAX_FEW_VERSIONS = 50;
/** `items` is null for the first version, and for one as long as an import leaves. */
const FEW_VERSIONS = `
  SELECT stamp, CASE WHEN version > ? AND change_count IS NULL AND octet_length(items) < 20000 THEN items END AS items
  FROM changes WHERE mailbox_id = ? AND version >= ? ORDER BY version LIMIT ${MAX_FEW_VERSIONS + 2}`;

const parseChanges = (items: string): ItemChange[] =>
  (JSON.parse(items) as StoredChange[]).map(([kind, action, id, key, folderId, movedFrom, privacy = 0]) => ({
    kind,
    action,
    id,
    key,
    folderId: typeof folderId === 'string' ? folderId : undefined,
    movedFrom: movedFrom ?? undefined,
    wasPrivate: privacy % 2 === 1,
    isPrivate: privacy >= 2,
  }));

function toStored({ kind, action, id, key, folderId, movedFrom, wasPrivate, isPrivate }: ItemChange): StoredChange {
  const privacy = (wasPrivate ? 1 : 0) + (isPrivate ? 2 : 0);
  if (privacy > 0) return [kind, action, id, key, folderId, movedFrom, privacy];
  return (folderId ?? movedFrom) ? [kind, action, id, key, folderId, movedFrom] : [kind, action, id, key];
}

function itemsFrom(changes: readonly ItemChange[], position: number): string {
  return JSON.stringify(changes.slice(position, position + CHANGES_PER_ROW).map(toStored));
}

export async function appendVersion(
  sql: Sql,
  mailboxId: string,
  { version, stamp }: ListHead,
  changes: readonly ItemChange[],
): Promise<void> {
  await sql.send(
    'INSERT INTO changes (mailbox_id, version, stamp, logged_at, items, change_count) VALUES (?, ?, ?, ?, ?, ?)',
    mailboxId,
    version,
    stamp,
    Date.now(),
    itemsFrom(changes, 0),
    changes.length > CHANGES_PER_ROW ? changes.length : null,
  );
  for (let position = CHANGES_PER_ROW; position < changes.length; position += CHANGES_PER_ROW) {
    const insert = 'INSERT INTO change_parts (mailbox_id, version, position, items) VALUES (?, ?, ?, ?)';
    await sql.send(insert, mailboxId, version, position, itemsFrom(changes, position));
  }
  if (isTimeToCutBack(version)) await cutBack(sql, mailboxId, version);
}

/** Deletes the versions that were replaced long ago, and what only a client at one of them could need. */
async function cutBack(sql: Sql, mailboxId: string, latestVersion: number): Promise<void> {
  const { historyDays } = await headOf(sql, mailboxId);
  const log = { rows: 'changes WHERE mailbox_id = ?', ownerId: mailboxId, latestVersion, historyDays };
  const version = await firstVersionToKeep(sql, log);
  if (version === undefined) return;
  for (const table of ['changes', 'replaced_stamps', 'field_versions', 'former_parents'])
    await sql.send(`DELETE FROM ${table} WHERE mailbox_id = ? AND version < ?`, mailboxId, version);
  await sql.send('DELETE FROM tombstones WHERE mailbox_id = ? AND removed_version < ?', mailboxId, version);
}

export async function logHas(sql: Sql, mailboxId: string, { version, stamp }: ListVersion): Promise<boolean> {
  const known = await sql.get<{ stamp: string }>(
    'SELECT stamp FROM changes WHERE mailbox_id = ? AND version = ?',
    mailboxId,
    Math.min(version, Number.MAX_SAFE_INTEGER),
  );
  return known !== undefined && known.stamp === (stamp ?? known.stamp);
}

async function* partsOf(sql: Sql, mailboxId: string, row: VersionRow, start: number): AsyncGenerator<LogPart> {
  const { version, stamp, at } = row;
  const first = parseChanges(row.items);
  const changeCount = row.changeCount ?? first.length;
  for (let position = start; position < changeCount;) {
    let changes = first.slice(position);
    if (changes.length === 0) {
      const part = await sql.get<{ position: number; items: string }>(PART_HOLDING, mailboxId, version, position);
      changes = part ? parseChanges(part.items).slice(position - part.position) : [];
      if (changes.length === 0) throw new Error(`The change log has lost a part of version ${version}.`);
    }
    yield { version, stamp, at, changeCount, position, changes };
    position += changes.length;
  }
}

/** Reads the log a part at a time, from the change at `position` of a version. */
export async function* logFrom(sql: Sql, mailboxId: string, version: number, position = 0): AsyncGenerator<LogPart> {
  const slicer = new TimeSlicer();
  for (let next = version; ; next += VERSIONS_PER_READ) {
    const rows = await sql.all<VersionRow>(VERSIONS_FROM, mailboxId, next);
    for (const row of rows) {
      for await (const part of partsOf(sql, mailboxId, row, row.version === version ? position : 0)) {
        yield part;
        await slicer.pause();
      }
    }
    if (rows.length < VERSIONS_PER_READ) return;
  }
}

/** The changes after a version, or undefined if the log does not have it. */
export async function changesSince(
  sql: Sql,
  mailboxId: string,
  known: ListVersion,
  isWanted: (change: ItemChange) => boolean = () => true,
): Promise<ItemChange[] | undefined> {
  if (!(await logHas(sql, mailboxId, known))) return undefined;
  const parts: (readonly ItemChange[])[] = [];
  for await (const { changes } of logFrom(sql, mailboxId, known.version + 1)) parts.push(changes.filter(isWanted));
  return parts.flat();
}

/** Like `changesSince`, for the IM list alone. It is also undefined for a version that is very far behind `head`. */
export async function listChangesSince(
  sql: Sql,
  mailboxId: string,
  known: ListVersion,
  head: ListVersion,
): Promise<ItemChange[] | undefined> {
  if (head.version - known.version > MAX_VERSIONS_IN_DELTA) return undefined;
  return changesSince(sql, mailboxId, known, isOfImList);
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
  if (known?.stamp !== stamp || later.length > MAX_FEW_VERSIONS || later.some(({ items }) => items === null))
    return undefined;
  return { stamp: later.at(-1)?.stamp ?? stamp, changes: later.flatMap(({ items }) => parseChanges(items ?? '[]')) };
}
