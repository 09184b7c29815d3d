import { AddressBook } from '../../../domain/book/address-book.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { itemIn } from './requests/ids.js';

/** Deletes each contact or group for good, since there is no folder of deleted items. */
export const deleteItem = operation('DeleteItem', ({ request, mailbox }) =>
  mailbox.change((list) =>
    resultPerItem(request.ItemIds.ItemId, async (itemId) => {
      const { kind, id } = itemIn(mailbox, itemId);
      await new AddressBook(list)[kind === 'group' ? 'deleteGroup' : 'deleteContact'](id);
      return {};
    }),
  ),
).withPaths({ item: 'ItemIds.ItemId[#]' });
