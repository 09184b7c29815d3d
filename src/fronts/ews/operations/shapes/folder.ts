import { takesBooks } from '../../../../domain/book/books.js';
import type { ContactFields } from '../../../../domain/book/contact-fields.js';
import { takesNewContacts } from '../../../../domain/book/creation.js';
import { taggedProperty } from '../../../../domain/book/extended-fields.js';
import { type Folder, type FolderKind, holdsContacts } from '../../../../domain/book/folders.js';
import { timeText } from '../../../../domain/book/value-types.js';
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
import { propertyValues } from './extended-properties.js';
import { permissionSet } from './permissions.js';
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
  tasks: 'IPF.Task',
};

const READ_ONLY = {
  CreateAssociated: false,
  CreateContents: false,
  CreateHierarchy: false,
  Delete: false,
  Modify: false,
  Read: true,
};

const IS_HIDDEN = taggedProperty(0x10f4, 'Boolean');
const ITEMS_CHANGED_AT = taggedProperty(0x670a, 'SystemTime');

/** The properties that `propertiesOf` gives a book, which a client cannot set. */
export const DERIVED_FOLDER_PROPERTIES = [ITEMS_CHANGED_AT];

/** DavMail's CTag and ETag of a folder. The first has milliseconds, since clients tell by it whether items changed. */
const changeTimes = (itemsChangedAt: number): ContactFields => ({
  [ITEMS_CHANGED_AT]: new Date(itemsChangedAt).toISOString(),
  LastModifiedTime: timeText(itemsChangedAt),
});

/** The extended properties of a folder. Evolution takes every contacts folder that is not hidden for a writable book. */
function propertiesOf(folder: Folder): ContactFields {
  const { kind, name, itemsChangedAt, properties } = folder;
  const isImFolder = kind === 'quickContacts' || kind === 'imGroups';
  return {
    ...properties,
    DisplayName: name,
    [taggedProperty(0x3613)]: FOLDER_CLASSES[kind],
    ...(isImFolder && { [IS_HIDDEN]: 'true' }),
    ...(!isImFolder && kind !== 'search' && changeTimes(itemsChangedAt)),
  };
}

function elementNameOf({ kind }: Folder): keyof ArrayOfFoldersType {
  if (kind === 'calendar') return 'CalendarFolder';
  if (kind === 'tasks') return 'TasksFolder';
  return FOLDER_CLASSES[kind]?.startsWith(BOOK_CLASS) ? 'ContactsFolder' : 'Folder';
}

function rightsOn(folder: Folder, { call, tree }: RequestFolders, { granted }: MailboxView): EffectiveRightsType {
  if (granted) {
    const [Read, canWrite] = [granted.canRead(folder.id), granted.canWrite(folder.id)];
    return { ...READ_ONLY, Read, CreateContents: canWrite, Modify: canWrite, ViewPrivateItems: false };
  }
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
    EffectiveRights: rightsOn(folder, folders, view),
    DistinguishedFolderId: isWellKnown ? (id as DistinguishedFolderIdNameType) : undefined,
    UnreadCount: 0,
  });
  const isLatest = folders.call.contractVersion !== 1;
  const hasPermissions = isLatest && kind === 'book' && !view.granted && shape.isNamed('PermissionSet');
  const onRequest = {
    ExtendedProperty: isLatest ? propertyValues(shape.properties, () => propertiesOf(folder)) : undefined,
    PermissionSet: hasPermissions ? permissionSet(await view.grantsOf(id)) : undefined,
  };
  return { [elementNameOf(folder)]: { ...fields, ...onRequest, FolderId: folderId(ids, id) } };
}

/** The result of an operation that has made or changed a folder. */
export function folderResult(ids: MailboxIds, folder: Folder): { Folders: ArrayOfFoldersType } {
  return { Folders: { [elementNameOf(folder)]: [{ FolderId: folderId(ids, folder.id) }] } };
}
