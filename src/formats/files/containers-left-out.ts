import { BLOCKED_CONTAINER, STANDARD_CONTAINERS } from '../../domain/privacy/containers/manifest.js';
import { memberName, type Membership } from '../../domain/privacy/containers/member.js';
import { INITIAL_CONTAINERS, isDefault, type StoredContainers } from '../../domain/transfer/container-plan.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { abbreviatedList } from './left-out.js';

const namesOf = (members: readonly Membership[]): string => abbreviatedList(members, memberName);

export function blocksLeftOut({ memberships }: StoredContainers): Skipped[] {
  const blocks = memberships.filter(({ container }) => container === BLOCKED_CONTAINER);
  return blocks.length > 0 ? [{ what: `the block of ${namesOf(blocks)}`, reason: 'Only xep0227 holds blocks.' }] : [];
}

/** Reports how the containers differ from a new mailbox's, apart from blocks. */
export function levelsLeftOut({ containerIds, memberships }: StoredContainers): Skipped[] {
  const levels = memberships.filter((member) => member.container !== BLOCKED_CONTAINER && !isDefault(member));
  const dropped = INITIAL_CONTAINERS.memberships.filter(({ type }) => !memberships.some((has) => has.type === type));
  const added = containerIds.filter((id) => !STANDARD_CONTAINERS.has(id));
  return [
    ...(levels.length > 0 ? [`the privacy level of ${namesOf(levels)}`] : []),
    ...(dropped.length > 0 ? [`that no container holds ${namesOf(dropped)}`] : []),
    ...(added.length > 0 ? [`the added container ${abbreviatedList(added, String)}`] : []),
  ].map((what) => ({ what, reason: 'No format holds privacy levels.' }));
}
