import type { ImAddress } from '../address.js';
import { differingFields } from '../book/contact-fields.js';
import { contactFieldsOf } from '../book/items.js';
import { ENGLISH_NAMES } from '../culture.js';
import { newItemId, randomId } from '../ids.js';
import { Refusal } from '../refusal.js';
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
  type StoredContact,
} from './model.js';

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** With `inBook` it is a contact of the address book that is on the list, and else a quick contact. */
export type NewContact = Pick<Contact, 'key' | 'address'> & Partial<ContactDetails & Pick<Contact, 'inBook'>>;
export type NewBookContact = Pick<ContactDetails, 'name' | 'contactFields'>;

/** The IM-list properties of a contact that is not on the list. */
const UNLISTED_PROPERTIES = {
  key: null,
  address: null,
  phone: null,
  tagged: false,
  subscribed: true,
  xmppSubscription: null,
  externalUri: null,
  extension: null,
};

const MAX_PREFERRED_NUMBER = 100_000;

/** The head of a new list, at version 0. `addBuiltInGroups` makes version 1. */
export const INITIAL_LIST_HEAD: ListHead = {
  version: 0,
  stamp: '',
  contactCount: 0,
  addedGroupCount: 0,
  bookCount: 0,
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
    const { contactCount, addedGroupCount, bookCount, nextGroupNumber, migrationState } = head;
    this.next = {
      version: head.version + 1,
      stamp: randomId(),
      contactCount,
      addedGroupCount,
      bookCount,
      nextGroupNumber,
      migrationState,
    };
  }

  async addContact(details: NewContact, group: Group): Promise<Contact> {
    const [contact] = await this.addContacts([{ details, groups: [group] }]);
    return contact as Contact;
  }

  /** Adds many at once, each with its groups. */
  async addContacts(
    entries: readonly { readonly details: NewContact; readonly groups: readonly Group[] }[],
  ): Promise<Contact[]> {
    const contacts = entries.map(({ details }) => this.buildContact(details));
    await this.rows.insertContacts(contacts, this.next.version);
    await this.rows.insertMemberships(
      contacts.flatMap(
        ({ id }, index) => entries[index]?.groups.map(({ number }) => ({ contactId: id, groupNumber: number })) ?? [],
      ),
    );
    for (const group of new Set(entries.flatMap(({ groups }) => groups))) await this.markMembersChanged(group);
    return contacts;
  }

  async addToBook(details: NewBookContact): Promise<StoredContact> {
    const contact = this.buildContact({ ...details, key: null, address: null, inBook: true });
    await this.rows.insertContacts([contact], this.next.version);
    return contact;
  }

  async addAllToBook(cards: readonly NewBookContact[]): Promise<StoredContact[]> {
    const contacts = cards.map((details) => this.buildContact({ ...details, key: null, address: null, inBook: true }));
    await this.rows.insertContacts(contacts, this.next.version);
    return contacts;
  }

  /** Moves a contact between the quick contacts and the address book. It keeps its id and its place on the IM list. */
  async setInBook(contact: Contact, inBook: boolean): Promise<Contact> {
    const { id, address } = contact;
    if (inBook) this.incrementBookCount();
    else this.next.bookCount--;
    // The change feed reads the first entry for each address, which must show that the address was already listed.
    this.logListingChange('changed', id, address);
    this.changes.delete(id);
    this.logChange(`left ${id}`, {
      kind: inBook ? 'contact' : 'card',
      action: 'removed',
      id,
      key: inBook ? address : id,
    });
    const moved = await this.save(contact, { inBook });
    this.logContactChange('added', moved);
    return moved;
  }

  async changeContact<Kind extends StoredContact>(contact: Kind, changes: Partial<ContactDetails>): Promise<Kind> {
    const changed = await this.save(contact, changes);
    const touchesFields = 'name' in changes || 'contactFields' in changes || 'phone' in changes;
    const fields = touchesFields ? differingFields(contactFieldsOf(contact), contactFieldsOf(changed)) : [];
    await this.rows.noteChangedFields(contact.id, fields, this.next.version);
    this.logContactChange('changed', changed);
    return changed;
  }

  /**
   * Puts a contact on the IM list, or changes its address there. The caller must add a newly listed contact to a group.
   */
  async setListing(contact: StoredContact, { key, spelling }: ImAddress): Promise<Contact> {
    if (contact.address === null) this.incrementListCount();
    else this.logListingChange('removed', contact.id, contact.address);
    this.logListingChange('added', contact.id, spelling);
    // A subscription was agreed with one address, and does not pass to another.
    const xmppSubscription = key === contact.key ? contact.xmppSubscription : null;
    const listing = { key, address: spelling, xmppSubscription };
    const listed = { ...(await this.save(contact, listing)), ...listing };
    this.logContactChange('changed', listed);
    return listed;
  }

  /**
   * Takes a contact off the IM list, once it is in no group. A quick contact is deleted, and an address-book contact is
   * kept.
   */
  async unlist(contact: Contact): Promise<void> {
    this.next.contactCount--;
    if (!contact.inBook) return this.removeContact(contact);
    this.logListingChange('removed', contact.id, contact.address);
    this.logContactChange('changed', await this.save<StoredContact>(contact, UNLISTED_PROPERTIES));
  }

  /** Deletes a contact, which must already be off the IM list. */
  async removeContact(contact: StoredContact): Promise<void> {
    await this.rows.deleteContact(contact, this.next.version);
    if (contact.inBook) this.next.bookCount--;
    this.logContactChange('removed', contact);
  }

  async addBuiltInGroups(): Promise<void> {
    for (const [kind, number] of Object.entries(BUILT_IN_NUMBERS) as [BuiltInKind, number][]) {
      await this.insertGroup({ number, kind, name: ENGLISH_NAMES[kind], smtpAddress: null, externalUri: null });
    }
  }

  /**
   * The group gets `preferredNumber` if the list has never used that number or a higher one, and else the next free
   * number.
   */
  addGroup(details: Pick<Group, 'kind' | 'name' | 'smtpAddress' | 'externalUri'>, preferredNumber = 0): Promise<Group> {
    if (this.next.addedGroupCount >= this.limits.maxGroups) {
      throw new Refusal('over-limit', `The list is at its limit of ${this.limits.maxGroups} added groups.`, {
        code: 'ErrorImGroupLimitReached',
      });
    }
    this.next.addedGroupCount++;
    if (preferredNumber <= MAX_PREFERRED_NUMBER)
      this.next.nextGroupNumber = Math.max(this.next.nextGroupNumber, preferredNumber);
    return this.insertGroup({ ...details, number: this.next.nextGroupNumber++ });
  }

  async changeGroup(group: Group, changes: Partial<Pick<Group, 'name' | 'externalUri'>>): Promise<void> {
    await this.rows.updateGroup({ ...group, ...changes, stamp: this.next.stamp }, this.next.version);
    this.logGroupChange('changed', group);
  }

  /** The group must have no members. */
  async removeGroup(group: Group): Promise<void> {
    await this.rows.deleteGroup(group, this.next.version);
    this.next.addedGroupCount--;
    this.logGroupChange('removed', group);
  }

  /** Records that a contact has joined or left a group, which changes both. */
  async membershipChanged(contact: Contact, group: Group): Promise<Contact> {
    await this.markMembersChanged(group);
    return contact.stamp === this.next.stamp ? contact : this.changeContact(contact, {});
  }

  async markMembersChanged(group: Group): Promise<void> {
    if (this.changes.has(group.id)) return;
    await this.rows.stampGroup(group.id, this.next.stamp, this.next.version);
    this.logGroupChange('regrouped', group);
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

  private buildContact<Details extends Partial<StoredContact>>(
    details: Details & Pick<StoredContact, 'key' | 'address'>,
  ): StoredContact & Pick<Details, 'key' | 'address'> {
    const {
      key,
      address,
      inBook = false,
      name = null,
      contactFields = null,
      phone = null,
      tagged = false,
      subscribed = true,
      xmppSubscription = null,
      externalUri = null,
      extension = null,
    } = details;
    if (inBook) this.incrementBookCount();
    if (key !== null) this.incrementListCount();
    const { stamp } = this.next;
    const contact = {
      id: newItemId(),
      inBook,
      key,
      address,
      name,
      contactFields,
      phone,
      tagged,
      subscribed,
      xmppSubscription,
      externalUri,
      extension,
      createdAt: Date.now(),
      stamp,
    };
    this.logContactChange('added', contact);
    return contact;
  }

  private incrementBookCount(): void {
    if (this.next.bookCount >= this.limits.maxAddressBook) {
      throw new Refusal('over-limit', `The address book is at its limit of ${this.limits.maxAddressBook} contacts.`);
    }
    this.next.bookCount++;
  }

  private incrementListCount(): void {
    if (this.next.contactCount >= this.limits.maxContacts) {
      throw new Refusal('over-limit', `The list is at its limit of ${this.limits.maxContacts} contacts.`, {
        code: 'ErrorImContactLimitReached',
      });
    }
    this.next.contactCount++;
  }

  private async save<Kind extends StoredContact>(contact: Kind, changes: Partial<StoredContact>): Promise<Kind> {
    const changed = { ...contact, ...changes, stamp: this.next.stamp, modifiedAt: Date.now() };
    await this.rows.updateContact(contact, changed, this.next.version);
    return changed;
  }

  private async insertGroup(details: Omit<Group, 'id' | 'stamp'>): Promise<Group> {
    const group = { ...details, id: newItemId(), stamp: this.next.stamp };
    await this.rows.insertGroup(group, this.next.version);
    this.logGroupChange('added', group);
    return group;
  }

  private logContactChange(action: ItemChange['action'], { id, address, inBook }: StoredContact): void {
    this.logChange(id, { kind: inBook ? 'card' : 'contact', action, id, key: inBook ? id : (address ?? '') });
    if (inBook && address !== null) this.logListingChange(action, id, address);
  }

  private logListingChange(action: ItemChange['action'], id: string, address: string): void {
    this.logChange(`${id} ${address}`, { kind: 'listing', action, id, key: address });
  }

  private logGroupChange(action: ItemChange['action'], { id, number }: Group): void {
    this.logChange(id, { kind: 'group', action, id, key: number });
  }

  /** Keeps one entry for each subject: its net change in this version. */
  private logChange(subject: string, change: ItemChange): void {
    const earlier = this.changes.get(subject);
    if (!earlier) this.changes.set(subject, change);
    else if (earlier.action !== 'added') {
      // The change feed reads the first entry for each address, so a contact whose address changed must come after its
      // listing entries.
      if (earlier.key !== change.key) this.changes.delete(subject);
      this.changes.set(subject, { ...change, action: change.action === 'added' ? 'changed' : change.action });
    } else if (change.action === 'removed') this.changes.delete(subject);
  }
}
