import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfFoldersType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { DIRECTORY, folderIdIn, folderTargets, RequestFolders } from './requests/folders.js';
import { directoryElement, folderElement } from './shapes/folder.js';
import { Shape } from './shapes/shape.js';

/** Returns each folder. */
export const getFolder = operation('GetFolder', (call) => {
  const { request, mailbox, culture } = call;
  const shape = new Shape(request.FolderShape);
  return mailbox.withView(culture, async (view) => {
    const folders = new RequestFolders(call, await view.folders());
    return resultPerItem(folderTargets(request.FolderIds, 'FolderIds'), async (target) => {
      const element =
        folderIdIn(mailbox, target) === DIRECTORY
          ? directoryElement(mailbox.ids, shape)
          : await folderElement(folders, view, folders.at(target), shape);
      return { Folders: fromChoices<ArrayOfFoldersType>([element]) };
    });
  });
});
