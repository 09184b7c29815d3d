import { randomId } from '../../domain/ids.js';
import type { Sql } from '../engines/engine.js';

// The rows of `stamps` that cached presence cards are checked against. Each tenant has one, and all tenants that
// federate share one more. A row is absent or empty until there is a card, which spares reads the search for
// cards. Stamping only the lists that contain a publisher would miss a list that adds them in a concurrent
// transaction.
//
// To avoid deadlock, a writer locks lists first, then the federation's stamp, then those of tenants.

const FEDERATION = "'cards of the federation'";
const nameFor = (tenantId: string): string => `'cards of ' || ${tenantId}`;
const stampWhere = (condition: string): string => `coalesce((SELECT stamp FROM stamps WHERE ${condition}), '')`;

/**
 * SQL for the stamp of a tenant's own cards, given SQL for its id. It is empty if the tenant has never had one. A store
 * from before the stamps of tenants may have the row 'cards', which says that any tenant may have cards.
 */
export const ownCardsStamp = (tenantId: string): string =>
  `${stampWhere("name = 'cards'")} || ${stampWhere(`name = ${nameFor(tenantId)}`)}`;

/** SQL for the stamp of all cards that a tenant's users can reach, or empty if none. It has `tenantId` twice. */
export const reachableCardsStamp = (tenantId: string): string => `${ownCardsStamp(tenantId)} ||
  ${stampWhere(`name = ${FEDERATION} AND (SELECT federates FROM tenants WHERE id = ${tenantId}) = 1`)}`;

const renewal = (rows: string): string =>
  `INSERT INTO stamps (name, stamp) ${rows} ON CONFLICT (name) DO UPDATE SET stamp = excluded.stamp`;
const RENEW_TENANT = renewal(`VALUES (${nameFor('?')}, ?)`);
const RENEW_FEDERATION = renewal(`VALUES (${FEDERATION}, ?)`);
const RENEW_FEDERATION_OF = renewal(`SELECT ${FEDERATION}, ? FROM tenants WHERE id = ? AND federates = 1`);
const HAS_CARDS = `SELECT 1 WHERE ${ownCardsStamp('?')} <> ''`;
const FEDERATION_HAS_CARDS = `SELECT 1 FROM stamps WHERE name = ${FEDERATION} AND stamp <> ''`;

const locking = (name: string): string =>
  `INSERT INTO stamps (name, stamp) VALUES (${name}, '') ON CONFLICT (name) DO UPDATE SET stamp = stamps.stamp`;

/** For a change of what a user of this tenant shows. */
export async function invalidatePresenceCards(sql: Sql, tenantId: string): Promise<void> {
  const federates = (await sql.run(RENEW_FEDERATION_OF, randomId(), tenantId)) > 0;
  await sql.run(RENEW_TENANT, tenantId, randomId());
  // The tenant may have begun to federate meanwhile. From here on it cannot, since that takes the lock on its stamp.
  if (!federates) await sql.run(RENEW_FEDERATION_OF, randomId(), tenantId);
}

/** For a change that can show or hide a tenant's cards but creates none. It does nothing if there has never been one. */
export async function invalidatePresenceCardsIfAny(sql: Sql, tenantId: string): Promise<void> {
  if (await sql.get(HAS_CARDS, tenantId)) await invalidatePresenceCards(sql, tenantId);
}

/** For a tenant that begins or ceases to federate. The locks wait for anyone who is publishing a first card. */
export async function invalidateFederatedCards(sql: Sql, tenantId: string): Promise<void> {
  await sql.run(locking(FEDERATION));
  await sql.run(locking(nameFor('?')), tenantId);
  if (!(await sql.get(HAS_CARDS, tenantId)) && !(await sql.get(FEDERATION_HAS_CARDS))) return;
  await sql.run(RENEW_FEDERATION, randomId());
  await sql.run(RENEW_TENANT, tenantId, randomId());
}

export async function deleteCardsStamp(sql: Sql, tenantId: string): Promise<void> {
  await sql.run(`DELETE FROM stamps WHERE name = ${nameFor('?')}`, tenantId);
}
