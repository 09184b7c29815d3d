import { isDeepStrictEqual } from 'node:util';
import type { BookEntry } from '../history/entries.js';
import { newItemId } from '../ids.js';
import type { ItemChange } from '../list/model.js';
import type { ContactFields } from './contact-fields.js';
import { FolderTree, itemCountOf } from './folder-tree.js';
import { type Folder, type FolderId, NEW_BOOK, type StoredFolder } from './folders.js';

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
  /** The changes of grants, in words, for the audit. */
  readonly sharingChanges: string[] = [];
  private readonly resharedIds = new Set<FolderId>();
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

  nextItemNumber(id: FolderId): number {
    return this.update(id, { lastItemNumber: this.tree.get(id).lastItemNumber + 1 }).lastItemNumber;
  }

  /** Notes that an item has come, changed or gone. `isShared` is false if it is private, before and after. */
  noteItemChange(id: FolderId, isShared: boolean): void {
    const [folder, old] = [this.tree.get(id), this.before.find(id)];
    const itemsChangedAt = Math.max(Date.now(), (old?.itemsChangedAt ?? 0) + 1);
    this.tree.set({ ...folder, itemsChangedAt, ...(isShared && { sharedItemsChangedAt: itemsChangedAt }) });
  }

  noteSharingChange(id: FolderId, description: string): void {
    this.resharedIds.add(this.update(id, {}).id);
    this.sharingChanges.push(description);
  }

  add(parentId: FolderId, name: string): Folder {
    return this.insert({ ...NEW_BOOK, id: newItemId(), parentId, name });
  }

  /** Gives a book the name, the place and the properties that it had. If it is gone, it comes back empty. */
  restore(past: StoredFolder): Folder {
    const { id, parentId, name, properties } = past;
    const current = this.tree.find(id);
    if (!current) return this.insert({ ...NEW_BOOK, ...past, itemCount: 0 });
    return this.update(id, {
      parentId,
      name,
      properties,
      ...(parentId !== current.parentId && { addedVersion: this.version }),
    });
  }

  setProperties(id: FolderId, properties: ContactFields): Folder {
    return this.update(id, { properties });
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

  /** Writes the rows that differ. Resolves to the books that were added, changed or removed, and to what they were. */
  async finish(): Promise<{ changes: ItemChange[]; history: BookEntry[] }> {
    const changes: ItemChange[] = [];
    const history: BookEntry[] = [];
    for (const id of new Set([...this.before.all, ...this.tree.all].map((folder) => folder.id))) {
      const [old, current] = [this.before.find(id), this.tree.find(id)];
      if (old === current) continue;
      await (current ? this.rows.put(current) : this.rows.delete(id));
      const hasLeft = old?.addedVersion !== current?.addedVersion;
      if (old && hasLeft) await this.rows.addFormerParent(old, this.version);
      const isChanged =
        hasLeft || old?.name !== current?.name || !isDeepStrictEqual(old?.properties, current?.properties);
      if (!isChanged && !this.resharedIds.has(id)) continue;
      const action = old ? (current ? 'changed' : 'removed') : 'added';
      changes.push({ kind: 'book', action, id, key: (current ?? old)?.name ?? '' });
      if (old && isChanged) history.push(historyEntry(old, current));
    }
    return { changes, history };
  }

  /** The books that this version deletes or puts in the trash. */
  discardedIds(): FolderId[] {
    const { before, tree } = this;
    const isDiscarded = (id: FolderId): boolean => !tree.find(id) || (tree.isInTrash(id) && !before.isInTrash(id));
    return before.all.map(({ id }) => id).filter(isDiscarded);
  }

  private insert(book: Folder): Folder {
    const inserted = { ...book, addedVersion: this.version, changedVersion: this.version };
    this.tree.set(inserted);
    return inserted;
  }

  private update(id: FolderId, changes: Partial<StoredFolder>): Folder {
    const folder = { ...this.tree.get(id), ...changes, changedVersion: this.version };
    this.tree.set(folder);
    return folder;
  }
}

function historyEntry(before: Folder, current: Folder | undefined): BookEntry {
  if (!current) return { kind: 'book', action: 'deleted', before };
  const movedTo = current.parentId === before.parentId ? undefined : (current.parentId ?? undefined);
  return { kind: 'book', action: movedTo === undefined ? 'changed' : 'moved', before, movedTo };
}
