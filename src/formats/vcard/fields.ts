import {
  type ContactFieldName,
  type ContactFields,
  EMAIL_FIELDS,
  IM_FIELDS,
  PHONE_FIELDS,
  type PhoneField,
  PLACES,
  type TextField,
} from '../../domain/book/contact-fields.js';
import { GROUP_CLASS } from '../../domain/book/group-members.js';

// The vCard property of each contact field, for both reading and writing.

export const UCS_PROPERTIES = {
  keptIn: 'X-UCS-KEPT-IN',
  groups: 'X-UCS-GROUPS',
  telUri: 'X-UCS-TEL-URI',
  padded: 'X-UCS-PADDED',
  otherFields: 'X-UCS-OTHER-FIELDS',
};
/** A parameter that names the field, where the order and the types would not tell it. */
export const FIELD_PARAMETER = 'X-UCS-FIELD';
/** Apple's parameter for a date whose year means nothing. */
export const OMIT_YEAR = 'X-APPLE-OMIT-YEAR';
/** Apple puts this before KIND and MEMBER, which version 3.0 lacks. */
export const GROUP_PREFIX = 'X-ADDRESSBOOKSERVER-';

/** The vCard properties of each plain text field. All are read, and the first is written. */
export const TEXT_PROPERTIES: readonly (readonly [TextField, string, ...string[]])[] = [
  ['Nickname', 'NICKNAME'],
  ['FileAs', 'SORT-STRING'],
  ['JobTitle', 'TITLE'],
  ['Profession', 'ROLE'],
  ['BusinessHomePage', 'URL'],
  ['Manager', 'X-MS-MANAGER', 'X-MANAGER'],
  ['AssistantName', 'X-MS-ASSISTANT', 'X-ASSISTANT'],
  ['SpouseName', 'X-MS-SPOUSE', 'X-SPOUSE'],
  ['PhoneticFirstName', 'X-PHONETIC-FIRST-NAME'],
  ['PhoneticLastName', 'X-PHONETIC-LAST-NAME'],
];

export const DATE_PROPERTIES = [
  ['Birthday', 'BDAY'],
  ['WeddingAnniversary', 'X-MS-ANNIVERSARY', 'ANNIVERSARY', 'X-ANNIVERSARY'],
] as const;

/** The parts of N, and those of ADR from its third, in their order. */
export const NAME_PARTS = ['Surname', 'GivenName', 'MiddleName', 'NamePrefix', 'Generation'] as const;
export const ADDRESS_PARTS = ['Street', 'City', 'State', 'PostalCode', 'CountryOrRegion'] as const;
export const PLACE_TYPES = { Business: 'WORK', Home: 'HOME', Other: 'POSTAL' } as const;

/** The values of X-MS-OL-DEFAULT-POSTAL-ADDRESS are the positions here. */
export const MAILING_ADDRESSES = ['None', 'Home', 'Business', 'Other'];
export const CLASS_BY_SENSITIVITY: Readonly<Record<string, string>> = {
  Normal: 'PUBLIC',
  Private: 'PRIVATE',
  Confidential: 'CONFIDENTIAL',
};

/** A number takes the first free field of the rows whose types it has. */
export const PHONE_TYPES: readonly { types: string[]; fields: PhoneField[]; property?: 'X-MS-TEL' }[] = [
  { types: ['FAX', 'WORK'], fields: ['BusinessFax', 'OtherFax'] },
  { types: ['FAX', 'HOME'], fields: ['HomeFax', 'OtherFax'] },
  { types: ['FAX'], fields: ['OtherFax', 'BusinessFax', 'HomeFax'] },
  { types: ['CELL'], fields: ['MobilePhone'] },
  { types: ['CELL', 'WORK'], fields: ['BusinessMobile'] },
  { types: ['PAGER'], fields: ['Pager'] },
  { types: ['CAR'], fields: ['CarPhone'] },
  { types: ['ISDN'], fields: ['Isdn'] },
  { types: ['ASSISTANT'], fields: ['AssistantPhone'], property: 'X-MS-TEL' },
  { types: ['CALLBACK'], fields: ['Callback'], property: 'X-MS-TEL' },
  { types: ['COMPANY'], fields: ['CompanyMainPhone'], property: 'X-MS-TEL' },
  { types: ['RADIO'], fields: ['RadioPhone'], property: 'X-MS-TEL' },
  { types: ['TTYTDD'], fields: ['TtyTddPhone'], property: 'X-MS-TEL' },
  { types: ['TEXTPHONE'], fields: ['TtyTddPhone'] },
  { types: ['MAIN'], fields: ['CompanyMainPhone'] },
  { types: ['WORK'], fields: ['BusinessPhone', 'BusinessPhone2'] },
  { types: ['HOME'], fields: ['HomePhone', 'HomePhone2'] },
];

/** The fields for a number of these types, best first. */
export function phoneFieldsFor(types: readonly string[]): PhoneField[] {
  const rows = PHONE_TYPES.filter((row) => row.types.every((type) => types.includes(type)));
  if (rows.length === 0) return ['OtherTelephone'];
  return types.includes('FAX')
    ? rows.slice(0, 1).flatMap(({ fields }) => fields)
    : rows.flatMap(({ fields }) => fields);
}

/** The types and the property with which a field's number is written. */
export function phoneRowOf(field: ContactFieldName): { types?: string[]; property?: string } {
  return (
    PHONE_TYPES.find(({ fields }) => fields[0] === field) ??
    PHONE_TYPES.find(({ fields }) => fields.some((each) => each === field)) ??
    {}
  );
}

/** The fields that share one line, by the first of them. */
export const SHARED_LINES = new Map<ContactFieldName, readonly TextField[]>([
  ['Surname', NAME_PARTS],
  ['CompanyName', ['CompanyName', 'Department']],
  ...PLACES.map((place): [TextField, TextField[]] => [
    `${place}Street`,
    [
      ...ADDRESS_PARTS.map((part) => `${place}${part}` as const),
      ...(place === 'Business' ? (['OfficeLocation'] as const) : []),
    ],
  ]),
]);

export const IM_KIND = { fields: IM_FIELDS, overflow: 'MoreImAddresses' } as const;
export const EMAIL_KIND = { fields: EMAIL_FIELDS, overflow: 'MoreEmailAddresses' } as const;

/** The fields that have a line for each value. */
export const ITEM_FIELDS = new Set<ContactFieldName>([
  ...[IM_KIND, EMAIL_KIND].flatMap(({ fields, overflow }) => [...fields, overflow]),
  ...PHONE_FIELDS,
  'MorePhoneNumbers',
  'Members',
]);

const FIELDS_IN_CARD = new Set<ContactFieldName>([
  ...ITEM_FIELDS,
  ...[...SHARED_LINES.values()].flat(),
  ...[...TEXT_PROPERTIES, ...DATE_PROPERTIES].map(([field]) => field),
  ...(['DisplayName', 'PostalAddressIndex', 'Body', 'Categories', 'Children', 'Uid', 'VCardLines'] as const),
  ...(['PhotoId', 'PhotoSize', 'PhotoContentType'] as const),
]);

/** Whether a card shows this field of the contact. */
export function isInCard(field: ContactFieldName, { Sensitivity = '', ItemClass }: ContactFields): boolean {
  if (field === 'Sensitivity') return Sensitivity in CLASS_BY_SENSITIVITY;
  return field === 'ItemClass' ? ItemClass === GROUP_CLASS : FIELDS_IN_CARD.has(field);
}
