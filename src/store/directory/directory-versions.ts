import type { DirectoryChange, DirectoryVersion } from '../../domain/directory.js';
import { randomId } from '../../domain/ids.js';
import type { Sql } from '../engines/engine.js';
import { firstVersionToKeep, isTimeToCutBack } from '../log-retention.js';

const VERSIONS = 'directory_versions WHERE tenant_id = ?';
const LATEST = `FROM ${VERSIONS} ORDER BY version DESC LIMIT 1`;
const ADD_VERSION = `
  INSERT INTO directory_versions (tenant_id, version, stamp, logged_at)
  VALUES (?, coalesce((SELECT version ${LATEST}), 0) + 1, ?, ?) ON CONFLICT DO NOTHING RETURNING version`;
const PUT_ENTRY = `
  INSERT INTO entry_versions (tenant_id, id, version, stamp, is_removed) VALUES (?, ?, ?, ?, ?) ON CONFLICT (tenant_id, id)
  DO UPDATE SET version = excluded.version, stamp = excluded.stamp, is_removed = excluded.is_removed`;
const CHANGES_AFTER = `
  SELECT id, version, stamp, is_removed AS "isRemoved" FROM entry_versions
  WHERE tenant_id = ? AND version > ? ORDER BY version LIMIT ?`;

/**
 * Raises the directory's version for a change of one entry. The new row keeps the tenant's other writers of versions
 * waiting until the commit, so to avoid deadlock, call this after locking lists and before writing a photo.
 */
export async function noteEntryChange(sql: Sql, tenantId: string, id: string, isRemoved = false): Promise<void> {
  const stamp = randomId();
  let added: { version: number } | undefined;
  // Users set their own photos without the directory's lock, so another transaction may take the number first.
  while (!added) added = await sql.get(ADD_VERSION, tenantId, tenantId, stamp, Date.now());
  await sql.send(PUT_ENTRY, tenantId, id, added.version, stamp, Number(isRemoved));
  if (isTimeToCutBack(added.version)) await cutBack(sql, tenantId, added.version);
}

async function cutBack(sql: Sql, tenantId: string, latestVersion: number): Promise<void> {
  const tenant = await sql.get<{ days: number }>('SELECT history_days AS days FROM tenants WHERE id = ?', tenantId);
  const log = { rows: VERSIONS, ownerId: tenantId, latestVersion, historyDays: tenant?.days ?? 0 };
  const version = await firstVersionToKeep(sql, log);
  if (version === undefined) return;
  await sql.send(`DELETE FROM ${VERSIONS} AND version < ?`, tenantId, version);
  await sql.send(
    'DELETE FROM entry_versions WHERE tenant_id = ? AND is_removed = 1 AND version < ?',
    tenantId,
    version,
  );
}

/** A directory that has never had an entry is at version 0. */
export async function directoryHead(sql: Pick<Sql, 'get'>, tenantId: string): Promise<DirectoryVersion> {
  return (await sql.get(`SELECT version, stamp ${LATEST}`, tenantId)) ?? { version: 0, stamp: tenantId };
}

export async function directoryLogHas(sql: Sql, tenantId: string, known: DirectoryVersion): Promise<boolean> {
  if (known.version === 0) return known.stamp === tenantId;
  if (!Number.isSafeInteger(known.version)) return false;
  const select = `SELECT stamp FROM ${VERSIONS} AND version = ?`;
  return (await sql.get<{ stamp: string }>(select, tenantId, known.version))?.stamp === known.stamp;
}

export async function entryChangesAfter(
  sql: Sql,
  tenantId: string,
  version: number,
  limit: number,
): Promise<DirectoryChange[]> {
  type Row = Omit<DirectoryChange, 'isRemoved'> & { isRemoved: number };
  const rows = await sql.all<Row>(CHANGES_AFTER, tenantId, version, limit);
  return rows.map((row) => ({ ...row, isRemoved: row.isRemoved === 1 }));
}
