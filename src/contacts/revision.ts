import { ENGLISH_NAMES } from './culture.js';
import { newItemId, randomId } from './ids.js';
import type { ListRows } from './list-rows.js';
import {
  BUILT_IN_NUMBERS,
  type BuiltInKind,
  type Contact,
  type Group,
  type ItemChange,
  type Limits,
  type ListHead,
  type MigrationState,
} from './model.js';
import { Refusal } from './refusal.js';

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** A list before its first version, which `addBuiltInGroups` makes. */
export const UNBORN_LIST: ListHead = {
  version: 0,
  stamp: '',
  contactCount: 0,
  addedGroupCount: 0,
  nextGroupNumber: Object.keys(BUILT_IN_NUMBERS).length + 1,
  migrationState: 'allowed',
};

/** The next version of a list. Every write goes through it, so that limits, stamps and the change log cannot be missed. */
export class Revision {
  private readonly next: Writable<ListHead>;
  private readonly changes = new Map<string, ItemChange>();

  constructor(
    private readonly rows: ListRows,
    private readonly head: ListHead,
    private readonly limits: Limits,
  ) {
    const { contactCount, addedGroupCount, nextGroupNumber, migrationState } = head;
    this.next = {
      version: head.version + 1,
      stamp: randomId(),
      contactCount,
      addedGroupCount,
      nextGroupNumber,
      migrationState,
    };
  }

  async addContact(details: Pick<Contact, 'key' | 'address' | 'name' | 'phone'>): Promise<Contact> {
    if (this.next.contactCount >= this.limits.maxContacts) {
      throw new Refusal(
        'ErrorImContactLimitReached',
        `The list is at its limit of ${this.limits.maxContacts} contacts.`,
      );
    }
    const { key, address, name, phone } = details;
    const contact = {
      id: newItemId(),
      key,
      address,
      name,
      phone,
      tagged: false,
      createdAt: Date.now(),
      stamp: this.next.stamp,
    };
    await this.rows.insertContact(contact);
    this.next.contactCount++;
    this.noteContact('added', contact);
    return contact;
  }

  async changeContact(
    contact: Contact,
    changes: Partial<Pick<Contact, 'name' | 'phone' | 'tagged'>>,
  ): Promise<Contact> {
    const changed = { ...contact, ...changes, stamp: this.next.stamp };
    await this.rows.updateContact(changed);
    this.noteContact('changed', changed);
    return changed;
  }

  /** The contact must have left its groups. */
  async removeContact(contact: Contact): Promise<void> {
    await this.rows.deleteContact(contact);
    this.next.contactCount--;
    this.noteContact('removed', contact);
  }

  async addBuiltInGroups(): Promise<void> {
    for (const [kind, number] of Object.entries(BUILT_IN_NUMBERS) as [BuiltInKind, number][]) {
      await this.insertGroup({ number, kind, name: ENGLISH_NAMES[kind], smtpAddress: null });
    }
  }

  addGroup(details: Pick<Group, 'kind' | 'name' | 'smtpAddress'>): Promise<Group> {
    if (this.next.addedGroupCount >= this.limits.maxGroups) {
      throw new Refusal(
        'ErrorImGroupLimitReached',
        `The list is at its limit of ${this.limits.maxGroups} added groups.`,
      );
    }
    this.next.addedGroupCount++;
    return this.insertGroup({ ...details, number: this.next.nextGroupNumber++ });
  }

  async renameGroup(group: Group, name: string): Promise<void> {
    await this.rows.updateGroup({ ...group, name, stamp: this.next.stamp });
    this.noteGroup('changed', group);
  }

  /** The group must have no members. */
  async removeGroup(group: Group): Promise<void> {
    await this.rows.deleteGroup(group);
    this.next.addedGroupCount--;
    this.noteGroup('removed', group);
  }

  /** Records that a contact has joined or left a group, which changes both. */
  async membershipChanged(contact: Contact, group: Group): Promise<Contact> {
    if (!this.changes.has(group.id)) {
      await this.rows.stampGroup(group.id, this.next.stamp);
      this.noteGroup('changed', group);
    }
    return contact.stamp === this.next.stamp ? contact : this.changeContact(contact, {});
  }

  setMigrationState(state: MigrationState): void {
    this.next.migrationState = state;
  }

  /** Raises the version, unless nothing has changed. Resolves to the new version and what it changed. */
  async finish(): Promise<{ version: number; changes: readonly ItemChange[] } | undefined> {
    if (this.changes.size === 0 && this.next.migrationState === this.head.migrationState) return undefined;
    const changes = [...this.changes.values()];
    await this.rows.saveVersion(this.next, changes);
    return { version: this.next.version, changes };
  }

  private async insertGroup(details: Omit<Group, 'id' | 'stamp'>): Promise<Group> {
    const group = { ...details, id: newItemId(), stamp: this.next.stamp };
    await this.rows.insertGroup(group);
    this.noteGroup('added', group);
    return group;
  }

  private noteContact(action: ItemChange['action'], { id, address }: Contact): void {
    this.note({ kind: 'contact', action, id, key: address });
  }

  private noteGroup(action: ItemChange['action'], { id, number }: Group): void {
    this.note({ kind: 'group', action, id, key: number });
  }

  /** Keeps one entry for each item: its net change in this version. */
  private note(change: ItemChange): void {
    if (this.changes.get(change.id)?.action !== 'added') this.changes.set(change.id, change);
    else if (change.action === 'removed') this.changes.delete(change.id);
  }
}
