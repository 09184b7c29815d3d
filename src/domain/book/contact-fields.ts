import { PLAIN_FIELDS_OF_2016, type RECORD_FIELDS } from './fields-of-2016.js';

// All that an address book holds of a person, as one flat record with Exchange's field names.

export const PLAIN_FIELDS = [
  'AssistantName',
  'Birthday',
  'BusinessHomePage',
  'CompanyName',
  'Culture',
  'Department',
  'DisplayName',
  'FileAs',
  'FileAsMapping',
  'Generation',
  'GivenName',
  'Importance',
  'Initials',
  'ItemClass',
  'JobTitle',
  'Manager',
  'MiddleName',
  'Mileage',
  'Nickname',
  'OfficeLocation',
  'PhoneticFirstName',
  'PhoneticFullName',
  'PhoneticLastName',
  'PostalAddressIndex',
  'Profession',
  'ReminderDueBy',
  'ReminderIsSet',
  'ReminderMinutesBeforeStart',
  'Sensitivity',
  'SpouseName',
  'Subject',
  'Surname',
  'WeddingAnniversary',
  ...PLAIN_FIELDS_OF_2016,
] as const;
/** The time fields of which only the date matters. One with no year is in `UNKNOWN_YEAR`. */
export const DATE_FIELDS = ['Birthday', 'WeddingAnniversary'] as const;
/** As in Outlook and on iOS. It is a leap year. */
export const UNKNOWN_YEAR = '1604';
export const LIST_FIELDS = ['Categories', 'Children', 'Companies', 'Mris'] as const;
/** Lists of values in base64, which are not parsed. */
export const CERTIFICATE_FIELDS = ['UserSMIMECertificate', 'MSExchangeCertificate'] as const;
export const EMAIL_FIELDS = ['EmailAddress1', 'EmailAddress2', 'EmailAddress3'] as const;
export const IM_FIELDS = ['ImAddress1', 'ImAddress2', 'ImAddress3'] as const;
export const PHONE_FIELDS = [
  'BusinessPhone',
  'MobilePhone',
  'HomePhone',
  'AssistantPhone',
  'BusinessFax',
  'BusinessMobile',
  'BusinessPhone2',
  'Callback',
  'CarPhone',
  'CompanyMainPhone',
  'HomeFax',
  'HomePhone2',
  'IPPhone',
  'Isdn',
  'Mms',
  'Msn',
  'OtherFax',
  'OtherTelephone',
  'Pager',
  'PrimaryPhone',
  'RadioPhone',
  'Telex',
  'TtyTddPhone',
] as const;
/** The addresses and numbers for which Exchange has no field left. Their labels are in `VCardLines`. */
export const OVERFLOW_FIELDS = ['MoreEmailAddresses', 'MoreImAddresses', 'MorePhoneNumbers'] as const;
/** See contact-photo.ts. */
export const PHOTO_FIELDS = [
  'PhotoId',
  'PhotoSize',
  'PhotoContentType',
  'PhotoName',
  'PhotoContentId',
  'PhotoContentLocation',
] as const;
/**
 * Lists with a size limit of their own: the members of a personal group (see group-members.ts), and the lines of the
 * vCard that an item came from, which only the vCard format reads.
 */
export const LONG_FIELDS = ['Members', 'VCardLines'] as const;
/** The lists that come with a vCard, and that no item of Exchange's shows. */
export const VCARD_LIST_FIELDS = [...OVERFLOW_FIELDS, 'VCardLines'] as const;
export const PLACES = ['Business', 'Home', 'Other'] as const;
export const POSTAL_PARTS = ['Street', 'City', 'State', 'CountryOrRegion', 'PostalCode'] as const;
/** The details that a client may store with an e-mail address. */
export const EMAIL_PARTS = ['Name', 'RoutingType', 'MailboxType'] as const;

export type EmailField = (typeof EMAIL_FIELDS)[number];
export type PhoneField = (typeof PHONE_FIELDS)[number];
export type Place = (typeof PLACES)[number];
export type ListField = (
  typeof LIST_FIELDS | typeof CERTIFICATE_FIELDS | typeof RECORD_FIELDS | typeof OVERFLOW_FIELDS | typeof LONG_FIELDS
)[number];
export type TextField =
  | (typeof PLAIN_FIELDS)[number]
  | (typeof IM_FIELDS)[number]
  | EmailField
  | `${EmailField}${(typeof EMAIL_PARTS)[number]}`
  | PhoneField
  | `${Place}${(typeof POSTAL_PARTS)[number]}`
  | 'Body'
  | 'BodyType'
  | 'NamePrefix'
  | (typeof PHOTO_FIELDS)[number]
  // See uid.ts.
  | 'Uid'
  // The file name that a CardDAV client chose for the item.
  | 'ResourceName'
  // These are not stored with the other fields. They are added when an item is read.
  | 'DateTimeCreated'
  | 'LastModifiedTime'
  | 'ItemNumber'
  | 'DefaultUrlName'
  | DerivedField;
