import { type ContactFields, withoutFields } from '../../../../domain/book/contact-fields.js';
import { taggedProperty } from '../../../../domain/book/extended-fields.js';
import { Refusal, type RefusalCode } from '../../../../domain/refusal.js';
import type {
  ContactsFolderType,
  NonEmptyArrayOfFolderChangeDescriptionsType,
  PermissionSetType,
} from '../../../../formats/contract/types.generated.js';
import { BOOK_CLASS, DERIVED_FOLDER_PROPERTIES } from '../shapes/folder.js';
import { parseContact } from './contact-fields.js';
import { choicesAt } from './field-paths.js';
import { fieldsAt, nameOf, type PropertyPath } from './property-paths.js';

// Reads the fields in CreateFolder and UpdateFolder requests.

/** What a request says that a book is to have. Its name is among the properties, as `DisplayName`. */
export interface BookFields {
  readonly fields: ContactFields;
  readonly permissions?: { readonly set: PermissionSetType; readonly path: string };
}

const WRITABLE_FIELDS = ['DisplayName', 'FolderClass', 'ExtendedProperty', 'PermissionSet'];
const NO_PERMISSIONS: PermissionSetType = { Permissions: {} };
const CLASS_PROPERTY = taggedProperty(0x3613);

export function notABook(path: string): Refusal {
  const message = `This store holds only contacts. Give a ContactsFolder, or the FolderClass ${BOOK_CLASS}.`;
  return new Refusal('invalid', message, { code: 'ErrorInvalidOperation', path });
}

export function parseBook(folder: ContactsFolderType, path: string): BookFields {
  const { DisplayName, FolderClass = BOOK_CLASS, ExtendedProperty, PermissionSet: set } = folder;
  const { contactFields } = parseContact({ DisplayName, ExtendedProperty }, path);
  if (FolderClass !== BOOK_CLASS || (contactFields[CLASS_PROPERTY] ?? BOOK_CLASS) !== BOOK_CLASS)
    throw notABook(`${path}.FolderClass`);
  const fields = withoutFields(contactFields, [CLASS_PROPERTY]);
  const unwritable =
    Object.keys(folder).find((name) => !WRITABLE_FIELDS.includes(name)) ??
    DERIVED_FOLDER_PROPERTIES.find((name) => name in fields);
  if (unwritable !== undefined)
    throw new Refusal('invalid', `${unwritable} cannot be set on a folder.`, { code: 'ErrorInvalidPropertySet', path });
  return { fields, permissions: set && { set, path: `${path}.PermissionSet` } };
}

/** Applies updates to the fields that a book has. */
export function parseBookUpdates(
  updates: NonEmptyArrayOfFolderChangeDescriptionsType,
  path: string,
  current: ContactFields,
): BookFields {
  let book: BookFields = { fields: current };
  for (const [{ SetFolderField: change, AppendToFolderField, DeleteFolderField = {} }, at] of choicesAt(
    updates,
    path,
  )) {
    const refusal = (
      code: RefusalCode,
      message: (name: string) => string,
      named: PropertyPath = change ?? {},
    ): Refusal => new Refusal('invalid', message(nameOf(named)), { code, path: at });
    if (AppendToFolderField)
      throw refusal('ErrorInvalidPropertyAppend', (name) => `${name} cannot be appended to.`, AppendToFolderField);
    const [property] = fieldsAt(change ?? DeleteFolderField, new Map()) ?? [];
    if (!change) {
      if (DeleteFolderField.FieldURI?.FieldURI === 'folder:PermissionSet')
        book = { ...book, permissions: { set: NO_PERMISSIONS, path: at } };
      else if (property && property !== 'DisplayName')
        book = { ...book, fields: withoutFields(book.fields, [property]) };
      else throw refusal('ErrorInvalidPropertyDelete', (name) => `${name} cannot be deleted.`, DeleteFolderField);
      continue;
    }
    const folder = change.ContactsFolder ?? change.Folder;
    if (!folder) throw notABook(at);
    const [field, ...others] = Object.keys(folder);
    if (field === undefined || others.length > 0)
      throw refusal(
        'ErrorIncorrectUpdatePropertyCount',
        (name) => `The change of ${name} must hold exactly that field.`,
      );
    const given = parseBook(folder, `${at}.${change.ContactsFolder ? 'ContactsFolder' : 'Folder'}`);
    const isNamed = property
      ? field === 'ExtendedProperty' && Object.keys(given.fields).every((name) => name === property)
      : change.FieldURI?.FieldURI === `folder:${field}`;
    if (!isNamed) throw refusal('ErrorUpdatePropertyMismatch', (name) => `The change of ${name} holds ${field}.`);
    book = { fields: { ...book.fields, ...given.fields }, permissions: given.permissions ?? book.permissions };
  }
  return book;
}
