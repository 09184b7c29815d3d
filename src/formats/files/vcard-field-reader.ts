import {
  EMAIL_FIELDS,
  IM_FIELDS,
  PHONE_FIELDS,
  type Place,
  PLACES,
  type TextField,
} from '../../domain/book/contact-fields.js';
import { joinNonEmpty } from '../../domain/book/names.js';
import { imKeyOf } from '../../domain/transfer/contact-keys.js';
import { readDate } from './dates.js';
import { splitEscaped } from './escapes.js';
import type { ContactFieldsDraft } from './flat-contact.js';
import {
  ADDRESS_PARTS,
  CLASS_BY_SENSITIVITY,
  DATE_PROPERTIES,
  MAILING_ADDRESSES,
  NAME_PARTS,
  phoneFieldsFor,
  PLACE_TYPES,
  TEXT_PROPERTIES,
} from './vcard-fields.js';
import { fieldNamedBy, textOf, typesOf, type VCardProperties } from './vcard-properties.js';
import type { Property } from './vcard-syntax.js';

/** Reports a vCard property that is not imported. */
type Skip = (property: Property, reason: string) => void;

const NO_ROOM = 'A contact has no room for another.';
/** Where a number goes once the fields of its own kind are taken. */
const OVERFLOW_PHONE_FIELDS = ['OtherTelephone', 'BusinessPhone2', 'HomePhone2'] as const;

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

/** Reads a contact's fields from the properties of a vCard. */
export class VCardFieldReader {
  readonly contactFields: ContactFieldsDraft = {};

  constructor(
    private readonly properties: VCardProperties,
    private readonly skip: Skip,
  ) {
    const { contactFields } = this;
    this.readFirst(properties.all('N'), ({ value }) => this.fill(NAME_PARTS, splitEscaped(value, ';')));
    this.readFirst(properties.all('ORG'), ({ value }) => {
      const [company, ...units] = splitEscaped(value, ';');
      this.fill(['CompanyName', 'Department'], [company, joinNonEmpty(', ', ...units)]);
    });
    for (const [field, ...names] of TEXT_PROPERTIES) {
      const isOfWork = (property: Property): number => Number(typesOf(property).includes('WORK'));
      const found = properties.all(...names).sort((left, right) => isOfWork(right) - isOfWork(left));
      this.readFirst(found, (property) => (contactFields[field] = textOf(property)));
    }
    for (const [field, ...names] of DATE_PROPERTIES)
      this.readFirst(properties.all(...names), (property) => this.readDate(field, property));
    this.readAddresses(IM_FIELDS, imProperties(properties));
    this.readAddresses(EMAIL_FIELDS, properties.all('EMAIL'));
    this.readPhones();
    this.readPlaces();
    this.readChoices();
    // Quoted-printable has line breaks of its own, so there a backslash is only a backslash.
    const notes = properties
      .all('NOTE')
      .map((note) => (note.parameters.includes('QUOTED-PRINTABLE') ? note.value : textOf(note)));
    if (notes.length > 0) contactFields.Body = [...new Set(notes)].join('\n').replace(/\r\n?/g, '\n');
    const [categories, children] = [properties.values('CATEGORIES'), properties.values('X-MS-CHILD')];
    if (categories.length > 0) contactFields.Categories = [...new Set(categories)];
    if (children.length > 0) contactFields.Children = children;
  }

  /** Reads the first property into a single-valued field, and reports any other that differs. */
  private readFirst([readFirst, ...others]: readonly Property[], read: (property: Property) => unknown): void {
    if (readFirst) read(readFirst);
    for (const other of others) if (other.value !== readFirst?.value) this.skip(other, NO_ROOM);
  }

  private fill(fields: readonly TextField[], values: readonly (string | undefined)[]): void {
    for (const [index, field] of fields.entries())
      if (values[index]?.trim()) this.contactFields[field] = values[index].replace(/\r\n?/g, '\n');
  }

  private fillFirstFree(fields: readonly TextField[], text: string): boolean {
    const free = fields.find((field) => this.contactFields[field] === undefined);
    if (free) this.contactFields[free] = text;
    return free !== undefined;
  }

  /** Stores the properties that name their field in X-UCS-FIELD, and returns the others. */
  private fillNamedFields(fields: readonly TextField[], found: readonly Property[]): Property[] {
    return found.filter((property) => {
      const field = fieldNamedBy(property, fields);
      return !field || !this.fillFirstFree([field], textOf(property));
    });
  }

  private readDate(field: TextField, property: Property): void {
    const reading = property.parameters.includes('X-APPLE-OMIT-YEAR')
      ? { problem: 'It has no year.' }
      : readDate(textOf(property));
    if ('time' in reading) this.contactFields[field] = reading.time;
    else this.skip(property, reading.problem);
  }

  private readAddresses(fields: readonly TextField[], found: readonly Property[]): void {
    for (const property of this.fillNamedFields(fields, found)) {
      const text = textOf(property).trim();
      const isKnown = (other?: string): boolean =>
        other !== undefined && (imKeyOf(other) ?? other) === (imKeyOf(text) ?? text);
      if (!fields.some((field) => isKnown(this.contactFields[field])) && !this.fillFirstFree(fields, text))
        this.skip(property, NO_ROOM);
    }
  }

  private readPhones(): void {
    const numberOf = (property: Property): string => textOf(property).trim().replace(/^tel:/i, '');
    const unassigned = this.fillNamedFields(PHONE_FIELDS, this.properties.all('TEL', 'X-MS-TEL')).filter(
      (property) => !this.fillFirstFree(phoneFieldsFor(typesOf(property)), numberOf(property)),
    );
    for (const property of unassigned)
      if (typesOf(property).includes('FAX') || !this.fillFirstFree(OVERFLOW_PHONE_FIELDS, numberOf(property)))
        this.skip(property, NO_ROOM);
  }

  private readPlaces(): void {
    const taken = new Set<Place>();
    const put = (place: Place | undefined, property: Property): boolean => {
      if (place === undefined || taken.has(place)) return false;
      taken.add(place);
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
    const unassigned = this.properties
      .all('ADR')
      .filter(({ value }) => /[^;\s]/.test(value))
      .filter(
        (property) =>
          !put(
            PLACES.find((place) => typesOf(property).includes(PLACE_TYPES[place])),
            property,
          ),
      );
    for (const property of unassigned) if (!put('Other', property)) this.skip(property, NO_ROOM);
  }

  private readChoices(): void {
    const choose = (field: TextField, name: string, choice: (text: string) => string | undefined): void =>
      this.readFirst(this.properties.all(name), (property) => {
        const value = choice(property.value.trim().toUpperCase());
        if (value === undefined) this.skip(property, 'It is none of the values that this field has.');
        else if (value !== 'None' && value !== 'Normal') this.contactFields[field] = value;
      });
    choose('PostalAddressIndex', 'X-MS-OL-DEFAULT-POSTAL-ADDRESS', (text) => MAILING_ADDRESSES[Number(text)]);
    choose('Sensitivity', 'CLASS', (text) =>
      Object.keys(CLASS_BY_SENSITIVITY).find((key) => CLASS_BY_SENSITIVITY[key] === text),
    );
  }
}