/** These are worked out from other fields when they are read. See derived-fields.ts. */
export type DerivedField =
  'AbchAddresses' | 'UrlAddresses' | 'HasPicture' | 'ImportanceNumber' | 'SensitivityNumber' | 'TextBody' | 'UrlName';
/** `x:TYPE:SET:NAME`, where the set is a GUID or `tag`, and a name that is a number starts with `#`. */
export type ExtendedField = `x:${string}`;
export type ContactFieldName = TextField | ListField | ExtendedField;

/** Times are in UTC, as in 1990-05-01T11:59:00Z. Booleans are the text `true` or `false`. */
export type ContactFields = { readonly [Field in TextField]?: string } & {
  readonly [Field in ListField]?: readonly string[];
} & {
  readonly [field: ExtendedField]: string | readonly string[] | undefined;
};

export function valuesOf(contactFields: ContactFields, field: ContactFieldName): readonly string[] {
  const value = contactFields[field];
  return typeof value === 'string' ? [value] : (value ?? []);
}

export function fieldNamesOf(contactFields: ContactFields): ContactFieldName[] {
  return (Object.keys(contactFields) as ContactFieldName[]).filter((field) => contactFields[field] !== undefined);
}

export function differingFields(left: ContactFields, right: ContactFields): ContactFieldName[] {
  return [...new Set([...fieldNamesOf(left), ...fieldNamesOf(right)])].filter(
    (field) => JSON.stringify(left[field]) !== JSON.stringify(right[field]),
  );
}

export function withoutFields(contactFields: ContactFields, fields: readonly ContactFieldName[]): ContactFields {
  return Object.fromEntries(
    fieldNamesOf(contactFields).flatMap((field) => (fields.includes(field) ? [] : [[field, contactFields[field]]])),
  );
}

/** The field that this one describes, or the same field if others describe it. */
export function subjectOf(field: ContactFieldName): ContactFieldName | undefined {
  if (field.startsWith('Photo')) return 'PhotoId';
  return /^Body|^EmailAddress\d/.exec(field)?.[0] as ContactFieldName | undefined;
}

/** Drops the details of missing notes, e-mail addresses and photos, so that they do not apply to a later value. */
export function withoutOrphanedDetails(contactFields: ContactFields): ContactFields {
  const orphaned = fieldNamesOf(contactFields).filter((field) => {
    const subject = subjectOf(field);
    return subject && contactFields[subject] === undefined;
  });
  return orphaned.length === 0 ? contactFields : withoutFields(contactFields, orphaned);
}

/** The fields of `top`, and those of `base` wherever `top` has none. */
export function overlayFields(base: ContactFields, top: ContactFields): ContactFields {
  return { ...base, ...withoutFields(top, []) };
}

/** Exchange writes some e-mail addresses with their routing type before them. */
export function emailsOf(contactFields: ContactFields): string[] {
  return EMAIL_FIELDS.flatMap((field) => contactFields[field]?.trim().replace(/^smtp:/i, '') ?? []);
}

/** PidLidPrivate, which MAPI clients set beside the sensitivity. */
const PRIVATE_FLAG = 'x:Boolean:00062008-0000-0000-c000-000000000046:#34054';

/** A private contact is hidden from those with whom its book is shared. */
export const isPrivate = (contactFields: ContactFields | null): boolean =>
  contactFields?.Sensitivity === 'Private' || contactFields?.[PRIVATE_FLAG] === 'true';

/** The contact's address for the IM list: its first IM address, or else its first e-mail address. */
export function listAddressOf(contactFields: ContactFields): string | undefined {
  return IM_FIELDS.map((field) => contactFields[field]).find(Boolean) ?? emailsOf(contactFields)[0];
}

/** The field that `listAddressOf` reads. */
export function listAddressField(contactFields: ContactFields): ContactFieldName {
  return (
    IM_FIELDS.find((field) => contactFields[field]) ??
    EMAIL_FIELDS.find((field) => contactFields[field] !== undefined) ??
    'ImAddress1'
  );
}

/** The `field` of a refusal that is about one contact field. A refusal about all of them has `contactFields`. */
export const refusalFieldFor = (field: string): string => `contactFields.${field}`;
