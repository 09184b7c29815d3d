import { takesNewContacts } from '../../../../domain/book/creation.js';
import { childrenOf, type FolderName, FOLDERS } from '../../../../domain/book/folders.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { MailboxView } from '../../../../domain/mailbox.js';
import type { SyncFolderHierarchyCreateOrUpdateType } from '../../../../formats/contract/types.generated.js';
import { DIRECTORY, folderId } from '../requests/ids.js';
import type { Shape } from './shape.js';

const READ_ONLY = {
  CreateAssociated: false,
  CreateContents: false,
  CreateHierarchy: false,
  Delete: false,
  Modify: false,
  Read: true,
};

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
  ids: MailboxIds,
  view: MailboxView,
  name: FolderName,
  shape: Shape,
): Promise<SyncFolderHierarchyCreateOrUpdateType> {
  const { displayName, parent, folderClass } = FOLDERS[name];
  const fields = shape.pick({
    ParentFolderId: parent && folderId(ids, parent),
    FolderClass: folderClass,
    DisplayName: displayName,
    TotalCount: shape.has('TotalCount') ? await view.itemsIn(name).count() : undefined,
    ChildFolderCount: childrenOf(name).length,
    EffectiveRights: { ...READ_ONLY, CreateContents: takesNewContacts(name) },
    DistinguishedFolderId: name,
    UnreadCount: 0,
  });
  return { [folderClass === undefined ? 'Folder' : 'ContactsFolder']: { ...fields, FolderId: folderId(ids, name) } };
}
