import type { Contact } from '../../domain/list/model.js';
import { exceedsSubscribedFlag } from '../../domain/list/xmpp-subscription.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { numberKey } from '../../domain/transfer/contact-keys.js';
import { INITIAL_CONTAINERS } from '../../domain/transfer/container-plan.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { roamingDocument } from '../roaming/document.js';
import { contactList } from '../roaming/from-list.js';
import { blocksLeftOut, levelsLeftOut } from './containers-left-out.js';
import { csvColumnsFor, writeCsv } from './csv-write.js';
import { type ExportContents, exportedContacts } from './flat-export.js';
import { LeftOut } from './left-out.js';
import { writeVcards } from './vcard-export.js';
import { writeXep0227 } from './xep0227-write.js';

export type ExportFormat = 'roaming' | 'vcard' | 'csv' | 'xep0227';

const NO_PLACE = 'This format has no place for it.';

export const holdsAddressBook = (format: ExportFormat): boolean => format === 'vcard' || format === 'csv';

async function addressBookLeftOut({ contacts, unlisted = [] }: ExportContents): Promise<Skipped[]> {
  const slicer = new TimeSlicer();
  const lost = new LeftOut();
  for (const contact of contacts) if (contact.contactFields) lost.add('the address-book fields', contact);
  for (const contact of unlisted) {
    lost.add('all', contact);
    if (slicer.isDue) await slicer.pause();
  }
  return lost.report('Only vcard and csv hold the address book.');
}

function subscriptionsLeftOut({ contacts }: ExportContents): Skipped[] {
  const lost = new LeftOut();
  for (const contact of contacts)
    if (exceedsSubscribedFlag(contact.xmppSubscription)) lost.add('the XMPP subscription', contact);
  return lost.report('Only xep0227 holds it.');
}

function groupsLeftOut({ groups, memberships }: ExportContents): Skipped[] {
  const used = new Set(memberships.map(({ groupNumber }) => groupNumber));
  return groups.flatMap(({ kind, number, name, externalUri }) => {
    if (kind === 'distribution' || (kind === 'user' && !used.has(number)))
      return [{ what: `the group ${name}`, reason: 'This format has only groups with members.' }];
    return externalUri ? [{ what: `the external URI of the group ${name}`, reason: NO_PLACE }] : [];
  });
}

function noteListFields(contact: Contact, format: ExportFormat, lost: LeftOut): void {
  const { externalUri, extension, subscribed, phone, address } = contact;
  if (externalUri) lost.add('the external URI', contact);
  if (extension) lost.add('the extension', contact);
  if (format === 'xep0227') return;
  if (!subscribed) lost.add('"subscribed"', contact);
  if (phone && phone.sipAddress !== address) lost.add('the SIP address', contact);
  if (phone && !contact.contactFields && numberKey(phone.number) !== numberKey(address))
    lost.add('the number as it is shown', contact);
}

/** The file, in parts that are made as they are read, and what its format cannot hold. */
export async function writeList(
  format: ExportFormat,
  contents: ExportContents,
  owner: string,
): Promise<{ parts: Iterable<string>; leftOut: Skipped[] }> {
  const { containers = INITIAL_CONTAINERS } = contents;
  const privacy = [
    ...(format === 'xep0227' ? [] : [...subscriptionsLeftOut(contents), ...blocksLeftOut(containers)]),
    ...levelsLeftOut(containers),
  ];
  if (format === 'roaming')
    return {
      parts: [await roamingDocument(contactList(contents))],
      leftOut: [...(await addressBookLeftOut(contents)), ...privacy],
    };
  const leftOut = groupsLeftOut(contents);
  const lost = new LeftOut();
  for (const contact of contents.contacts) noteListFields(contact, format, lost);
  let parts: Iterable<string>;
  if (format === 'xep0227') parts = [writeXep0227(contents, owner, (skipped) => leftOut.push(skipped))];
  else if (format === 'vcard') parts = writeVcards(contents);
  else parts = writeCsv(exportedContacts(contents), await csvColumnsFor(exportedContacts(contents), lost));
  return {
    parts,
    leftOut: [
      ...leftOut,
      ...lost.report(NO_PLACE),
      ...(format === 'xep0227' ? await addressBookLeftOut(contents) : []),
      ...privacy,
    ],
  };
}
