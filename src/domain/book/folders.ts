import { BUILT_IN_NUMBERS, type ItemChange, type ListHead, type StoredContact } from '../list/model.js';
import type { Item } from './items.js';

export const FOLDER_NAMES = ['root', 'msgfolderroot', 'contacts', 'imcontactlist', 'quickcontacts'] as const;
export type FolderName = (typeof FOLDER_NAMES)[number];
export type ItemFolder = Exclude<FolderName, 'root' | 'msgfolderroot'>;

interface Folder {
  readonly displayName: string;
  readonly parent?: FolderName;
  /** Absent for a folder that holds no items. */
  readonly folderClass?: string;
}

/** Every mailbox has these, and no others. */
export const FOLDERS: Readonly<Record<FolderName, Folder>> = {
  root: { displayName: 'Root' },
  msgfolderroot: { displayName: 'Top of Information Store', parent: 'root' },
  contacts: { displayName: 'Contacts', parent: 'msgfolderroot', folderClass: 'IPF.Contact' },
  imcontactlist: {
    displayName: 'IM Contact List',
    parent: 'msgfolderroot',
    folderClass: 'IPF.Contact.MOC.ImContactList',
  },
  quickcontacts: {
    displayName: 'Quick Contacts',
    parent: 'msgfolderroot',
    folderClass: 'IPF.Contact.MOC.QuickContacts',
  },
};

export function childrenOf(parent: FolderName): FolderName[] {
  return FOLDER_NAMES.filter((name) => FOLDERS[name].parent === parent);
}

export function descendantsOf(parent: FolderName): FolderName[] {
  return childrenOf(parent).flatMap((child) => [child, ...descendantsOf(child)]);
}

export function holdsItems(folder: FolderName): folder is ItemFolder {
  return FOLDERS[folder].folderClass !== undefined;
}

export function folderOfContact({ inBook }: StoredContact): ItemFolder {
  return inBook ? 'contacts' : 'quickcontacts';
}

export function folderOf(item: Item): ItemFolder {
  return item.kind === 'group' ? 'imcontactlist' : folderOfContact(item.contact);
}

const FOLDER_OF_CHANGE = {
  card: 'contacts',
  contact: 'quickcontacts',
  group: 'imcontactlist',
  listing: undefined,
} as const;

export function folderChangedBy({ kind }: ItemChange): FolderName | undefined {
  return FOLDER_OF_CHANGE[kind];
}

export function groupCount(head: ListHead): number {
  return head.addedGroupCount + Object.keys(BUILT_IN_NUMBERS).length;
}
