import { ENGLISH_NAMES } from './culture.js';
import { newItemId, randomId } from './ids.js';
import type { ListRows } from './list-rows.js';
import {
  BUILT_IN_NUMBERS,
  type BuiltInKind,
  type Contact,
  type ContactDetails,
  type Group,
  type ItemChange,
  type Limits,
  type ListHead,
  type MigrationState,
} from './model.js';
import { Refusal } from './refusal.js';

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

export type NewContact = Pick<Contact, 'key' | 'address'> & Partial<ContactDetails>;

const HIGHEST_WISHED_NUMBER = 100_000;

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
    readonly head: ListHead,
    readonly limits: Limits,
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

  async addContact(details: NewContact): Promise<Contact> {
    const contact = this.admit(details);
    await this.rows.insertContacts([contact]);
    return contact;
  }

  /** Adds many at once, each with its groups. */
  async addContacts(
    entries: readonly { readonly details: NewContact; readonly groups: readonly Group[] }[],
  ): Promise<Contact[]> {
    const contacts = entries.map(({ details }) => this.admit(details));
    await this.rows.insertContacts(contacts);
    await this.rows.insertMemberships(
      contacts.flatMap(
        ({ id }, index) => entries[index]?.groups.map(({ number }) => ({ contactId: id, groupNumber: number })) ?? [],
      ),
    );
    for (const group of new Set(entries.flatMap(({ groups }) => groups))) await this.regrouped(group);
    return contacts;
  }

  async changeContact(contact: Contact, changes: Partial<ContactDetails>): Promise<Contact> {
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
      await this.insertGroup({ number, kind, name: ENGLISH_NAMES[kind], smtpAddress: null, externalUri: null });
    }
  }

  /** It gets the number that it wishes for if no group has ever had that or a higher one. */
  addGroup(details: Pick<Group, 'kind' | 'name' | 'smtpAddress' | 'externalUri'>, wishedNumber = 0): Promise<Group> {
    if (this.next.addedGroupCount >= this.limits.maxGroups) {
      throw new Refusal(
        'ErrorImGroupLimitReached',
        `The list is at its limit of ${this.limits.maxGroups} added groups.`,
      );
    }
    this.next.addedGroupCount++;
    if (wishedNumber <= HIGHEST_WISHED_NUMBER)
      this.next.nextGroupNumber = Math.max(this.next.nextGroupNumber, wishedNumber);
    return this.insertGroup({ ...details, number: this.next.nextGroupNumber++ });
  }

  async changeGroup(group: Group, changes: Partial<Pick<Group, 'name' | 'externalUri'>>): Promise<void> {
    await this.rows.updateGroup({ ...group, ...changes, stamp: this.next.stamp });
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
    await this.regrouped(group);
    return contact.stamp === this.next.stamp ? contact : this.changeContact(contact, {});
  }

  async regrouped(group: Group): Promise<void> {
    if (this.changes.has(group.id)) return;
    await this.rows.stampGroup(group.id, this.next.stamp);
    this.noteGroup('regrouped', group);
  }

  setMigrationState(state: MigrationState): void {
    this.next.migrationState = state;
  }

  /** Raises the version, unless nothing has changed. Resolves to the new version and what it changed. */
  async finish(): Promise<{ version: number; stamp: string; changes: readonly ItemChange[] } | undefined> {
    if (this.changes.size === 0 && this.next.migrationState === this.head.migrationState) return undefined;
    const changes = [...this.changes.values()];
    await this.rows.saveVersion(this.next, changes);
    return { version: this.next.version, stamp: this.next.stamp, changes };
  }

  private admit(details: NewContact): Contact {
    if (this.next.contactCount >= this.limits.maxContacts) {
      throw new Refusal(
        'ErrorImContactLimitReached',
        `The list is at its limit of ${this.limits.maxContacts} contacts.`,
      );
    }
    const {
      key,
      address,
      name = null,
      phone = null,
      tagged = false,
      subscribed = true,
      externalUri = null,
      extension = null,
    } = details;
    const { stamp } = this.next;
    const contact = {
      id: newItemId(),
      key,
      address,
      name,
      phone,
      tagged,
      subscribed,
      externalUri,
      extension,
      createdAt: Date.now(),
      stamp,
    };
    this.next.contactCount++;
    this.noteContact('added', contact);
    return contact;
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
