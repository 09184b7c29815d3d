import { operation } from './operation.js';
import { DISPOSALS } from './requests/disposal.js';
import { itemIn } from './requests/ids.js';
import { changeEach, ownerOfId } from './requests/mailboxes.js';

/** Deletes each item, or moves it to the trash. A group of the IM list is always deleted. */
export const deleteItem = operation('DeleteItem', (call) =>
  changeEach(call, call.request.ItemIds.ItemId, ownerOfId, async (itemId, { mailbox, book, moves }) => {
    const { kind, id } = itemIn(mailbox, itemId);
    if (kind === 'group') await book.deleteGroup(id);
    else await moves.dispose(await book.contact(id, 'write'), DISPOSALS[call.request.DeleteType]);
    return {};
  }),
).withPaths({ item: 'ItemIds.ItemId[#]' });
