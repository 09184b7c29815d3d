import {
  type ContactFieldName,
  type ContactFields,
  PHONE_FIELDS,
  type Place,
  PLACES,
  type TextField,
  UNKNOWN_YEAR,
} from '../../domain/book/contact-fields.js';
import type { Photo } from '../../domain/book/contact-photo.js';
import { MAX_LONG_FIELD_LENGTH } from '../../domain/book/field-validation.js';
import { encodeMember, GROUP_CLASS } from '../../domain/book/group-members.js';
import { joinNonEmpty } from '../../domain/book/names.js';
import { bareUid } from '../../domain/book/uid.js';
import { fedBy, keptLinesOf } from '../../domain/book/vcard-lines.js';
import { Refusal } from '../../domain/refusal.js';
import { imKeyOf } from '../../domain/transfer/contact-keys.js';
import { readDate } from '../files/dates.js';
import { splitEscaped } from '../files/escapes.js';
import type { ContactFieldsDraft } from '../files/flat-contact.js';
import { headParts, isBlank, nameOf, splitLine } from './content-line.js';
import {
  ADDRESS_PARTS,
  CLASS_BY_SENSITIVITY,
  DATE_PROPERTIES,
  EMAIL_KIND,
  GROUP_PREFIX,
  IM_KIND,
  MAILING_ADDRESSES,
  NAME_PARTS,
  OMIT_YEAR,
  phoneFieldsFor,
  phoneRowOf,
  PLACE_TYPES,
  TEXT_PROPERTIES,
} from './fields.js';
import { memberIn } from './members.js';
import { isInlinePhoto, photoIn } from './photo.js';
import { fieldNamedBy, textOf, typesOf, type VCardProperties } from './properties.js';
import type { Property } from './syntax.js';

/** Reports a vCard property whose value does not fit its field. */
type Skip = (property: Property, reason: string) => void;

/** Where a property's value went. Of fields that share a line, it names the first. */
export interface Destination {
  readonly field: ContactFieldName;
  /** In a list with a line for each value, that value. */
  readonly item?: string;
}

type OverflowField = (typeof IM_KIND | typeof EMAIL_KIND)['overflow'] | 'MorePhoneNumbers';

export const NO_ROOM_FOR_MEMBER = 'The group has no room for another member.';

/** Where a number goes once the fields of its own kind are taken. */
const SPARE_PHONE_FIELDS = ['OtherTelephone', 'BusinessPhone2', 'HomePhone2'] as const;

/** For each number of the card that an item came from: its field, a space, and the fields that its types call for. */
function keptPhoneTypes(contactFields: ContactFields): Set<string> {
  const entries = keptLinesOf(contactFields).flatMap((kept) => {
    const [line, [field]] = [splitLine(kept.text), fedBy(kept).keys()];
    if (!line || !field || !['TEL', 'X-MS-TEL'].includes(nameOf(line))) return [];
    const parameters = headParts(line.head).slice(1).join(';').toUpperCase();
    return `${field} ${phoneFieldsFor(typesOf({ parameters })).join()}`;
  });
  return new Set(entries);
}

/** Equal for the spellings of one address. */
export const addressKeyOf = (text: string): string => imKeyOf(text) ?? text.trim();

/** SIP addresses come first. Outlook's property has the address as it was spelled, where IMPP must give it a scheme. */
export function imProperties(properties: VCardProperties): Property[] {
  const spelled = properties.all('X-MS-IMADDRESS');
  const isSip = ({ value }: Property): number => Number(/^\s*sip\\?:/i.test(value));
  const spellings = new Map(
    spelled.flatMap((each) => [textOf(each), `sip:${textOf(each)}`].map((uri) => [uri, each] as const)),
  );
  const uris = properties
    .all('IMPP')
    .sort((left, right) => isSip(right) - isSip(left))
    .map((uri) => spellings.get(uri.value) ?? spellings.get(textOf(uri)) ?? uri);
  return [...new Set([...uris, ...spelled])];
}

/** Reads a contact's fields from the properties of a vCard. Addresses and numbers stay in the fields that they had `before`. */
export class VCardFieldReader {
  readonly contactFields: ContactFieldsDraft = {};
  /** By the number of each property's line. */
  readonly destinations = new Map<number, Destination>();
  photo: Photo | undefined;

