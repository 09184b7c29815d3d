import type { FolderName } from './book/folders.js';
import type { ContactItem, Item } from './book/items.js';
import type { Culture } from './culture.js';
import type { MailboxIds } from './ids.js';
import type { ImList } from './list/im-list.js';
import type { ItemChange, Limits, ListHead, ListSnapshot, ListVersion, LoggedVersion } from './list/model.js';
import type { Shelf } from './search/shelf.js';
import type { Subscriptions } from './sync/subscriptions.js';

/** One state of a mailbox, as folders. */
export interface MailboxView {
  readonly head: ListHead;
  shelf(folder: FolderName): Shelf<Item>;
  people(folder: 'contacts' | 'quickcontacts'): Shelf<ContactItem>;
  /** The contacts on the IM list, whichever folder they are in. */
  listed(): Shelf<ContactItem>;
  /** Those that exist, in either folder. */
  contacts(ids: readonly string[]): Promise<ContactItem[]>;
  /** The versions after one, or nothing if the log does not have that one. */
  logSince(version: ListVersion): Promise<LoggedVersion[] | undefined>;
}

/** The only way to a list: nothing here can reach the rows of another mailbox. */
export interface Mailbox {
  readonly ids: MailboxIds;
  readonly address: string;
  readonly subscriptions: Subscriptions;
  head(): Promise<ListHead & Limits>;
  read(): Promise<ListSnapshot>;
  /** `work` must wait for nothing but the view. The culture names the built-in groups. */
  browse<Result>(culture: Culture, work: (view: MailboxView) => Promise<Result>): Promise<Result>;
  /** Null removes it. */
  setPhoto(photo: Buffer | null): Promise<void>;
  /** The list, with the changes that led to it from a version. They are absent if the log does not have that version. */
  readSince(version: ListVersion): Promise<{ snapshot: ListSnapshot; changes?: readonly ItemChange[] }>;
  /** Calls back soon after any change, by any process, and at times without one. Resolves to a function that ends this. */
  watch(onChange: () => void): Promise<() => void>;
  /** The version that the last `change` left. */
  readonly versionLeft: Required<ListVersion> | undefined;
  /**
   * Makes one version of the list, whole or not at all, and resolves once that is durable. `work` may run more than
   * once, and must wait for nothing but the list.
   */
  change<Result>(work: (list: ImList) => Promise<Result> | Result): Promise<Result>;
}
