import { type ContactFields, overlayFields } from '../book/contact-fields.js';
import { profileIn } from '../directory.js';
import { writePresenceCard } from './categories/presence-card.js';
import { writeServices } from './categories/services.js';
import { aggregateState, isOffline, OFFLINE_STATE, writeState } from './categories/state.js';
import { BLOCKED_CONTAINER, MEMBER_TYPES, PRIVATE_CONTAINER } from './containers/manifest.js';
import type { Membership } from './containers/member.js';
import {
  CONTACT_CARD_CATEGORY,
  DIRECTORY_INSTANCE,
  PRIVACY_LEVELS,
  SERVICES_CATEGORY,
  STATE_CATEGORY,
} from './manifest.js';
import { byKey, type Instance, type PublishedData, type Publisher, type ShownInstance } from './model.js';
import type { PresenceCard } from './privacy.js';
import { NO_CONTAINER, shownToOwner, shownToViewer } from './shown-instance.js';

// Who sees what. Every reply about another user comes through here.

const OFFLINE_VALUE = writeState(OFFLINE_STATE);

/**
 * The memberships that apply to the viewer, the most specific first. A viewer has at most one of each type, so there
 * are no ties.
 */
export function effectiveMemberships({
  memberships,
  privacyMode,
}: Pick<Publisher, 'memberships' | 'privacyMode'>): Membership[] {
  const effective = memberships
    .filter(({ type, container }) => container !== PRIVATE_CONTAINER && (type === 'user' || !privacyMode))
    .sort((left, right) => MEMBER_TYPES.indexOf(left.type) - MEMBER_TYPES.indexOf(right.type));
  return effective[0]?.container === BLOCKED_CONTAINER ? effective.slice(0, 1) : effective;
}

/** What a container holds of a category, published or computed. */
export function instancesInContainer(
  { instances, endpoints }: PublishedData,
  category: string,
  container: number,
): Instance[] {
  const computed = (value: string | undefined): Instance[] =>
    value === undefined ? [] : [{ category, container, instance: 0, version: 0, value }];
  if (category === STATE_CATEGORY && container === BLOCKED_CONTAINER) return computed(OFFLINE_VALUE);
  if ((category === STATE_CATEGORY || category === SERVICES_CATEGORY) && PRIVACY_LEVELS.includes(container)) {
    const state = aggregateState(instances);
    if (category === STATE_CATEGORY) return computed(state ? writeState(state) : OFFLINE_VALUE);
    // Showing services would reveal that a user who appears offline has live endpoints.
    return computed(state && isOffline(state) ? undefined : writeServices(endpoints));
  }
  return instances.filter((instance) => instance.category === category && instance.container === container).sort(byKey);
}

export function categoriesIn({ instances }: PublishedData, wanted: readonly string[]): string[] {
  const all =
    wanted.length > 0
      ? wanted
      : [CONTACT_CARD_CATEGORY, SERVICES_CATEGORY, STATE_CATEGORY, ...instances.map(({ category }) => category)];
  return [...new Set(all)].sort();
}

const saysOffline = ({ facts }: Instance): boolean => facts?.state !== undefined && isOffline(facts.state);

/**
 * The category's instances from the viewer's most specific container that has any, and the membership that selected it.
 */
export function resolveCategory(
  publisher: Publisher,
  category: string,
  effective = effectiveMemberships(publisher),
): { by?: Membership; instances: Instance[] } {
  // An added container can show its members an offline state, which visible services would contradict.
  if (
    category === SERVICES_CATEGORY &&
    resolveCategory(publisher, STATE_CATEGORY, effective).instances.some(saysOffline)
  )
    return { instances: [] };
  for (const by of effective) {
    const instances = instancesInContainer(publisher, category, by.container);
    if (instances.length > 0) return { by, instances };
  }
  return { instances: [] };
}

export function directoryInstance(contactFields: ContactFields): Instance {
  const value = writePresenceCard(contactFields);
  return { category: CONTACT_CARD_CATEGORY, container: NO_CONTAINER, instance: DIRECTORY_INSTANCE, version: 0, value };
}

/**
 * Everyone in the tenant gets the directory's presence card, even if blocked, since its absence would reveal the block.
 */
export function visibleInstances(publisher: Publisher, categories: readonly string[]): ShownInstance[] {
  const effective = effectiveMemberships(publisher);
  const visible: Instance[] = [];
  for (const category of categories) {
    visible.push(...resolveCategory(publisher, category, effective).instances);
    if (category === CONTACT_CARD_CATEGORY && publisher.network === 'sameEnterprise')
      visible.push(directoryInstance(publisher.directoryCard));
  }
  return visible.map(shownToViewer);
}

/** An owner sees every container. */
export function ownInstances(
  own: PublishedData & { directoryCard: ContactFields },
  ids: readonly number[],
  wanted: readonly string[],
): ShownInstance[] {
  return categoriesIn(own, wanted)
    .flatMap((category) => [
      ...ids.flatMap((container) => instancesInContainer(own, category, container)),
      ...(category === CONTACT_CARD_CATEGORY ? [directoryInstance(own.directoryCard)] : []),
    ])
    .map(shownToOwner);
}

/**
 * Merges the contactCard instances that the viewer may see, where the lower instance number wins. The directory's name
 * and address are left out, since a list has its own.
 */
export function visiblePresenceCard(publisher: Publisher): PresenceCard {
  const { instances } = resolveCategory(publisher, CONTACT_CARD_CATEGORY);
  const published = instances.reduceRight(
    (contactFields: ContactFields, { facts }) => overlayFields(contactFields, facts?.card ?? {}),
    {},
  );
  const listed = publisher.network === 'sameEnterprise' ? publisher.directoryCard : {};
  return { published, whole: overlayFields(profileIn(listed), published) };
}
