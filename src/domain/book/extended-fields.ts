import type { CardField, ExtendedField } from './card.js';
import { ADDRESS_SET } from './items.js';
import { isPropertyType } from './value-types.js';

const EXTENDED_FIELD_PATTERN =
  /^x:(\w+):(?:tag:#(0|[1-9]\d{0,4})|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}:(?:#(0|-?[1-9]\d{0,9})|(?:##|(?!#)).*))$/s;

export const tagged = (tag: number, type = 'String'): ExtendedField => `x:${type}:tag:#${tag}`;
const addressSetProperty = (id: number): ExtendedField => `x:String:${ADDRESS_SET}:#${id}`;

/** MAPI properties that are aliases of ordinary fields. NamePrefix can be written only through its alias. */
const ALIASES = new Map<ExtendedField, CardField>([
  [tagged(0x001a), 'ItemClass'],
  [tagged(0x0037), 'Subject'],
  [tagged(0x3001), 'DisplayName'],
  [tagged(0x3a05), 'Generation'],
  [tagged(0x3a06), 'GivenName'],
  [tagged(0x3a08), 'BusinessPhone'],
  [tagged(0x3a09), 'HomePhone'],
  [tagged(0x3a0a), 'Initials'],
  [tagged(0x3a11), 'Surname'],
  [tagged(0x3a16), 'CompanyName'],
  [tagged(0x3a17), 'JobTitle'],
  [tagged(0x3a18), 'Department'],
  [tagged(0x3a19), 'OfficeLocation'],
  [tagged(0x3a1c), 'MobilePhone'],
  [tagged(0x3a1f), 'OtherTelephone'],
  [tagged(0x3a21), 'Pager'],
  [tagged(0x3a24), 'BusinessFax'],
  [tagged(0x3a25), 'HomeFax'],
  [tagged(0x3a30), 'AssistantName'],
  [tagged(0x3a44), 'MiddleName'],
  [tagged(0x3a45), 'NamePrefix'],
  [tagged(0x3a46), 'Profession'],
  [tagged(0x3a48), 'SpouseName'],
  [tagged(0x3a4e), 'Manager'],
  [tagged(0x3a4f), 'Nickname'],
  [tagged(0x3a51), 'BusinessHomePage'],
  [tagged(0x3a41, 'SystemTime'), 'WeddingAnniversary'],
  [tagged(0x3a42, 'SystemTime'), 'Birthday'],
  [addressSetProperty(0x8005), 'FileAs'],
  [addressSetProperty(0x8062), 'ImAddress1'],
  [addressSetProperty(0x8083), 'EmailAddress1'],
  [addressSetProperty(0x8093), 'EmailAddress2'],
  [addressSetProperty(0x80a3), 'EmailAddress3'],
]);

export function fieldMeantBy(property: ExtendedField): CardField {
  return ALIASES.get(property) ?? property;
}

/** Whether the text is an extended property in its canonical spelling, and not an alias of an ordinary field. */
export function isExtendedField(text: string): text is ExtendedField {
  const [, type = '', tag = 0, id = 0] = EXTENDED_FIELD_PATTERN.exec(text) ?? [];
  const fits = Number(tag) <= 0xffff && Number(id) === (Number(id) | 0);
  return isPropertyType(type) && fits && !ALIASES.has(text as ExtendedField);
}
