import { memberName } from '../../domain/privacy/containers/member.js';
import { IN_LIST, type Sql } from '../engines/engine.js';
import { type Grant, grantsToAddresses } from './grants.js';

// Up to schema 8, removing a user or a distribution list left the grants to its address in place. Only the audit record
// shows such removals.

export const USER_REMOVED = 'removed the user and the list';

export interface Removal {
  readonly key: string;
  readonly tenantId: string;
  /** In microseconds since 1970. */
  readonly at: number;
}

/** The time of the first removal that withdrew its grants. All later ones did too. */
const WITHDRAWING_SINCE = 'withdrawing grants since';

// SQLite uses a partial index only if the condition on `detail` is spelled as it is there.
export const REMOVALS = `
  SELECT subject AS key, tenant_id AS "tenantId", at FROM audit
  WHERE detail IN ('${USER_REMOVED}', 'removed the distribution list')`;
const ADDRESSES_IN_USE = `
  SELECT address_key AS key FROM mailboxes WHERE address_key ${IN_LIST}
  UNION ALL SELECT address_key FROM distribution_lists WHERE address_key ${IN_LIST}`;

/** Must come before a removal's audit entry, so that what is granted to the address afterwards is not taken for a leftover. */
export async function noteWithdrawingRemoval(sql: Sql): Promise<void> {
  const insert = 'INSERT INTO stamps (name, stamp) VALUES (?, ?) ON CONFLICT DO NOTHING';
  await sql.run(insert, WITHDRAWING_SINCE, String(Date.now() * 1000));
}

/** The leftover grants to an unused address, which is about to be given to a new owner. */
export async function leftoverGrantsTo(sql: Sql, key: string): Promise<Grant[]> {
  const removals = await sql.all<Removal>(`${REMOVALS} AND subject = ?`, key);
  return removals.length === 0 ? [] : grantsLeftBy(sql, await lastWithoutWithdrawal(sql, removals));
}

/**
 * The leftover grants of the chosen removals. Use it before their audit entries, the only trace of them, are deleted.
 */
export async function leftoverGrantsOf(sql: Sql, isChosen: (removal: Removal) => boolean): Promise<Grant[]> {
  const removals = (await lastWithoutWithdrawal(sql, await sql.all<Removal>(REMOVALS))).filter(isChosen);
  const keys = JSON.stringify(removals.map(({ key }) => key));
  const taken = new Set((await sql.all<{ key: string }>(ADDRESSES_IN_USE, keys, keys)).map(({ key }) => key));
  return grantsLeftBy(
    sql,
    removals.filter(({ key }) => !taken.has(key)),
  );
}

/** The last removal at each address, where that one left its grants. */
async function lastWithoutWithdrawal(sql: Sql, removals: readonly Removal[]): Promise<Removal[]> {
  const since = await sql.get<{ stamp: string }>('SELECT stamp FROM stamps WHERE name = ?', WITHDRAWING_SINCE);
  const last = new Map(removals.toSorted((left, right) => left.at - right.at).map((one) => [one.key, one]));
  return [...last.values()].filter(({ at }) => !since || at < Number(since.stamp));
}

async function grantsLeftBy(sql: Sql, removals: readonly Removal[]): Promise<Grant[]> {
  const left: Grant[][] = [];
  for (const removal of removals) {
    // Schema 8 had no XMPP subscriptions, so any that is there was imported after the removal.
    const grants = (await grantsToAddresses(sql, [removal.key])).filter(({ contactKey }) => contactKey === undefined);
    const renewed = await grantorsSince(sql, removal, grants);
    left.push(grants.filter(({ grantor }) => !renewed.has(grantor)));
  }
  return left.flat();
}

/** The users who, by the audit record, put the address in a container after the removal, and so meant its next owner. */
async function grantorsSince(sql: Sql, { key, at }: Removal, grants: readonly Grant[]): Promise<Set<string>> {
  const tenantIds = new Set(grants.flatMap(({ mailboxId, tenantId }) => (mailboxId === null ? [] : tenantId)));
  const entries = await sql.all<{ subject: string }>(
    `SELECT DISTINCT subject FROM audit WHERE tenant_id ${IN_LIST} AND at > ? AND replace(detail, ?, '') <> detail`,
    JSON.stringify([...tenantIds]),
    at,
    `put ${memberName({ type: 'user', value: key })} in `,
  );
  return new Set(entries.map(({ subject }) => subject));
}
