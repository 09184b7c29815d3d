import {
  type ContactFieldName,
  type ContactFields,
  EMAIL_FIELDS,
  IM_FIELDS,
  PHONE_FIELDS,
  type PhoneField,
  PLACES,
  POSTAL_PARTS,
} from '../../../../domain/book/contact-fields.js';
import { readValues } from '../../../../domain/book/derived-fields.js';
import { fileAsName, joinNonEmpty } from '../../../../domain/book/names.js';
import { PERSONA_ATTRIBUTED, PERSONA_PHONES, PERSONA_PLAIN } from '../../../../formats/contract/persona-names.js';
import type {
  ArrayOfPhoneNumberAttributedValuesType,
  ArrayOfStringAttributedValuesType,
  EmailAddressType,
  PersonaType,
} from '../../../../formats/contract/types.generated.js';
import { type FieldUriMap, ITEM_FIELD_URIS } from '../requests/property-paths.js';

/** Includes the FieldURIs of contacts, since exchangelib uses those to restrict FindPeople. */
export const PERSONA_FIELD_URIS: FieldUriMap = new Map([
  ...ITEM_FIELD_URIS,
  ...Object.entries<ContactFieldName | readonly ContactFieldName[]>({
    ...PERSONA_PLAIN,
    ...PERSONA_ATTRIBUTED,
    ...PERSONA_PHONES,
    DisplayName: 'DisplayName',
    DisplayNames: 'DisplayName',
    DisplayNameFirstLast: 'DisplayName',
    FileAs: 'FileAs',
    CreationTime: 'DateTimeCreated',
    Bodies: 'Body',
    EmailAddress: EMAIL_FIELDS,
    EmailAddresses: EMAIL_FIELDS,
    ...Object.fromEntries(EMAIL_FIELDS.map((field, index) => [`Emails${index + 1}`, field])),
    ImAddress: IM_FIELDS,
    ImAddresses: IM_FIELDS,
    PhoneNumber: PHONE_FIELDS,
  }).map(([name, fields]) => [`persona:${name}`, [fields].flat()] as const),
]);

export const ATTRIBUTION_ID = '0';
export const Attributions = Object.freeze({ Attribution: [ATTRIBUTION_ID] });

export function attributed(Value: string): ArrayOfStringAttributedValuesType {
  return { StringAttributedValue: [{ Value, Attributions }] };
}

const phoneType = (field: PhoneField): string => field.replace(/(Telep|P)hone2?$/, '');

export function attributedPhone(Number: string, field: PhoneField): ArrayOfPhoneNumberAttributedValuesType {
  return { PhoneNumberAttributedValue: [{ Value: { Number, Type: phoneType(field) }, Attributions }] };
}

const [PLAIN_NAMES, ATTRIBUTED_NAMES, PHONE_NAMES] = [
  Object.entries(PERSONA_PLAIN),
  Object.entries(PERSONA_ATTRIBUTED),
  Object.entries(PERSONA_PHONES),
];

/** Adds the addresses and numbers for which Exchange's contact has no field, to those lists that take any number. */
function addFurtherAddresses(persona: Partial<PersonaType>, contactFields: ContactFields): void {
  const { DisplayName: Name, ImAddress3, MoreEmailAddresses = [], MoreImAddresses, MorePhoneNumbers } = contactFields;
  for (const EmailAddress of [...MoreEmailAddresses, ...readValues(contactFields, 'AbchAddresses')]) {
    const address = { Name, EmailAddress, RoutingType: 'SMTP' };
    persona.EmailAddress ??= address;
    (persona.EmailAddresses ??= { Address: [] }).Address?.push(address);
  }
  if (MoreImAddresses)
    persona.ImAddresses3 = {
      StringAttributedValue: [ImAddress3 ?? [], MoreImAddresses].flat().map((Value) => ({ Value, Attributions })),
    };
  if (MorePhoneNumbers)
    persona.OtherPhones2 = {
      PhoneNumberAttributedValue: MorePhoneNumbers.map((Number) => ({
        Value: { Number, Type: 'Other' },
        Attributions,
      })),
    };
}

/** What a contact's fields add to the persona of a quick contact. Only fields that have a value are set. */
export function personaFields(contactFields: ContactFields): Partial<PersonaType> {
  const persona: Partial<PersonaType> = {};
  const untyped = persona as Record<string, unknown>;
  for (const [name, field] of PLAIN_NAMES) if (contactFields[field]) untyped[name] = contactFields[field];
  for (const [name, field] of ATTRIBUTED_NAMES)
    if (contactFields[field]) untyped[name] = attributed(contactFields[field]);
  for (const [name, field] of PHONE_NAMES)
    if (contactFields[field]) untyped[name] = attributedPhone(contactFields[field], field);

  const phone = PHONE_FIELDS.slice(0, 3).find((field) => contactFields[field]);
  if (phone) persona.PhoneNumber = { Number: contactFields[phone] ?? '', Type: phoneType(phone) };
  for (const [index, field] of EMAIL_FIELDS.entries()) {
    if (!contactFields[field]) continue;
    const Value: EmailAddressType = {
      Name: contactFields[`${field}Name`] ?? contactFields.DisplayName,
      EmailAddress: contactFields[field],
      RoutingType: contactFields[`${field}RoutingType`] ?? 'SMTP',
    };
    persona.EmailAddress ??= Value;
    (persona.EmailAddresses ??= { Address: [] }).Address?.push(Value);
    untyped[`Emails${index + 1}`] = { EmailAddressAttributedValue: [{ Value, Attributions }] };
  }
  addFurtherAddresses(persona, contactFields);
  for (const place of PLACES) {
    const [Street, City, State, Country, PostalCode] = POSTAL_PARTS.map((part) => contactFields[`${place}${part}`]);
    if (!(Street ?? City ?? State ?? Country ?? PostalCode)) continue;
    persona[`${place}Addresses`] = {
      PostalAddressAttributedValue: [
        { Value: { Street, City, State, Country, PostalCode, Type: place }, Attributions },
      ],
    };
  }
  if (contactFields.Body)
    persona.Bodies = {
      BodyContentAttributedValue: [
        {
          Value: { Value: contactFields.Body, BodyType: contactFields.BodyType === 'HTML' ? 'HTML' : 'Text' },
          Attributions,
        },
      ],
    };
  if (contactFields.Surname)
    persona.DisplayNameLastFirst = joinNonEmpty(' ', contactFields.Surname, contactFields.GivenName);
  if (contactFields.FileAsMapping)
    [persona.FileAsId, persona.FileAsIds] = [contactFields.FileAsMapping, attributed(contactFields.FileAsMapping)];
  const filed = fileAsName(contactFields);
  if (filed) persona.FileAs = filed;
  return persona;
}
