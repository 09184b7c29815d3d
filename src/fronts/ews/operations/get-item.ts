import type { Item } from '../../../domain/book/items.js';
import { Refusal } from '../../../domain/refusal.js';
import { batchesByIds } from '../../../domain/search/batches.js';
import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfRealItemsType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { checkCount, resultPerItem } from './requests/batch.js';
import { itemIn } from './requests/ids.js';
import { itemElement } from './shapes/item.js';
import { Shape } from './shapes/shape.js';

/** Returns each contact or group. */
export const getItem = operation('GetItem', async ({ request, mailbox, culture, budget, contractVersion }) => {
  const wanted = await resultPerItem(request.ItemIds.ItemId, (id) => itemIn(mailbox, id));
  const idsOf = (kind: Item['kind']): string[] =>
    wanted.flatMap((one) => (one instanceof Refusal || one.kind !== kind ? [] : [one.id]));
  const groups = idsOf('group');
  // A lower limit than for contacts, since each group may have a thousand members.
  checkCount(groups, 'groups', 100);
  const shape = new Shape(request.ItemShape, contractVersion);
  const named = [...idsOf('contact'), ...groups];
  const results = new Map<string, { Items: ArrayOfRealItemsType }>();
  async function add(items: readonly Item[]): Promise<void> {
    for (const item of items) {
      const result = { Items: fromChoices<ArrayOfRealItemsType>([itemElement(mailbox.ids, item, shape)]) };
      results.set(item.id, result);
      for (const id of named) if (id === item.id) await budget.count(result);
    }
  }
  await mailbox.withView(culture, async (view) => {
    const contacts = batchesByIds({ byIds: (ids) => view.contacts(ids) }, [...new Set(idsOf('contact'))]);
    for await (const batch of contacts) await add(batch);
    if (groups.length > 0) await add(await view.itemsIn('imcontactlist').byIds(groups));
  });
  return wanted.map((one, index) => {
    if (one instanceof Refusal) return one;
    return results.get(one.id) ?? new Refusal('not-found', 'There is no such item.', { field: 'item', index });
  });
}).withPaths({ item: 'ItemIds.ItemId[#]' });
