import type { ImAddress } from '../address.js';
import { type ContactFields, differingFields, isPrivate } from '../book/contact-fields.js';
import { FolderRevision } from '../book/folder-revision.js';
import { CONTACTS, type FolderId, isInBook, QUICK_CONTACTS } from '../book/folders.js';
import { contactFieldsOf } from '../book/items.js';
import { ENGLISH_NAMES } from '../culture.js';
import type { HistoryEntry } from '../history/entries.js';
import { HistoryRecorder } from '../history/recorder.js';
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
  type ListVersion,
  type MigrationState,
  type StoredContact,
  withoutListing,
} from './model.js';
import { VersionChanges } from './version-changes.js';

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

/** A version that has been written, with what it changed. */
export interface NewVersion extends Required<ListVersion> {
  readonly changes: readonly ItemChange[];
  /** The changes of grants, in words. */
  readonly sharingChanges: readonly string[];
  readonly history: readonly HistoryEntry[];
  readonly droppedPhotoIds: readonly string[];
}

/** The next version of a list. Every write goes through it, so that limits, stamps, the change log and the history cannot be missed. */
export class Revision {
  readonly history = new HistoryRecorder();
  private readonly next: Writable<ListHead>;
  private readonly changes = new VersionChanges();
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

  get version(): number {
    return this.next.version;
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
    const built = entries.map(({ details }) => this.buildContact(details));
    await this.checkBookRoom(built.filter(isInBook).length);
    const contacts = await this.insertContacts(built);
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
    return this.insertContacts(
      cards.map((details) => this.buildContact({ ...details, key: null, address: null, folderId })),
    );
  }

  /** Puts a contact in another folder under a new id, with the same place on the IM list. */
  async moveContact(contact: StoredContact, folderId: FolderId, contactFields: ContactFields): Promise<StoredContact> {
    const groups = isListed(contact) ? await this.rows.groupsOf(contact) : [];
    for (const group of groups) this.history.membershipChanged(contact, group, false);
    await this.removeContact(contact);
    const moved = { ...contact, id: newItemId(), folderId, contactFields, itemNumber: null };
    return this.insertWithGroups(moved, groups, contact.id);
  }

  /** Brings back a contact as it once was, under the id that it had. */
  async reinsertContact(contact: StoredContact, groupNumbers: readonly number[]): Promise<void> {
    if (isListed(contact)) this.incrementListCount();
    if (isInBook(contact) && !(await this.folders()).tree.isInTrash(contact.folderId)) await this.checkBookRoom(1);
    const groups: Group[] = [];
    for (const number of groupNumbers) {
      const group = await this.rows.groupByNumber(number);
      if (group) groups.push(group);
    }
    await this.insertWithGroups({ ...contact, modifiedAt: Date.now() }, groups);
  }

  /** Moves a contact between the quick contacts and Contacts. It keeps its id and its place on the IM list. */
  async setInBook(contact: Contact, inBook: boolean): Promise<Contact> {
    if (inBook) await this.checkBookRoom(1);
    this.changes.leftFolder(contact);
    const itemNumber = inBook ? (await this.folders()).nextItemNumber(CONTACTS) : null;
    const moved = await this.save(contact, { folderId: inBook ? CONTACTS : QUICK_CONTACTS, itemNumber });
    await this.countInFolder(contact, -1);
    await this.countInFolder(moved, 1);
    this.changes.contact('added', moved);
    return moved;
  }

  async changeContact<Kind extends StoredContact>(contact: Kind, changes: Partial<ContactDetails>): Promise<Kind> {
    const changed = await this.save(contact, changes);
    const touchesFields = 'name' in changes || 'contactFields' in changes || 'phone' in changes;
    const fields = touchesFields ? differingFields(contactFieldsOf(contact), contactFieldsOf(changed)) : [];
    await this.rows.noteChangedFields(contact.id, fields, this.next.version);
    this.changes.contact('changed', changed, contact);
    return changed;
  }

  /**
   * Puts a contact on the IM list, or changes its address there. The caller must add a newly listed contact to a group.
   */
  async setListing(contact: StoredContact, { key, spelling }: ImAddress): Promise<Contact> {
    if (contact.address === null) this.incrementListCount();
    else this.changes.listing('removed', contact.id, contact.address);
    this.changes.listing('added', contact.id, spelling);
    // A subscription was agreed with one address, and does not pass to another.
    const xmppSubscription = key === contact.key ? contact.xmppSubscription : null;
    const listing = { key, address: spelling, xmppSubscription };
    const listed = { ...(await this.save(contact, listing)), ...listing };
    this.changes.contact('changed', listed);
    return listed;
  }

  /**
   * Takes a contact off the IM list, once it is in no group. A quick contact is deleted, and an address-book contact is
   * kept.
   */
  async unlist(contact: Contact): Promise<void> {
    this.next.contactCount--;
    if (!isInBook(contact)) return this.removeContact(contact);
    this.changes.listing('removed', contact.id, contact.address);
    this.changes.contact('changed', await this.save<StoredContact>(contact, withoutListing(contact)));
  }

  /** Deletes a contact's row. The caller must see to its place on the IM list. */
  async removeContact(contact: StoredContact): Promise<void> {
    await this.rows.deleteContact(contact, this.next.version);
    await this.countInFolder(contact, -1);
    this.history.contactChanged(contact);
    this.changes.contact('removed', contact);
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
    this.incrementGroupCount();
    if (preferredNumber <= MAX_PREFERRED_NUMBER)
      this.next.nextGroupNumber = Math.max(this.next.nextGroupNumber, preferredNumber);
    return this.insertGroup({ ...details, number: this.next.nextGroupNumber++ });
  }

