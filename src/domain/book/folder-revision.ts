import { newItemId } from '../ids.js';
import type { ItemChange } from '../list/model.js';
import { FolderTree, itemCountOf } from './folder-tree.js';
import type { Folder, FolderId, StoredFolder } from './folders.js';

/** What the rules need of a store: the folder rows of one mailbox, within one transaction. */
export interface FolderRows {
  all(): Promise<StoredFolder[]>;
  put(folder: StoredFolder): Promise<void>;
  delete(id: FolderId): Promise<void>;
  /** Records that a book leaves its parent in `version`. */
  addFormerParent(folder: StoredFolder, version: number): Promise<void>;
}

/** The folders in the next version of a mailbox. It applies no rule: `Books` has those. */
export class FolderRevision {
  private readonly before: FolderTree;

  private constructor(
    private readonly rows: FolderRows,
    readonly tree: FolderTree,
    private readonly version: number,
  ) {
    this.before = new FolderTree(tree.all);
  }

  static async begin(rows: FolderRows, version: number): Promise<FolderRevision> {
    return new FolderRevision(rows, FolderTree.of(await rows.all()), version);
  }

  /** The contacts that count against the tenant's limit. Those in the trash do not. */
  get contactCount(): number {
    return itemCountOf(this.tree.all) - itemCountOf(this.tree.trash);
  }

  countItems(id: FolderId, change: number): void {
    this.update(id, { itemCount: this.tree.get(id).itemCount + change });
  }

  add(parentId: FolderId, name: string): Folder {
    const { version } = this;
    const versions = { addedVersion: version, changedVersion: version };
    const book: Folder = {
      id: newItemId(),
      parentId,
      name,
      kind: 'book',
      isWellKnown: false,
      itemCount: 0,
      ...versions,
    };
    this.tree.set(book);
    return book;
  }

  rename(id: FolderId, name: string): Folder {
    return this.update(id, { name });
  }

  move(id: FolderId, parentId: FolderId, name: string): Folder {
    return this.update(id, { parentId, name, addedVersion: this.version });
  }

  /** The book must be empty. */
  remove(id: FolderId): void {
    this.tree.delete(id);
  }

  /** Writes the rows that differ. Resolves to the books that were added, renamed, moved or removed. */
  async finish(): Promise<ItemChange[]> {
    const changes: ItemChange[] = [];
    for (const id of new Set([...this.before.all, ...this.tree.all].map((folder) => folder.id))) {
      const [old, current] = [this.before.find(id), this.tree.find(id)];
      if (old === current) continue;
      await (current ? this.rows.put(current) : this.rows.delete(id));
      const hasLeft = old?.addedVersion !== current?.addedVersion;
      if (old && hasLeft) await this.rows.addFormerParent(old, this.version);
      if (!hasLeft && old?.name === current?.name) continue;
      const action = old ? (current ? 'changed' : 'removed') : 'added';
      changes.push({ kind: 'book', action, id, key: (current ?? old)?.name ?? '' });
    }
    return changes;
  }

  private update(id: FolderId, changes: Partial<StoredFolder>): Folder {
    const folder = { ...this.tree.get(id), ...changes, changedVersion: this.version };
    this.tree.set(folder);
    return folder;
  }
}