  constructor(
    private readonly properties: VCardProperties,
    private readonly skip: Skip,
    private readonly before?: ContactFields,
  ) {
    const { contactFields } = this;
    const filled = (name: string): Property[] => properties.all(name).filter((property) => !isBlank(property));
    this.readText('DisplayName', properties.all('FN'));
    this.readFirst('Uid', properties.all('UID'), (property) => (contactFields.Uid = bareUid(textOf(property))));
    this.readFirst('Surname', filled('N'), ({ value }) => this.fill(NAME_PARTS, splitEscaped(value, ';')));
    this.readFirst('CompanyName', filled('ORG'), ({ value }) => {
      const [company, ...units] = splitEscaped(value, ';');
      this.fill(['CompanyName', 'Department'], [company, joinNonEmpty(', ', ...units)]);
    });
    const isOfWork = (property: Property): number => Number(typesOf(property).includes('WORK'));
    for (const [field, ...names] of TEXT_PROPERTIES)
      this.readText(
        field,
        properties.all(...names).sort((left, right) => isOfWork(right) - isOfWork(left)),
      );
    for (const [field, ...names] of DATE_PROPERTIES)
      this.readFirst(field, properties.all(...names), (property) => this.readDate(field, property));
    this.readAddresses(IM_KIND, imProperties(properties), properties.all('IMPP'));
    this.readAddresses(EMAIL_KIND, properties.all('EMAIL'));
    this.readPhones();
    this.readPlaces(filled('ADR'));
    this.readChoices();
    this.readJoined();
    this.readGroup();
    this.readFirst('PhotoId', properties.all('PHOTO').filter(isInlinePhoto), (property) =>
      this.attempt(property, () => Object.assign(contactFields, (this.photo = photoIn(property)).fields)),
    );
  }

  /** Reads the first property into a single-valued field. Another vendor's property for the same value feeds it too. */
  private readFirst(field: TextField, found: readonly Property[], read: (property: Property) => unknown): void {
    const [first] = found;
    if (!first) return;
    read(first);
    for (const each of found)
      if (each === first || (each.head !== first.head && each.name !== 'URL' && each.value === first.value))
        this.destinations.set(each.line, { field });
  }

  private readText(field: TextField, found: readonly Property[]): void {
    this.readFirst(field, found, (property) => (this.contactFields[field] = textOf(property)));
  }

