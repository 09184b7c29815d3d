import { AddressBook } from '../../../domain/book/address-book.js';
import { ContactMoves } from '../../../domain/book/moves.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { DISPOSALS } from './requests/disposal.js';
import { itemIn } from './requests/ids.js';

/** Deletes each contact, or moves it to the trash. A group of the IM list is always deleted. */
export const deleteItem = operation('DeleteItem', ({ request, mailbox }) =>
  mailbox.change(async (list) => {
    const [book, moves] = [new AddressBook(list), await ContactMoves.of(list)];
    const results = await resultPerItem(request.ItemIds.ItemId, async (itemId) => {
      const { kind, id } = itemIn(mailbox, itemId);
      if (kind === 'group') await book.deleteGroup(id);
      else await moves.dispose(await book.contact(id), DISPOSALS[request.DeleteType]);
      return {};
    });
    await moves.trimTrash(results.length);
    return results;
  }),
).withPaths({ item: 'ItemIds.ItemId[#]' });
