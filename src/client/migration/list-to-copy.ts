import { fieldNamesOf } from '../../domain/book/contact-fields.js';
import { personKey } from '../../domain/privacy/containers/member.js';
import { acceptedFields } from '../../domain/transfer/accepted-fields.js';
import { imKeyOf, labelOf, listKeyOf } from '../../domain/transfer/contact-keys.js';
import type {
  PortableBookContact,
  PortableContact,
  PortableContainer,
  PortableList,
  Skipped,
} from '../../domain/transfer/portable-list.js';
import { portableContact } from './portable-contact.js';
import { pathsOf, type SourceValue } from './source-values.js';
import type { SourceList } from './source.js';

/** What to merge into this store, with a note of each value that has no place here. */
export function listToCopy({ groups, contacts: remote, feed, containerByUser }: SourceList): PortableList {
  const skipped: Skipped[] = [...(feed?.list.skipped ?? [])];
  const skip = (values: readonly SourceValue[], owner: string, reason: string): void => {
    if (values.length > 0) skipped.push({ what: `${pathsOf(values)} of ${owner}`, reason });
  };
  const skipUnknown = (values: readonly SourceValue[], owner: string): void =>
    skip(
      values.filter(({ field }) => field === undefined),
      owner,
      'This store has no field for it.',
    );

  const listed: PortableContact[] = [];
  const cards: PortableBookContact[] = [];
  for (const contact of remote) {
    const portable = portableContact(contact);
    const { name, address, phone, inBook } = portable;
    const label = address || labelOf(name, portable.contactFields);
    skipUnknown(contact.values, label);
    if (contact.id === contact.persona.attributions[0]?.id)
      skip(contact.persona.unattributed, `the persona of ${label}`, 'The source does not say whose it is.');
    const contactFields = acceptedFields(portable.contactFields, (field, reason) =>
      skipped.push({ what: `${field} of ${label}`, reason }),
    );
    if (!contact.isListed) cards.push({ name, contactFields });
    else if (address === '') skipped.push({ what: label, reason: 'It has no address.' });
    else {
      const hasOtherFields = fieldNamesOf(contactFields).some(
        (field) => field !== (phone ? 'OtherTelephone' : 'ImAddress1'),
      );
      const isNeeded =
        (hasOtherFields || inBook === true) && (phone !== undefined || listKeyOf(contactFields) === imKeyOf(address));
      listed.push({ ...portable, contactFields: isNeeded ? contactFields : undefined });
    }
  }
  for (const { name, values } of groups) skipUnknown(values, `the group ${name}`);
  if (!feed) return { groups, contacts: listed, cards, skipped };

  const byKey = new Map(listed.map((contact) => [imKeyOf(contact.address), contact]));
  const contacts = feed.list.contacts.map((contact) => {
    const { contactFields, inBook, xmppSubscription } = byKey.get(imKeyOf(contact.address)) ?? {};
    return { ...contact, contactFields, inBook, xmppSubscription };
  });
  return { ...feed.list, contacts, skipped, containers: containersOf(contacts, containerByUser) };
}

/** A contact's privacy level is copied too, since removing the contact from the source removes its level. */
function containersOf(
  contacts: readonly PortableContact[],
  containerByUser: SourceList['containerByUser'],
): PortableContainer[] {
  const listed = new Set(contacts.map(({ address }) => memberValueOf(address)));
  const members = [...containerByUser].filter(([value]) => listed.has(value));
  return [...new Set(members.map(([, id]) => id))].map((id) => ({
    id,
    members: members.flatMap(([value, container]) => (container === id ? { type: 'user' as const, value } : [])),
  }));
}

/** How a container names the person at an address. */
export function memberValueOf(address: string): string {
  return personKey(imKeyOf(address) ?? address);
}
