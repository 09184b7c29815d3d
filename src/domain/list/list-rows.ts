import type { ContactFieldName } from '../book/contact-fields.js';
import type { PhotoRows } from '../book/contact-photo.js';
import type { FolderRows } from '../book/folder-revision.js';
import type { FolderId } from '../book/folders.js';
import type { HistoryRows } from '../history/entries.js';
import type { GrantRows } from '../sharing/grant.js';
import type { ReceiptRows } from '../transfer/receipt.js';
import type { Contact, Group, ItemChange, ListHead, ListSnapshot, StoredContact } from './model.js';

/**
 * What the rules need of a store: the rows of one mailbox's list, within one transaction. A write takes the `version`
 * that it is part of.
 */
export interface ListRows {
  readonly folders: FolderRows;
  readonly photos: PhotoRows;
  readonly grants: GrantRows;
  readonly history: HistoryRows;
  readonly receipts: ReceiptRows;
  items(): Promise<Omit<ListSnapshot, 'head'>>;

  /** A contact by id, whether or not it is on the IM list. */
  storedContact(id: string): Promise<StoredContact | undefined>;
  contactById(id: string): Promise<Contact | undefined>;
  contactByKey(key: string): Promise<Contact | undefined>;
  /** The contacts with these UIDs, from any folder. */
  contactsWithUids(uids: readonly string[]): Promise<StoredContact[]>;
  /** The contacts of a folder that CardDAV serves under these file names. */
  contactsNamed(folderId: FolderId, names: readonly string[]): Promise<StoredContact[]>;
  /** Up to `limit` contacts of a book or a trash folder whose ids follow `id`, in the order of ids. */
  contactsAfter(folderId: FolderId, id: string, limit: number): Promise<StoredContact[]>;
  /** The contacts of these folders that are on the IM list. */
  listedIdsIn(folderIds: readonly FolderId[]): Promise<string[]>;
  /** The contacts that have been in a folder longest, with the versions that put them there. */
  firstAddedTo(folderId: FolderId, limit: number): Promise<{ id: string; version: number }[]>;
  insertContacts(contacts: readonly StoredContact[], version: number): Promise<void>;
  updateContact(before: StoredContact, after: StoredContact, version: number): Promise<void>;
  deleteContact(contact: StoredContact, version: number): Promise<void>;

  groupById(id: string): Promise<Group | undefined>;
  groupByNumber(number: number): Promise<Group | undefined>;
  /** Matches as `nameKey` does. */
  groupByName(name: string): Promise<Group | undefined>;
  /** Matches as `addressKey` does. */
  groupBySmtpAddress(address: string): Promise<Group | undefined>;
  insertGroup(group: Group, version: number): Promise<void>;
  updateGroup(group: Group, version: number): Promise<void>;
  stampGroup(id: string, stamp: string, version: number): Promise<void>;
  deleteGroup(group: Group, version: number): Promise<void>;

  groupsOf(contact: Contact): Promise<Group[]>;
  membersOf(group: Group): Promise<Contact[]>;
  /** False if it was a member already. */
  insertMembership(contact: Contact, group: Group): Promise<boolean>;
  /** None of the memberships may exist yet. */
  insertMemberships(memberships: ListSnapshot['memberships']): Promise<void>;
  /** False if it was no member. */
  deleteMembership(contact: Contact, group: Group): Promise<boolean>;

  noteChangedFields(contactId: string, fields: readonly ContactFieldName[], version: number): Promise<void>;
  /** The fields that have changed since a contact had this stamp. Undefined if it never had it, or had it too long ago. */
  fieldsChangedSince(contactId: string, stamp: string): Promise<ContactFieldName[] | undefined>;

  /** Stores the new head and appends its version to the change log. */
  saveVersion(head: ListHead, changes: readonly ItemChange[]): Promise<void>;
}
