import { mapWithIndex, Refusal } from '../refusal.js';
import { memberName, membersFor, personKey } from './containers/member.js';
import type { ContainerState, Subscriber } from './model.js';
import { effectiveMemberships } from './visibility.js';

export function withContainers(
  subscribers: readonly Subscriber[],
  { privacyMode, memberships }: ContainerState,
): Subscriber[] {
  const byName = new Map(memberships.map((membership) => [memberName(membership), membership]));
  return subscribers.map((subscriber) => {
    const own = membersFor(subscriber.address, subscriber.network).flatMap(
      (member) => byName.get(memberName(member)) ?? [],
    );
    return { ...subscriber, container: effectiveMemberships({ privacyMode, memberships: own })[0]?.container };
  });
}

/** The subscriber at each address, in any spelling. Refuses an address that is no subscriber's. */
export function subscribersAt<Known extends Subscriber>(
  subscribers: readonly Known[],
  addresses: readonly string[],
): Known[] {
  const byKey = new Map(subscribers.map((subscriber) => [personKey(subscriber.address), subscriber]));
  return mapWithIndex(addresses, (address) => {
    const subscriber = byKey.get(personKey(address));
    if (subscriber) return subscriber;
    throw new Refusal('not-found', `${address.slice(0, 256)} is not a subscriber.`, { field: 'subscriber' });
  });
}
