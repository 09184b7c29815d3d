import {
  CERTIFICATE_FIELDS,
  type ContactFieldName,
  type ContactFields,
  EMAIL_FIELDS,
  EMAIL_PARTS,
  fieldNamesOf,
  LIST_FIELDS,
  PLAIN_FIELDS,
  POSTAL_PARTS,
  refusalFieldFor,
  withoutFields,
} from '../../../../domain/book/contact-fields.js';
import { storedFieldFor, storedValueFor } from '../../../../domain/book/derived-fields.js';
import { isContactClass } from '../../../../domain/book/field-validation.js';
import { RECORD_FIELDS } from '../../../../domain/book/fields-of-2016.js';
import { areConvertedNotes, notesAsText, withMoreNotes } from '../../../../domain/book/notes.js';
import { Refusal, type RefusalCode } from '../../../../domain/refusal.js';
import { extendedField } from '../../../../formats/contract/extended-field-uri.js';
import type {
  ContactItemType,
  ExtendedPropertyType,
  NonEmptyArrayOfItemChangeDescriptionsType,
  PathToExtendedFieldType,
  SetItemFieldType,
} from '../../../../formats/contract/types.generated.js';
import { type ContractVersion, FIELDS_ADDED_IN_2 } from '../../../../formats/contract/versions.js';
import { choicesAt, type FieldPaths } from './field-paths.js';
import { pagerNumbersIn, withPagerNumbers } from './pager-numbers.js';
import { checkPropertyName, fieldsAt, ITEM_FIELD_URIS, nameOf, type PropertyPath } from './property-paths.js';

// Reads the contact fields in CreateItem and UpdateItem requests.

/** A contact field, its value, and the path of that value within the Contact element. */
type Entry = readonly [field: string, value: string | readonly string[] | undefined, path: string];

interface ParsedContact {
  readonly contactFields: ContactFields;
  /** Where the request has the value of each field. */
  readonly paths: FieldPaths;
}

interface ParsedUpdates {
  readonly edit: (contactFields: ContactFields) => ContactFields;
  readonly paths: FieldPaths;
}

const READ_ONLY =
  /^(ItemId|ParentFolderId|DateTime\w+|LastModifiedTime|HasAttachments|HasPicture|CompleteName|ContactSource)$/;
/** Read-only too: the item as a vCard, and what Exchange has only for the entries of its directory. */
const NEVER_STORED = /^(MimeContent|Alias|Notes|Photo|DirectoryId|ManagerMailbox|DirectReports)$/;
/** Exchange lets a client write these and we do not, so they are always empty. exchangelib clears InReplyTo in every save. */
const NEVER_SET = /^item:(InReplyTo|Flag|ArchiveTag|PolicyTag)$/;
const STRUCTURED_FIELDS = [
  'Body',
  'EmailAddresses',
  'ImAddresses',
  'PhoneNumbers',
  'PhysicalAddresses',
  'ExtendedProperty',
];
const WRITABLE_FIELDS = new Set<string>([
  ...PLAIN_FIELDS,
  ...LIST_FIELDS,
  ...CERTIFICATE_FIELDS,
  ...RECORD_FIELDS,
  ...STRUCTURED_FIELDS,
  'ContactSource',
]);

function unwritable(code: RefusalCode, name: string, version?: ContractVersion): Refusal {
  const element = name.replace(/^\w+:/, '');
  const isReadOnly = READ_ONLY.test(element) || (version !== 1 && NEVER_STORED.test(element));
  const reason = isReadOnly ? 'is read-only' : 'is not kept here';
  return new Refusal('invalid', `${name} ${reason}.`, { code, field: 'contactFields' });
}

const toJson = (record: object): string => JSON.stringify(record);

const hasNoValues = ({ PropertyType }: PathToExtendedFieldType): boolean => /^(Error|Null|Object)/.test(PropertyType);

/** A property that only the store sets, such as the time of the last change, gives no entry. */
function extendedEntries(
  property: ExtendedPropertyType,
  at: string,
  uriPath: string,
  version?: ContractVersion,
): Entry[] {
  const { ExtendedFieldURI, Value, Values } = property;
  const field = extendedField(ExtendedFieldURI, version);
  if (!field || hasNoValues(ExtendedFieldURI)) {
    throw new Refusal(
      'invalid',
      `${nameOf(property)} needs a type that has values, and a tag alone or one set with one name or id.`,
      { code: 'ErrorInvalidExtendedProperty', path: uriPath },
    );
  }
  const isArray = ExtendedFieldURI.PropertyType.endsWith('Array');
  if (isArray !== (Values !== undefined))
    throw new Refusal('invalid', `${nameOf(property)} takes ${isArray ? 'Values' : 'a Value'}.`, {
      code: 'ErrorInvalidExtendedPropertyValue',
      field: 'contactFields',
    });
  const [stored, value] = [storedFieldFor(field), storedValueFor(field, Values?.Value ?? Value ?? '')];
  if (value === undefined)
    throw new Refusal('invalid', `${nameOf(property)} must be the number of a level of ${stored}.`, {
      code: 'ErrorInvalidExtendedPropertyValue',
      field: 'contactFields',
    });
  return stored ? [[stored, value, Values ? `${at}.Values.Value[#]` : `${at}.Value`]] : [];
}

