import { allOf, type Filter, type Relation } from '../../../domain/search/filter.js';
import { find, readPage } from '../../../domain/search/find.js';
import { itemSourcesOf } from '../../../domain/search/people.js';
import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfRealItemsType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { checkCount } from './requests/batch.js';
import { folderTargets } from './requests/folders.js';
import { ownerOfFolder, readEach } from './requests/mailboxes.js';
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
  const { request, culture, budget, contractVersion } = call;
  const targets = folderTargets(request.ParentFolderIds, 'ParentFolderIds');
  checkCount(targets, 'folders', 10);
  const { ContactsView: names } = request;
  const shape = new Shape(request.ItemShape, contractVersion);
  let laterPages = targets.length;
  return readEach(call, targets, ownerOfFolder, async (target, { mailbox, view, folders }) => {
    laterPages--;
    const sources = await itemSourcesOf(view, folders.at(target));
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
    const fits = budget.startPage(laterPages);
    const page = await readPage(found, paging.fromEnd, async (item) => {
      const element = await itemElement(mailbox.ids, view, item, shape);
      return (await fits(element)) ? element : undefined;
    });
    const Items = fromChoices<ArrayOfRealItemsType>(page.entries);
    return { RootFolder: { Items, ...paging.attributes(page) } };
  });
});
