import { domainPart } from '../../address.js';
import type { ItemChange } from '../../list/model.js';
import { Refusal } from '../../refusal.js';
import {
  BLOCKED_CONTAINER,
  CONTAINER_LIMITS,
  DEFAULT_CONTAINERS,
  PRIVATE_CONTAINER,
  STANDARD_CONTAINERS,
  takesMembers,
} from './manifest.js';
import { type Member, memberName, type Membership, userMember } from './member.js';

/** What the rules need of a store: the containers of one mailbox, within one transaction. */
export interface ContainerRows {
  addedIds(): Promise<number[]>;
  insertContainer(id: number): Promise<void>;
  /** Its members and instances go with it. */
  deleteContainer(id: number): Promise<void>;
  memberships(): Promise<Membership[]>;
  memberCount(): Promise<number>;
  containerOf(member: Member): Promise<number | undefined>;
  putMember(membership: Membership): Promise<void>;
  deleteMember(member: Member): Promise<void>;
  /** Whether the list still has this person, in any spelling. */
  isListed(user: string): Promise<boolean>;
  isOwnDomain(domain: string): Promise<boolean>;
  setPrivacyMode(enabled: boolean): Promise<void>;
}

export function withStandardIds(added: readonly number[]): number[] {
  return [...STANDARD_CONTAINERS.keys(), ...added].sort((left, right) => left - right);
}

export function unknownContainer(id: number, ids: readonly number[]): Refusal {
  return new Refusal(
    'invalid',
    `There is no container ${id}. The mailbox has ${ids.join(', ')}, and SetContainerMembers adds others.`,
    { field: 'container' },
  );
}

/** The rules of one mailbox's containers. Each method refuses before it writes. */
export class Containers {
  /** Descriptions of the changes made so far, for the audit record. */
  readonly changes: string[] = [];
  private grantsByDefault = true;
  private cachedIds: number[] | undefined;
  private cachedMemberCount: number | undefined;

  constructor(
    readonly rows: ContainerRows,
    private privacyMode: boolean,
  ) {}

  async ids(): Promise<number[]> {
    return (this.cachedIds ??= withStandardIds(await this.rows.addedIds()));
  }

  /** Adds the container unless it is there. */
  async ensure(id: number): Promise<void> {
    const ids = await this.ids();
    if (ids.includes(id)) return;
    if (!Number.isInteger(id) || id <= PRIVATE_CONTAINER || id >= BLOCKED_CONTAINER) {
      const message = `There is no container ${id}. An added one has an id from ${PRIVATE_CONTAINER + 1} to ${BLOCKED_CONTAINER - 1}.`;
      throw new Refusal('invalid', message, { field: 'container' });
    }
    if (ids.length - STANDARD_CONTAINERS.size >= CONTAINER_LIMITS.added)
      throw new Refusal('over-limit', `The mailbox is at its limit of ${CONTAINER_LIMITS.added} added containers.`);
    await this.rows.insertContainer(id);
    this.cachedIds = undefined;
    this.changes.push(`added container ${id}`);
  }

  async delete(id: number): Promise<void> {
    await this.checkExists(id);
    if (STANDARD_CONTAINERS.has(id))
      throw new Refusal('conflict', `The standard container ${id} cannot be deleted.`, {
        code: 'ErrorCannotDeleteObject',
        field: 'container',
      });
    await this.rows.deleteContainer(id);
    this.cachedIds = this.cachedMemberCount = undefined;
    this.changes.push(`deleted container ${id}`);
  }

  /** A member is in one container, so this moves one that is in another. */
  async add(container: number, member: Member): Promise<void> {
    await this.checkExists(container);
    if (!takesMembers(container))
      throw new Refusal('invalid', `Container ${container} takes no members: only its owner sees it.`, {
        field: 'container',
      });
    const current = await this.rows.containerOf(member);
    if (current === container) return;
    if (current === undefined) {
      this.cachedMemberCount ??= await this.rows.memberCount();
      if (this.cachedMemberCount >= CONTAINER_LIMITS.members)
        throw new Refusal('over-limit', `The containers are at their limit of ${CONTAINER_LIMITS.members} members.`);
      this.cachedMemberCount++;
    }
    await this.put(container, member);
  }

  /** Does nothing if the member is not in that container. */
  async remove(container: number, member: Member): Promise<void> {
    await this.checkExists(container);
    if ((await this.rows.containerOf(member)) === container) await this.deleteMember(container, member);
  }

  async setPrivacyMode(enabled: boolean): Promise<void> {
    if (enabled === this.privacyMode) return;
    await this.rows.setPrivacyMode((this.privacyMode = enabled));
    this.changes.push(`turned privacy mode ${enabled ? 'on' : 'off'}`);
  }

  /** In this change, a contact that joins the list joins no container. */
  withholdDefaultGrants(): void {
    this.grantsByDefault = false;
  }

  /**
   * Keeps the containers in step with the IM list. A removed contact leaves its container, unless that is Blocked. In
   * privacy mode, an added contact joins the default container of its network.
   */
  async applyListChanges(changes: readonly ItemChange[]): Promise<void> {
    const listings = changes.filter(({ kind }) => kind === 'contact' || kind === 'listing');
    if (!this.privacyMode && !listings.some(({ action }) => action === 'removed')) return;
    const withAction = (wanted: ItemChange['action']): ItemChange[] =>
      listings.filter(({ action }) => action === wanted);
    const valuesOf = (some: readonly ItemChange[]): Set<string> =>
      new Set(some.map(({ key }) => userMember(String(key)).value));
    // A contact that moves from the address book to the quick contacts is added there, but was on the list before.
    const stayed = new Set(withAction('changed').map(({ id, key }) => `${id} ${key}`));
    const joined = valuesOf(withAction('added').filter(({ id, key }) => !stayed.has(`${id} ${key}`)));
    const left = valuesOf(withAction('removed'));
    for (const value of [...left, ...(this.privacyMode && this.grantsByDefault ? joined : [])]) {
      // Removed and added together: only the spelling of the address has changed.
      if (joined.has(value) && left.has(value)) continue;
      const member = { type: 'user', value } as const;
      const current = await this.rows.containerOf(member);
      if (left.has(value)) {
        if (current !== undefined && current !== BLOCKED_CONTAINER && !(await this.rows.isListed(value)))
          await this.deleteMember(current, member);
      } else if (current === undefined && !value.startsWith('tel:')) {
        // A phone contact cannot view presence, so it gets no entry. The member limit is not checked, since the contact
        // limit bounds these.
        const network = (await this.rows.isOwnDomain(domainPart(value))) ? 'sameEnterprise' : 'federated';
        await this.put(DEFAULT_CONTAINERS[network], member);
      }
    }
  }

  private async checkExists(id: number): Promise<void> {
    const ids = await this.ids();
    if (!ids.includes(id)) throw unknownContainer(id, ids);
  }

  private async put(container: number, member: Member): Promise<void> {
    await this.rows.putMember({ ...member, container });
    this.changes.push(`put ${memberName(member)} in ${container}`);
  }

  private async deleteMember(container: number, member: Member): Promise<void> {
    await this.rows.deleteMember(member);
    if (this.cachedMemberCount !== undefined) this.cachedMemberCount--;
    this.changes.push(`took ${memberName(member)} out of ${container}`);
  }
}
