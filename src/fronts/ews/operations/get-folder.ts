import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfFoldersType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { DIRECTORY, folderIdIn, folderTargets } from './requests/folders.js';
import { ownerOfFolder, readEach } from './requests/mailboxes.js';
import { directoryElement, folderElement } from './shapes/folder.js';
import { Shape } from './shapes/shape.js';

/** Returns each folder. */
export const getFolder = operation('GetFolder', (call) => {
  const shape = new Shape(call.request.FolderShape);
  return readEach(
    call,
    folderTargets(call.request.FolderIds, 'FolderIds'),
    ownerOfFolder,
    async (target, { mailbox, view, folders }) => {
      const element =
        folderIdIn(mailbox, target) === DIRECTORY
          ? directoryElement(mailbox.ids, shape)
          : await folderElement(folders, view, folders.at(target), shape);
      return call.budget.count({ Folders: fromChoices<ArrayOfFoldersType>([element]) });
    },
  );
});
