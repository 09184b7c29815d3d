import { Refusal } from '../../../../domain/refusal.js';
import type {
  BaseFolderType,
  NonEmptyArrayOfFolderChangeDescriptionsType,
} from '../../../../formats/contract/types.generated.js';
import { BOOK_CLASS } from '../shapes/folder.js';
import { choicesAt } from './field-paths.js';
import { nameOf } from './property-paths.js';

// Reads the fields in CreateFolder and UpdateFolder requests. Only the name of a book can be written.

/** Refuses a folder that has any field but a name and the class of a book. */
export function checkBookFields(folder: BaseFolderType, path: string): void {
  const unwritable = Object.keys(folder).find((name) => name !== 'DisplayName' && name !== 'FolderClass');
  if (unwritable !== undefined)
    throw new Refusal('invalid', `${unwritable} cannot be set on a folder.`, { code: 'ErrorInvalidPropertySet', path });
  if ((folder.FolderClass ?? BOOK_CLASS) !== BOOK_CLASS) throw notABook(`${path}.FolderClass`);
}

export function notABook(path: string): Refusal {
  const message = `This store holds only contacts. Give a ContactsFolder, or the FolderClass ${BOOK_CLASS}.`;
  return new Refusal('invalid', message, { code: 'ErrorInvalidOperation', path });
}

/** The name that the updates give a folder, if they give one. */
export function newNameIn(updates: NonEmptyArrayOfFolderChangeDescriptionsType, path: string): string | undefined {
  let name: string | undefined;
  for (const [{ SetFolderField: change, AppendToFolderField, DeleteFolderField = {} }, at] of choicesAt(
    updates,
    path,
  )) {
    if (AppendToFolderField)
      throw new Refusal('invalid', `${nameOf(AppendToFolderField)} cannot be appended to.`, {
        code: 'ErrorInvalidPropertyAppend',
        path: at,
      });
    if (!change) {
      // exchangelib clears the permissions of a folder that has none in every save.
      if (DeleteFolderField.FieldURI?.FieldURI === 'folder:PermissionSet') continue;
      throw new Refusal('invalid', `${nameOf(DeleteFolderField)} cannot be deleted.`, {
        code: 'ErrorInvalidPropertyDelete',
        path: at,
      });
    }
    const folder = change.ContactsFolder ?? change.Folder;
    if (!folder) throw notABook(at);
    const [field, ...others] = Object.keys(folder);
    if (field === undefined || others.length > 0)
      throw new Refusal('invalid', `The change of ${nameOf(change)} must hold exactly that field.`, {
        code: 'ErrorIncorrectUpdatePropertyCount',
        path: at,
      });
    checkBookFields(folder, at);
    if (change.FieldURI?.FieldURI !== `folder:${field}`)
      throw new Refusal('invalid', `The change of ${nameOf(change)} holds ${field}.`, {
        code: 'ErrorUpdatePropertyMismatch',
        path: at,
      });
    name = folder.DisplayName ?? name;
  }
  return name;
}
