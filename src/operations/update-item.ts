import { AddressBook } from '../contacts/book/address-book.js';
import { Refusal } from '../contacts/refusal.js';
import { operation } from './operation.js';
import { each } from './requests/batch.js';
import { editOf } from './requests/card.js';
import { itemIn } from './requests/ids.js';
import { contactItemId } from './shapes/mailbox.js';

/** Changes fields of each contact. */
export const updateItem = operation('UpdateItem', ({ request, mailbox }) =>
  mailbox.change((list) =>
    each(request.ItemChanges.ItemChange, async ({ ItemId, Updates }) => {
      const { kind, id } = itemIn(mailbox, ItemId);
      if (kind === 'group')
        throw new Refusal('invalid', 'Change a group with SetImGroup and AddImContactToGroup.', {
          code: 'ErrorInvalidOperation',
        });
      const contact = await new AddressBook(list).update(id, editOf(Updates), {
        changeKey: ItemId.ChangeKey,
        resolution: request.ConflictResolution,
      });
      return { Items: { Contact: [{ ItemId: contactItemId(mailbox.ids, contact) }] }, ConflictResults: { Count: 0 } };
    }),
  ),
);
