import { addressKey } from '../../domain/address.js';
import type { Slot } from '../../domain/privacy/shown-changes.js';

// How a change of what someone may see reaches the waiting calls of every process.

/** Signalled when a tenant changes, which may change who is federated with whom. */
export const TENANTS_SIGNAL = 'tenants';

/**
 * Keyed by address and not by id, so that waiting on a user who does not exist looks the same as on one who is
 * unreachable. It may have a `PublisherChange` as its detail.
 */
export const publisherSignal = (address: string): string => `publisher ${addressKey(address)}`;

/** The only slots that have changed, or the only members that have moved, by `memberName`, with the publisher's tenant. */
export type PublisherChange = readonly Slot[] | { readonly tenantId: string; readonly members: readonly string[] };

export const subscribersSignal = (mailboxId: string): string => `subscribers ${mailboxId}`;

/** Signalled by every write of a user's publications, for that user's own waits. */
export const ownPublicationsSignal = (mailboxId: string): string => `publications ${mailboxId}`;
