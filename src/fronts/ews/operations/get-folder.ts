import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfFoldersType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { DIRECTORY, folderIn, folderNameIn, folderTargets } from './requests/ids.js';
import { directoryElement, folderElement } from './shapes/folder.js';
import { Shape } from './shapes/shape.js';

/** Returns each folder, or ErrorFolderNotFound for one of mail or calendars. */
export const getFolder = operation('GetFolder', ({ request, mailbox, culture }) => {
  const shape = new Shape(request.FolderShape);
  return mailbox.withView(culture, (view) =>
    resultPerItem(folderTargets(request.FolderIds, 'FolderIds'), async (id) => {
      const folder =
        folderNameIn(mailbox, id) === DIRECTORY
          ? directoryElement(mailbox.ids, shape)
          : await folderElement(mailbox.ids, view, folderIn(mailbox, id), shape);
      return { Folders: fromChoices<ArrayOfFoldersType>([folder]) };
    }),
  );
});
