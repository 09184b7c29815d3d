import { isDeepStrictEqual } from 'node:util';
import { addressKey } from '../../domain/address.js';
import { type ContactFields, fieldNamesOf } from '../../domain/book/contact-fields.js';
import { type DirectoryEntry, directoryEntry, profileIn } from '../../domain/directory.js';
import { randomId } from '../../domain/ids.js';
import type { Engine, Sql, SqlValue } from '../engines/engine.js';
import { invalidatePresenceCards, invalidatePresenceCardsIfAny } from '../privacy/card-stamps.js';
import { publisherSignal } from '../privacy/signals.js';
import { DIRECTORY_KEYS, SqlKeyIndex } from '../search/key-index.js';
import { noteEntryChange } from './directory-versions.js';

// Users and distribution lists as entries of a tenant's directory, and the keys that they are found by.

interface EntryRow extends Omit<DirectoryEntry, 'contactFields'> {
  readonly name: string | null;
  readonly profile: string | null;
}

const ENTRIES = `
  SELECT kind, id, address, name, profile FROM (
    SELECT 'user' AS kind, tenant_id, id, address, address_key, name, profile FROM mailboxes
    UNION ALL SELECT 'list', tenant_id, id, address, address_key, name, NULL FROM distribution_lists
  ) AS entries WHERE tenant_id = ?`;

export async function entriesWhere(
  sql: Pick<Sql, 'all'>,
  tenantId: string,
  condition: string,
  ...parameters: SqlValue[]
): Promise<DirectoryEntry[]> {
  const rows = await sql.all<EntryRow>(`${ENTRIES} AND ${condition}`, tenantId, ...parameters);
  return rows.map(({ kind, id, address, name, profile }) =>
    directoryEntry(kind, id, address, name, JSON.parse(profile ?? '{}') as ContactFields),
  );
}

export async function entryAt(
  sql: Pick<Sql, 'all'>,
  tenantId: string,
  address: string,
): Promise<DirectoryEntry | undefined> {
  return (await entriesWhere(sql, tenantId, 'address_key = ?', addressKey(address)))[0];
}

/** Runs a change to the entry at an address, then updates its version, its search keys and cached presence cards. */
export async function changeEntry(
  sql: Sql,
  tenantId: string,
  address: string,
  change: () => Promise<unknown>,
): Promise<void> {
  const before = await entryAt(sql, tenantId, address);
  await change();
  const after = await entryAt(sql, tenantId, address);
  const entry = after ?? before;
  if (!entry || isDeepStrictEqual(before?.contactFields, after?.contactFields)) return;
  await noteEntryChange(sql, tenantId, entry.id, !after);
  await new SqlKeyIndex(sql, DIRECTORY_KEYS, [tenantId]).replace(entry.id, before?.contactFields, after?.contactFields);
  if (entry.kind !== 'user') return;
  await (after && fieldNamesOf(profileIn(after.contactFields)).length > 0
    ? invalidatePresenceCards(sql, tenantId)
    : invalidatePresenceCardsIfAny(sql, tenantId));
  await sql.signal(publisherSignal(address));
}

const ENTRIES_WITHOUT_KEYS = `
  SELECT tenant_id AS "tenantId", address FROM mailboxes WHERE profile IS NULL
  UNION ALL SELECT tenant_id, address FROM distribution_lists WHERE id IS NULL LIMIT 500`;

/**
 * Completes migration 5 by making the search keys, which SQL cannot. It commits in batches, and resumes at the next
 * open if interrupted.
 */
export async function keyOlderEntries(engine: Engine): Promise<void> {
  while (await engine.query.get(ENTRIES_WITHOUT_KEYS)) {
    await engine.writeDirectory(async (sql) => {
      for (const { tenantId, address } of await sql.all<{ tenantId: string; address: string }>(ENTRIES_WITHOUT_KEYS)) {
        await sql.run(
          "UPDATE mailboxes SET profile = '{}' WHERE tenant_id = ? AND address_key = ?",
          tenantId,
          addressKey(address),
        );
        await sql.run(
          'UPDATE distribution_lists SET id = ? WHERE tenant_id = ? AND address_key = ?',
          randomId(),
          tenantId,
          addressKey(address),
        );
        const entries = await entriesWhere(sql, tenantId, 'address_key = ?', addressKey(address));
        await new SqlKeyIndex(sql, DIRECTORY_KEYS, [tenantId]).add(entries);
        // Migration 14 gave no version to a list that had no id.
        for (const { kind, id } of entries) if (kind === 'list') await noteEntryChange(sql, tenantId, id);
      }
    });
  }
}
