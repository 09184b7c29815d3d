import { operation } from './operation.js';
import { changeInBulk } from './requests/books.js';
import { folderTarget } from './requests/folders.js';
import { folderResult } from './shapes/folder.js';

/** Moves each book, with all that is in it. */
export const moveFolder = operation('MoveFolder', (call) =>
  changeInBulk(call, call.request.FolderIds, async (book, changes, folders) => {
    const parent = folders.at(folderTarget(call.request.ToFolderId, 'ToFolderId'), 'ErrorToFolderNotFound');
    await changes.move(book.id, parent.id);
    return folderResult(call.mailbox.ids, book);
  }),
).withPaths({ book: 'FolderIds', folder: 'FolderIds', name: 'FolderIds', parent: 'ToFolderId' });
