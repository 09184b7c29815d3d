import {
  type ContactFieldName,
  type ContactFields,
  EMAIL_FIELDS,
  fieldNamesOf,
  IM_FIELDS,
  listAddressOf,
  withoutFields,
} from '../../domain/book/contact-fields.js';
import type { Phone } from '../../domain/list/model.js';
import { nameKey } from '../../domain/text.js';
import { acceptedFields } from '../../domain/transfer/accepted-fields.js';
import { imKeyOf, labelOf, listKeyOf, numberKey, numbersOf } from '../../domain/transfer/contact-keys.js';
import type {
  PortableBookContact,
  PortableContact,
  PortableGroup,
  PortableList,
  Skipped,
} from '../../domain/transfer/portable-list.js';
import type { FlatContact } from './flat-contact.js';

/** These fields alone do not justify an entry in the address book. */
const NAME_AND_GROUP_FIELDS = new Set<ContactFieldName>([
  'NamePrefix',
  'GivenName',
  'MiddleName',
  'Surname',
  'Generation',
  'Initials',
  'Nickname',
  'FileAs',
  'Categories',
]);

const isAddress = (text: string): boolean => imKeyOf(text) !== undefined;

function phoneOf(text: string): Phone {
  const number = text.trim().replace(/^tel:/i, '');
  return { number, sipAddress: `tel:${number.replace(/[\s/]/g, '')}` };
}

function phoneAt(telUri: string, contactFields: ContactFields): Phone {
  const number = numbersOf(contactFields).find((each) => numberKey(each) === numberKey(telUri)) ?? telUri;
  return { number: phoneOf(number).number, sipAddress: telUri };
}

function withoutAddresses(contactFields: ContactFields, unusable: readonly string[]): ContactFields {
  const fields = [...IM_FIELDS, ...EMAIL_FIELDS].filter((field) =>
    unusable.includes(contactFields[field]?.trim() ?? ''),
  );
  return withoutFields(contactFields, fields);
}

/** Sorts the contacts of a file into those for the IM list, for the address book, and for both. */
export class FlatList implements PortableList {
  readonly groups: PortableGroup[] = [];
  readonly contacts: PortableContact[] = [];
  readonly cards: PortableBookContact[] = [];
  readonly skipped: Skipped[] = [];
  private readonly groupsByName = new Map<string, PortableGroup>();
  /** The first name that each address on the list came with. */
  private readonly nameByAddress = new Map<string, string>();

  constructor(
    readonly owner?: string,
    readonly line?: number,
  ) {}

  add(contact: FlatContact): void {
    if (contact.keptIn === 'address book') {
      this.addToBook(contact);
      return;
    }
    const { line, name, addresses, phoneNumbers = [], telUri } = contact;
    const given = telUri === undefined ? addresses.map((text) => text.trim()).filter(Boolean) : [];
    const usable = given.findIndex(isAddress);
    const unusable = usable === -1 ? given : given.slice(0, usable);
    for (const text of unusable)
      this.skipped.push({ line, what: `"${text.slice(0, 256)}"`, reason: 'It is not an address.' });
    const contactFields =
      contact.contactFields &&
      this.validFields(
        contact,
        unusable.length > 0 ? withoutAddresses(contact.contactFields, unusable) : contact.contactFields,
      );
    const phones = telUri === undefined ? phoneNumbers.map(phoneOf) : [phoneAt(telUri, contactFields ?? {})];
    const phone = usable === -1 ? phones.find(({ sipAddress }) => isAddress(sipAddress)) : undefined;
    const address = given[usable] ?? phone?.sipAddress;

    if (address !== undefined)
      this.addToList({ ...contact, name: name === address ? undefined : name, contactFields }, address, phone);
    else if (contactFields && fieldNamesOf(contactFields).some((field) => !NAME_AND_GROUP_FIELDS.has(field)))
      this.cards.push({ line, name, contactFields });
    else if (given.length === 0) this.skipped.push({ line, what: labelOf(name, {}), reason: 'It has no address.' });
  }

  addToBook(contact: FlatContact): void {
    const { line, name, groups, keptIn } = contact;
    const contactFields = this.validFields(contact, contact.contactFields ?? {});
    if (keptIn && groups.length > 0)
      this.skipped.push({
        line,
        what: `the groups of ${labelOf(name, contactFields)}`,
        reason: 'Only the IM list has groups.',
      });
    if (name !== undefined || fieldNamesOf(contactFields).length > 0) this.cards.push({ line, name, contactFields });
    else this.skipped.push({ line, what: 'a contact', reason: 'It is empty.' });
  }

  private addToList(
    { line, name, groups, contactFields: given, keptIn }: FlatContact,
    address: string,
    phone: Phone | undefined,
  ): void {
    const listing = {
      address,
      phone,
      line,
      groups: groups
        .map((group) => group.trim())
        .filter(Boolean)
        .map((group) => this.group(group, line)),
    };
    if (!given) {
      this.contacts.push({ ...listing, name });
      return;
    }
    const key = imKeyOf(address) ?? address;
    const contactFields = phone || listKeyOf(given) === key ? given : this.withFirstImAddress(address, given, line);
    const own = phone ? 'OtherTelephone' : 'ImAddress1';
    const inBook = keptIn
      ? keptIn === 'both'
      : fieldNamesOf(contactFields).some((field) => field !== own && !NAME_AND_GROUP_FIELDS.has(field));

    const earlierName = this.nameByAddress.get(key);
    if (name !== undefined && earlierName === undefined) this.nameByAddress.set(key, name);
    if (inBook && name !== undefined && earlierName !== undefined && nameKey(earlierName) !== nameKey(name)) {
      // Two people who share an address must not be merged into one contact.
      this.skipped.push({
        line,
        what: `the IM list for ${labelOf(name, contactFields)}`,
        reason: `${labelOf(earlierName, contactFields)} is on it as ${address}, so this one is in the address book alone.`,
      });
      this.contacts.push(listing);
      this.cards.push({ line, name, contactFields });
    } else
      this.contacts.push({
        ...listing,
        name,
        inBook,
        contactFields: inBook || keptIn ? contactFields : withoutFields(contactFields, ['Categories']),
      });
  }

  /** The contact's first IM address must be the address that it has on the IM list. */
  private withFirstImAddress(address: string, contactFields: ContactFields, line: number): ContactFields {
    if (contactFields.ImAddress1 !== undefined)
      this.skipped.push({
        line,
        what: `"${listAddressOf(contactFields) ?? ''}"`,
        reason: `The first IM address is ${address}.`,
      });
    return { ...contactFields, ImAddress1: address };
  }

  private validFields({ line, name }: FlatContact, contactFields: ContactFields): ContactFields {
    return acceptedFields(contactFields, (field, reason) =>
      this.skipped.push({ line, what: `${field} of ${labelOf(name, contactFields)}`, reason }),
    );
  }

  private group(name: string, line: number): PortableGroup {
    let group = this.groupsByName.get(name);
    if (!group) this.groups.push((group = { name, line }));
    this.groupsByName.set(name, group);
    return group;
  }
}
