import { Books } from '../book/books.js';
import { FolderTree } from '../book/folder-tree.js';
import { DELETED_ITEMS, type FolderId, isInBook } from '../book/folders.js';
import { storedFieldsOf } from '../book/items.js';
import { ContactMoves, detachFromImList } from '../book/moves.js';
import { uidOf } from '../book/uid.js';
import type { ImList } from '../list/im-list.js';
import { contactLabel } from '../list/list-effects.js';
import { isListed, type StoredContact, withoutListing } from '../list/model.js';
import { TimeSlicer } from '../time-slice.js';
import { listKeyOf } from '../transfer/contact-keys.js';
import { type PastState, pastStateAt } from './past-state.js';
import { actionFor, isSameBook, isSameContact, restorable, type RestoreStep } from './restore-steps.js';

function pastTree(tree: FolderTree, { books }: PastState): FolderTree {
  const unchanged = tree.all.filter(({ id }) => !books.has(id));
  return FolderTree.of([...unchanged, ...[...books.values()].filter((book) => book !== null)]);
}

/** Puts one book back as it was. Other books stay as they are, and the IM list keeps its entries. */
class BookRestore {
  readonly steps: RestoreStep[] = [];
  private readonly slicer = new TimeSlicer();

  constructor(
    private readonly list: ImList,
    private readonly books: Books,
    private readonly moves: ContactMoves,
    private readonly past: PastState,
  ) {}

  async run(name: string): Promise<void> {
    const { books, past, steps } = this;
    const { tree } = books;
    const earlier = pastTree(tree, past);
    const named = tree.findNamed(name);
    const book = (named && earlier.find(named.id)) ?? earlier.findNamed(name);
    if (!book) {
      const added = tree.getNamed(name);
      if (!tree.isInTrash(added.id)) {
        await books.move(added.id, DELETED_ITEMS);
        steps.push({ action: 'removed', kind: 'book', name: added.name });
      }
      return;
    }
    // A book within it comes back if it has been deleted, and otherwise stays as it is.
    const isDeleted = (id: FolderId): boolean => !tree.find(id) || (tree.isInTrash(id) && !earlier.isInTrash(id));
    const restored = earlier.subtreeOf(book.id).filter(({ id }) => id === book.id || isDeleted(id));
    for (const folder of restored) {
      const current = tree.find(folder.id);
      if (current && isSameBook(current, folder)) continue;
      await books.restore(folder);
      const now = tree.get(folder.id);
      const note = now.name === folder.name ? undefined : `as ${now.name}, since its name is taken`;
      if (!current || !isSameBook(current, now))
        steps.push({ action: actionFor(current, folder), kind: 'book', name: folder.name, note });
    }
    await this.restoreContacts(new Set(restored.map(({ id }) => id)));
  }

  private async restoreContacts(bookIds: ReadonlySet<FolderId>): Promise<void> {
    const { list, moves, steps } = this;
    const inBooks = (contact: StoredContact | undefined): StoredContact | undefined =>
      contact && bookIds.has(contact.folderId) ? contact : undefined;
    const returning: StoredContact[] = [];
    for (const [id, past] of this.past.contacts) {
      if (this.slicer.isDue) await this.slicer.pause();
      const stored = await list.rows.storedContact(id);
      const [current, earlier] = [inBooks(stored), inBooks(past?.contact)];
      const { contact, note } = (earlier && (await restorable(list.rows.photos, earlier, stored))) ?? {};
      const subject = contact ?? current;
      const isSame = current && contact && isSameContact(withoutListing(current), withoutListing(contact));
      if (!subject || (isSame && !note)) continue;
      steps.push({ action: actionFor(current, contact), kind: 'contact', name: contactLabel(subject), note });
      if (!contact) await moves.dispose(await detachFromImList(list, subject), 'trash');
      else if (stored) await this.revert(stored, contact);
      else returning.push(withoutListing(contact));
    }
    for (const contact of returning) {
      await this.removeFromTrash(contact, bookIds);
      await list.revision.reinsertContact(contact, []);
      if (this.slicer.isDue) await this.slicer.pause();
    }
    await moves.trimTrash(Infinity);
  }

  private async revert(stored: StoredContact, past: StoredContact): Promise<void> {
    const { list } = this;
    const contactFields = storedFieldsOf(past);
    const inBook = isListed(stored) && !isInBook(stored) ? await list.revision.setInBook(stored, true) : stored;
    const keepsAddress = inBook.phone !== null || listKeyOf(contactFields) === inBook.key;
    const current = keepsAddress ? inBook : await detachFromImList(list, inBook);
    await list.revision.changeContact(current, { name: past.name, contactFields });
  }

  /** A contact that was deleted is in the trash under another id. */
  private async removeFromTrash(contact: StoredContact, bookIds: ReadonlySet<FolderId>): Promise<void> {
    const { rows, revision } = this.list;
    for (const other of await rows.contactsWithUids([uidOf(contact)])) {
      const isNewer = this.past.contacts.get(other.id) === null && !bookIds.has(other.folderId);
      if (isNewer && this.books.tree.isInTrash(other.folderId)) await revision.removeContact(other);
    }
  }
}

/** The book is named as it is now, or as it was then. What has come into it since goes to the trash. */
export async function restoreBook(list: ImList, time: number, name: string): Promise<RestoreStep[]> {
  const past = await pastStateAt(list.rows.history, time);
  const restore = new BookRestore(list, await Books.of(list), await ContactMoves.of(list), past);
  list.containers.withholdDefaultGrants();
  await restore.run(name);
  return restore.steps;
}
