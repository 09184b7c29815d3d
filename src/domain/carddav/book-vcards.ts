import { AddressBook, ALWAYS_OVERWRITE, noSuchContact } from '../book/address-book.js';
import { type ContactFields, withoutFields } from '../book/contact-fields.js';
import type { Photo } from '../book/contact-photo.js';
import { takesNewContacts } from '../book/creation.js';
import type { FolderId } from '../book/folders.js';
import { isPersonalGroup } from '../book/group-members.js';
import { ContactMoves, detachFromImList } from '../book/moves.js';
import { uidOf } from '../book/uid.js';
import type { ImList } from '../list/im-list.js';
import { isListed, type StoredContact } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { type Collection, noSuchCollection, type VCardResource } from './collection.js';
import { grantedResource, ownResource } from './contact-resource.js';
import { withHiddenMembers } from './granted-members.js';
import { withListedAddress } from './listed-address.js';
import { checkResourceName, resourceNameOf } from './resource-names.js';

/** Throws unless the change may go ahead. It gets what is at the name now. */
export type Precondition = (current: Partial<Pick<VCardResource, 'etag' | 'modifiedAt'>> | undefined) => void;

/** The fields have the UID as `Uid`, and describe the photo. */
export interface NewContents {
  readonly contactFields: ContactFields & { readonly Uid: string };
  readonly photo?: Photo;
}

export interface Placed {
  readonly resource: VCardResource;
  readonly photo?: Photo;
  readonly isNew: boolean;
}

/** The `details` of a refusal whose field is `uid`. */
export interface UidConflict {
  readonly collection: Collection;
  /** The resource that is in the way. */
  readonly name: string;
}

export function writableFolderOf({ canWrite, folder }: Collection): NonNullable<Collection['folder']> {
  if (canWrite && folder) return folder;
  throw new Refusal('denied', 'This address book is read-only.', { field: 'book' });
}

/** The rules for changing the items of one book by their file names, within one transaction. */
export class BookVCards {
  private readonly book: AddressBook;

  private constructor(
    private readonly list: ImList,
    private readonly collection: Collection,
    private readonly folderId: FolderId,
  ) {
    this.book = new AddressBook(list);
  }

  static async of(list: ImList, collection: Collection): Promise<BookVCards> {
    const { id } = writableFolderOf(collection);
    list.granted?.checkCanWrite(id, 'book');
    const { tree } = await list.revision.folders();
    const folder = tree.find(id);
    if (!folder || !takesNewContacts(tree, folder)) throw noSuchCollection();
    return new BookVCards(list, collection, id);
  }

  static change<Result>(collection: Collection, work: (vcards: BookVCards) => Promise<Result>): Promise<Result> {
    return writableFolderOf(collection).mailbox.change(async (list) => work(await BookVCards.of(list, collection)));
  }

  /** Adds or replaces an item. `read` gets the fields of the one that it replaces, less its UID. */
  async put(name: string, precondition: Precondition, read: (before?: ContactFields) => NewContents): Promise<Placed> {
    checkResourceName(name);
    const { holder, current } = await this.at(name);
    precondition(current);
    const { contactFields, photo } = read(current && withoutFields(current.contactFields, ['Uid']));
    await this.checkUid(name, contactFields.Uid, holder);
    if (holder && current) {
      const { Uid, ResourceName } = current.contactFields;
      const given = { ...contactFields, Uid, ResourceName };
      const stored = holder.contactFields ?? {};
      const whole = this.list.granted ? withHiddenMembers(given, current.contactFields, stored) : given;
      if (photo && photo.fields.PhotoId !== stored.PhotoId)
        await this.list.rows.photos.put(photo.fields.PhotoId, photo.bytes);
      return { resource: await this.resourceOf(await this.replace(holder, whole)), photo, isNew: false };
    }
    const kind = isPersonalGroup(contactFields) ? 'group' : 'contact';
    const added = await this.book.create(kind, { ...contactFields, ResourceName: name }, this.folderId, photo);
    return { resource: await this.resourceOf(added), photo, isNew: true };
  }

  /** The item goes to the trash. */
  async delete(name: string, precondition: Precondition): Promise<void> {
    await this.trash(await this.existing(name, precondition));
  }

