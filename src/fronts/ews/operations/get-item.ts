import type { Item } from '../../../domain/book/items.js';
import { Refusal } from '../../../domain/refusal.js';
import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfRealItemsType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { checkCount, resultPerItem } from './requests/batch.js';
import { itemIn } from './requests/ids.js';
import { itemElement } from './shapes/item.js';
import { Shape } from './shapes/shape.js';

/** Returns each contact or group. */
export const getItem = operation('GetItem', async ({ request, mailbox, culture }) => {
  const wanted = await resultPerItem(request.ItemIds.ItemId, (id) => itemIn(mailbox, id));
  const idsOf = (kind: Item['kind']): string[] =>
    wanted.flatMap((one) => (one instanceof Refusal || one.kind !== kind ? [] : [one.id]));
  const groups = idsOf('group');
  // A lower limit than for contacts, since each group may have a thousand members.
  checkCount(groups, 'groups', 100);
  const found = await mailbox.withView(culture, async (view) => [
    ...(await view.contacts(idsOf('contact'))),
    ...(groups.length > 0 ? await view.itemsIn('imcontactlist').byIds(groups) : []),
  ]);
  const items = new Map(found.map((item) => [item.id, item]));
  const shape = new Shape(request.ItemShape);
  return wanted.map((one, index) => {
    if (one instanceof Refusal) return one;
    const item = items.get(one.id);
    return item
      ? { Items: fromChoices<ArrayOfRealItemsType>([itemElement(mailbox.ids, item, shape)]) }
      : new Refusal('not-found', 'There is no such item.', { field: 'item', index });
  });
}).withPaths({ item: 'ItemIds.ItemId[#]' });
