import {
  type ContactFieldName,
  type ContactFields,
  EMAIL_FIELDS,
  IM_FIELDS,
  listAddressOf,
  PHONE_FIELDS,
  PLACES,
  type TextField,
} from '../../domain/book/contact-fields.js';
import { imKeyOf } from '../../domain/transfer/contact-keys.js';
import { MIDDAY } from './dates.js';
import type { ExportedContact } from './flat-export.js';
import { otherFieldsText } from './other-fields.js';
import {
  ADDRESS_PARTS,
  CLASS_BY_SENSITIVITY,
  DATE_PROPERTIES,
  FIELD_PARAMETER,
  MAILING_ADDRESSES,
  NAME_PARTS,
  PHONE_TYPES,
  phoneFieldsFor,
  PLACE_TYPES,
  TEXT_PROPERTIES,
  UCS_PROPERTIES,
} from './vcard-fields.js';
import { escapeValue, foldLine } from './vcard-syntax.js';

const FIELDS_WITH_PROPERTY = new Set<ContactFieldName>([
  ...NAME_PARTS,
  ...IM_FIELDS,
  ...EMAIL_FIELDS,
  ...PHONE_FIELDS,
  ...[...TEXT_PROPERTIES, ...DATE_PROPERTIES].map(([field]) => field),
  ...PLACES.flatMap((place) => ADDRESS_PARTS.map((part) => `${place}${part}` as const)),
  ...(['CompanyName', 'Department', 'OfficeLocation', 'PostalAddressIndex', 'Body', 'Categories', 'Children'] as const),
]);

/** No line for a property that has no value. */
function property(head: string, parts: readonly (string | undefined)[] | undefined, separator = ';'): string[] {
  return parts?.some(Boolean) ? [`${head}:${parts.map((part = '') => escapeValue(part)).join(separator)}`] : [];
}

const fieldParameter = (field: TextField, needed: boolean): string => (needed ? `;${FIELD_PARAMETER}=${field}` : '');

/**
 * On import, a single address goes into the first field, and several may be reordered or merged, unless each names its
 * field.
 */
const needsFieldParameters = (contactFields: ContactFields, fields: readonly TextField[]): boolean =>
  fields.slice(1).some((field) => contactFields[field] !== undefined);

function imLines(contactFields: ContactFields): string[] {
  return IM_FIELDS.flatMap((field) => {
    const address = contactFields[field];
    if (address === undefined) return [];
    const key = /^[^\\\r\n]+$/.test(address) && address === address.trim() ? imKeyOf(address) : undefined;
    const uri = key?.startsWith('sip:') && !/^sip:/i.test(address) ? `sip:${address}` : address;
    return [
      ...(key ? [`IMPP:${uri}`] : []),
      ...property(`X-MS-IMADDRESS${fieldParameter(field, needsFieldParameters(contactFields, IM_FIELDS))}`, [address]),
    ];
  });
}

function phoneLines(contactFields: ContactFields): string[] {
  return PHONE_FIELDS.flatMap((field) => {
    const number = contactFields[field];
    if (number === undefined) return [];
    const { types = [], property: name = 'TEL' } =
      PHONE_TYPES.find(({ fields }) => fields[0] === field) ??
      PHONE_TYPES.find(({ fields }) => fields.includes(field)) ??
      {};
    const isPlain = phoneFieldsFor(types)[0] === field && !/^\s|^tel:|\s$/i.test(number);
    return property(`${name}${types.length > 0 ? `;TYPE=${types.join()}` : ''}${fieldParameter(field, !isPlain)}`, [
      number,
    ]);
  });
}

export function fieldLines(contactFields: ContactFields): string[] {
  const mailing = MAILING_ADDRESSES.indexOf(contactFields.PostalAddressIndex ?? 'None');
  return [
    ...imLines(contactFields),
    ...EMAIL_FIELDS.flatMap((field) =>
      property(`EMAIL;TYPE=INTERNET${fieldParameter(field, needsFieldParameters(contactFields, EMAIL_FIELDS))}`, [
        contactFields[field],
      ]),
    ),
    ...phoneLines(contactFields),
    ...PLACES.flatMap((place) =>
      property(
        `ADR;TYPE=${PLACE_TYPES[place]}${fieldParameter('OfficeLocation', place === 'Business' && /[\r\n]/.test(contactFields.OfficeLocation ?? ''))}`,
        [
          '',
          place === 'Business' ? contactFields.OfficeLocation : '',
          ...ADDRESS_PARTS.map((part) => contactFields[`${place}${part}`]),
        ],
      ),
    ),
    ...(mailing > 0 ? [`X-MS-OL-DEFAULT-POSTAL-ADDRESS:${mailing}`] : []),
    ...property(
      'ORG',
      contactFields.Department === undefined
        ? [contactFields.CompanyName]
        : [contactFields.CompanyName, contactFields.Department],
    ),
    ...TEXT_PROPERTIES.flatMap(([field, name]) => property(name, [contactFields[field]])),
    ...DATE_PROPERTIES.flatMap(([field, name]) => property(name, [contactFields[field]?.replace(MIDDAY, '')])),
    ...property('X-MS-CHILD', contactFields.Children, ','),
    ...property('CLASS', [CLASS_BY_SENSITIVITY[contactFields.Sensitivity ?? '']]),
    ...property('NOTE', [contactFields.Body]),
    ...property('CATEGORIES', contactFields.Categories, ','),
  ];
}

function linesOf({ contact, contactFields, groups, keptIn }: ExportedContact): string[] {
  const { name, address, phone } = contact;
  const hasProperty = (field: ContactFieldName): boolean =>
    FIELDS_WITH_PROPERTY.has(field) ||
    (field === 'Sensitivity' && (contactFields[field] ?? '') in CLASS_BY_SENSITIVITY);
  const parts = keptIn ? NAME_PARTS.map((part) => contactFields[part] ?? '') : [name ?? '', '', '', '', ''];
  return [
    'BEGIN:VCARD',
    'VERSION:3.0',
    `FN:${escapeValue(name ?? address ?? listAddressOf(contactFields) ?? '')}`,
    `N:${parts.map(escapeValue).join(';')}`,
    ...(phone && address && !keptIn ? [`TEL:${address.slice('tel:'.length)}`] : []),
    ...fieldLines(contactFields),
    ...property(UCS_PROPERTIES.otherFields, [otherFieldsText(contact, hasProperty)]),
    ...property(UCS_PROPERTIES.keptIn, [keptIn]),
    ...(keptIn ? property(UCS_PROPERTIES.groups, groups, ',') : []),
    ...(keptIn && phone && address ? property(UCS_PROPERTIES.telUri, [address]) : []),
    'END:VCARD',
  ];
}

/** Version 3.0, which is the newest that Outlook reads. */
export function* writeVcards(contacts: Iterable<ExportedContact>): Generator<string> {
  for (const entry of contacts) yield linesOf(entry).map(foldLine).join('');
}
