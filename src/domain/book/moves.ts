import type { ImList } from '../list/im-list.js';
import { isListed, type StoredContact, withoutListing } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { TimeSlicer } from '../time-slice.js';
import { type ContactFields, withoutFields } from './contact-fields.js';
import { type FolderTree, itemCountOf } from './folder-tree.js';
import { DELETED_ITEMS, type FolderId, holdsContacts, isInBook, QUICK_CONTACTS, RECOVERABLE_ITEMS } from './folders.js';
import { encodeMember, membersOf } from './group-members.js';
import { storedFieldsOf } from './items.js';
import { uidOf, uidOfCopy } from './uid.js';

/** Where a delete puts an item: in Deleted Items, in the folder of recoverable items, or nowhere. */
export type Disposal = 'trash' | 'recoverable' | 'hard';

/** The trash holds as many contacts as the tenant allows in books, and at least this many. */
const MIN_TRASH_SIZE = 1000;

/** Deletes a contact for good, and removes it from the IM list and its groups. */
export async function removeEverywhere(list: ImList, contact: StoredContact): Promise<void> {
  if (isListed(contact)) await list.removeContact(contact.id);
  if (isInBook(contact)) await list.revision.removeContact(withoutListing(contact));
}

/** Takes an address-book contact off the IM list, and leaves a quick contact in its place there. */
export async function detachFromImList(list: ImList, contact: StoredContact): Promise<StoredContact> {
  if (!isListed(contact) || !isInBook(contact)) return contact;
  const groups = await list.rows.groupsOf(contact);
  await list.removeContact(contact.id);
  const details = { ...contact, folderId: QUICK_CONTACTS, contactFields: null };
  await list.revision.addContacts([{ details, groups }]);
  return (await list.rows.storedContact(contact.id)) ?? withoutListing(contact);
}

const withoutIdentity = (contactFields: ContactFields): ContactFields =>
  withoutFields(contactFields, ['Uid', 'ResourceName']);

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
    if (contact.folderId === folderId) return contact;
    this.checkTakesContacts(folderId);
    return this.relocate(contact, folderId);
  }

  /** The copy is not on the IM list, and has a UID of its own. */
  copy(contact: StoredContact, folderId: FolderId): Promise<StoredContact> {
    return this.addFromOtherMailbox(contact, folderId, false);
  }

  /** The caller must store the bytes of its photo. */
  async addFromOtherMailbox(contact: StoredContact, folderId: FolderId, keepsUid: boolean): Promise<StoredContact> {
    this.checkTakesContacts(folderId);
    const contactFields = keepsUid ? await this.fieldsFor(contact, folderId) : withoutIdentity(storedFieldsOf(contact));
    const [copy] = await this.list.revision.addAllToBook([{ name: contact.name, contactFields }], folderId);
    return copy as StoredContact;
  }

  /** Copies some contacts of one book to that book's copy. Its groups get the copies of their members. */
  async copyToBookCopy(contacts: readonly StoredContact[], folderId: FolderId): Promise<void> {
    const { rows, revision } = this.list;
    this.checkTakesContacts(folderId);
    const copies = [];
    for (const contact of contacts) {
      const contactFields = { ...storedFieldsOf(contact), Uid: uidOfCopy(uidOf(contact), folderId) };
      const members = membersOf(contactFields);
      const found = await rows.contactsWithUids(members.flatMap(({ uid }) => uid ?? []));
      const copied = new Set(found.filter((member) => member.folderId === contact.folderId).map(uidOf));
      const Members = members.map((member) =>
        encodeMember(
          member.uid && copied.has(member.uid) ? { ...member, uid: uidOfCopy(member.uid, folderId) } : member,
        ),
      );
      copies.push({ name: contact.name, contactFields: { ...contactFields, ...(members.length > 0 && { Members }) } });
    }
    await revision.addAllToBook(copies, folderId);
  }

  /**
   * What is deleted from the trash goes a step further: from Deleted Items to the recoverable items, and from there for
   * good. What a grantee deletes goes to the owner's trash, and the owner's IM list keeps its entry.
   */
  async dispose(given: StoredContact, disposal: Disposal): Promise<void> {
    const contact = this.list.granted ? await detachFromImList(this.list, given) : given;
    if (disposal === 'hard' || contact.folderId === RECOVERABLE_ITEMS) await removeEverywhere(this.list, contact);
    else {
      const isSoft = disposal === 'recoverable' || this.tree.isInTrash(contact.folderId);
      await this.relocate(contact, isSoft ? RECOVERABLE_ITEMS : DELETED_ITEMS);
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

  private async relocate(contact: StoredContact, folderId: FolderId): Promise<StoredContact> {
    const { list, tree } = this;
    const toTrash = tree.isInTrash(folderId);
    if (!toTrash && (!isInBook(contact) || tree.isInTrash(contact.folderId))) await list.revision.checkBookRoom(1);
    const moved = await list.revision.moveContact(contact, folderId, await this.fieldsFor(contact, folderId));
    if (toTrash && isListed(moved)) await list.removeContact(moved.id);
    return moved;
  }

  /** A contact takes its UID and its file name along, unless the book has an item with the same. */
  private async fieldsFor(contact: StoredContact, folderId: FolderId): Promise<ContactFields> {
    const { rows } = this.list;
    const contactFields = { ...storedFieldsOf(contact), Uid: uidOf(contact) };
    if (this.tree.get(folderId).kind === 'trash') return contactFields;
    const { Uid, ResourceName } = contactFields;
    if ((await rows.contactsWithUids([Uid])).some((other) => other.folderId === folderId))
      return withoutIdentity(contactFields);
    const isNameTaken = ResourceName !== undefined && (await rows.contactsNamed(folderId, [ResourceName])).length > 0;
    return isNameTaken ? withoutFields(contactFields, ['ResourceName']) : contactFields;
  }

  private checkTakesContacts(folderId: FolderId): void {
    this.list.granted?.checkCanWrite(folderId, 'folder');
    const folder = this.tree.get(folderId);
    if (!holdsContacts(folder))
      throw new Refusal('denied', `No contact can be moved or copied to ${folder.name}.`, { field: 'folder' });
  }
}