/** `uriPath` is the path to report for an extended property that cannot be written, in place of the property's own. */
export function parseContact(
  contact: ContactItemType,
  path: string,
  version?: ContractVersion,
  uriPath?: string,
): ParsedContact {
  const refused = Object.keys(contact).find(
    (name) => !WRITABLE_FIELDS.has(name) || (version === 1 && FIELDS_ADDED_IN_2.includes(name)),
  );
  if (refused !== undefined) throw unwritable('ErrorInvalidPropertySet', refused, version);
  const { Body, EmailAddresses, PhysicalAddresses, ExtendedProperty = [] } = contact;
  const entries: Entry[] = [
    ...PLAIN_FIELDS.map((field): Entry => [field, contact[field]?.toString(), field]),
    ...LIST_FIELDS.map((field): Entry => [
      field,
      contact[field] && (contact[field].String ?? []),
      `${field}.String[#]`,
    ]),
    ...CERTIFICATE_FIELDS.map((field): Entry => [
      field,
      contact[field] && (contact[field].Base64Binary ?? []),
      `${field}.Base64Binary[#]`,
    ]),
    ['AbchEmailAddresses', contact.AbchEmailAddresses?.Email.map(toJson), 'AbchEmailAddresses.Email[#]'],
    ['Urls', contact.Urls?.Url.map(toJson), 'Urls.Url[#]'],
    ['Body', Body?.$value, 'Body.$value'],
    ['BodyType', Body?.BodyType === 'HTML' ? 'HTML' : undefined, 'Body.BodyType'],
    ...(['EmailAddresses', 'ImAddresses', 'PhoneNumbers'] as const).flatMap((name) =>
      (contact[name]?.Entry ?? []).map(({ Key, $value }, index): Entry => [
        Key,
        $value,
        `${name}.Entry[${index}].$value`,
      ]),
    ),
    ...(EmailAddresses?.Entry ?? []).flatMap((entry, index) =>
      EMAIL_PARTS.map((part): Entry => [entry.Key + part, entry[part], `EmailAddresses.Entry[${index}].${part}`]),
    ),
    ...(PhysicalAddresses?.Entry ?? []).flatMap((entry, index) =>
      POSTAL_PARTS.map((part): Entry => [entry.Key + part, entry[part], `PhysicalAddresses.Entry[${index}].${part}`]),
    ),
    ...ExtendedProperty.flatMap((property, index) => {
      const at = `ExtendedProperty[${index}]`;
      return extendedEntries(property, at, uriPath ?? `${path}.${at}.ExtendedFieldURI`, version);
    }),
  ];
  const contactFields = new Map<string, Entry[1]>();
  const paths: Record<string, string> = {};
  for (const [field, value, at] of entries.filter(([, given]) => given !== undefined)) {
    // A client that writes back what it read gives HTML notes a second time, as text.
    if (field === 'Body' && contactFields.has(field) && value === notesAsText(Object.fromEntries(contactFields)))
      continue;
    if (contactFields.has(field) && String(contactFields.get(field)) !== String(value))
      throw new Refusal('invalid', `${field.slice(0, 200)} is given twice.`, {
        code: 'ErrorInvalidPropertySet',
        field: 'contactFields',
      });
    contactFields.set(field, value);
    paths[refusalFieldFor(field)] ??= `${path}.${at}`;
  }
  if (version === 1 && !isContactClass(String(contactFields.get('ItemClass') ?? '').trim() || undefined))
    throw new Refusal('invalid', 'ItemClass must be IPM.Contact or a class below it.', {
      code: 'ErrorInvalidValueForProperty',
      field: 'contactFields',
    });
  return { contactFields: Object.fromEntries(contactFields), paths };
}

/** The fields at a path, with their companions, such as an e-mail address's name or the body's type. */
function writtenFields(path: PropertyPath, code: RefusalCode, version?: ContractVersion): ContactFieldName[] {
  // A write may carry ContactSource, though a stored contact's is always Store.
  if (version !== 1 && path.FieldURI?.FieldURI === 'contacts:ContactSource') return [];
  const fields = fieldsAt(path, ITEM_FIELD_URIS, version);
  if (!fields || (path.FieldURI && fields.some((field) => READ_ONLY.test(field))))
    throw unwritable(code, nameOf(path), version);
  return fields
    .flatMap((field) => storedFieldFor(field) ?? [])
    .flatMap((field): ContactFieldName[] => {
      const email = EMAIL_FIELDS.find((known) => known === field);
      return email
        ? [email, ...EMAIL_PARTS.map((part) => `${email}${part}` as const)]
        : field === 'Body'
          ? [field, 'BodyType']
          : [field];
    });
}

