import { TOP_FOLDER } from '../../../domain/book/folders.js';
import { syncFolders } from '../../../domain/sync/hierarchy-sync.js';
import { type Choice, fromChoices } from '../../../formats/contract/order.js';
import type { SyncFolderHierarchyChangesType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { folderId, folderTarget } from './requests/folders.js';
import { readMailboxOf } from './requests/mailboxes.js';
import { folderElement } from './shapes/folder.js';
import { Shape } from './shapes/shape.js';

/** Returns the folders below one, and from then on those that have come, changed or gone. */
export const syncFolderHierarchy = operation('SyncFolderHierarchy', (call) => {
  const { request } = call;
  const shape = new Shape(request.FolderShape);
  const target = request.SyncFolderId && folderTarget(request.SyncFolderId, 'SyncFolderId');
  return readMailboxOf(call, target, async ({ mailbox, view, folders }) => {
    const top = target ? folders.at(target).id : TOP_FOLDER;
    const { created, updated, deleted, state } = await syncFolders(view, folders.tree, top, request.SyncState);
    const changes: Choice<SyncFolderHierarchyChangesType>[] = [];
    for (const folder of created) changes.push({ Create: await folderElement(folders, view, folder, shape) });
    for (const folder of updated) changes.push({ Update: await folderElement(folders, view, folder, shape) });
    for (const id of deleted) changes.push({ Delete: { FolderId: folderId(mailbox.ids, id) } });
    return {
      SyncState: state,
      IncludesLastFolderInRange: true,
      Changes: fromChoices<SyncFolderHierarchyChangesType>(changes),
    };
  });
}).withPaths({ syncState: 'SyncState' });
