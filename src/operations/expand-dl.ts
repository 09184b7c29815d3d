import type { Directory, DirectoryEntry } from '../contacts/directory.js';
import { Refusal } from '../contacts/refusal.js';
import type { Filter } from '../contacts/search/filter.js';
import { findSome } from '../contacts/search/find.js';
import { checkedText } from '../contacts/text.js';
import type { EmailAddressType, ItemIdType } from '../contract/types.generated.js';
import type { Scope } from '../service/scope.js';
import { operation } from './operation.js';
import { itemIn } from './requests/ids.js';
import { contactMailbox, entryMailbox } from './shapes/mailbox.js';

/** By its address, or else by its name or the part before the @, as in Microsoft's examples. */
async function listCalled(directory: Directory, name: string): Promise<DirectoryEntry | undefined> {
  if (name.includes('@')) return directory.entryAt(name);
  const parts: Filter[] = [
    { test: 'compare', field: 'DisplayName', relation: '=', value: name },
    {
      test: 'contains',
      field: 'EmailAddress1',
      mode: 'Prefixed',
      value: `${name}@`,
      ignoreCase: true,
      ignoreAccents: true,
    },
  ];
  const lists = (await directory.browse((shelf) => findSome([shelf], { test: 'or', parts }, 100))).filter(
    ({ kind }) => kind === 'list',
  );
  if (lists.length > 1)
    throw new Refusal('invalid', 'Several lists have that name. Give the address.', {
      code: 'ErrorNameResolutionMultipleResults',
    });
  return lists[0];
}

async function membersOfList(directory: Directory, name: string): Promise<EmailAddressType[]> {
  const list = await listCalled(directory, checkedText(name.trim(), 'The name of the list'));
  if (list?.kind !== 'list')
    throw new Refusal('not-found', 'The directory has no such distribution list.', {
      code: 'ErrorNameResolutionNoResults',
    }).about(name);
  return (await directory.membersOf(list)).map(({ address, entry }) =>
    entry ? entryMailbox(entry) : { Name: address, EmailAddress: address, RoutingType: 'SMTP', MailboxType: 'OneOff' },
  );
}

async function membersOfGroup({ mailbox, directory, culture }: Scope, itemId: ItemIdType): Promise<EmailAddressType[]> {
  const { id } = itemIn(mailbox, itemId);
  const [item] = await mailbox.browse(culture, (view) => view.shelf('imcontactlist').byIds([id]));
  if (item?.kind !== 'group') throw new Refusal('not-found', 'There is no such group.');
  const { smtpAddress, members } = item.group;
  return smtpAddress === null
    ? members.map((member) => contactMailbox(mailbox.ids, member))
    : membersOfList(directory, smtpAddress);
}

/** Returns the members of a list. As in Exchange, a list within it is one member, which can be expanded in turn. */
export const expandDl = operation('ExpandDL', async (call) => {
  const { ItemId, EmailAddress, Name } = call.request.Mailbox;
  const Mailbox = await (ItemId
    ? membersOfGroup(call, ItemId)
    : membersOfList(call.directory, EmailAddress ?? Name ?? ''));
  return { DLExpansion: { Mailbox, TotalItemsInView: Mailbox.length, IncludesLastItemInRange: true } };
});
