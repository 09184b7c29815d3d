import { Refusal } from '../refusal.js';
import type { FolderTree } from './folder-tree.js';
import type { Folder } from './folders.js';

export interface NewItem {
  readonly kind: 'contact' | 'group' | 'other';
  /** What the caller calls this kind of item, for the message. */
  readonly typeName: string;
  /** False for a caller that knows no personal groups. */
  readonly takesGroups: boolean;
}

export const takesNewContacts = (tree: FolderTree, { id, kind }: Folder): boolean =>
  kind === 'book' && !tree.isInTrash(id);

/** Only a contact or a personal group can be created as an item, and only in a book. */
export function checkCanCreate({ kind, typeName, takesGroups }: NewItem, tree: FolderTree, folder: Folder): void {
  if (kind === 'other' || (kind === 'group' && (folder.kind === 'imGroups' || !takesGroups))) {
    const hint = kind === 'group' ? 'Add a group with AddImGroup.' : 'This store holds only contacts.';
    throw new Refusal('invalid', `${typeName} cannot be created. ${hint}`, {
      code: 'ErrorInvalidOperation',
      field: 'item',
    });
  }
  if (folder.kind === 'quickContacts')
    throw new Refusal('invalid', 'Add a quick contact with AddNewImContactToGroup.', {
      code: 'ErrorInvalidOperation',
      field: 'folder',
    });
  if (!takesNewContacts(tree, folder))
    throw new Refusal('invalid', `${folder.isWellKnown ? folder.id : 'A book in the trash'} takes no contacts.`, {
      code: 'ErrorCannotCreateContactInNonContactFolder',
      field: 'folder',
    });
}
