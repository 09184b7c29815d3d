import { BUILT_IN_NUMBERS, type ItemChange, type ListHead, type StoredContact } from '../list/model.js';
import type { ContactFields } from './contact-fields.js';
import type { Item } from './items.js';

/** The name of a well-known folder, such as `contacts`, or the random id of a book that was added. These are stored. */
export type FolderId = string;

export const CONTACTS = 'contacts';
export const QUICK_CONTACTS = 'quickcontacts';
export const IM_GROUPS = 'imcontactlist';
export const DELETED_ITEMS = 'deleteditems';
export const RECOVERABLE_ITEMS = 'recoverableitemsdeletions';
export const TOP_FOLDER = 'msgfolderroot';
/** A search folder over all contacts. It is in no folder's list of children. */
export const MY_CONTACTS = 'mycontacts';

export type FolderKind =
  'root' | 'book' | 'trash' | 'quickContacts' | 'imGroups' | 'search' | 'mail' | 'calendar' | 'tasks';

/** A row for a folder that holds address-book contacts. A well-known folder has one only once it has held a contact. */
export interface StoredFolder {
  readonly id: FolderId;
  readonly parentId: FolderId | null;
  readonly name: string;
  readonly itemCount: number;
  /** The version that put it in its parent. */
  readonly addedVersion: number;
  /** The version that last changed its name, its place or its count. */
  readonly changedVersion: number;
  /** The highest `itemNumber` that it has given out. */
  readonly lastItemNumber: number;
  /** When an item last came, changed or went, in milliseconds since 1970. It rises with each version that does that. */
  readonly itemsChangedAt: number;
  /** The same, for the items that are not private. */
  readonly sharedItemsChangedAt: number;
  /** What clients have stored on a book, as extended properties. */
  readonly properties: ContactFields;
}

export interface Folder extends StoredFolder {
  readonly kind: FolderKind;
  readonly isWellKnown: boolean;
}

/** A book, and the parent that it had before it was moved or deleted. */
export interface FormerParent {
  readonly id: FolderId;
  readonly parentId: FolderId;
}

/** What a new book starts with. */
export const NEW_BOOK = {
  kind: 'book',
  isWellKnown: false,
  itemCount: 0,
  addedVersion: 0,
  changedVersion: 0,
  lastItemNumber: 0,
  itemsChangedAt: 0,
  sharedItemsChangedAt: 0,
  properties: {},
} as const;

const wellKnown = (id: FolderId, name: string, kind: FolderKind, parentId: FolderId | null = TOP_FOLDER): Folder => ({
  ...NEW_BOOK,
  id,
  parentId,
  name,
  kind,
  isWellKnown: true,
});

/** Every mailbox has these. Those of mail, the calendar and tasks stay empty: clients bind them as they sign in. */
export const WELL_KNOWN_FOLDERS: readonly Folder[] = [
  wellKnown('root', 'Root', 'root', null),
  wellKnown(TOP_FOLDER, 'Top of Information Store', 'root', 'root'),
  wellKnown(CONTACTS, 'Contacts', 'book'),
  wellKnown(IM_GROUPS, 'IM Contact List', 'imGroups'),
  wellKnown(QUICK_CONTACTS, 'Quick Contacts', 'quickContacts'),
  wellKnown(DELETED_ITEMS, 'Deleted Items', 'trash'),
  wellKnown('calendar', 'Calendar', 'calendar'),
  wellKnown('drafts', 'Drafts', 'mail'),
  wellKnown('inbox', 'Inbox', 'mail'),
  wellKnown('junkemail', 'Junk Email', 'mail'),
  wellKnown('outbox', 'Outbox', 'mail'),
  wellKnown('sentitems', 'Sent Items', 'mail'),
  wellKnown('tasks', 'Tasks', 'tasks'),
  wellKnown(RECOVERABLE_ITEMS, 'Deletions', 'trash', 'root'),
  wellKnown(MY_CONTACTS, 'MyContacts', 'search', 'root'),
];

/** The only folders that version 1 of the contract has. */
export const VERSION_1_FOLDERS: readonly FolderId[] = ['root', TOP_FOLDER, CONTACTS, IM_GROUPS, QUICK_CONTACTS];

/** Whether a folder holds address-book contacts. */
export const holdsContacts = ({ kind }: Folder): boolean => kind === 'book' || kind === 'trash';

/** True in the trash too, and false only for a quick contact. */
export const isInBook = ({ folderId }: Pick<StoredContact, 'folderId'>): boolean => folderId !== QUICK_CONTACTS;

export function folderOf(item: Item): FolderId {
  return item.kind === 'group' ? IM_GROUPS : item.contact.folderId;
}

const FOLDER_OF_CHANGE: Partial<Record<ItemChange['kind'], FolderId>> = {
  card: CONTACTS,
  contact: QUICK_CONTACTS,
  group: IM_GROUPS,
};

/** The folder of the item that has changed, if the change is of an item. */
export function folderChangedBy({ kind, folderId }: ItemChange): FolderId | undefined {
  return folderId ?? FOLDER_OF_CHANGE[kind];
}

export function groupCount(head: ListHead): number {
  return head.addedGroupCount + Object.keys(BUILT_IN_NUMBERS).length;
}
