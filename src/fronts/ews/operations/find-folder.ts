import type { ContactFieldName } from '../../../domain/book/contact-fields.js';
import type { FolderTree } from '../../../domain/book/folder-tree.js';
import type { Folder, FolderId } from '../../../domain/book/folders.js';
import { matcher } from '../../../domain/search/filter.js';
import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfFoldersType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { folderTargets } from './requests/folders.js';
import { ownerOfFolder, readEach } from './requests/mailboxes.js';
import { pagingOf } from './requests/paging.js';
import { filterOf } from './requests/query.js';
import { FOLDER_CLASSES, folderElement } from './shapes/folder.js';
import { Shape } from './shapes/shape.js';

const FOLDER_FIELD_URIS = new Map<string, ContactFieldName[]>([
  ['folder:DisplayName', ['DisplayName']],
  ['folder:FolderClass', ['ItemClass']],
]);
const TRAVERSALS = {
  Shallow: (tree: FolderTree, id: FolderId) => tree.childrenOf(id),
  Deep: (tree: FolderTree, id: FolderId) => tree.descendantsOf(id),
  SoftDeleted: (): Folder[] => [],
};

/** Lists the folders in each folder. */
export const findFolder = operation('FindFolder', (call) => {
  const { request, budget } = call;
  const shape = new Shape(request.FolderShape);
  return readEach(
    call,
    folderTargets(request.ParentFolderIds, 'ParentFolderIds'),
    ownerOfFolder,
    async (parent, { view, folders }) => {
      const candidates = TRAVERSALS[request.Traversal](folders.tree, folders.at(parent).id);
      const paging = pagingOf(request);
      const filter = filterOf(request.Restriction, FOLDER_FIELD_URIS);
      const matches = filter ? matcher(filter) : (): boolean => true;
      const found = candidates.filter(({ name, kind }) =>
        matches({ DisplayName: name, ItemClass: FOLDER_CLASSES[kind] }),
      );
      const { offset, limit } = paging.window(found.length);
      const entries = [];
      for (const folder of found.slice(offset, offset + limit))
        entries.push(await budget.count(await folderElement(folders, view, folder, shape)));
      return {
        RootFolder: {
          Folders: fromChoices<ArrayOfFoldersType>(entries),
          ...paging.attributes({ entries, offset, total: found.length }),
        },
      };
    },
  );
});
