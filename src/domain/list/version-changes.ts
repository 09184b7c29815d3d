import { isPrivate } from '../book/contact-fields.js';
import { CONTACTS, isInBook } from '../book/folders.js';
import type { Contact, Group, ItemChange, StoredContact } from './model.js';

type Action = ItemChange['action'];

function contactChange(action: Action, contact: StoredContact, before = contact, movedFrom?: string): ItemChange {
  const { id, address, folderId } = contact;
  if (!isInBook(contact)) return { kind: 'contact', action, id, key: address ?? '' };
  const privacy = { wasPrivate: isPrivate(before.contactFields), isPrivate: isPrivate(contact.contactFields) };
  const folder = folderId === CONTACTS ? undefined : folderId;
  return { kind: 'card', action, id, key: id, folderId: folder, movedFrom, ...privacy };
}

/** The entries that one version adds to the change log: for each subject, its net change. */
export class VersionChanges {
  private readonly bySubject = new Map<string, ItemChange>();

  get all(): ItemChange[] {
    return [...this.bySubject.values()];
  }

  has(id: string): boolean {
    return this.bySubject.has(id);
  }

  contact(action: Action, contact: StoredContact, before?: StoredContact, movedFrom?: string): void {
    const { id, address } = contact;
    this.add(id, contactChange(action, contact, before, movedFrom));
    if (isInBook(contact) && address !== null) this.listing(action, id, address);
  }

  /** For a contact that leaves its folder, and keeps its id and its place on the IM list. */
  leftFolder(contact: Contact): void {
    // The change feed reads the first entry for each address, which must show that the address was already listed.
    this.listing('changed', contact.id, contact.address);
    this.bySubject.delete(contact.id);
    this.add(`left ${contact.id}`, contactChange('removed', contact));
  }

  listing(action: Action, id: string, address: string): void {
    this.add(`${id} ${address}`, { kind: 'listing', action, id, key: address });
  }

  group(action: Action, { id, number }: Group): void {
    this.add(id, { kind: 'group', action, id, key: number });
  }

  add(subject: string, change: ItemChange): void {
    const { bySubject } = this;
    const earlier = bySubject.get(subject);
    if (!earlier) bySubject.set(subject, change);
    else if (earlier.action === 'added') {
      if (change.action === 'removed') bySubject.delete(subject);
      else bySubject.set(subject, { ...earlier, isPrivate: change.isPrivate });
    } else if (earlier.action === 'removed' && earlier.key !== change.key) {
      // It comes back in another folder or at another address, and so has still left the first.
      bySubject.set(`returned ${subject}`, change);
    } else {
      // The change feed reads the first entry for each address, so a contact whose address changed must come after its
      // listing entries.
      if (earlier.key !== change.key) bySubject.delete(subject);
      const action = change.action === 'added' ? 'changed' : change.action;
      bySubject.set(subject, { ...change, action, wasPrivate: earlier.wasPrivate });
    }
  }
}
