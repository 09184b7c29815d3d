import { takesBooks } from '../../../../domain/book/books.js';
import { takesNewContacts } from '../../../../domain/book/creation.js';
import { type Folder, type FolderKind, holdsContacts } from '../../../../domain/book/folders.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { MailboxView } from '../../../../domain/mailbox.js';
import { itemSourcesOf } from '../../../../domain/search/people.js';
import type {
  ArrayOfFoldersType,
  DistinguishedFolderIdNameType,
  EffectiveRightsType,
  SyncFolderHierarchyCreateOrUpdateType,
} from '../../../../formats/contract/types.generated.js';
import { DIRECTORY, folderId, type RequestFolders } from '../requests/folders.js';
import type { Shape } from './shape.js';

export const BOOK_CLASS = 'IPF.Contact';

export const FOLDER_CLASSES: Readonly<Record<FolderKind, string | undefined>> = {
  root: undefined,
  book: BOOK_CLASS,
  trash: 'IPF.Note',
  quickContacts: 'IPF.Contact.MOC.QuickContacts',
  imGroups: 'IPF.Contact.MOC.ImContactList',
  search: BOOK_CLASS,
  mail: 'IPF.Note',
  calendar: 'IPF.Appointment',
};

const READ_ONLY = {
  CreateAssociated: false,
  CreateContents: false,
  CreateHierarchy: false,
  Delete: false,
  Modify: false,
  Read: true,
};

function elementNameOf({ kind }: Folder): keyof ArrayOfFoldersType {
  if (kind === 'calendar') return 'CalendarFolder';
  return FOLDER_CLASSES[kind]?.startsWith(BOOK_CLASS) ? 'ContactsFolder' : 'Folder';
}

function rightsOn(folder: Folder, { call, tree }: RequestFolders): EffectiveRightsType {
  const rights = { ...READ_ONLY, CreateContents: takesNewContacts(tree, folder) };
  if (call.contractVersion === 1) return rights;
  const CreateHierarchy = takesBooks(tree, folder);
  return { ...rights, CreateHierarchy, Delete: !folder.isWellKnown, Modify: holdsContacts(folder) };
}

async function itemCountIn(view: MailboxView, folder: Folder): Promise<number> {
  let count = 0;
  for (const source of await itemSourcesOf(view, folder)) count += await source.count();
  return count;
}

export function directoryElement(ids: MailboxIds, shape: Shape): SyncFolderHierarchyCreateOrUpdateType {
  const fields = shape.pick({
    DisplayName: 'Directory',
    TotalCount: 0,
    ChildFolderCount: 0,
    EffectiveRights: READ_ONLY,
    DistinguishedFolderId: 'directory' as const,
    UnreadCount: 0,
  });
  return { Folder: { ...fields, FolderId: folderId(ids, DIRECTORY) } };
}

export async function folderElement(
  folders: RequestFolders,
  view: MailboxView,
  folder: Folder,
  shape: Shape,
): Promise<SyncFolderHierarchyCreateOrUpdateType> {
  const { ids } = folders.call.mailbox;
  const { id, parentId, name, kind, isWellKnown } = folder;
  const fields = shape.pick({
    ParentFolderId: parentId === null ? undefined : folderId(ids, parentId),
    FolderClass: FOLDER_CLASSES[kind],
    DisplayName: name,
    TotalCount: shape.has('TotalCount') ? await itemCountIn(view, folder) : undefined,
    ChildFolderCount: folders.tree.childrenOf(id).length,
    EffectiveRights: rightsOn(folder, folders),
    DistinguishedFolderId: isWellKnown ? (id as DistinguishedFolderIdNameType) : undefined,
    UnreadCount: 0,
  });
  return { [elementNameOf(folder)]: { ...fields, FolderId: folderId(ids, id) } };
}

/** The result of an operation that has made or changed a folder. */
export function folderResult(ids: MailboxIds, folder: Folder): { Folders: ArrayOfFoldersType } {
  return { Folders: { [elementNameOf(folder)]: [{ FolderId: folderId(ids, folder.id) }] } };
}
