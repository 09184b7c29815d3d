import type { ContactFields } from '../book/contact-fields.js';
import { exceedsSubscribedFlag } from '../list/xmpp-subscription.js';
import { acceptedFields } from './accepted-fields.js';
import { imKeyOf } from './contact-keys.js';
import type { PortableBookContact, PortableContact, PortableList, Skipped } from './portable-list.js';

const reason = 'Only the IM list has a place for it.';

function listOnly(contact: PortableContact): string[] {
  const { tagged, subscribed, xmppSubscription, externalUri, extension, phone, address } = contact;
  return [
    tagged && 'the tag',
    subscribed === false && '"subscribed"',
    exceedsSubscribedFlag(xmppSubscription) && 'the XMPP subscription',
    externalUri && 'the external URI',
    extension && 'the extension',
    phone && phone.sipAddress !== address && 'the SIP address',
  ].filter((what) => typeof what === 'string' && what !== '') as string[];
}

/** Converts the contacts of an IM list to address-book contacts, with their groups as categories. */
export function bookOnly(list: PortableList): PortableList {
  const skipped: Skipped[] = [...list.skipped];
  const people = new Map<string, PortableContact>();
  for (const contact of list.contacts) {
    const { address, line } = contact;
    const key = imKeyOf(address);
    if (key === undefined) {
      skipped.push({ line, what: `"${address.slice(0, 256)}"`, reason: 'It is not an address.' });
      continue;
    }
    for (const what of listOnly(contact)) skipped.push({ line, what: `${what} of ${address}`, reason });
    // Some formats have a contact once for each of its groups.
    const first = people.get(key);
    people.set(
      key,
      first ? { ...first, name: first.name ?? contact.name, groups: [...first.groups, ...contact.groups] } : contact,
    );
  }
  const used = new Set(list.contacts.flatMap(({ groups }) => groups));
  for (const group of list.groups) {
    const { line, name, builtIn, externalUri } = group;
    if (builtIn) continue;
    if (!used.has(group)) skipped.push({ line, what: `the group ${name}`, reason });
    else if (externalUri) skipped.push({ line, what: `the external URI of the group ${name}`, reason });
  }
  const cards = [...people.values()].map(({ address, name, phone, groups, line }): PortableBookContact => {
    const contactFields: ContactFields = {
      ...(phone ? { OtherTelephone: phone.number } : { ImAddress1: address.trim() }),
      Categories: [...new Set(groups.flatMap((group) => (group.builtIn === 'otherContacts' ? [] : [group.name])))],
    };
    return {
      name,
      line,
      contactFields: acceptedFields(contactFields, (field, why) =>
        skipped.push({ line, what: `${field} of ${address}`, reason: why }),
      ),
    };
  });
  return {
    owner: list.owner,
    line: list.line,
    groups: [],
    contacts: [],
    cards: [...(list.cards ?? []), ...cards],
    photos: list.photos,
    containers: list.containers,
    skipped,
  };
}
