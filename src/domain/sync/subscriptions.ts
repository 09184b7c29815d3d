import type { FolderId } from '../book/folders.js';
import { Refusal } from '../refusal.js';

export interface Subscription {
  readonly id: string;
  readonly kind: 'pull' | 'streaming';
  /** Absent for every folder but the two of the trash. */
  readonly folders?: readonly FolderId[];
  /** Set if the folders are books that another mailbox has shared. */
  readonly ownerId?: string;
  readonly eventTypes: readonly string[];
  /** The subscription expires after this many minutes without use. */
  readonly minutes: number;
  /** The position of a streaming subscription. For a pull subscription, the client keeps the position. */
  readonly watermark: string;
  readonly expiresAt: number;
}

export const MAX_SUBSCRIPTIONS = 100;
export const STREAMING_MINUTES = 30;

/** The subscriptions of one mailbox. They are in the store, so that any node can serve them. */
export interface Subscriptions {
  /** Refuses the subscription if the mailbox is at its limit. */
  add(subscription: Omit<Subscription, 'expiresAt'>): Promise<void>;
  /** The subscriptions with these ids, including expired ones. */
  byIds(ids: readonly string[]): Promise<Subscription[]>;
  /** Those that have not expired. */
  live(): Promise<Subscription[]>;
  /** Stores each subscription's watermark, and restarts its timeout. */
  renew(subscriptions: readonly Subscription[]): Promise<void>;
  /** False if there was none. */
  remove(id: string): Promise<boolean>;
}

export function noSuchSubscription(): Refusal {
  return new Refusal('not-found', 'The mailbox has no such subscription.', {
    code: 'ErrorSubscriptionNotFound',
    field: 'subscription',
  });
}

export function checkedSubscription(subscription: Subscription | undefined, kind: Subscription['kind']): Subscription {
  if (!subscription) throw noSuchSubscription();
  if (subscription.expiresAt < Date.now())
    throw new Refusal('not-found', `The subscription was not used for ${subscription.minutes} minutes.`, {
      code: 'ErrorExpiredSubscription',
      field: 'subscription',
    });
  if (subscription.kind === kind) return subscription;
  const code = kind === 'pull' ? 'ErrorInvalidPullSubscriptionId' : 'ErrorInvalidSubscription';
  throw new Refusal('invalid', `It is a ${subscription.kind} subscription.`, { code, field: 'subscription' });
}
