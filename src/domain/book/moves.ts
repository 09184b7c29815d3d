import type { ImList } from '../list/im-list.js';
import { isListed, type StoredContact, withoutListing } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { TimeSlicer } from '../time-slice.js';
import { type FolderTree, itemCountOf } from './folder-tree.js';
import { DELETED_ITEMS, type FolderId, holdsContacts, isInBook, RECOVERABLE_ITEMS } from './folders.js';
import { storedFieldsOf } from './items.js';

/** Where a delete puts an item: in Deleted Items, in the folder of recoverable items, or nowhere. */
export type Disposal = 'trash' | 'recoverable' | 'hard';

/** The trash holds as many contacts as the tenant allows in books, and at least this many. */
const MIN_TRASH_SIZE = 1000;

/** Deletes a contact for good, and removes it from the IM list and its groups. */
export async function removeEverywhere(list: ImList, contact: StoredContact): Promise<void> {
  if (isListed(contact)) await list.removeContact(contact.id);
  if (isInBook(contact)) await list.revision.removeContact(withoutListing(contact));
}

/**
 * The rules for moving, copying and deleting contacts. Each method refuses before it writes. Call `trimTrash` after
 * the last.
 */
export class ContactMoves {
  private constructor(
    private readonly list: ImList,
    readonly tree: FolderTree,
  ) {}

  static async of(list: ImList): Promise<ContactMoves> {
    return new ContactMoves(list, (await list.revision.folders()).tree);
  }

  /** The contact gets a new id, as in Exchange. It keeps its place on the IM list, unless it goes to the trash. */
  async move(contact: StoredContact, folderId: FolderId): Promise<StoredContact> {
    const { list, tree } = this;
    if (contact.folderId === folderId) return contact;
    this.checkTakesContacts(folderId);
    const toTrash = tree.isInTrash(folderId);
    if (!toTrash && (!isInBook(contact) || tree.isInTrash(contact.folderId))) await list.revision.checkBookRoom(1);
    const moved = await list.revision.moveContact(contact, folderId, storedFieldsOf(contact));
    if (toTrash && isListed(moved)) await list.removeContact(moved.id);
    return moved;
  }

  /** The copies are not on the IM list. */
  copyAll(contacts: readonly StoredContact[], folderId: FolderId): Promise<StoredContact[]> {
    this.checkTakesContacts(folderId);
    const copies = contacts.map((contact) => ({ name: contact.name, contactFields: storedFieldsOf(contact) }));
    return this.list.revision.addAllToBook(copies, folderId);
  }

  /** What is deleted from the trash goes a step further: from Deleted Items to the recoverable items, and from there for good. */
  async dispose(contact: StoredContact, disposal: Disposal): Promise<void> {
    if (disposal === 'hard' || contact.folderId === RECOVERABLE_ITEMS) await removeEverywhere(this.list, contact);
    else {
      const isSoft = disposal === 'recoverable' || this.tree.isInTrash(contact.folderId);
      await this.move(contact, isSoft ? RECOVERABLE_ITEMS : DELETED_ITEMS);
    }
  }

  /** Deletes for good up to `limit` of the contacts that have been in a full trash longest. Resolves to false if more must go. */
  async trimTrash(limit: number): Promise<boolean> {
    const { rows, revision } = this.list;
    const folders = this.tree.trash.filter(({ itemCount }) => itemCount > 0);
    const excess = itemCountOf(folders) - Math.max(MIN_TRASH_SIZE, revision.limits.maxAddressBook);
    if (excess <= 0) return true;
    const count = Math.min(excess, limit);
    const slicer = new TimeSlicer();
    const oldest: { id: string; version: number }[] = [];
    for (const folder of folders) {
      const deletedIn = Math.max(...this.tree.withAncestors(folder.id).map(({ addedVersion }) => addedVersion));
      for (const { id, version } of await rows.firstAddedTo(folder.id, count))
        oldest.push({ id, version: Math.max(version, deletedIn) });
      await slicer.pause();
    }
    for (const { id } of oldest.sort((left, right) => left.version - right.version).slice(0, count)) {
      const contact = await rows.storedContact(id);
      if (contact) await revision.removeContact(contact);
      await slicer.pause();
    }
    return count === excess;
  }

  private checkTakesContacts(folderId: FolderId): void {
    const folder = this.tree.get(folderId);
    if (!holdsContacts(folder))
      throw new Refusal('denied', `No contact can be moved or copied to ${folder.name}.`, { field: 'folder' });
  }
}
