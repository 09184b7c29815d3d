import { operation } from './operation.js';
import { changeInBulk } from './requests/books.js';
import { DISPOSALS } from './requests/disposal.js';

/** Deletes the contacts of each book or trash folder, and on request the books within it. */
export const emptyFolder = operation('EmptyFolder', (call) => {
  const { FolderIds, DeleteType, DeleteSubFolders } = call.request;
  return changeInBulk(call, FolderIds, async (folder, changes) => {
    await changes.empty(folder.id, DISPOSALS[DeleteType], DeleteSubFolders);
    return {};
  });
}).withPaths({ book: 'FolderIds', folder: 'FolderIds' });
