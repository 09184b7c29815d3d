import { Refusal } from '../refusal.js';
import type { FolderName } from './folders.js';

export interface NewItem {
  readonly kind: 'contact' | 'group' | 'other';
  /** What the caller calls this kind of item, for the message. */
  readonly typeName: string;
}

export const takesNewContacts = (folder: FolderName): boolean => folder === 'contacts';

/** Only a contact can be created as an item, and only in the address book. */
export function checkCanCreate({ kind, typeName }: NewItem, folder: FolderName = 'contacts'): void {
  if (kind !== 'contact') {
    const hint = kind === 'group' ? 'Add a group with AddImGroup.' : 'This store holds only contacts.';
    throw new Refusal('invalid', `${typeName} cannot be created. ${hint}`, {
      code: 'ErrorInvalidOperation',
      field: 'item',
    });
  }
  if (folder === 'quickcontacts')
    throw new Refusal('invalid', 'Add a quick contact with AddNewImContactToGroup.', {
      code: 'ErrorInvalidOperation',
      field: 'folder',
    });
  if (!takesNewContacts(folder))
    throw new Refusal('invalid', `${folder} takes no contacts.`, {
      code: 'ErrorCannotCreateContactInNonContactFolder',
      field: 'folder',
    });
}
