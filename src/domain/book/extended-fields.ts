import type { ContactFieldName, ExtendedField } from './contact-fields.js';
import { ADDRESS_SET } from './items.js';
import { isPropertyType } from './value-types.js';

const EXTENDED_FIELD_PATTERN =
  /^x:(\w+):(?:tag:#(0|[1-9]\d{0,4})|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}:(?:#(0|-?[1-9]\d{0,9})|(?:##|(?!#)).*))$/s;

export const taggedProperty = (tag: number, type = 'String'): ExtendedField => `x:${type}:tag:#${tag}`;
const addressSetProperty = (id: number): ExtendedField => `x:String:${ADDRESS_SET}:#${id}`;

/** MAPI properties that are aliases of ordinary fields. NamePrefix can be written only through its alias. */
const ALIASES = new Map<ExtendedField, ContactFieldName>([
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

export function resolveFieldAlias(property: ExtendedField): ContactFieldName {
  return ALIASES.get(property) ?? property;
}

/** Whether the text is an extended property in its canonical spelling, and not an alias of an ordinary field. */
export function isExtendedField(text: string): text is ExtendedField {
  const [, type = '', tag = 0, id = 0] = EXTENDED_FIELD_PATTERN.exec(text) ?? [];
  const fits = Number(tag) <= 0xffff && Number(id) === (Number(id) | 0);
  return isPropertyType(type) && fits && !ALIASES.has(text as ExtendedField);
}