  private attempt(property: Property, read: () => unknown): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.skip(property, error.message);
    }
  }

  private fill(fields: readonly TextField[], values: readonly (string | undefined)[]): void {
    for (const [index, field] of fields.entries()) if (values[index]?.trim()) this.contactFields[field] = values[index];
  }

  private fillFirstFree(fields: readonly TextField[], text: string, { line }: Property): boolean {
    const field = fields.find((each) => this.contactFields[each] === undefined);
    if (!field) return false;
    this.contactFields[field] = text;
    this.destinations.set(line, { field });
    return true;
  }

  private append(field: OverflowField | 'Members', item: string, { line }: Property): void {
    (this.contactFields[field] ??= []).push(item);
    this.destinations.set(line, { field, item });
  }

  /** Stores the properties that name their field in X-UCS-FIELD, and returns the others. */
  private fillNamedFields(
    fields: readonly TextField[],
    overflow: OverflowField,
    found: readonly Property[],
  ): Property[] {
    return found.filter((property) => {
      const field = fieldNamedBy(property, fields);
      if (field) return !this.fillFirstFree([field], textOf(property), property);
      if (!fieldNamedBy(property, [overflow])) return true;
      this.append(overflow, textOf(property), property);
      return false;
    });
  }

  private readDate(field: TextField, property: Property): void {
    const text = textOf(property).trim();
    const reading = readDate(property.parameters.includes(OMIT_YEAR) ? text.replace(/^\d{4}/, UNKNOWN_YEAR) : text);
    if ('time' in reading) this.contactFields[field] = reading.time;
    else this.skip(property, reading.problem);
  }

  /** A property that repeats an address, as those in `repeats` may, feeds the same field as the first. */
  private readAddresses(
    { fields, overflow }: typeof IM_KIND | typeof EMAIL_KIND,
    found: readonly Property[],
    repeats: readonly Property[] = [],
  ): void {
    const { before, destinations } = this;
    const keyOf = (property: Property): string => addressKeyOf(textOf(property));
    const unassigned = this.fillNamedFields(fields, overflow, found).filter((property) => {
      const earlier = fields.filter((field) => before?.[field] && addressKeyOf(before[field]) === keyOf(property));
      return !this.fillFirstFree(earlier, textOf(property).trim(), property);
    });
    const hasSeveral = found.length + repeats.length > 1;
    const known = new Map<string, Destination | undefined>();
    for (const property of hasSeveral ? found : [])
      if (destinations.has(property.line)) known.set(keyOf(property), destinations.get(property.line));
    for (const property of [...unassigned, ...repeats]) {
      if (destinations.has(property.line)) continue;
      const [key, text] = [hasSeveral ? keyOf(property) : '', textOf(property).trim()];
      const same = known.get(key);
      if (same) destinations.set(property.line, same);
      else if (before?.[overflow]?.includes(text) || !this.fillFirstFree(fields, text, property))
        this.append(overflow, text, property);
      known.set(key, destinations.get(property.line));
    }
  }

  private readPhones(): void {
    const { before } = this;
    const numberOf = (property: Property): string => textOf(property).trim().replace(/^tel:/i, '');
    const keptTypes = before && keptPhoneTypes(before);
    // A number stays in its field unless its type has changed, even if X-UCS-FIELD was dropped or a better field is free.
    const fillEarlierField = (property: Property): boolean => {
      const [number, fitting] = [numberOf(property), phoneFieldsFor(typesOf(property))];
      const cameAsSuch = (field: ContactFieldName): boolean => keptTypes?.has(`${field} ${fitting.join()}`) === true;
      const earlier = PHONE_FIELDS.filter(
        (field) =>
          before?.[field]?.trim() === number &&
          (fitting.includes(field) ||
            phoneFieldsFor(phoneRowOf(field).types ?? [])[0] === fitting[0] ||
            cameAsSuch(field)),
      );
      if (this.fillFirstFree(earlier, number, property)) return true;
      if (!before?.MorePhoneNumbers?.includes(number) || !cameAsSuch('MorePhoneNumbers')) return false;
      this.append('MorePhoneNumbers', number, property);
      return true;
    };
    const unassigned = this.fillNamedFields(PHONE_FIELDS, 'MorePhoneNumbers', this.properties.all('TEL', 'X-MS-TEL'))
      .filter((property) => !before || !fillEarlierField(property))
      .filter((property) => !this.fillFirstFree(phoneFieldsFor(typesOf(property)), numberOf(property), property));
    for (const property of unassigned)
      if (typesOf(property).includes('FAX') || !this.fillFirstFree(SPARE_PHONE_FIELDS, numberOf(property), property))
        this.append('MorePhoneNumbers', numberOf(property), property);
  }

  private readPlaces(found: readonly Property[]): void {
    const taken = new Set<Place>();
    const put = (place: Place | undefined, property: Property): boolean => {
      if (place === undefined || taken.has(place)) return false;
      taken.add(place);
      this.destinations.set(property.line, { field: `${place}Street` });
      const [box, extended, street, ...rest] = splitEscaped(property.value, ';');
      // Outlook has the office in the extended address, where Google puts a whole address that it has not taken apart.
      const isOffice =
        place === 'Business' && (!extended?.includes('\n') || fieldNamedBy(property, ['OfficeLocation']) !== undefined);
      if (isOffice) this.fill(['OfficeLocation'], [extended]);
      this.fill(
        ADDRESS_PARTS.map((part) => `${place}${part}` as const),
        [joinNonEmpty('\n', box, isOffice ? '' : extended, street), ...rest],
      );
      return true;
    };
    const placeOf = (property: Property): Place | undefined =>
      PLACES.find((place) => typesOf(property).includes(PLACE_TYPES[place]));
    for (const property of found.filter((each) => !put(placeOf(each), each))) put('Other', property);
  }

  private readChoices(): void {
    const choose = (field: TextField, name: string, choice: (text: string) => string | undefined): void =>
      this.readFirst(field, this.properties.all(name), (property) => {
        const value = choice(property.value.trim().toUpperCase());
        if (value === undefined) this.skip(property, 'It is none of the values that this field has.');
        else if (value !== 'None' && value !== 'Normal') this.contactFields[field] = value;
      });
    choose('PostalAddressIndex', 'X-MS-OL-DEFAULT-POSTAL-ADDRESS', (text) => MAILING_ADDRESSES[Number(text)]);
    choose('Sensitivity', 'CLASS', (text) =>
      Object.keys(CLASS_BY_SENSITIVITY).find((key) => CLASS_BY_SENSITIVITY[key] === text),
    );
  }

  /** The fields that join the values of several properties. */
  private readJoined(): void {
    const { properties, contactFields } = this;
    const notes = properties.all('NOTE').map(textOf);
    const [categories, children] = [properties.values('CATEGORIES'), properties.values('X-MS-CHILD')];
    if (notes.length > 0) contactFields.Body = [...new Set(notes)].join('\n');
    if (categories.length > 0) contactFields.Categories = [...new Set(categories)];
    if (children.length > 0) contactFields.Children = children;
    for (const [field, name] of [
      ['Body', 'NOTE'],
      ['Categories', 'CATEGORIES'],
      ['Children', 'X-MS-CHILD'],
    ] as const)
      for (const { line } of properties.all(name)) this.destinations.set(line, { field });
  }

  private readGroup(): void {
    const kinds = this.properties
      .all('KIND', `${GROUP_PREFIX}KIND`)
      .filter(({ value }) => /^\s*group\s*$/i.test(value));
    this.readFirst('ItemClass', kinds, () => (this.contactFields.ItemClass = GROUP_CLASS));
    if (kinds.length === 0) return;
    const members = new Set<string>();
    let length = 0;
    for (const property of this.properties.all('MEMBER', `${GROUP_PREFIX}MEMBER`))
      this.attempt(property, () => {
        const item = encodeMember(memberIn(property));
        if (members.has(item)) this.destinations.set(property.line, { field: 'Members', item });
        else if ((length += item.length + 1) > MAX_LONG_FIELD_LENGTH) this.skip(property, NO_ROOM_FOR_MEMBER);
        else this.append('Members', item, property);
        members.add(item);
      });
  }
}
