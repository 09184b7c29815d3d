import { hash } from 'node:crypto';
import { mailboxKey } from '../../domain/address.js';
import type { Sql } from '../engines/engine.js';
import { REMOVALS } from './leftover-grants.js';

// This record outlives the audit entries and the tenant, and so holds a digest in place of the address.

const digestOf = (address: string): string => hash('sha256', mailboxKey(address), 'base64');

const NOTE_REMOVAL = `
  INSERT INTO removed_users (address_digest, removed_at) VALUES (?, ?)
  ON CONFLICT (address_digest) DO UPDATE SET removed_at = excluded.removed_at`;

// Only the audit record tells of a removal at schema 8 or earlier.
const REMOVAL_TIMES = `
  SELECT removed_at AS time FROM removed_users WHERE address_digest = ?
  UNION ALL SELECT at / 1000 FROM (${REMOVALS} AND subject = ?) AS removals`;

export async function noteRemovedUsers(sql: Sql, addresses: readonly string[]): Promise<void> {
  for (const address of addresses) await sql.run(NOTE_REMOVAL, digestOf(address), Date.now());
}

/** In milliseconds since 1970. Undefined if the address has had no earlier owner. */
export async function lastRemovalAt(sql: Pick<Sql, 'all'>, address: string): Promise<number | undefined> {
  const rows = await sql.all<{ time: number }>(REMOVAL_TIMES, digestOf(address), mailboxKey(address));
  return rows.length === 0 ? undefined : Math.max(...rows.map(({ time }) => time));
}
