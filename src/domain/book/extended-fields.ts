import type { ContactFieldName, ExtendedField } from './contact-fields.js';
import { URL_NAME_PROPERTY } from './derived-fields.js';
import { ADDRESS_SET } from './items.js';
import { isPropertyType } from './value-types.js';

const EXTENDED_FIELD_PATTERN =
  /^x:(\w+):(?:tag:#(0|[1-9]\d{0,4})|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}:(?:#(0|-?[1-9]\d{0,9})|(?:##|(?!#)).*))$/s;

export const COMMON_SET = '00062008-0000-0000-c000-000000000046';
export const PUBLIC_STRINGS_SET = '00020329-0000-0000-c000-000000000046';

export const taggedProperty = (tag: number, type = 'String'): ExtendedField => `x:${type}:tag:#${tag}`;
const addressSetProperty = (id: number, type = 'String'): ExtendedField => `x:${type}:${ADDRESS_SET}:#${id}`;
const commonSetProperty = (id: number, type = 'String'): ExtendedField => `x:${type}:${COMMON_SET}:#${id}`;

/** MAPI properties that are aliases of ordinary fields. NamePrefix can be written only through its alias. */
const ORIGINAL_ALIASES = new Map<ExtendedField, ContactFieldName>([
  [taggedProperty(0x001a), 'ItemClass'],
  [taggedProperty(0x0037), 'Subject'],
  [taggedProperty(0x3001), 'DisplayName'],
  [taggedProperty(0x3a05), 'Generation'],
  [taggedProperty(0x3a06), 'GivenName'],
  [taggedProperty(0x3a08), 'BusinessPhone'],
  [taggedProperty(0x3a09), 'HomePhone'],
  [taggedProperty(0x3a0a), 'Initials'],
  [taggedProperty(0x3a11), 'Surname'],
  [taggedProperty(0x3a16), 'CompanyName'],
  [taggedProperty(0x3a17), 'JobTitle'],
  [taggedProperty(0x3a18), 'Department'],
  [taggedProperty(0x3a19), 'OfficeLocation'],
  [taggedProperty(0x3a1c), 'MobilePhone'],
  [taggedProperty(0x3a1f), 'OtherTelephone'],
  [taggedProperty(0x3a21), 'Pager'],
  [taggedProperty(0x3a24), 'BusinessFax'],
  [taggedProperty(0x3a25), 'HomeFax'],
  [taggedProperty(0x3a30), 'AssistantName'],
  [taggedProperty(0x3a44), 'MiddleName'],
  [taggedProperty(0x3a45), 'NamePrefix'],
  [taggedProperty(0x3a46), 'Profession'],
  [taggedProperty(0x3a48), 'SpouseName'],
  [taggedProperty(0x3a4e), 'Manager'],
  [taggedProperty(0x3a4f), 'Nickname'],
  [taggedProperty(0x3a51), 'BusinessHomePage'],
  [taggedProperty(0x3a41, 'SystemTime'), 'WeddingAnniversary'],
  [taggedProperty(0x3a42, 'SystemTime'), 'Birthday'],
  [addressSetProperty(0x8005), 'FileAs'],
  [addressSetProperty(0x8062), 'ImAddress1'],
  [addressSetProperty(0x8083), 'EmailAddress1'],
  [addressSetProperty(0x8093), 'EmailAddress2'],
  [addressSetProperty(0x80a3), 'EmailAddress3'],
]);

/**
 * Aliases that version 1 of the contract holds as values of their own. Stores and exports of that version have them
 * apart from their fields: see alias-merge.ts.
 */
const LATER_ALIASES = new Map<ExtendedField, ContactFieldName>([
  [taggedProperty(0x0017, 'Integer'), 'ImportanceNumber'],
  [taggedProperty(0x0036, 'Integer'), 'SensitivityNumber'],
  [taggedProperty(0x0e23, 'Integer'), 'ItemNumber'],
  [taggedProperty(0x1000), 'TextBody'],
  [URL_NAME_PROPERTY, 'UrlName'],
  [taggedProperty(0x3007, 'SystemTime'), 'DateTimeCreated'],
  [taggedProperty(0x3008, 'SystemTime'), 'LastModifiedTime'],
  [taggedProperty(0x3a02), 'Callback'],
  [taggedProperty(0x3a1a), 'PrimaryPhone'],
  [taggedProperty(0x3a1b), 'BusinessPhone2'],
  [taggedProperty(0x3a1d), 'RadioPhone'],
  [taggedProperty(0x3a1e), 'CarPhone'],
  [taggedProperty(0x3a23), 'OtherFax'],
  [taggedProperty(0x3a2c), 'Telex'],
  [taggedProperty(0x3a2d), 'Isdn'],
  [taggedProperty(0x3a2e), 'AssistantPhone'],
  [taggedProperty(0x3a2f), 'HomePhone2'],
  [taggedProperty(0x3a4b), 'TtyTddPhone'],
  [taggedProperty(0x3a57), 'CompanyMainPhone'],
  [taggedProperty(0x3a58, 'StringArray'), 'Children'],
  [taggedProperty(0x3a59), 'HomeCity'],
  [taggedProperty(0x3a5a), 'HomeCountryOrRegion'],
  [taggedProperty(0x3a5b), 'HomePostalCode'],
  [taggedProperty(0x3a5c), 'HomeState'],
  [taggedProperty(0x3a5d), 'HomeStreet'],
  [taggedProperty(0x3a5f), 'OtherCity'],
  [taggedProperty(0x3a60), 'OtherCountryOrRegion'],
  [taggedProperty(0x3a61), 'OtherPostalCode'],
  [taggedProperty(0x3a62), 'OtherState'],
  [taggedProperty(0x3a63), 'OtherStreet'],
  [addressSetProperty(0x8015, 'Boolean'), 'HasPicture'],
  [addressSetProperty(0x802c), 'PhoneticFirstName'],
  [addressSetProperty(0x802d), 'PhoneticLastName'],
  [addressSetProperty(0x8045), 'BusinessStreet'],
  [addressSetProperty(0x8046), 'BusinessCity'],
  [addressSetProperty(0x8047), 'BusinessState'],
  [addressSetProperty(0x8048), 'BusinessPostalCode'],
  [addressSetProperty(0x8049), 'BusinessCountryOrRegion'],
  [commonSetProperty(0x8534), 'Mileage'],
  [commonSetProperty(0x8539, 'StringArray'), 'Companies'],
  [`x:StringArray:${PUBLIC_STRINGS_SET}:Keywords`, 'Categories'],
]);

export function resolveOriginalAlias(property: ExtendedField): ContactFieldName {
  return ORIGINAL_ALIASES.get(property) ?? property;
}

export function resolveFieldAlias(field: ContactFieldName): ContactFieldName {
  const property = field as ExtendedField;
  return ORIGINAL_ALIASES.get(property) ?? LATER_ALIASES.get(property) ?? field;
}

/** Whether the text is an extended property in its canonical spelling, and one that a store or an export may hold. */
export function isExtendedField(text: string): text is ExtendedField {
  const [, type = '', tag = 0, id = 0] = EXTENDED_FIELD_PATTERN.exec(text) ?? [];
  const fits = Number(tag) <= 0xffff && Number(id) === (Number(id) | 0);
  return isPropertyType(type) && fits && !ORIGINAL_ALIASES.has(text as ExtendedField);
}
