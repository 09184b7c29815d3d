import {
  type ListMember,
  mapGroupMembers,
  mapListMembers,
  mapPersonalGroupMembers,
} from '../../../domain/search/list-expansion.js';
import type { EmailAddressType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { itemIn } from './requests/ids.js';
import { mailboxOf, ownerOfId } from './requests/mailboxes.js';
import { memberMailbox } from './shapes/mailbox.js';

/** Returns the members of a list. As in Exchange, a list within it is one member, which can be expanded in turn. */
export const expandDl = operation('ExpandDL', async (call) => {
  const { ItemId, EmailAddress, Name } = call.request.Mailbox;
  const mailbox = await mailboxOf(call, ItemId && ownerOfId(ItemId));
  const convert = (member: ListMember): Promise<EmailAddressType> =>
    call.budget.count(memberMailbox(mailbox.ids, member));
  const item = ItemId && itemIn(mailbox, ItemId);
  const Mailbox = await (item
    ? (item.kind === 'group' ? mapGroupMembers : mapPersonalGroupMembers)({ ...call, mailbox }, item.id, convert)
    : mapListMembers(call.directory, EmailAddress ?? Name ?? '', convert));
  return { DLExpansion: { Mailbox, TotalItemsInView: Mailbox.length, IncludesLastItemInRange: true } };
}).withPaths(({ Mailbox }) => {
  const given = (['ItemId', 'EmailAddress', 'Name'] as const).find((name) => Mailbox[name] !== undefined);
  return { item: 'Mailbox.ItemId', name: given ? `Mailbox.${given}` : 'Mailbox' };
});
