import { operation } from './operation.js';
import { changeBooks } from './requests/books.js';
import { choicesAt, withFieldPaths } from './requests/field-paths.js';
import { checkBookFields, notABook } from './requests/folder-fields.js';
import { folderTarget } from './requests/folders.js';
import { folderResult } from './shapes/folder.js';

/** Adds each book. A `Folder` element with no class is taken for a book if its parent is one. */
export const createFolder = operation('CreateFolder', (call) => {
  const { request, mailbox } = call;
  return changeBooks(
    call,
    choicesAt(request.Folders, 'Folders'),
    ([{ ContactsFolder, Folder }, path], books, folders) =>
      withFieldPaths({ name: `${path}.DisplayName` }, () => {
        const parent = folders.at(folderTarget(request.ParentFolderId, 'ParentFolderId'), 'ErrorParentFolderNotFound');
        const given =
          ContactsFolder ?? (Folder?.FolderClass !== undefined || parent.kind === 'book' ? Folder : undefined);
        if (!given) throw notABook(path);
        checkBookFields(given, path);
        return folderResult(mailbox.ids, books.add(parent.id, given.DisplayName ?? ''));
      }),
  );
}).withPaths({ parent: 'ParentFolderId' });
