import { choicesOf, fromChoices } from '../contract/order.js';
import type { ArrayOfFoldersType } from '../contract/types.generated.js';
import { each, operation } from './operation.js';
import { folderIn } from './requests/ids.js';
import { folderElement } from './shapes/folder.js';
import { Shape } from './shapes/shape.js';

/** Returns each folder, or ErrorFolderNotFound for one of mail or calendars. */
export const getFolder = operation('GetFolder', ({ request, mailbox, culture }) => {
  const shape = new Shape(request.FolderShape);
  return mailbox.browse(culture, (view) =>
    each(choicesOf(request.FolderIds), async (id) => ({
      Folders: fromChoices<ArrayOfFoldersType>([await folderElement(mailbox.ids, view, folderIn(mailbox, id), shape)]),
    })),
  );
});
