import type { Receipt } from '../transfer/receipt.js';
import type { Contact, Group, ItemChange, ListHead, ListSnapshot, StoredContact } from './model.js';

/** What the rules need of a store: the rows of one mailbox's list, within one transaction. */
export interface ListRows {
  items(): Promise<Omit<ListSnapshot, 'head'>>;

  /** A contact by id, whether or not it is on the IM list. */
  storedContact(id: string): Promise<StoredContact | undefined>;
  contactById(id: string): Promise<Contact | undefined>;
  contactByKey(key: string): Promise<Contact | undefined>;
  insertContacts(contacts: readonly StoredContact[]): Promise<void>;
  updateContact(before: StoredContact, after: StoredContact): Promise<void>;
  deleteContact(contact: StoredContact): Promise<void>;

  groupById(id: string): Promise<Group | undefined>;
  groupByNumber(number: number): Promise<Group | undefined>;
  /** Matches as `nameKey` does. */
  groupByName(name: string): Promise<Group | undefined>;
  /** Matches as `addressKey` does. */
  groupBySmtpAddress(address: string): Promise<Group | undefined>;
  insertGroup(group: Group): Promise<void>;
  updateGroup(group: Group): Promise<void>;
  stampGroup(id: string, stamp: string): Promise<void>;
  deleteGroup(group: Group): Promise<void>;

  groupsOf(contact: Contact): Promise<Group[]>;
  membersOf(group: Group): Promise<Contact[]>;
  /** False if it was a member already. */
  insertMembership(contact: Contact, group: Group): Promise<boolean>;
  /** None of the memberships may exist yet. */
  insertMemberships(memberships: ListSnapshot['memberships']): Promise<void>;
  /** False if it was no member. */
  deleteMembership(contact: Contact, group: Group): Promise<boolean>;

  /** What imports have added, newest first. */
  receipts(): Promise<Receipt[]>;
  insertReceipt(version: number, receipt: Receipt): Promise<void>;
  deleteReceipts(): Promise<void>;

  /** The changes after the version with this stamp, or undefined if the log no longer has that version. */
  changesSinceStamp(stamp: string): Promise<ItemChange[] | undefined>;

  /** Stores the new head and appends its version to the change log. */
  saveVersion(head: ListHead, changes: readonly ItemChange[]): Promise<void>;
}
