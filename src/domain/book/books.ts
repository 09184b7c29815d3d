import type { ImList } from '../list/im-list.js';
import type { StoredContact } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { checkIsOwner } from '../sharing/granted-books.js';
import { checkedArgument, MAX_LENGTH, nameKey } from '../text.js';
import { TimeSlicer } from '../time-slice.js';
import { type ContactFields, differingFields } from './contact-fields.js';
import { checkedPartialFields } from './field-validation.js';
import type { FolderRevision } from './folder-revision.js';
import { type FolderTree, itemCountOf } from './folder-tree.js';
import {
  CONTACTS,
  DELETED_ITEMS,
  type Folder,
  type FolderId,
  holdsContacts,
  type StoredFolder,
  TOP_FOLDER,
} from './folders.js';
import { ContactMoves, type Disposal } from './moves.js';

/** Those in the trash count too. */
const MAX_BOOKS = 1000;
const MAX_DEPTH = 30;
/** Small, since a call on any book reads the rows of all. */
const MAX_PROPERTIES_LENGTH = 4096;
/** How many contacts one transaction copies or deletes with a book. See `BulkChanges`. */
const CONTACTS_PER_STEP = 100;

/** A book whose contacts after `afterId` are still to be copied. */
export interface PendingCopy {
  readonly fromId: FolderId;
  readonly toId: FolderId;
  readonly afterId: string;
}

export const takesBooks = (tree: FolderTree, { id, kind }: Folder): boolean =>
  (kind === 'book' || id === TOP_FOLDER) && !tree.isInTrash(id);

function checkedProperties(given: ContactFields): ContactFields {
  const properties = checkedPartialFields(given);
  if (JSON.stringify(properties).length <= MAX_PROPERTIES_LENGTH) return properties;
  throw new Refusal('over-limit', `The properties of a book may have ${MAX_PROPERTIES_LENGTH} characters in all.`, {
    field: 'properties',
  });
}

/** The rules for address books. Each method refuses before it writes, so that a batch can go on after a refusal. */
export class Books {
  readonly tree: FolderTree;
  private readonly slicer = new TimeSlicer();
  private contactsLeft = CONTACTS_PER_STEP;

  private constructor(
    private readonly list: ImList,
    private readonly folders: FolderRevision,
    private readonly moves: ContactMoves,
  ) {
    this.tree = folders.tree;
  }

  static async of(list: ImList): Promise<Books> {
    checkIsOwner(list.granted);
    return new Books(list, await list.revision.folders(), await ContactMoves.of(list));
  }

  add(parentId: FolderId, name: string, properties: ContactFields = {}): Folder {
    this.checkTakesBooks(parentId, 1);
    this.checkBookCount(1);
    const checked = checkedProperties(properties);
    return this.folders.setProperties(this.folders.add(parentId, this.checkedName(parentId, name)).id, checked);
  }

  update(id: FolderId, changes: Partial<Pick<Folder, 'name' | 'properties'>>): Folder {
    const book = this.tree.get(id);
    const { name = book.name } = changes;
    const properties = checkedProperties(changes.properties ?? book.properties);
    const hasNewProperties = differingFields(book.properties, properties).length > 0;
    if (hasNewProperties && book.kind !== 'book')
      throw new Refusal('denied', `${book.name} takes no properties.`, { field: 'book' });
    if (name !== book.name) {
      if (book.isWellKnown) throw new Refusal('denied', `${book.name} cannot be renamed.`, { field: 'book' });
      this.folders.rename(id, this.checkedName(book.parentId ?? '', name, id));
    }
    return hasNewProperties ? this.folders.setProperties(id, properties) : this.tree.get(id);
  }

