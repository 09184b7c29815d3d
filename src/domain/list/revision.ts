import type { ImAddress } from '../address.js';
import { type ContactFields, differingFields } from '../book/contact-fields.js';
import { FolderRevision } from '../book/folder-revision.js';
import { CONTACTS, type FolderId, isInBook, QUICK_CONTACTS } from '../book/folders.js';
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
  isListed,
  type ItemChange,
  type Limits,
  type ListHead,
  type MigrationState,
  type StoredContact,
  withoutListing,
} from './model.js';

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** A contact for the IM list. Without a `folderId` it is a quick contact. */
export type NewContact = Pick<Contact, 'key' | 'address'> & Partial<ContactDetails & Pick<Contact, 'folderId'>>;
export type NewBookContact = Pick<ContactDetails, 'name' | 'contactFields'>;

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

function contactChange(action: ItemChange['action'], contact: StoredContact, movedFrom?: string): ItemChange {
  const { id, address, folderId } = contact;
  if (!isInBook(contact)) return { kind: 'contact', action, id, key: address ?? '' };
  return { kind: 'card', action, id, key: id, folderId: folderId === CONTACTS ? undefined : folderId, movedFrom };
}

/** The next version of a list. Every write goes through it, so that limits, stamps and the change log cannot be missed. */
export class Revision {
  private readonly next: Writable<ListHead>;
  private readonly changes = new Map<string, ItemChange>();
  private folderRevision: FolderRevision | undefined;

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

  /** Read on first use, since a change of the IM list alone has no need of them. */
  async folders(): Promise<FolderRevision> {
    return (this.folderRevision ??= await FolderRevision.begin(this.rows.folders, this.next.version));
  }

  /** Refuses if the books have no room for so many more contacts. */
  async checkBookRoom(count: number): Promise<void> {
    const { maxAddressBook } = this.limits;
    if (count > 0 && (await this.folders()).contactCount + count > maxAddressBook)
      throw new Refusal('over-limit', `The address book is at its limit of ${maxAddressBook} contacts.`);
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
    await this.checkBookRoom(contacts.filter(isInBook).length);
    await this.insertContacts(contacts);
    await this.rows.insertMemberships(
      contacts.flatMap(
        ({ id }, index) => entries[index]?.groups.map(({ number }) => ({ contactId: id, groupNumber: number })) ?? [],
      ),
    );
    for (const group of new Set(entries.flatMap(({ groups }) => groups))) await this.markMembersChanged(group);
    return contacts;
  }

  async addAllToBook(cards: readonly NewBookContact[], folderId: FolderId): Promise<StoredContact[]> {
    if (!(await this.folders()).tree.isInTrash(folderId)) await this.checkBookRoom(cards.length);
    const contacts = cards.map((details) => this.buildContact({ ...details, key: null, address: null, folderId }));
    await this.insertContacts(contacts);
    return contacts;
  }

  /** Puts a contact in another folder under a new id, with the same place on the IM list. */
  async moveContact(contact: StoredContact, folderId: FolderId, contactFields: ContactFields): Promise<StoredContact> {
    const groups = isListed(contact) ? await this.rows.groupsOf(contact) : [];
    await this.removeContact(contact);
    const moved = { ...contact, id: newItemId(), folderId, contactFields, stamp: this.next.stamp };
    await this.insertContacts([moved], contact.id);
    await this.rows.insertMemberships(groups.map(({ number }) => ({ contactId: moved.id, groupNumber: number })));
    const tagged = contact.tagged ? await this.rows.groupByNumber(BUILT_IN_NUMBERS.tagged) : undefined;
    for (const group of tagged ? [...groups, tagged] : groups) await this.markMembersChanged(group);
    return moved;
  }

  /** Moves a contact between the quick contacts and Contacts. It keeps its id and its place on the IM list. */
  async setInBook(contact: Contact, inBook: boolean): Promise<Contact> {
    const { id, address } = contact;
    if (inBook) await this.checkBookRoom(1);
    // The change feed reads the first entry for each address, which must show that the address was already listed.
    this.logListingChange('changed', id, address);
    this.changes.delete(id);
    this.logChange(`left ${id}`, contactChange('removed', contact));
    const moved = await this.save(contact, { folderId: inBook ? CONTACTS : QUICK_CONTACTS });
    await this.countInFolder(contact, -1);
    await this.countInFolder(moved, 1);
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
    if (!isInBook(contact)) return this.removeContact(contact);
    this.logListingChange('removed', contact.id, contact.address);
    this.logContactChange('changed', await this.save<StoredContact>(contact, withoutListing(contact)));
  }

  /** Deletes a contact's row. The caller must see to its place on the IM list. */
  async removeContact(contact: StoredContact): Promise<void> {
    await this.rows.deleteContact(contact, this.next.version);
    await this.countInFolder(contact, -1);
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
    if (this.folderRevision) {
      this.next.bookCount = this.folderRevision.contactCount;
      for (const change of await this.folderRevision.finish()) this.changes.set(change.id, change);
    }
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
      folderId = QUICK_CONTACTS,
      name = null,
      contactFields = null,
      phone = null,
      tagged = false,
      subscribed = true,
      xmppSubscription = null,
      externalUri = null,
      extension = null,
    } = details;
    if (key !== null) this.incrementListCount();
    const { stamp } = this.next;
    return {
      id: newItemId(),
      folderId,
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
  }

  private async insertContacts(contacts: readonly StoredContact[], movedFrom?: string): Promise<void> {
    await this.rows.insertContacts(contacts, this.next.version);
    for (const contact of contacts) {
      if (isInBook(contact)) await this.countInFolder(contact, 1);
      this.logContactChange('added', contact, movedFrom);
    }
  }

  private async countInFolder(contact: StoredContact, change: number): Promise<void> {
    if (isInBook(contact)) (await this.folders()).countItems(contact.folderId, change);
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

  private logContactChange(action: ItemChange['action'], contact: StoredContact, movedFrom?: string): void {
    const { id, address } = contact;
    this.logChange(id, contactChange(action, contact, movedFrom));
    if (isInBook(contact) && address !== null) this.logListingChange(action, id, address);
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
