import { Books } from '../../../domain/book/books.js';
import { Sharing } from '../../../domain/sharing/sharing.js';
import { operation } from './operation.js';
import { choicesAt, withFieldPaths } from './requests/field-paths.js';
import { notABook, parseBook } from './requests/folder-fields.js';
import { folderTarget } from './requests/folders.js';
import { changeEach, ownerOfFolder } from './requests/mailboxes.js';
import { parsePermissions } from './requests/permissions.js';
import { folderResult } from './shapes/folder.js';

/** Adds each book. A `Folder` element with no class is taken for a book if its parent is one. */
export const createFolder = operation('CreateFolder', (call) => {
  const target = folderTarget(call.request.ParentFolderId, 'ParentFolderId');
  return changeEach(
    call,
    choicesAt(call.request.Folders, 'Folders'),
    () => ownerOfFolder(target),
    ([{ ContactsFolder, Folder }, path], { mailbox, list, folders }) =>
      withFieldPaths({ name: `${path}.DisplayName`, contactFields: path }, async () => {
        const parent = folders.at(target, 'ErrorParentFolderNotFound');
        const [books, sharing] = [await Books.of(list), new Sharing(list)];
        const given =
          ContactsFolder ?? (Folder?.FolderClass !== undefined || parent.kind === 'book' ? Folder : undefined);
        if (!given) throw notABook(path);
        const { fields, permissions } = parseBook(given, path);
        const { DisplayName = '', ...properties } = fields;
        const grants = permissions && (await parsePermissions(sharing, permissions.set, permissions.path));
        const book = books.add(parent.id, DisplayName, properties);
        if (grants) await sharing.setPermissions(book.id, grants);
        return folderResult(mailbox.ids, book);
      }),
  );
}).withPaths({ parent: 'ParentFolderId', book: 'ParentFolderId' });
