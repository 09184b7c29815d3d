import {
  type ContactFieldName,
  type ContactFields,
  EMAIL_FIELDS,
  fieldNamesOf,
  IM_FIELDS,
  listAddressOf,
  type TextField,
  valuesOf,
  withoutFields,
} from '../../domain/book/contact-fields.js';
import { isPersonalGroup } from '../../domain/book/group-members.js';
import { isLabel, isOtherProperty, keptLinesOf } from '../../domain/book/vcard-lines.js';
import type { Phone } from '../../domain/list/model.js';
import { nameKey } from '../../domain/text.js';
import { acceptedFields } from '../../domain/transfer/accepted-fields.js';
import { contentsKey, imKeyOf, labelOf, listKeyOf, numberKey, numbersOf } from '../../domain/transfer/contact-keys.js';
import type {
  PhotoBytes,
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
  'Uid',
  'VCardLines',
]);

/** Whether a contact has more than a name, groups and the field `listed`. */
function belongsInBook(contactFields: ContactFields, listed?: ContactFieldName): boolean {
  return (
    fieldNamesOf(contactFields).some((field) => field !== listed && !NAME_AND_GROUP_FIELDS.has(field)) ||
    keptLinesOf(contactFields).some((line) => isOtherProperty(line) || isLabel(line))
  );
}

/** A quick contact's categories are its groups. They are stored again only for a vCard that has more to keep. */
function quickContactFields(
  { vcard }: FlatContact,
  contactFields: ContactFields,
  listed: ContactFieldName,
): ContactFields {
  const repeated: ContactFieldName[] = vcard?.isBare ? ['Categories', 'VCardLines'] : ['Categories'];
  const fields = withoutFields(contactFields, repeated);
  return vcard && fieldNamesOf(fields).some((field) => field !== listed) ? contactFields : fields;
}

const isAddress = (text: string): boolean => imKeyOf(text) !== undefined;

function phoneOf(text: string): Phone {
  const number = text.trim().replace(/^tel:/i, '');
  return { number, sipAddress: `tel:${number.replace(/[\s/]/g, '')}` };
}

function phoneAt(telUri: string, contactFields: ContactFields): Phone {
  const number = numbersOf(contactFields).find((each) => numberKey(each) === numberKey(telUri)) ?? telUri;
  return { number: phoneOf(number).number, sipAddress: telUri };
}

/** Empties address fields. A vCard loses nothing, so its values go to the end of their kind. */
function withoutAddresses(
  { vcard }: FlatContact,
  contactFields: ContactFields,
  fields: readonly TextField[],
): ContactFields {
  let rest = withoutFields(contactFields, fields);
  for (const field of vcard ? fields : []) {
    const overflow = field.startsWith('Im') ? 'MoreImAddresses' : 'MoreEmailAddresses';
    rest = { ...rest, [overflow]: [...(rest[overflow] ?? []), ...valuesOf(contactFields, field)] };
  }
  return rest;
}

function fieldsHolding(contactFields: ContactFields, addresses: readonly string[]): TextField[] {
  return [...IM_FIELDS, ...EMAIL_FIELDS].filter((field) => addresses.includes(contactFields[field]?.trim() ?? ''));
}

/** Sorts the contacts of a file into those for the IM list, for the address book, and for both. */
export class FlatList implements PortableList {
  readonly groups: PortableGroup[] = [];
  readonly contacts: PortableContact[] = [];
  readonly cards: PortableBookContact[] = [];
  readonly skipped: Skipped[] = [];
  photos?: PhotoBytes;
  private readonly groupsByName = new Map<string, PortableGroup>();
  /** The first name that each address on the list came with. */
  private readonly nameByAddress = new Map<string, string>();

  constructor(
    readonly owner?: string,
    readonly line?: number,
  ) {}

  add(contact: FlatContact): void {
    if (contact.keptIn === 'address book' || isPersonalGroup(contact.contactFields ?? null)) {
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
        unusable.length > 0
          ? withoutAddresses(contact, contact.contactFields, fieldsHolding(contact.contactFields, unusable))
          : contact.contactFields,
      );
    const phones = telUri === undefined ? phoneNumbers.map(phoneOf) : [phoneAt(telUri, contactFields ?? {})];
    const phone = usable === -1 ? phones.find(({ sipAddress }) => isAddress(sipAddress)) : undefined;
    const address = given[usable] ?? phone?.sipAddress;

    if (address !== undefined)
      this.addToList({ ...contact, name: name === address ? undefined : name, contactFields }, address, phone);
    else if (contactFields && belongsInBook(contactFields)) this.cards.push({ line, name, contactFields });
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
    if (name !== undefined || belongsInBook(contactFields) || contentsKey(contactFields) !== '{}')
      this.cards.push({ line, name, contactFields });
    else this.skipped.push({ line, what: 'a contact', reason: 'It is empty.' });
  }

  private addToList(contact: FlatContact, address: string, phone: Phone | undefined): void {
    const { line, name, groups, contactFields: given, keptIn } = contact;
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
    const contactFields = phone || listKeyOf(given) === key ? given : this.withFirstImAddress(contact, address, given);
    const own = phone ? 'OtherTelephone' : 'ImAddress1';
    const inBook = keptIn ? keptIn === 'both' : belongsInBook(contactFields, own);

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
        contactFields: inBook || keptIn ? contactFields : quickContactFields(contact, contactFields, own),
      });
  }

  /** The contact's first IM address must be the address that it has on the IM list. */
  private withFirstImAddress(contact: FlatContact, address: string, contactFields: ContactFields): ContactFields {
    if (contactFields.ImAddress1 === undefined) return { ...contactFields, ImAddress1: address };
    this.skipped.push({
      line: contact.line,
      what: `"${listAddressOf(contactFields) ?? ''}"`,
      reason: `The first IM address is ${address}.`,
    });
    return { ...withoutAddresses(contact, contactFields, ['ImAddress1']), ImAddress1: address };
  }

  private validFields(contact: FlatContact, contactFields: ContactFields): ContactFields {
    const { line, name, vcard } = contact;
    if (vcard && contactFields === contact.contactFields) return contactFields;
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
