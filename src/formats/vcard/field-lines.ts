import {
  type ContactFieldName,
  type ContactFields,
  listAddressOf,
  PHONE_FIELDS,
  type Place,
  PLACES,
  UNKNOWN_YEAR,
  valuesOf,
} from '../../domain/book/contact-fields.js';
import { decodeMember, isPersonalGroup } from '../../domain/book/group-members.js';
import { imKeyOf } from '../../domain/transfer/contact-keys.js';
import { MIDDAY } from '../files/dates.js';
import { type ContentLine, escapeValue } from './content-line.js';
import type { Destination } from './field-reader.js';
import {
  ADDRESS_PARTS,
  CLASS_BY_SENSITIVITY,
  DATE_PROPERTIES,
  EMAIL_KIND,
  FIELD_PARAMETER,
  GROUP_PREFIX,
  IM_KIND,
  MAILING_ADDRESSES,
  NAME_PARTS,
  OMIT_YEAR,
  phoneFieldsFor,
  phoneRowOf,
  PLACE_TYPES,
  SHARED_LINES,
  TEXT_PROPERTIES,
} from './fields.js';
import { memberLine } from './members.js';
import { typeParameterFor } from './photo.js';

/** A line that is made from a field. `item` is set in each field that has a line for each value. */
export type FieldLine = ContentLine & Destination;

const NUMBER_FIELDS = [...PHONE_FIELDS, 'MorePhoneNumbers'] as const;

/** Most fields of a contact are empty, and `flatMap` is slow. */
function filled(fields: readonly ContactFieldName[], contactFields: ContactFields): ContactFieldName[] {
  return fields.filter((field) => contactFields[field] !== undefined);
}

/** No line for a property that has no value. */
function property(
  field: ContactFieldName,
  head: string,
  parts: readonly (string | undefined)[] | undefined,
  separator = ';',
): FieldLine[] {
  if (!parts?.some(Boolean)) return [];
  return [{ field, head, value: parts.map((part = '') => escapeValue(part)).join(separator) }];
}

const fieldParameter = (field: ContactFieldName, needed: boolean): string =>
  needed ? `;${FIELD_PARAMETER}=${field}` : '';

/** N may not be left out, so a name that has no parts is often written as the first of them. */
export function isFullNameInSurname(contactFields: ContactFields): boolean {
  const { Surname, DisplayName } = contactFields;
  return Surname !== undefined && Surname === DisplayName && NAME_PARTS.slice(1).every((part) => !contactFields[part]);
}

function nameLines(contactFields: ContactFields, isNameInSurname: boolean): FieldLine[] {
  const { DisplayName } = contactFields;
  const own = NAME_PARTS.map((part) => contactFields[part] ?? '');
  const parts = isNameInSurname && !own.some(Boolean) ? [DisplayName ?? '', ...own.slice(1)] : own;
  return [
    { field: 'DisplayName', head: 'FN', value: escapeValue(DisplayName ?? listAddressOf(contactFields) ?? '') },
    {
      field: 'Surname',
      head: `N${fieldParameter('Surname', isFullNameInSurname(contactFields))}`,
      value: parts.map(escapeValue).join(';'),
    },
  ];
}

/**
 * On import, a single address goes into the first field, and several may be reordered or merged, unless each names its
 * field.
 */
function addressLines(
  contactFields: ContactFields,
  { fields, overflow }: typeof IM_KIND | typeof EMAIL_KIND,
  name: string,
): (FieldLine & { item: string })[] {
  const all = [...fields, overflow];
  const needsField = all.slice(1).some((field) => contactFields[field] !== undefined);
  return filled(all, contactFields).flatMap((field) =>
    valuesOf(contactFields, field).map((item) => ({
      field,
      item,
      head: name + fieldParameter(field, needsField),
      value: escapeValue(item),
    })),
  );
}

function imLines(contactFields: ContactFields): FieldLine[] {
  return addressLines(contactFields, IM_KIND, 'X-MS-IMADDRESS').flatMap((spelled) => {
    const { item: address } = spelled;
    const key = /^[^\\\r\n]+$/.test(address) && address === address.trim() ? imKeyOf(address) : undefined;
    const uri = key?.startsWith('sip:') && !/^sip:/i.test(address) ? `sip:${address}` : address;
    return key ? [{ ...spelled, head: 'IMPP', value: uri }, spelled] : [spelled];
  });
}

