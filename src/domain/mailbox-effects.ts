import { bookEffects, grantEffects } from './book/book-effects.js';
import { destructive, type Effect, effectsOn, quoted } from './effect.js';
import { listEffects, type ListState } from './list/list-effects.js';
import { privacyEffects } from './privacy/privacy-effects.js';
import type { OwnState } from './privacy/privacy.js';
import type { Grant } from './sharing/grant.js';
import type { Subscription } from './sync/subscriptions.js';

/** All of a mailbox that a call can change. */
export interface MailboxState extends OwnState, ListState {
  readonly address: string;
  readonly photo: Buffer | undefined;
  readonly subscriptions: readonly Subscription[];
  /** Those of the books that the call touches. */
  readonly grants: readonly Grant[];
}

/** How two states of a mailbox differ, with what is destructive first. */
export function mailboxEffects(before: MailboxState, after: MailboxState): Effect[] {
  const subscriptionIds = new Set(after.subscriptions.map(({ id }) => id));
  const nameOf = (id: string): string => {
    const folder = before.folders.find(id);
    return folder && !folder.isWellKnown ? quoted(folder.name) : id;
  };
  const effects = [
    ...bookEffects(before.folders, after.folders),
    ...grantEffects(before.grants, after.grants, after.folders),
    ...listEffects(before, after),
    ...privacyEffects(before, after),
    ...effectsOn(`The photo of ${before.address}`, [
      before.photo !== undefined &&
        !after.photo?.equals(before.photo) &&
        destructive(after.photo ? 'is replaced' : 'is deleted'),
    ]),
    ...before.subscriptions.flatMap(({ id, kind, folders }) =>
      effectsOn(`The ${kind} subscription to ${folders?.map(nameOf).join(', ') ?? 'all folders'}`, [
        !subscriptionIds.has(id) && destructive('is ended, for the client that made it too'),
      ]),
    ),
  ];
  return effects.sort((left, right) => Number(right.destructive) - Number(left.destructive));
}
