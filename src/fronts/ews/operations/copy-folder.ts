import { operation } from './operation.js';
import { changeInBulk } from './requests/books.js';
import { folderTarget } from './requests/folders.js';
import { folderResult } from './shapes/folder.js';

/** Copies each book, with all that is in it. */
export const copyFolder = operation('CopyFolder', (call) =>
  changeInBulk(call, call.request.FolderIds, async (book, changes, folders) => {
    const parent = folders.at(folderTarget(call.request.ToFolderId, 'ToFolderId'), 'ErrorToFolderNotFound');
    return folderResult(call.mailbox.ids, await changes.copy(book.id, parent.id));
  }),
).withPaths({ book: 'FolderIds', folder: 'FolderIds', name: 'FolderIds', parent: 'ToFolderId' });
