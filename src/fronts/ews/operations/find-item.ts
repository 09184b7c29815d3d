import { allOf, type Filter, type Relation } from '../../../domain/search/filter.js';
import { find, readPage } from '../../../domain/search/find.js';
import { itemSourcesOf } from '../../../domain/search/people.js';
import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfRealItemsType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { checkCount, resultPerItem } from './requests/batch.js';
import { folderTargets, RequestFolders } from './requests/folders.js';
import { pagingOf } from './requests/paging.js';
import { ITEM_FIELD_URIS } from './requests/property-paths.js';
import { filterOf, orderOf, queryStringFilter } from './requests/query.js';
import { refuseUnsupported } from './requests/unsupported.js';
import { itemElement } from './shapes/item.js';
import { Shape } from './shapes/shape.js';

const nameBound = (relation: Relation, value?: string): Filter | undefined =>
  value === undefined ? undefined : { test: 'compare', field: 'DisplayName', relation, value };

/** Returns a page of each folder. */
export const findItem = operation('FindItem', (call) => {
  const { request, mailbox, culture, budget, contractVersion } = call;
  const folders = folderTargets(request.ParentFolderIds, 'ParentFolderIds');
  checkCount(folders, 'folders', 10);
  const { ContactsView: names } = request;
  const shape = new Shape(request.ItemShape, contractVersion);
  return mailbox.withView(culture, (view) =>
    resultPerItem(folders, async (id, index) => {
      const sources = await itemSourcesOf(view, new RequestFolders(call, await view.folders()).at(id));
      refuseUnsupported(request, 'CalendarView', 'SeekToConditionPageItemView', 'GroupBy', 'DistinguishedGroupBy');
      const paging = pagingOf(request);
      const filter = allOf([
        filterOf(request.Restriction, ITEM_FIELD_URIS, contractVersion),
        queryStringFilter(request.QueryString, contractVersion),
        nameBound('>=', names?.InitialName),
        nameBound('<=', names?.FinalName),
      ]);
      const query = {
        filter,
        order: orderOf(request.SortOrder, ITEM_FIELD_URIS, contractVersion),
        window: paging.window,
      };
      const found = await find(request.Traversal === 'Shallow' ? sources : [], query, culture);
      const fits = budget.startPage(folders.length - 1 - index);
      const page = await readPage(found, paging.fromEnd, async (item) => {
        const element = itemElement(mailbox.ids, item, shape);
        return (await fits(element)) ? element : undefined;
      });
      const Items = fromChoices<ArrayOfRealItemsType>(page.entries);
      return { RootFolder: { Items, ...paging.attributes(page) } };
    }),
  );
});
