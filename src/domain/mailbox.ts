import type { FolderTree } from './book/folder-tree.js';
import type { FolderId, FormerParent } from './book/folders.js';
import type { ContactItem, Item } from './book/items.js';
import type { Culture } from './culture.js';
import type { MailboxIds } from './ids.js';
import type { ContactTrimmer } from './list/contact-trimmer.js';
import type { ImList } from './list/im-list.js';
import type {
  ItemChange,
  Limits,
  ListChanges,
  ListHead,
  ListItems,
  ListSnapshot,
  ListVersion,
  LogPart,
  StoredContact,
} from './list/model.js';
import type { SearchSource } from './search/search-source.js';
import type { Grant } from './sharing/grant.js';
import type { GrantedBooks } from './sharing/granted-books.js';
import type { ItemVersions } from './sync/item-versions.js';
import type { Subscriptions } from './sync/subscriptions.js';

export interface ContactSummary extends Pick<StoredContact, 'id' | 'stamp'> {
  readonly resourceName: string | null;
  /** In milliseconds since 1970. */
  readonly modifiedAt: number;
  /** 1 for a personal group with members, in a view that may hide some of them. */
  readonly mayHideMembers?: number;
}

/** A consistent snapshot of a mailbox, read by folder. */
export interface MailboxView {
  readonly head: ListHead;
  /** Set if the reader is not the owner. The view then has only what is shared with them. */
  readonly granted?: GrantedBooks;
  folders(): Promise<FolderTree>;
  /** Where books were at a version, for those that have moved or gone since. */
  formerParentsAt(version: number): Promise<FormerParent[]>;
  itemsIn(folder: FolderId): SearchSource<Item>;
  contactsIn(folder: FolderId): SearchSource<ContactItem>;
  /** The contacts on the IM list, whichever folder they are in. */
  listedContacts(): SearchSource<ContactItem>;
  /** The contacts with these ids, from any folder. Unknown ids are skipped. */
  contacts(ids: readonly string[]): Promise<ContactItem[]>;
  /** The contacts with these UIDs, from any folder. */
  contactsWithUids(uids: readonly string[]): Promise<ContactItem[]>;
  /** The contacts of a folder that CardDAV serves under these file names. A group has its hidden members too. */
  contactsNamed(folder: FolderId, names: readonly string[]): Promise<StoredContact[]>;
  /** Up to `limit` contacts of a book whose ids follow `afterId`, in the order of ids, without reading their fields. */
  summariesAfter(book: FolderId, afterId: string, limit: number): Promise<ContactSummary[]>;
  /** Up to `limit` personal groups that no later version has changed, with their hidden members too, in the order of ids. */
  groupsUnchangedSince(folder: FolderId, version: number, afterId: string, limit: number): Promise<StoredContact[]>;
  grantsOf(book: FolderId): Promise<Grant[]>;
  /** The bytes of a contact's photo. */
  photoOf(item: ContactItem): Promise<Buffer | undefined>;
  versionsIn(folder: FolderId): ItemVersions;
  /** Whether this version is of the mailbox's history, and recent enough to sync from. */
  logHas(version: ListVersion): Promise<boolean>;
  /** Reads the change log a part at a time, from the change at `position` of a version. */
  logFrom(version: number, position?: number): AsyncIterable<LogPart>;
}

/** The books of the caller's own mailbox, or those that another has shared. Each transaction reads the grants afresh. */
export interface BookMailbox {
  readonly ids: MailboxIds;
  readonly address: string;
  /** Runs `work` in a read transaction, so it must await nothing but the view. `culture` names the built-in groups. */
  withView<Result>(culture: Culture, work: (view: MailboxView) => Promise<Result>): Promise<Result>;
  /**
   * Runs `work` in one transaction that makes one new version, and resolves once that is durable. `work` may be
   * retried, and must await nothing but the list. In a shared mailbox it must go through the rules in `book/`.
   */
  change<Result>(work: (list: ImList) => Promise<Result> | Result): Promise<Result>;
  /**
   * Calls back soon after a change by any process, and sometimes spuriously. Resolves to a function that stops the
   * watch.
   */
  watch(onChange: () => void): Promise<() => void>;
}

export type OwnerName = { readonly id: string } | { readonly address: string };

/** The only way to a list. Only `sharedBy` and `sharedMailboxes` reach the rows of another mailbox. */
export interface Mailbox extends BookMailbox {
  /** Undefined unless that mailbox shares a book with this one. */
  sharedBy(owner: OwnerName): Promise<BookMailbox | undefined>;
  /** The mailboxes that share at least one book with this one, in the order of their addresses. */
  sharedMailboxes(): Promise<BookMailbox[]>;
  readonly subscriptions: Subscriptions;
  head(): Promise<ListHead & Limits>;
  read(trim?: ContactTrimmer): Promise<ListSnapshot>;
  /** Those of these contacts and groups that are on the list, and the members of the groups by `addressesOnly`. */
  readItems(contactIds: readonly string[], groupIds: readonly string[], trim?: ContactTrimmer): Promise<ListItems>;
  /** Reads only what has changed since a version, by `addressesOnly`. Undefined if the log does not have that version. */
  readChanges(version: ListVersion): Promise<ListChanges | undefined>;
  /** Null removes the photo. */
  setPhoto(photo: Buffer | null): Promise<void>;
  /** The list, with the changes that led to it from a version. They are absent if the log does not have that version. */
  readSince(version: ListVersion): Promise<{ snapshot: ListSnapshot; changes?: readonly ItemChange[] }>;
  /** The list's version after the last `change` through this object. */
  readonly resultingVersion: Required<ListVersion> | undefined;
}
