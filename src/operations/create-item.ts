import { AddressBook } from '../contacts/book/address-book.js';
import { Refusal } from '../contacts/refusal.js';
import { choicesOf } from '../contract/order.js';
import { operation } from './operation.js';
import { each } from './requests/batch.js';
import { cardIn } from './requests/card.js';
import { folderIn } from './requests/ids.js';
import { contactItemId } from './shapes/mailbox.js';

/** Adds each contact to the address book. */
export const createItem = operation('CreateItem', ({ request, mailbox }) =>
  mailbox.change((list) =>
    each(choicesOf(request.Items), async (item) => {
      const folder = request.SavedItemFolderId ? folderIn(mailbox, request.SavedItemFolderId) : 'contacts';
      if (!item.Contact) {
        const hint = item.DistributionList ? 'Add a group with AddImGroup.' : 'This store holds only contacts.';
        throw new Refusal('invalid', `${Object.keys(item).join()} cannot be created. ${hint}`, {
          code: 'ErrorInvalidOperation',
        });
      }
      if (folder === 'quickcontacts')
        throw new Refusal('invalid', 'Add a quick contact with AddNewImContactToGroup.', {
          code: 'ErrorInvalidOperation',
        });
      if (folder !== 'contacts')
        throw new Refusal('invalid', `${folder} takes no contacts.`, {
          code: 'ErrorCannotCreateContactInNonContactFolder',
        });
      const contact = await new AddressBook(list).create(cardIn(item.Contact));
      return { Items: { Contact: [{ ItemId: contactItemId(mailbox.ids, contact) }] } };
    }),
  ),
);