  /** Moves an item to a name in this book or another of the mailbox. Resolves to true unless it replaced one there. */
  async move(
    from: { readonly name: string; readonly precondition: Precondition },
    to: { readonly name: string; readonly precondition: Precondition; readonly collection: Collection },
  ): Promise<boolean> {
    const { list } = this;
    const contact = await this.existing(from.name, from.precondition);
    const target = await BookVCards.of(list, to.collection);
    checkResourceName(to.name);
    const { holder, current } = await target.at(to.name);
    to.precondition(current);
    await target.checkUid(to.name, uidOf(contact), holder, contact.id);
    if (holder) await this.trash(await detachFromImList(list, holder));
    const moved = await (await ContactMoves.of(list)).move(contact, target.folderId);
    await list.revision.changeContact(moved, { contactFields: { ...moved.contactFields, ResourceName: to.name } });
    return !holder;
  }

  /** `holder` is also set for an item that is hidden from the caller. */
  private async at(name: string): Promise<{ holder?: StoredContact; current?: VCardResource }> {
    const [holder] = await this.list.rows.contactsNamed(this.folderId, [name]);
    return { holder, current: holder && this.canSee(holder) ? await this.resourceOf(holder) : undefined };
  }

  private async existing(name: string, precondition: Precondition): Promise<StoredContact> {
    const { holder, current } = await this.at(name);
    if (!holder || !current) throw noSuchContact();
    precondition(current);
    return holder;
  }

  private canSee(contact: StoredContact): boolean {
    return this.list.granted?.canSee(contact) !== false;
  }

  private async resourceOf(contact: StoredContact): Promise<VCardResource> {
    return this.list.granted ? grantedResource(this.book, contact) : ownResource(contact);
  }

  /** A hidden item's name and its UID are refused alike, and without saying where it is. */
  private async checkUid(
    name: string,
    uid: string,
    holder: StoredContact | undefined,
    movingId?: string,
  ): Promise<void> {
    const conflict = (message: string, at = name): Refusal =>
      new Refusal('conflict', message, {
        field: 'uid',
        details: { collection: this.collection, name: at } satisfies UidConflict,
      });
    const others = holder ? [holder] : await this.list.rows.contactsWithUids([uid]);
    const other = others.find(({ id, folderId }) => folderId === this.folderId && id !== movingId);
    if (!other) return;
    if (!this.canSee(other)) throw conflict('This file name or this UID cannot be used in this address book.');
    if (!holder) throw conflict('Another vCard of this address book has this UID.', resourceNameOf(other));
    if (uidOf(holder) !== uid) throw conflict('The vCard at this URL has another UID, which cannot be changed.');
  }

  private async replace(stored: StoredContact, given: ContactFields): Promise<StoredContact> {
    if (isPersonalGroup(given) !== isPersonalGroup(stored.contactFields))
      throw new Refusal('invalid', 'A contact cannot become a group, nor a group a contact.', {
        field: 'contactFields',
      });
    const listed = await this.fieldsToStayListed(stored, given);
    if (!listed) await detachFromImList(this.list, stored);
    const contactFields = listed ?? given;
    const updated = await this.book.update(stored.id, () => contactFields, ALWAYS_OVERWRITE);
    const { DisplayName } = contactFields;
    if (DisplayName === undefined || updated.name === null || updated.name === DisplayName) return updated;
    // An update makes the name follow its parts, but a vCard says what its name is.
    return this.book.update(stored.id, (fields) => ({ ...fields, DisplayName }), ALWAYS_OVERWRITE);
  }

  /** Undefined if the IM list can use no address of these fields. A grantee's change of address is dealt with by `update`. */
  private async fieldsToStayListed(contact: StoredContact, given: ContactFields): Promise<ContactFields | undefined> {
    if (!isListed(contact) || contact.phone || this.list.granted) return given;
    const contactFields = withListedAddress(given, contact);
    try {
      if (contactFields) await this.list.checkedListAddress(contact.id, contactFields);
      return contactFields;
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  private async trash(contact: StoredContact): Promise<void> {
    const moves = await ContactMoves.of(this.list);
    await moves.dispose(contact, 'trash');
    await moves.trimTrash(1);
  }
}
