import { addressKey } from '../../domain/address.js';
import { randomId } from '../../domain/ids.js';
import type { Sql } from '../engines/engine.js';

// How a change of what someone may see reaches the caches and the waiting calls of every process.

/** Signalled when a tenant changes, which may change who is federated with whom. */
export const TENANTS_SIGNAL = 'tenants';

/** By address, so that a caller can wait for a user who does not exist yet, as for one who cannot be reached. */
export const publisherSignal = (address: string): string => `publisher ${addressKey(address)}`;

export const subscribersSignal = (mailboxId: string): string => `subscribers ${mailboxId}`;

/** Null until anyone in the store has had a card. */
export const CARDS_STAMP = "(SELECT stamp FROM stamps WHERE name = 'cards')";

/**
 * One stamp for the whole store. Stamping only the lists that hold the publisher would miss one that gains them in a
 * transaction beside this one.
 */
export async function cardsChanged(sql: Sql): Promise<void> {
  await sql.run(
    "INSERT INTO stamps (name, stamp) VALUES ('cards', ?) ON CONFLICT (name) DO UPDATE SET stamp = excluded.stamp",
    randomId(),
  );
}

/** For a change that can show or hide cards, but gives nobody their first. */
export async function viewersChanged(sql: Sql): Promise<void> {
  await sql.run("UPDATE stamps SET stamp = ? WHERE name = 'cards'", randomId());
}
