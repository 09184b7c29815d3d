import { syncFolders } from '../../../domain/sync/folder-sync.js';
import { operation } from './operation.js';
import { folderIn, folderTarget } from './requests/ids.js';
import { folderElement } from './shapes/folder.js';
import { Shape } from './shapes/shape.js';

/** Returns the folders below one, and from then on those whose counts have changed. */
export const syncFolderHierarchy = operation('SyncFolderHierarchy', ({ request, mailbox, culture }) => {
  const top = request.SyncFolderId
    ? folderIn(mailbox, folderTarget(request.SyncFolderId, 'SyncFolderId'))
    : 'msgfolderroot';
  const shape = new Shape(request.FolderShape);
  return mailbox.withView(culture, async (view) => {
    const { action, folders, state } = await syncFolders(view, top, request.SyncState);
    const elements = [];
    for (const folder of folders) elements.push(await folderElement(mailbox.ids, view, folder, shape));
    return {
      SyncState: state,
      IncludesLastFolderInRange: true,
      Changes: action === 'create' ? { Create: elements } : { Update: elements },
    };
  });
}).withPaths({ syncState: 'SyncState' });
