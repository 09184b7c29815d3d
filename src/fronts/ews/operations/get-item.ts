import type { Item } from '../../../domain/book/items.js';
import type { MailboxView } from '../../../domain/mailbox.js';
import { Refusal } from '../../../domain/refusal.js';
import { batchesByIds } from '../../../domain/search/batches.js';
import { fromChoices } from '../../../formats/contract/order.js';
import type { ArrayOfRealItemsType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { checkCount, resultPerItem } from './requests/batch.js';
import { itemIn } from './requests/ids.js';
import { ownerOfId, resultsByMailbox } from './requests/mailboxes.js';
import { itemElement } from './shapes/item.js';
import { MimeContents } from './shapes/mime-content.js';
import { Shape } from './shapes/shape.js';

/** Returns each contact or group. */
export const getItem = operation('GetItem', (call) => {
  const { request, culture, budget, contractVersion } = call;
  const shape = new Shape(request.ItemShape, contractVersion);
  const mimeContents = new MimeContents(request.ItemShape, contractVersion);
  return resultsByMailbox(call, request.ItemIds.ItemId, ownerOfId, async (mailbox, itemIds, indexes) => {
    const wanted = await resultPerItem(itemIds, (id) => itemIn(mailbox, id), indexes);
    const idsOf = (kind: Item['kind']): string[] =>
      wanted.flatMap((one) => (one instanceof Refusal || one.kind !== kind ? [] : [one.id]));
    const groups = idsOf('group');
    // A lower limit than for contacts, since each group may have a thousand members.
    checkCount(groups, 'groups', 100);
    const named = [...idsOf('contact'), ...groups];
    const results = new Map<string, { Items: ArrayOfRealItemsType }>();
    async function add(view: MailboxView, items: readonly Item[]): Promise<void> {
      for (const item of items) {
        const element = await itemElement(mailbox.ids, view, item, shape);
        await mimeContents.addTo(element, item, view);
        const result = { Items: fromChoices<ArrayOfRealItemsType>([element]) };
        results.set(item.id, result);
        for (const id of named) if (id === item.id) await budget.count(result);
      }
    }
    await mailbox.withView(culture, async (view) => {
      const contacts = batchesByIds({ byIds: (ids) => view.contacts(ids) }, [...new Set(idsOf('contact'))]);
      for await (const batch of contacts) await add(view, batch);
      if (groups.length > 0) await add(view, await view.itemsIn('imcontactlist').byIds(groups));
    });
    return wanted.map((one, position) => {
      if (one instanceof Refusal) return one;
      return (
        results.get(one.id) ??
        new Refusal('not-found', 'There is no such item.', { field: 'item', index: indexes[position] })
      );
    });
  });
}).withPaths({ item: 'ItemIds.ItemId[#]' });
