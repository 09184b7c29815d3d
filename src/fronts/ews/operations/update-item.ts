import { AddressBook } from '../../../domain/book/address-book.js';
import { Refusal } from '../../../domain/refusal.js';
import { operation } from './operation.js';
import { resultPerItem } from './requests/batch.js';
import { parseUpdates } from './requests/contact-fields.js';
import { withFieldPaths } from './requests/field-paths.js';
import { itemIn } from './requests/ids.js';
import { contactItemId } from './shapes/mailbox.js';

/** Changes fields of each contact. */
export const updateItem = operation('UpdateItem', ({ request, mailbox, contractVersion }) =>
  mailbox.change((list) =>
    resultPerItem(request.ItemChanges.ItemChange, async ({ ItemId, Updates }, index) => {
      const { kind, id } = itemIn(mailbox, ItemId);
      if (kind === 'group')
        throw new Refusal('invalid', 'Change a group with SetImGroup and AddImContactToGroup.', {
          code: 'ErrorInvalidOperation',
          field: 'item',
        });
      const { edit, paths } = parseUpdates(Updates, `ItemChanges.ItemChange[${index}].Updates`, contractVersion);
      const precondition = { changeKey: ItemId.ChangeKey, resolution: request.ConflictResolution };
      const contact = await withFieldPaths(paths, () => new AddressBook(list).update(id, edit, precondition));
      return { Items: { Contact: [{ ItemId: contactItemId(mailbox.ids, contact) }] }, ConflictResults: { Count: 0 } };
    }),
  ),
).withPaths({
  item: 'ItemChanges.ItemChange[#].ItemId',
  contact: 'ItemChanges.ItemChange[#].ItemId',
  changeKey: 'ItemChanges.ItemChange[#].ItemId.ChangeKey',
  contactFields: 'ItemChanges.ItemChange[#].Updates',
});