  /** Gives a book the name and the place that it had, or else a free name in Contacts. If it is gone, it comes back empty. */
  async restore(past: StoredFolder): Promise<void> {
    const { tree } = this;
    const current = tree.find(past.id);
    const parent = tree.find(past.parentId ?? '');
    const isWithinItself = tree.withAncestors(parent?.id ?? '').some(({ id }) => id === past.id);
    const isUsable = parent && (parent.id === DELETED_ITEMS || takesBooks(tree, parent)) && !isWithinItself;
    const parentId = isUsable ? parent.id : CONTACTS;
    const name = this.freeName(parentId, past.name, past.id);
    if (!current) this.checkBookCount(1);
    else if (current.parentId !== parentId) {
      this.folders.rename(past.id, name);
      await this.move(past.id, parentId);
    }
    this.folders.restore({ ...past, parentId, name });
  }

  /** The book and its contacts keep their ids. A move into the trash takes the contacts off the IM list. */
  async move(id: FolderId, parentId: FolderId): Promise<Folder> {
    const { tree } = this;
    const book = tree.get(id);
    if (book.isWellKnown)
      throw new Refusal('invalid', `${book.name} cannot be moved.`, {
        code: 'ErrorMoveDistinguishedFolder',
        field: 'book',
      });
    if (book.parentId === parentId) return book;
    this.checkNotWithin(parentId, book);
    if (parentId !== DELETED_ITEMS) this.checkTakesBooks(parentId, this.heightOf(book));
    const name =
      parentId === DELETED_ITEMS ? this.freeName(parentId, book.name) : this.checkedName(parentId, book.name);
    const toTrash = tree.isInTrash(parentId);
    if (tree.isInTrash(id) && !toTrash) await this.list.revision.checkBookRoom(itemCountOf(tree.subtreeOf(id)));

    const moved = this.folders.move(id, parentId, name);
    if (toTrash) {
      const ids = tree.subtreeOf(id).map((folder) => folder.id);
      for (const contactId of await this.list.rows.listedIdsIn(ids)) {
        await this.list.removeContact(contactId);
        await this.slicer.pause();
      }
    }
    return moved;
  }

  /** Adds an empty copy of a book and of each within it. `pending` is for `copyContacts`. */
  async addCopies(id: FolderId, parentId: FolderId, name?: string): Promise<{ copy: Folder; pending: PendingCopy[] }> {
    const book = this.tree.get(id);
    if (book.kind !== 'book')
      throw new Refusal('invalid', `${book.name} is no address book, and cannot be copied.`, {
        code: 'ErrorMoveCopyFailed',
        field: 'book',
      });
    const originals = this.tree.subtreeOf(id);
    this.checkTakesBooks(parentId, this.heightOf(book));
    this.checkBookCount(originals.length);
    const copyName = this.checkedName(parentId, name ?? book.name);
    await this.list.revision.checkBookRoom(itemCountOf(originals));

    const copyIds = new Map<FolderId | null, FolderId>([[book.parentId, parentId]]);
    for (const original of originals) {
      const copy = this.folders.add(
        copyIds.get(original.parentId) ?? '',
        original.id === id ? copyName : original.name,
      );
      copyIds.set(original.id, this.folders.setProperties(copy.id, original.properties).id);
    }
    const pending = originals
      .filter(({ itemCount }) => itemCount > 0)
      .map((original) => ({ fromId: original.id, toId: copyIds.get(original.id) ?? '', afterId: '' }));
    return { copy: this.tree.get(copyIds.get(id) ?? ''), pending };
  }

  /** Copies one step's worth of contacts, and resolves to what is still pending. */
  async copyContacts(pending: readonly PendingCopy[]): Promise<PendingCopy[]> {
    for (const [index, { fromId, toId, afterId }] of pending.entries()) {
      const contacts = await this.takeContacts(fromId, afterId);
      await this.moves.copyToBookCopy(contacts, toId);
      if (this.contactsLeft === 0)
        return [{ fromId, toId, afterId: contacts.at(-1)?.id ?? afterId }, ...pending.slice(index + 1)];
    }
    return [];
  }

  /** Deletes one step's worth of contacts. Resolves to false if some may be left. */
  async empty(id: FolderId, disposal: Disposal, withSubfolders: boolean): Promise<boolean> {
    const folder = this.tree.get(id);
    if (!holdsContacts(folder)) throw new Refusal('denied', `${folder.name} cannot be emptied.`, { field: 'book' });
    for (const contact of await this.takeContacts(id, '')) {
      await this.moves.dispose(contact, disposal);
      await this.slicer.pause();
    }
    if (this.tree.get(id).itemCount > 0) return false;
    for (const child of withSubfolders ? this.tree.childrenOf(id) : [])
      if (!(await this.delete(child.id, disposal))) return false;
    return true;
  }

