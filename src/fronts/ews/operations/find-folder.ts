import type { ContactFieldName } from '../../../domain/book/contact-fields.js';
import { childrenOf, descendantsOf, type FolderName, FOLDERS } from '../../../domain/book/folders.js';
import { matcher } from '../../../domain/search/filter.js';
import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfFoldersType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { folderIn, folderTargets } from './requests/ids.js';
import { pagingOf } from './requests/paging.js';
import { filterOf } from './requests/query.js';
import { folderElement } from './shapes/folder.js';
import { Shape } from './shapes/shape.js';

const FOLDER_FIELD_URIS = new Map<string, ContactFieldName[]>([
  ['folder:DisplayName', ['DisplayName']],
  ['folder:FolderClass', ['ItemClass']],
]);
const TRAVERSALS = { Shallow: childrenOf, Deep: descendantsOf, SoftDeleted: (): FolderName[] => [] };

/** Lists the folders in each folder. */
export const findFolder = operation('FindFolder', ({ request, mailbox, culture }) => {
  const shape = new Shape(request.FolderShape);
  return mailbox.withView(culture, (view) =>
    resultPerItem(folderTargets(request.ParentFolderIds, 'ParentFolderIds'), async (parent) => {
      const candidates = TRAVERSALS[request.Traversal](folderIn(mailbox, parent));
      const paging = pagingOf(request);
      const filter = filterOf(request.Restriction, FOLDER_FIELD_URIS);
      const found = candidates.filter(
        (name) =>
          !filter || matcher(filter)({ DisplayName: FOLDERS[name].displayName, ItemClass: FOLDERS[name].folderClass }),
      );
      const { offset, limit } = paging.window(found.length);
      const entries = [];
      for (const name of found.slice(offset, offset + limit))
        entries.push(await folderElement(mailbox.ids, view, name, shape));
      return {
        RootFolder: {
          Folders: fromChoices<ArrayOfFoldersType>(entries),
          ...paging.attributes({ entries, offset, total: found.length }),
        },
      };
    }),
  );
});