function phoneLines(contactFields: ContactFields): FieldLine[] {
  return filled(NUMBER_FIELDS, contactFields).flatMap((field) =>
    valuesOf(contactFields, field).map((item) => {
      const { types = [], property: name = 'TEL' } = phoneRowOf(field);
      const isPlain = phoneFieldsFor(types)[0] === field && !/^\s|^tel:|\s$/i.test(item);
      const head = `${name}${types.length > 0 ? `;TYPE=${types.join()}` : ''}${fieldParameter(field, !isPlain)}`;
      return { field, item, head, value: escapeValue(item) };
    }),
  );
}

function placeLines(contactFields: ContactFields): FieldLine[] {
  const hasPlace = (place: Place): boolean =>
    filled(SHARED_LINES.get(`${place}Street`) ?? [], contactFields).length > 0;
  return PLACES.filter(hasPlace).flatMap((place) => {
    const office = place === 'Business' ? (contactFields.OfficeLocation ?? '') : '';
    return property(
      `${place}Street`,
      `ADR;TYPE=${PLACE_TYPES[place]}${fieldParameter('OfficeLocation', /[\r\n]/.test(office))}`,
      ['', office, ...ADDRESS_PARTS.map((part) => contactFields[`${place}${part}`])],
    );
  });
}

function dateLines(contactFields: ContactFields): FieldLine[] {
  return DATE_PROPERTIES.filter(([field]) => contactFields[field]).flatMap(([field, name]) => {
    const time = contactFields[field];
    return time?.startsWith(UNKNOWN_YEAR)
      ? property(field, `${name};${OMIT_YEAR}=${UNKNOWN_YEAR}`, [time.replace(/T.*/, '')])
      : property(field, name, [time?.replace(MIDDAY, '')]);
  });
}

function groupLines({ Members = [] }: ContactFields): FieldLine[] {
  return [
    { field: 'ItemClass', head: `${GROUP_PREFIX}KIND`, value: 'group' },
    ...Members.map((item): FieldLine => ({ field: 'Members', item, ...memberLine(decodeMember(item)) })),
  ];
}

/** The lines of version 3.0 for an item's fields. That of the photo has no value yet. */
export function fieldLines(contactFields: ContactFields, isNameInSurname = false): FieldLine[] {
  const { CompanyName, Department, PostalAddressIndex = 'None', Sensitivity = '', PhotoId } = contactFields;
  const mailing = MAILING_ADDRESSES.indexOf(PostalAddressIndex);
  const isGroup = isPersonalGroup(contactFields);
  const photoType = typeParameterFor(contactFields.PhotoContentType ?? '') || 'JPEG';
  return [
    ...nameLines(contactFields, isNameInSurname || isGroup),
    ...imLines(contactFields),
    ...addressLines(contactFields, EMAIL_KIND, 'EMAIL;TYPE=INTERNET'),
    ...phoneLines(contactFields),
    ...placeLines(contactFields),
    ...property('PostalAddressIndex', 'X-MS-OL-DEFAULT-POSTAL-ADDRESS', mailing > 0 ? [String(mailing)] : []),
    ...property('CompanyName', 'ORG', Department === undefined ? [CompanyName] : [CompanyName, Department]),
    ...TEXT_PROPERTIES.filter(([field]) => contactFields[field]).flatMap(([field, name]) =>
      property(field, name, valuesOf(contactFields, field)),
    ),
    ...dateLines(contactFields),
    ...property('Children', 'X-MS-CHILD', contactFields.Children, ','),
    // Programs that save every field set Normal on each contact, which must not add a line to its card.
    ...property('Sensitivity', 'CLASS', Sensitivity === 'Normal' ? [] : [CLASS_BY_SENSITIVITY[Sensitivity]]),
    ...property('Body', 'NOTE', [contactFields.Body]),
    ...property('Categories', 'CATEGORIES', contactFields.Categories, ','),
    ...(isGroup ? groupLines(contactFields) : []),
    ...property('Uid', 'UID', [contactFields.Uid]),
    ...(PhotoId ? [{ field: 'PhotoId', head: `PHOTO;ENCODING=b;TYPE=${photoType}`, value: '' } as const] : []),
  ];
}
