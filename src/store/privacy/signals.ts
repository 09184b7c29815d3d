import { addressKey } from '../../domain/address.js';
import { randomId } from '../../domain/ids.js';
import type { Sql } from '../engines/engine.js';

// How a change of what someone may see reaches the caches and the waiting calls of every process.

/** Signalled when a tenant changes, which may change who is federated with whom. */
export const TENANTS_SIGNAL = 'tenants';

/**
 * Keyed by address and not by id, so that waiting on a user who does not exist looks the same as on one who is
 * unreachable.
 */
export const publisherSignal = (address: string): string => `publisher ${addressKey(address)}`;

export const subscribersSignal = (mailboxId: string): string => `subscribers ${mailboxId}`;

/** SQL for the store-wide stamp of the presence cards. It is null until any user has had one. */
export const PRESENCE_CARDS_STAMP = "(SELECT stamp FROM stamps WHERE name = 'cards')";

/**
 * Renews the one stamp for the whole store. Stamping only the lists that contain the publisher would miss a list that
 * adds them in a concurrent transaction.
 */
export async function invalidatePresenceCards(sql: Sql): Promise<void> {
  await sql.run(
    "INSERT INTO stamps (name, stamp) VALUES ('cards', ?) ON CONFLICT (name) DO UPDATE SET stamp = excluded.stamp",
    randomId(),
  );
}

/**
 * For a change that can show or hide presence cards but creates none. It does nothing in a store that has never had
 * one.
 */
export async function invalidatePresenceCardsIfAny(sql: Sql): Promise<void> {
  await sql.run("UPDATE stamps SET stamp = ? WHERE name = 'cards'", randomId());
}