  /** Brings back a group as it once was, under the id and the number that it had. */
  async reinsertGroup(group: Group): Promise<void> {
    this.incrementGroupCount();
    await this.insertGroup(group, group.id);
  }

  async changeGroup(group: Group, changes: Partial<Pick<Group, 'name' | 'externalUri'>>): Promise<void> {
    await this.rows.updateGroup({ ...group, ...changes, stamp: this.next.stamp }, this.next.version);
    this.history.groupChanged(group, 'changed');
    this.changes.group('changed', group);
  }

  /** The group must have no members. */
  async removeGroup(group: Group): Promise<void> {
    await this.rows.deleteGroup(group, this.next.version);
    this.next.addedGroupCount--;
    this.history.groupChanged(group, 'deleted');
    this.changes.group('removed', group);
  }

  /** Records that a contact has joined or left a group, which changes both. */
  async membershipChanged(contact: Contact, group: Group, isMember: boolean): Promise<Contact> {
    if (group.kind !== 'tagged') this.history.membershipChanged(contact, group, isMember);
    await this.markMembersChanged(group);
    return contact.stamp === this.next.stamp ? contact : this.changeContact(contact, {});
  }

  async markMembersChanged(group: Group): Promise<void> {
    if (this.changes.has(group.id)) return;
    await this.rows.stampGroup(group.id, this.next.stamp, this.next.version);
    this.changes.group('regrouped', group);
  }

  setMigrationState(state: MigrationState): void {
    this.next.migrationState = state;
  }

  /** Raises the version, unless nothing has changed. Resolves to the new version and what it changed. */
  async finish(): Promise<NewVersion | undefined> {
    const { next, folderRevision, history } = this;
    const books = await folderRevision?.finish();
    if (folderRevision) next.bookCount = folderRevision.contactCount;
    for (const change of books?.changes ?? []) this.changes.add(change.id, change);
    // A grant ends with its book, so that getting a book back never gives anyone access.
    const discardedIds = books?.history.length ? folderRevision?.discardedIds() : undefined;
    if (discardedIds?.length) await this.rows.grants.deleteAllOf(discardedIds);

    const changes = this.changes.all;
    if (changes.length === 0 && next.migrationState === this.head.migrationState) return undefined;
    await this.rows.saveVersion(next, changes);
    return {
      version: next.version,
      stamp: next.stamp,
      changes,
      sharingChanges: folderRevision?.sharingChanges ?? [],
      history: history.entries().concat(books?.history ?? []),
      droppedPhotoIds: history.droppedPhotoIds,
    };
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

  private async insertContacts<Kind extends StoredContact>(
    given: readonly Kind[],
    movedFrom?: string,
  ): Promise<Kind[]> {
    const folders = given.some(isInBook) ? await this.folders() : undefined;
    const contacts = given.map((contact) =>
      folders && isInBook(contact) && !contact.itemNumber
        ? { ...contact, itemNumber: folders.nextItemNumber(contact.folderId) }
        : contact,
    );
    await this.rows.insertContacts(contacts, this.next.version);
    for (const contact of contacts) {
      if (isInBook(contact)) await this.countInFolder(contact, 1);
      this.history.contactAdded(contact, movedFrom);
      this.changes.contact('added', contact, contact, movedFrom);
    }
    return contacts;
  }

  private async insertWithGroups(
    contact: StoredContact,
    groups: readonly Group[],
    movedFrom?: string,
  ): Promise<StoredContact> {
    const [inserted] = await this.insertContacts([{ ...contact, stamp: this.next.stamp }], movedFrom);
    await this.rows.insertMemberships(groups.map(({ number }) => ({ contactId: contact.id, groupNumber: number })));
    const tagged = contact.tagged ? await this.rows.groupByNumber(BUILT_IN_NUMBERS.tagged) : undefined;
    for (const group of tagged ? [...groups, tagged] : groups) await this.markMembersChanged(group);
    return inserted as StoredContact;
  }

  private async countInFolder(contact: StoredContact, change: number): Promise<void> {
    if (!isInBook(contact)) return;
    const folders = await this.folders();
    folders.countItems(contact.folderId, change);
    folders.noteItemChange(contact.folderId, !isPrivate(contact.contactFields));
  }

  private incrementGroupCount(): void {
    if (this.next.addedGroupCount >= this.limits.maxGroups) {
      throw new Refusal('over-limit', `The list is at its limit of ${this.limits.maxGroups} added groups.`, {
        code: 'ErrorImGroupLimitReached',
      });
    }
    this.next.addedGroupCount++;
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
    this.history.contactChanged(contact, changed);
    if (isInBook(changed)) {
      const isShared = !isPrivate(contact.contactFields) || !isPrivate(changed.contactFields);
      (await this.folders()).noteItemChange(changed.folderId, isShared);
    }
    return changed;
  }

  private async insertGroup(details: Omit<Group, 'id' | 'stamp'>, id = newItemId()): Promise<Group> {
    const group = { ...details, id, stamp: this.next.stamp };
    await this.rows.insertGroup(group, this.next.version);
    this.history.exclude(id);
    this.changes.group('added', group);
    return group;
  }
}
