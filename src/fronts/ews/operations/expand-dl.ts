import { membersOfGroup, membersOfList } from '../../../domain/search/list-expansion.js';
import { operation } from './operation.js';
import { itemIn } from './requests/ids.js';
import { memberMailbox } from './shapes/mailbox.js';

/** Returns the members of a list. As in Exchange, a list within it is one member, which can be expanded in turn. */
export const expandDl = operation('ExpandDL', async (call) => {
  const { ItemId, EmailAddress, Name } = call.request.Mailbox;
  const members = await (ItemId
    ? membersOfGroup(call, itemIn(call.mailbox, ItemId).id)
    : membersOfList(call.directory, EmailAddress ?? Name ?? ''));
  for (const member of members)
    call.budget.countRead('contact' in member ? member.contact.contactFields : member.entry?.contactFields);
  const Mailbox = [];
  for (const member of members) Mailbox.push(await call.budget.count(memberMailbox(call.mailbox.ids, member)));
  return { DLExpansion: { Mailbox, TotalItemsInView: Mailbox.length, IncludesLastItemInRange: true } };
}).withPaths(({ Mailbox }) => {
  const given = (['ItemId', 'EmailAddress', 'Name'] as const).find((name) => Mailbox[name] !== undefined);
  return { item: 'Mailbox.ItemId', name: given ? `Mailbox.${given}` : 'Mailbox' };
});
