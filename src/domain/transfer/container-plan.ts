import { withStandardIds } from '../privacy/containers/containers.js';
import {
  BLOCKED_CONTAINER,
  CONTAINER_LIMITS,
  DEFAULT_CONTAINERS,
  type MemberType,
  PRIVATE_CONTAINER,
  STANDARD_CONTAINERS,
} from '../privacy/containers/manifest.js';
import { memberName, type Membership, parseMember } from '../privacy/containers/member.js';
import type { TimeSlicer } from '../time-slice.js';
import type { PlanNotes } from './plan-notes.js';
import type { PortableContainer, PortableMember } from './portable-list.js';

export interface StoredContainers {
  readonly containerIds: readonly number[];
  readonly memberships: readonly Membership[];
}

export interface PlannedMember extends Membership {
  /** Set when a network moves out of its default container: the id of that container. */
  readonly from?: number;
}

export interface ContainerReport {
  /** `added` includes a network that leaves its default container, and `blocked` is a part of `added`. */
  readonly members: { readonly added: number; readonly blocked: number; readonly alreadyThere: number };
  readonly containers: { readonly added: number };
}

/** The containers and members of a new mailbox. */
export const INITIAL_CONTAINERS: StoredContainers = {
  containerIds: withStandardIds([]),
  memberships: Object.entries(DEFAULT_CONTAINERS).map(([type, container]) => ({
    type: type as MemberType,
    value: '',
    container,
  })),
};

export const isDefault = ({ type, container }: Membership): boolean =>
  INITIAL_CONTAINERS.memberships.some((given) => given.type === type && given.container === container);

/**
 * Blocked is planned first, so that a block wins over another container and is not lost to a limit. Empty containers
 * come last.
 */
const priority = ({ id, members }: PortableContainer): number =>
  id === BLOCKED_CONTAINER ? 0 : members.length > 0 ? 1 : 2;

/** Works out which containers and members a mailbox lacks, without writing. */
export class ContainerPlan {
  readonly containers: number[] = [];
  readonly members: PlannedMember[] = [];
  private alreadyThere = 0;
  private memberCount: number;
  private readonly ids: Set<number>;
  private readonly stored: ReadonlyMap<string, Membership>;
  private readonly named = new Map<string, number>();

  constructor(
    { containerIds, memberships }: StoredContainers,
    private readonly notes: PlanNotes,
  ) {
    this.ids = new Set(containerIds);
    this.stored = new Map(memberships.map((membership) => [memberName(membership), membership]));
    this.memberCount = memberships.length;
  }

  async add(source: readonly PortableContainer[], slicer: TimeSlicer): Promise<void> {
    for (const container of source.toSorted((left, right) => priority(left) - priority(right)))
      await this.planContainer(container, slicer);
  }

  get report(): ContainerReport {
    const { members, alreadyThere, containers } = this;
    const blocked = members.filter(({ container }) => container === BLOCKED_CONTAINER).length;
    return { members: { added: members.length, blocked, alreadyThere }, containers: { added: containers.length } };
  }

  private async planContainer(container: PortableContainer, slicer: TimeSlicer): Promise<void> {
    const { id, members } = container;
    const refusal = this.refusalReason(id);
    if (refusal === undefined && !this.ids.has(id)) {
      this.ids.add(id);
      this.containers.push(id);
    }
    // Every Lync user has containers 0 to 2, so without members they are no loss.
    if (refusal !== undefined && id > PRIVATE_CONTAINER) this.notes.skip(container, `container ${id}`, refusal);
    for (const member of members) {
      const what = `${memberName(member)} in container ${id}`;
      if (refusal === undefined) this.notes.attempt(member, what, () => this.planMember(member, id, what));
      else this.notes.skip(member, what, refusal);
      if (slicer.isDue) await slicer.pause();
    }
  }

  private refusalReason(id: number): string | undefined {
    if (id <= PRIVATE_CONTAINER) return `Containers 0 to ${PRIVATE_CONTAINER} take no members.`;
    if (this.ids.has(id)) return undefined;
    if (id > BLOCKED_CONTAINER)
      return `An added container has an id from ${PRIVATE_CONTAINER + 1} to ${BLOCKED_CONTAINER - 1}.`;
    if (this.ids.size - STANDARD_CONTAINERS.size >= CONTAINER_LIMITS.added)
      return `The mailbox is at its limit of ${CONTAINER_LIMITS.added} added containers.`;
    return undefined;
  }

  private planMember(given: PortableMember, container: number, what: string): void {
    const member = parseMember(given.type, given.value);
    const name = memberName(member);
    const earlier = this.named.get(name);
    if (earlier !== undefined) {
      if (earlier !== container) this.notes.skip(given, what, `The file also has it in ${earlier}, which counts.`);
      return;
    }
    this.named.set(name, container);
    const stored = this.stored.get(name);
    if (stored?.container === container) this.alreadyThere++;
    else if (stored && isDefault(stored)) this.members.push({ ...member, container, from: stored.container });
    else if (stored) this.notes.keep(given, what, `The store has it in ${stored.container}, where it stays.`);
    else if (this.memberCount >= CONTAINER_LIMITS.members)
      this.notes.skip(given, what, `The containers are at their limit of ${CONTAINER_LIMITS.members} members.`);
    else {
      this.memberCount++;
      this.members.push({ ...member, container });
    }
  }
}
