import { operation } from './operation.js';
import { parseUpdates } from './requests/contact-fields.js';
import { withFieldPaths } from './requests/field-paths.js';
import { contactIn } from './requests/ids.js';
import { changeEach, ownerOfId } from './requests/mailboxes.js';
import { parseMemberUpdates } from './requests/members.js';
import { savedItem } from './shapes/mailbox.js';

/** Changes fields of each contact or personal group. */
export const updateItem = operation('UpdateItem', (call) =>
  changeEach(
    call,
    call.request.ItemChanges.ItemChange,
    ({ ItemId }) => ownerOfId(ItemId),
    async ({ ItemId, Updates }, changing, index) => {
      const { mailbox, book } = changing;
      const id = contactIn(mailbox, ItemId, 'Change a group with SetImGroup and AddImContactToGroup.');
      const path = `ItemChanges.ItemChange[${index}].Updates`;
      const { edit, paths } = parseUpdates(
        Updates,
        path,
        await parseMemberUpdates(changing, id, Updates, path),
        call.contractVersion,
      );
      const precondition = { changeKey: ItemId.ChangeKey, resolution: call.request.ConflictResolution };
      const contact = await withFieldPaths(paths, () => book.update(id, edit, precondition));
      return { Items: savedItem(mailbox.ids, contact), ConflictResults: { Count: 0 } };
    },
  ),
).withPaths({
  item: 'ItemChanges.ItemChange[#].ItemId',
  contact: 'ItemChanges.ItemChange[#].ItemId',
  changeKey: 'ItemChanges.ItemChange[#].ItemId.ChangeKey',
  contactFields: 'ItemChanges.ItemChange[#].Updates',
});
