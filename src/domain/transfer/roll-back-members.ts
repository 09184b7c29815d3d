import type { Containers } from '../privacy/containers/containers.js';
import { DEFAULT_CONTAINERS } from '../privacy/containers/manifest.js';
import type { Membership } from '../privacy/containers/member.js';
import type { Receipt } from './receipt.js';

type Counts = Record<'removed' | 'kept', { members: number; containers: number }>;

/** Removes the members that are still where an import put them, and the imported containers that are then empty. */
export async function rollBackMembers(
  containers: Containers,
  { members = [], containers: added = [] }: Receipt,
  published: ReadonlySet<number>,
  counts: Counts,
): Promise<void> {
  for (const { container, from, ...member } of members) {
    const current = await containers.rows.containerOf(member);
    if (current === undefined) continue;
    if (current === container)
      await (from === undefined ? containers.remove(container, member) : containers.add(from, member));
    counts[current === container ? 'removed' : 'kept'].members++;
  }
  if (added.length === 0) return;
  const used = new Set((await containers.rows.memberships()).map(({ container }) => container));
  for (const id of added) {
    if (!(await containers.ids()).includes(id)) continue;
    const untouched = !used.has(id) && !published.has(id);
    if (untouched) await containers.delete(id);
    counts[untouched ? 'removed' : 'kept'].containers++;
  }
}

/**
 * Of the memberships left after a rollback, those that privacy mode cannot have added automatically for an imported
 * contact.
 */
export function userChosenMemberships(left: readonly Membership[], receipts: readonly Receipt[]): Membership[] {
  const defaultContainers = Object.values(DEFAULT_CONTAINERS);
  const chosen = new Set(
    receipts.flatMap(({ namedBefore = [], members = [] }) => [...namedBefore, ...members.map(({ value }) => value)]),
  );
  return left.filter(
    ({ type, value, container }) => type === 'user' && (chosen.has(value) || !defaultContainers.includes(container)),
  );
}
