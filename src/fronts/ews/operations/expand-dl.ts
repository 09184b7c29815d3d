import { type ListMember, mapGroupMembers, mapListMembers } from '../../../domain/search/list-expansion.js';
import type { EmailAddressType } from '../../../formats/contract/types.generated.js';
import { operation } from './operation.js';
import { itemIn } from './requests/ids.js';
import { memberMailbox } from './shapes/mailbox.js';

/** Returns the members of a list. As in Exchange, a list within it is one member, which can be expanded in turn. */
export const expandDl = operation('ExpandDL', async (call) => {
  const { ItemId, EmailAddress, Name } = call.request.Mailbox;
  const convert = (member: ListMember): Promise<EmailAddressType> =>
    call.budget.count(memberMailbox(call.mailbox.ids, member));
  const Mailbox = await (ItemId
    ? mapGroupMembers(call, itemIn(call.mailbox, ItemId).id, convert)
    : mapListMembers(call.directory, EmailAddress ?? Name ?? '', convert));
  return { DLExpansion: { Mailbox, TotalItemsInView: Mailbox.length, IncludesLastItemInRange: true } };
}).withPaths(({ Mailbox }) => {
  const given = (['ItemId', 'EmailAddress', 'Name'] as const).find((name) => Mailbox[name] !== undefined);
  return { item: 'Mailbox.ItemId', name: given ? `Mailbox.${given}` : 'Mailbox' };
});