function parseChangedValue(
  change: SetItemFieldType,
  fields: readonly ContactFieldName[],
  path: string,
  version?: ContractVersion,
): ParsedContact {
  const item = change.Contact ?? change.Item ?? (version === 1 ? undefined : change.DistributionList);
  if (!item)
    throw new Refusal('invalid', `The change of ${nameOf(change)} must come in a Contact.`, {
      code: 'ErrorUpdatePropertyMismatch',
      field: 'contactFields',
    });
  if (Object.keys(item).length !== 1)
    throw new Refusal('invalid', `The change of ${nameOf(change)} must hold exactly that field.`, {
      code: 'ErrorIncorrectUpdatePropertyCount',
      field: 'contactFields',
    });
  const uriPath =
    change.ExtendedFieldURI && hasNoValues(change.ExtendedFieldURI) ? `${path}.ExtendedFieldURI` : undefined;
  const given = parseContact(
    item,
    `${path}.${change.Contact ? 'Contact' : change.Item ? 'Item' : 'DistributionList'}`,
    version,
    uriPath,
  );
  const unexpected = fieldNamesOf(given.contactFields).find((field) => !fields.includes(field));
  const holdsTwo = version !== 1 && fields.some((field) => field in given.contactFields);
  if (unexpected)
    throw new Refusal('invalid', `The change of ${nameOf(change)} holds ${unexpected.slice(0, 200)}.`, {
      code: holdsTwo ? 'ErrorIncorrectUpdatePropertyCount' : 'ErrorUpdatePropertyMismatch',
      field: 'contactFields',
    });
  return given;
}

/**
 * Whether a change writes back what a client read, without the details that it does not know of: the form in which the
 * notes were written, or the name that is stored with an e-mail address.
 */
function repeatsStoredValue(fields: readonly ContactFieldName[], given: ContactFields, stored: ContactFields): boolean {
  if (fields[0] === 'Body') return areConvertedNotes(given, stored);
  const emails = EMAIL_FIELDS.filter((field) => fields.includes(field));
  return emails.length > 0 && [...emails, ...fieldNamesOf(given)].every((field) => given[field] === stored[field]);
}

function isAlwaysEmpty({ FieldURI }: PropertyPath, version?: ContractVersion): boolean {
  const uri = FieldURI?.FieldURI ?? '';
  return NEVER_SET.test(uri) || (version !== 1 && NEVER_STORED.test(uri.replace(/^contacts:/, '')));
}

/** Validates the updates, and returns a function that applies them to a contact's fields. `parsed` has the edits that are already known, by their paths. */
export function parseUpdates(
  updates: NonEmptyArrayOfItemChangeDescriptionsType,
  path: string,
  parsed: ReadonlyMap<string, ParsedUpdates['edit']>,
  version?: ContractVersion,
): ParsedUpdates {
  const paths = {};
  const steps = choicesAt(updates, path).map(
    ([{ SetItemField, AppendToItemField, DeleteItemField = {} }, at]): ((
      contactFields: ContactFields,
    ) => ContactFields) => {
      const known = version === 1 ? undefined : parsed.get(at);
      if (known) return known;
      if (AppendToItemField) {
        if (AppendToItemField.FieldURI?.FieldURI !== 'item:Body')
          throw new Refusal('invalid', `${nameOf(AppendToItemField)} cannot be appended to. Only item:Body can.`, {
            code: 'ErrorInvalidPropertyAppend',
            field: 'contactFields',
          });
        const more = parseChangedValue(AppendToItemField, ['Body', 'BodyType'], at, version);
        Object.assign(paths, more.paths);
        return (contactFields) => withMoreNotes(contactFields, more.contactFields);
      }
      if (isAlwaysEmpty(DeleteItemField, version)) return (contactFields) => contactFields;
      checkPropertyName(SetItemField ?? DeleteItemField, version, `${at}.ExtendedFieldURI`);
      const fields = writtenFields(
        SetItemField ?? DeleteItemField,
        SetItemField ? 'ErrorInvalidPropertySet' : 'ErrorInvalidPropertyDelete',
        version,
      );
      const value = SetItemField && parseChangedValue(SetItemField, fields, at, version);
      Object.assign(paths, value?.paths);
      const given = value?.contactFields ?? {};
      return (contactFields) =>
        version !== 1 && SetItemField && repeatsStoredValue(fields, given, contactFields)
          ? contactFields
          : { ...withoutFields(contactFields, fields), ...given };
    },
  );
  const numbers = version === 1 ? [] : pagerNumbersIn(updates);
  steps.push((contactFields) => withPagerNumbers(contactFields, numbers));
  return { edit: (contactFields) => steps.reduce((edited, step) => step(edited), contactFields), paths };
}
