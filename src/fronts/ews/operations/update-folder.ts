import { operation } from './operation.js';
import { changeBooks } from './requests/books.js';
import { newNameIn } from './requests/folder-fields.js';
import { folderTarget } from './requests/folders.js';
import { folderResult } from './shapes/folder.js';

/** Renames each book. */
export const updateFolder = operation('UpdateFolder', (call) =>
  changeBooks(call, call.request.FolderChanges.FolderChange, ({ Updates, ...target }, books, folders, index) => {
    const path = `FolderChanges.FolderChange[${index}]`;
    const { id, name } = folders.at(folderTarget(target, path));
    return folderResult(call.mailbox.ids, books.rename(id, newNameIn(Updates, `${path}.Updates`) ?? name));
  }),
).withPaths({ book: 'FolderChanges.FolderChange[#]', name: 'FolderChanges.FolderChange[#].Updates' });
