import { hash } from 'node:crypto';
import type { StoredContact } from '../list/model.js';

// A vCard's UID names an item for life, whereas its id changes with each move. An item that came with no UID has one
// that is made from its first id, so that it needs no storing until the item is moved.

const DEFAULT_UID = /^([\da-f]{8})-([\da-f]{4})-8000-8000-([\da-f]{12})$/;

/** A UUID of version 8 that holds the 12 bytes of an item's id. */
export function defaultUid(id: string): string {
  const hex = Buffer.from(id, 'base64').toString('hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8000-8000-${hex.slice(12)}`;
}

/** The inverse of `defaultUid`. */
export function idInUid(uid: string): string | undefined {
  const hex = DEFAULT_UID.exec(uid)?.slice(1).join('');
  return hex && Buffer.from(hex, 'hex').toString('base64');
}

export function uidOf({ id, contactFields }: Pick<StoredContact, 'id' | 'contactFields'>): string {
  return contactFields?.Uid ?? defaultUid(id);
}

/** The UID of an item's copy in a copied book. It can be worked out before that copy is made, for the groups that have it. */
export function uidOfCopy(uid: string, bookId: string): string {
  return hash('sha256', `${bookId} ${uid}`).replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-8$3-9$4-$5');
}

/** A UID as the `Uid` field stores it. A vCard may write the same one with `urn:uuid:` before it, or without. */
export const bareUid = (text: string): string => text.trim().replace(/^urn:uuid:(?=.)/i, '');
