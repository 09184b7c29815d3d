import { addressKey } from '../../domain/address.js';

// How a change of what someone may see reaches the waiting calls of every process.

/** Signalled when a tenant changes, which may change who is federated with whom. */
export const TENANTS_SIGNAL = 'tenants';

/**
 * Keyed by address and not by id, so that waiting on a user who does not exist looks the same as on one who is
 * unreachable. Its detail, if it has one, lists the only slots that have changed.
 */
export const publisherSignal = (address: string): string => `publisher ${addressKey(address)}`;

export const subscribersSignal = (mailboxId: string): string => `subscribers ${mailboxId}`;

/** Signalled by every write of a user's publications, for that user's own waits. */
export const ownPublicationsSignal = (mailboxId: string): string => `publications ${mailboxId}`;
