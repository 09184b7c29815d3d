import {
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
import { notesAsText, withMoreNotes } from '../../../../domain/book/notes.js';
import { Refusal, type RefusalCode } from '../../../../domain/refusal.js';
import { extendedField } from '../../../../formats/contract/extended-field-uri.js';
import type {
  ContactItemType,
  ExtendedPropertyType,
  NonEmptyArrayOfItemChangeDescriptionsType,
  PathToExtendedFieldType,
  SetItemFieldType,
} from '../../../../formats/contract/types.generated.js';
import type { ContractVersion } from '../../../../formats/contract/versions.js';
import { choicesAt, type FieldPaths } from './field-paths.js';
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
const WRITABLE_FIELDS = new Set<string>([...PLAIN_FIELDS, ...LIST_FIELDS, ...STRUCTURED_FIELDS]);

function unwritable(code: RefusalCode, name: string): Refusal {
  const reason = READ_ONLY.test(name.replace(/^\w+:/, '')) ? 'is read-only' : 'is not kept here';
  return new Refusal('invalid', `${name} ${reason}.`, { code, field: 'contactFields' });
}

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
  const refused = Object.keys(contact).find((name) => !WRITABLE_FIELDS.has(name));
  if (refused !== undefined) throw unwritable('ErrorInvalidPropertySet', refused);
  const { Body, EmailAddresses, PhysicalAddresses, ExtendedProperty = [] } = contact;
  const entries: Entry[] = [
    ...PLAIN_FIELDS.map((field): Entry => [field, contact[field]?.toString(), field]),
    ...LIST_FIELDS.map((field): Entry => [
      field,
      contact[field] && (contact[field].String ?? []),
      `${field}.String[#]`,
    ]),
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
  return { contactFields: Object.fromEntries(contactFields), paths };
}

/** The fields at a path, with their companions, such as an e-mail address's name or the body's type. */
function writtenFields(path: PropertyPath, code: RefusalCode, version?: ContractVersion): ContactFieldName[] {
  const fields = fieldsAt(path, ITEM_FIELD_URIS, version);
  if (!fields || (path.FieldURI && fields.some((field) => READ_ONLY.test(field)))) throw unwritable(code, nameOf(path));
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
  const item = change.Contact ?? change.DistributionList ?? change.Item;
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
  if (unexpected)
    throw new Refusal('invalid', `The change of ${nameOf(change)} holds ${unexpected.slice(0, 200)}.`, {
      code: 'ErrorUpdatePropertyMismatch',
      field: 'contactFields',
    });
  return given;
}

/**
 * Whether a change writes back what a client read, without the details that it does not know of: the markup of notes
 * that it read as text, or the name that is stored with an e-mail address.
 */
function repeatsStoredValue(
  { ExtendedFieldURI }: PropertyPath,
  fields: readonly ContactFieldName[],
  given: ContactFields,
  stored: ContactFields,
): boolean {
  if (fields[0] === 'Body') return ExtendedFieldURI !== undefined && given.Body === notesAsText(stored);
  const emails = EMAIL_FIELDS.filter((field) => fields.includes(field));
  return emails.length > 0 && [...emails, ...fieldNamesOf(given)].every((field) => given[field] === stored[field]);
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
      const known = parsed.get(at);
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
      if (NEVER_SET.test(DeleteItemField.FieldURI?.FieldURI ?? '')) return (contactFields) => contactFields;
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
        version !== 1 && SetItemField && repeatsStoredValue(SetItemField, fields, given, contactFields)
          ? contactFields
          : { ...withoutFields(contactFields, fields), ...given };
    },
  );
  return { edit: (contactFields) => steps.reduce((edited, step) => step(edited), contactFields), paths };
}
