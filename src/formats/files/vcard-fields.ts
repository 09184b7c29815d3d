import type { PhoneField, TextField } from '../../domain/book/contact-fields.js';

// The vCard property of each contact field, for both reading and writing.

export const UCS_PROPERTIES = {
  keptIn: 'X-UCS-KEPT-IN',
  groups: 'X-UCS-GROUPS',
  telUri: 'X-UCS-TEL-URI',
  otherFields: 'X-UCS-OTHER-FIELDS',
};
/** A parameter that names the field, where the order and the types would not tell it. */
export const FIELD_PARAMETER = 'X-UCS-FIELD';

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
