import type { ContactFieldName } from '../book/contact-fields.js';
import type { FolderId, StoredFolder } from '../book/folders.js';
import type { Group, ItemChange, StoredContact } from '../list/model.js';

// The history holds what each version of a mailbox replaced or deleted. Entries are stored as JSON.

export interface ContactEntry {
  readonly kind: 'contact';
  readonly action: 'changed' | 'moved' | 'deleted';
  readonly before: StoredContact;
  readonly fields?: readonly ContactFieldName[];
  readonly movedTo?: FolderId;
  /** The numbers of the IM groups that it joined and left. */
  readonly joined?: readonly number[];
  readonly left?: readonly number[];
  /** In place of those two, all the groups that it was in. */
  readonly groups?: readonly number[];
}

export interface GroupEntry {
  readonly kind: 'group';
  readonly action: 'changed' | 'deleted';
  readonly before: Group;
}

export interface BookEntry {
  readonly kind: 'book';
  readonly action: 'changed' | 'moved' | 'deleted';
  readonly before: StoredFolder;
  readonly movedTo?: FolderId;
}

/** The contacts that a version added to a book. A restore has no need of it, but a reader of the history has. */
export interface AdditionsEntry {
  readonly kind: 'additions';
  readonly folderId: FolderId;
  readonly count: number;
  readonly firstId: string;
}

export type HistoryEntry = ContactEntry | GroupEntry | BookEntry | AdditionsEntry;

export interface HistoryRecord {
  readonly version: number;
  /** In milliseconds since 1970. */
  readonly at: number;
  readonly actor: string;
  readonly protocol: string;
  readonly operation: string;
  readonly entry: HistoryEntry;
}

export interface HistoryLimits {
  readonly historyDays: number;
  /** For each mailbox. Beyond it, photos go first, and then the oldest versions. */
  readonly historyMib: number;
}

export const DEFAULT_HISTORY_LIMITS: HistoryLimits = { historyDays: 30, historyMib: 256 };

/** What the rules need of a store: the past of one mailbox, within one transaction. */
export interface HistoryRows {
  /** The oldest version that can be restored, and when it was made. */
  start(): Promise<{ version: number; at: number }>;
  /** The version that was the current one at a time. */
  versionAt(time: number): Promise<number | undefined>;
  /** The records of the later versions, oldest first. */
  after(version: number): AsyncIterable<HistoryRecord>;
  newestFirst(folderId?: FolderId): AsyncIterable<HistoryRecord>;
  /** The change log of the later versions, oldest first. */
  changesAfter(version: number): AsyncIterable<{ readonly version: number; readonly changes: readonly ItemChange[] }>;
  /** Deletes every record of the contacts with these UIDs, and the photos that nothing else has. */
  erase(uids: readonly string[]): Promise<void>;
  /** Rewrites the record of a contact. */
  replace(version: number, entry: ContactEntry): Promise<void>;
}
