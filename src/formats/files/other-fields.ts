import {
  CERTIFICATE_FIELDS,
  type ContactFieldName,
  type ContactFields,
  EMAIL_FIELDS,
  fieldNamesOf,
  OVERFLOW_FIELDS,
  PHOTO_FIELDS,
  PLACES,
} from '../../domain/book/contact-fields.js';
import { isExtendedField } from '../../domain/book/extended-fields.js';
import { FIELDS_OF_2016, LIST_FIELDS_OF_2016 } from '../../domain/book/fields-of-2016.js';
import { contactItem } from '../../domain/book/items.js';
import type { StoredContact } from '../../domain/list/model.js';

// The fields that vCard or Outlook's CSV has no place for travel as one JSON object, in a property or column of our own.

const ANY_TEXT = /^/;
const oneOf = (values: string): RegExp => new RegExp(`^(${values})$`);
const MAILBOX_TYPE = oneOf(
  'Unknown|OneOff|Mailbox|PublicDL|PrivateDL|Contact|PublicFolder|GroupMailbox|ImplicitContact',
);

const LISTS: readonly string[] = ['Companies', ...CERTIFICATE_FIELDS, ...LIST_FIELDS_OF_2016];

/** The others are worked out from the photo's bytes. */
const PHOTO_DETAILS = PHOTO_FIELDS.filter((field) => !/^Photo(Id|Size|ContentType)$/.test(field));

/** The valid values of each field, apart from extended properties. They match the XSD, or replies would violate it. */
const FIELD_PATTERNS = new Map<string, RegExp>([
  ...'Companies Importance Initials ItemClass Mileage ReminderDueBy ReminderIsSet ReminderMinutesBeforeStart Sensitivity Subject'
    .split(' ')
    .map((field) => [field, ANY_TEXT] as const),
  ...[...FIELDS_OF_2016, ...CERTIFICATE_FIELDS].map((field) => [field, ANY_TEXT] as const),
  ...EMAIL_FIELDS.flatMap((field) => [
    [`${field}Name`, ANY_TEXT] as const,
    [`${field}RoutingType`, ANY_TEXT] as const,
    [`${field}MailboxType`, MAILBOX_TYPE] as const,
  ]),
  ...['PhoneticFirstName', 'PhoneticFullName', 'PhoneticLastName', ...OVERFLOW_FIELDS, ...PHOTO_DETAILS].map(
    (field) => [field, ANY_TEXT] as const,
  ),
  ['BodyType', oneOf('HTML|Text')],
  ['Culture', /^[A-Za-z]{1,8}(-[A-Za-z\d]{1,8})*$/],
  [
    'FileAsMapping',
    oneOf(
      'None|Empty|DisplayName|FirstName|LastName|Company|FirstSpaceLast|LastFirst(Middle)?Suffix|' +
        'Last(Comma|Space)?First(Company)?|CompanyLast(Comma|Space)?First',
    ),
  ],
  ['PostalAddressIndex', oneOf(['None', ...PLACES].join('|'))],
]);

/**
 * The JSON of the fields that the format has no place for, if there are any. A field with its default value is omitted.
 */
export function otherFieldsText(
  contact: StoredContact,
  isInFormat: (field: ContactFieldName) => boolean,
): string | undefined {
  const contactFields = contact.contactFields ?? {};
  const others = fieldNamesOf(contactFields).filter((field) => field !== 'ResourceName' && !isInFormat(field));
  if (others.length === 0) return undefined;
  const defaults = contactItem({ ...contact, contactFields: {} }).contactFields;
  const nonDefault = others.filter((field) => contactFields[field] !== defaults[field]);
  return nonDefault.length === 0 ? undefined : JSON.stringify(contactFields, nonDefault.sort());
}

function entriesIn(text: string): [string, unknown][] | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? Object.entries(value) : undefined;
  } catch {
    return undefined;
  }
}

function problemWith(field: string, value: unknown): string | undefined {
  const form = isExtendedField(field) ? ANY_TEXT : FIELD_PATTERNS.get(field);
  if (!form && field.startsWith('x:'))
    return 'It must be x:TYPE:SET:NAME, with a GUID in lower case and numbers in decimal, and not stand for a common field.';
  if (!form) return 'It names no field that belongs here.';
  if (/^More|^x:\w+Array:/.test(field) || LISTS.includes(field))
    return Array.isArray(value) && value.every((each) => typeof each === 'string')
      ? undefined
      : 'It must be an array of strings.';
  if (typeof value !== 'string') return 'It must be a string.';
  return form.test(value) ? undefined : 'It is none of the values that this field has.';
}

/** Calls `skip` for each rejected part. Lengths and types are checked later, with the contact's other fields. */
export function otherFieldsIn(text: string, skip: (part: string, reason: string) => void): ContactFields {
  const entries = entriesIn(text);
  if (!entries) skip(text, 'It is not a JSON object.');
  const valid = (entries ?? []).filter(([field, value]) => {
    const problem = problemWith(field, value);
    if (problem) skip(field, problem);
    // BodyType is stored only for HTML.
    return !problem && !(field === 'BodyType' && value === 'Text');
  });
  return Object.fromEntries(valid) as ContactFields;
}