  /**
   * A book goes to the trash whole. Otherwise its contacts are deleted as `disposal` says, and it is removed. Resolves
   * to false if that needs another step.
   */
  async delete(id: FolderId, disposal: Disposal): Promise<boolean> {
    const book = this.tree.get(id);
    if (book.isWellKnown)
      throw new Refusal('invalid', `${book.name} cannot be deleted.`, {
        code: 'ErrorDeleteDistinguishedFolder',
        field: 'book',
      });
    if (disposal === 'trash' && !this.tree.isInTrash(id)) await this.move(id, DELETED_ITEMS);
    else if (await this.empty(id, disposal, true)) this.folders.remove(id);
    else return false;
    return true;
  }

  /** Resolves to false if the trash needs another step to be within its size. */
  trimTrash(): Promise<boolean> {
    return this.moves.trimTrash(2 * CONTACTS_PER_STEP);
  }

  /** The next contacts of a folder, as many as this step may still touch. */
  private async takeContacts(id: FolderId, afterId: string): Promise<StoredContact[]> {
    await this.slicer.pause();
    const contacts = await this.list.rows.contactsAfter(id, afterId, this.contactsLeft);
    this.contactsLeft -= contacts.length;
    return contacts;
  }

  /** How many levels a book has, with those within it. */
  private heightOf(book: Folder): number {
    return 1 + Math.max(0, ...this.tree.childrenOf(book.id).map((child) => this.heightOf(child)));
  }

  private checkTakesBooks(parentId: FolderId, levels: number): void {
    const parent = this.tree.get(parentId);
    if (!takesBooks(this.tree, parent))
      throw new Refusal('denied', `${this.tree.pathOf(parentId) || parent.name} takes no books.`, { field: 'parent' });
    if (this.tree.withAncestors(parentId).filter(({ kind }) => kind === 'book').length + levels > MAX_DEPTH)
      throw new Refusal('over-limit', `Books may be nested ${MAX_DEPTH} deep.`, { field: 'parent' });
  }

  private checkNotWithin(parentId: FolderId, book: Folder): void {
    if (this.tree.withAncestors(parentId).some(({ id }) => id === book.id))
      throw new Refusal('invalid', 'A book cannot be moved into itself.', {
        code: 'ErrorMoveCopyFailed',
        field: 'parent',
      });
  }

  private checkBookCount(more: number): void {
    if (this.tree.all.filter(({ isWellKnown }) => !isWellKnown).length + more > MAX_BOOKS)
      throw new Refusal('over-limit', `A mailbox may have ${MAX_BOOKS} books, with those in the trash.`);
  }

  private checkedName(parentId: FolderId, name: string, ownId?: FolderId): string {
    if (checkedArgument('name', name, 'The name of the book').trim() === '')
      throw new Refusal('invalid', 'The name of the book is blank.', { field: 'name' });
    const sibling = this.tree.childNamed(parentId, name);
    if (!sibling || sibling.id === ownId) return name;
    throw new Refusal('conflict', `There is already a folder ${this.tree.pathOf(sibling.id)}.`, {
      code: 'ErrorFolderExists',
      field: 'name',
    });
  }

  /** The name, with a number if another book within these parents has it. A delete must not fail because of a name. */
  freeName(parentIds: FolderId | readonly FolderId[], name: string, ownId?: FolderId): string {
    const siblings = [parentIds].flat().flatMap((parentId) => this.tree.childrenOf(parentId));
    const taken = new Set(siblings.flatMap((child) => (child.id === ownId ? [] : nameKey(child.name))));
    const start = Array.from(name)
      .slice(0, MAX_LENGTH.name - 10)
      .join('');
    let free = name;
    for (let number = 2; taken.has(nameKey(free)); number++) free = `${start} (${number})`;
    return free;
  }
}
