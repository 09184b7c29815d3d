import { Books } from '../../../domain/book/books.js';
import { Sharing } from '../../../domain/sharing/sharing.js';
import { operation } from './operation.js';
import { parseBookUpdates } from './requests/folder-fields.js';
import { folderTarget } from './requests/folders.js';
import { changeEach, ownerOfFolder } from './requests/mailboxes.js';
import { parsePermissions } from './requests/permissions.js';
import { folderResult } from './shapes/folder.js';

/** Changes the name, the properties or the permissions of each book. */
export const updateFolder = operation('UpdateFolder', (call) =>
  changeEach(
    call,
    call.request.FolderChanges.FolderChange,
    ownerOfFolder,
    async ({ Updates, ...target }, { mailbox, list, folders }, index) => {
      const path = `FolderChanges.FolderChange[${index}]`;
      const book = folders.at(folderTarget(target, path));
      const [books, sharing] = [await Books.of(list), new Sharing(list)];
      const { fields, permissions } = parseBookUpdates(Updates, `${path}.Updates`, book.properties);
      const { DisplayName: name, ...properties } = fields;
      const grants = permissions && (await parsePermissions(sharing, permissions.set, permissions.path));
      if (grants) await sharing.checkShareable(book.id, grants);
      books.update(book.id, { name, properties });
      if (grants) await sharing.setPermissions(book.id, grants);
      return folderResult(mailbox.ids, book);
    },
  ),
).withPaths({
  book: 'FolderChanges.FolderChange[#]',
  name: 'FolderChanges.FolderChange[#].Updates',
  contactFields: 'FolderChanges.FolderChange[#].Updates',
});
