import { emailsOf } from '../../../../domain/book/contact-fields.js';
import { isPersonalGroup } from '../../../../domain/book/group-members.js';
import { contactFieldsOf } from '../../../../domain/book/items.js';
import type { VisibleMember } from '../../../../domain/book/member-items.js';
import type { DirectoryEntry } from '../../../../domain/directory.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { StoredContact } from '../../../../domain/list/model.js';
import type { ListMember } from '../../../../domain/search/list-expansion.js';
import type {
  ArrayOfRealItemsType,
  EmailAddressType,
  ItemIdType,
} from '../../../../formats/contract/types.generated.js';

export function contactItemId(ids: MailboxIds, { id, stamp }: StoredContact): ItemIdType {
  return { Id: ids.encode('contact', id), ChangeKey: stamp };
}

/** The result of an operation that has made or changed an item. */
export function savedItem(ids: MailboxIds, contact: StoredContact): ArrayOfRealItemsType {
  return {
    [isPersonalGroup(contact.contactFields) ? 'DistributionList' : 'Contact']: [
      { ItemId: contactItemId(ids, contact) },
    ],
  };
}

export function entryMailbox({ kind, address, contactFields }: DirectoryEntry): EmailAddressType {
  return {
    Name: contactFields.DisplayName,
    EmailAddress: address,
    RoutingType: 'SMTP',
    MailboxType: kind === 'user' ? 'Mailbox' : 'PublicDL',
  };
}

function personalMailbox(ids: MailboxIds, { member, contact }: VisibleMember): EmailAddressType {
  const { address, name = address, routingType = 'SMTP', mailboxType = 'OneOff' } = member;
  const given = { EmailAddress: address, RoutingType: routingType };
  if (!contact) return { Name: name, ...given, MailboxType: mailboxType };
  return { ...contactMailbox(ids, contact), ...(address !== undefined && given) };
}

export function memberMailbox(ids: MailboxIds, member: ListMember): EmailAddressType {
  if ('member' in member) return personalMailbox(ids, member);
  const { address, entry } = member;
  return entry
    ? entryMailbox(entry)
    : { Name: address, EmailAddress: address, RoutingType: 'SMTP', MailboxType: 'OneOff' };
}

/** A contact with no e-mail address shows its IM address, with the scheme as the routing type. */
export function contactMailbox(ids: MailboxIds, contact: StoredContact): EmailAddressType {
  const contactFields = contactFieldsOf(contact);
  if (isPersonalGroup(contactFields))
    return {
      Name: contactFields.DisplayName,
      RoutingType: 'MAPIPDL',
      MailboxType: 'PrivateDL',
      ItemId: contactItemId(ids, contact),
    };
  const [email] = emailsOf(contactFields).filter(Boolean);
  const address = email ?? contact.address ?? contactFields.ImAddress1;
  const scheme = email === undefined ? (/^\w+(?=:)/.exec(address ?? '')?.[0] ?? 'sip') : 'smtp';
  return {
    Name: contactFields.DisplayName ?? contact.phone?.number,
    EmailAddress: address,
    RoutingType: address && scheme.toUpperCase(),
    MailboxType: 'Contact',
    ItemId: contactItemId(ids, contact),
  };
}
