import { Refusal } from '../refusal.js';
import { nameKey } from '../text.js';
import { type Folder, type FolderId, holdsContacts, type StoredFolder, WELL_KNOWN_FOLDERS } from './folders.js';

/** Well-known folders keep their own order, and come before added books, which are in the order of names. */
function inListingOrder(folders: readonly Folder[]): Folder[] {
  const added = folders
    .filter(({ isWellKnown }) => !isWellKnown)
    .map((folder) => ({ folder, key: nameKey(folder.name) }));
  added.sort((left, right) => (left.key < right.key ? -1 : 1));
  return [...folders.filter(({ isWellKnown }) => isWellKnown), ...added.map(({ folder }) => folder)];
}

/** The folders of one mailbox. */
export class FolderTree {
  private readonly byId: Map<FolderId, Folder>;
  private childIds: Map<FolderId | null, FolderId[]> | undefined;

  constructor(folders: readonly Folder[]) {
    this.byId = new Map(folders.map((folder) => [folder.id, folder]));
  }

  static of(rows: readonly StoredFolder[]): FolderTree {
    const tree = new FolderTree(WELL_KNOWN_FOLDERS);
    for (const row of rows) tree.set({ kind: 'book', isWellKnown: false, ...tree.find(row.id), ...row });
    return tree;
  }

  get all(): Folder[] {
    return [...this.byId.values()];
  }

  /** The books that are not in the trash, with Contacts first. */
  get books(): Folder[] {
    return this.descendantsOf('root').filter((folder) => folder.kind === 'book' && !this.isInTrash(folder.id));
  }

  /** The two trash folders, and the books in them. */
  get trash(): Folder[] {
    return this.all.filter(({ kind }) => kind === 'trash').flatMap(({ id }) => this.subtreeOf(id));
  }

  only(ids: readonly FolderId[]): FolderTree {
    return new FolderTree(this.all.filter(({ id }) => ids.includes(id)));
  }

  find(id: FolderId): Folder | undefined {
    return this.byId.get(id);
  }

  get(id: FolderId): Folder {
    const folder = this.find(id);
    if (folder) return folder;
    throw new Refusal('not-found', 'There is no such folder.', { code: 'ErrorFolderNotFound', field: 'folder' });
  }

  childrenOf(id: FolderId): Folder[] {
    if (!this.childIds) {
      this.childIds = new Map();
      for (const folder of inListingOrder(this.all.filter(({ kind }) => kind !== 'search'))) {
        const siblings = this.childIds.get(folder.parentId) ?? [];
        siblings.push(folder.id);
        this.childIds.set(folder.parentId, siblings);
      }
    }
    return (this.childIds.get(id) ?? []).map((child) => this.get(child));
  }

  /** Each folder comes before those within it. */
  descendantsOf(id: FolderId): Folder[] {
    return this.childrenOf(id).flatMap((child) => this.subtreeOf(child.id));
  }

  subtreeOf(id: FolderId): Folder[] {
    return [this.get(id), ...this.descendantsOf(id)];
  }

  /** The folder, and then each that it is within. */
  withAncestors(id: FolderId): Folder[] {
    const folders = [];
    for (let folder = this.find(id); folder; folder = this.find(folder.parentId ?? '')) folders.push(folder);
    return folders;
  }

  isInTrash(id: FolderId): boolean {
    return this.withAncestors(id).some(({ kind }) => kind === 'trash');
  }

  /** Such as `Contacts/Clients`. A slash within a name has a backslash before it. */
  pathOf(id: FolderId): string {
    const folders = this.withAncestors(id).filter(({ kind }) => kind !== 'root');
    return folders
      .map(({ name }) => name.replaceAll('/', '\\/'))
      .reverse()
      .join('/');
  }

  childNamed(parentId: FolderId, name: string): Folder | undefined {
    const key = nameKey(name);
    return this.childrenOf(parentId).find((child) => nameKey(child.name) === key);
  }

  /** The book or trash folder with this path, or else the one book outside the trash with this name. */
  findNamed(pathOrName: string): Folder | undefined {
    const key = nameKey(pathOrName);
    const atPath = this.all.filter((folder) => holdsContacts(folder) && nameKey(this.pathOf(folder.id)) === key);
    const found = atPath.length > 0 ? atPath : this.books.filter(({ name }) => nameKey(name) === key);
    if (found.length <= 1) return found[0];
    const paths = found.slice(0, 5).map(({ id }) => this.pathOf(id));
    throw new Refusal('invalid', `Several books are named "${pathOrName}". Give a path: ${paths.join(', ')}.`, {
      field: 'book',
    });
  }

  /** Like `findNamed`, but an unknown name is an error. */
  getNamed(pathOrName: string): Folder {
    const folder = this.findNamed(pathOrName);
    if (folder) return folder;
    throw new Refusal('not-found', `There is no book "${pathOrName}".`, { code: 'ErrorFolderNotFound', field: 'book' });
  }

  /** Only a FolderRevision changes a tree that is stored. */
  set(folder: Folder): void {
    const before = this.find(folder.id);
    if (before?.parentId !== folder.parentId || before.name !== folder.name) this.childIds = undefined;
    this.byId.set(folder.id, folder);
  }

  delete(id: FolderId): void {
    this.byId.delete(id);
    this.childIds = undefined;
  }
}

export const itemCountOf = (folders: readonly Folder[]): number =>
  folders.reduce((sum, { itemCount }) => sum + itemCount, 0);
