import { operation } from './operation.js';
import { changeInBulk } from './requests/books.js';
import { DISPOSALS } from './requests/disposal.js';

/** Deletes each book, with all that is in it. */
export const deleteFolder = operation('DeleteFolder', (call) =>
  changeInBulk(call, call.request.FolderIds, async (book, changes) => {
    await changes.delete(book.id, DISPOSALS[call.request.DeleteType]);
    return {};
  }),
).withPaths({ book: 'FolderIds', folder: 'FolderIds' });
