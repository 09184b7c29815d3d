import { isDeepStrictEqual } from 'node:util';
import { isPrivate } from '../book/contact-fields.js';
import { photoFieldsOf, type PhotoRows, withPhoto } from '../book/contact-photo.js';
import type { StoredFolder } from '../book/folders.js';
import type { StoredContact } from '../list/model.js';

/** One thing that a restore does. */
export interface RestoreStep {
  readonly action: 'brought back' | 'reverted' | 'removed';
  readonly kind: 'contact' | 'IM group' | 'book';
  readonly name: string;
  /** What the operator might not expect of it. */
  readonly note?: string;
}

/** A contact as it was. If the history has had to drop that photo, it has the one that it has now. */
export async function restorable(
  photos: PhotoRows,
  past: StoredContact,
  current: StoredContact | undefined,
): Promise<{ contact: StoredContact; note?: string }> {
  const { contactFields } = past;
  const notes = isPrivate(current?.contactFields ?? null) && !isPrivate(contactFields) ? ['no longer private'] : [];
  if (contactFields?.PhotoId === undefined || (await photos.has(contactFields.PhotoId)))
    return { contact: past, note: notes[0] };
  const photo = photoFieldsOf(current?.contactFields ?? {});
  return {
    contact: { ...past, contactFields: { ...withPhoto(contactFields, undefined), ...photo } },
    note: [...notes, 'the history no longer has its photo'].join(', and '),
  };
}

export function actionFor(current: unknown, past: unknown): RestoreStep['action'] {
  return current ? (past ? 'reverted' : 'removed') : 'brought back';
}

/** Whether two states of a contact differ in no more than their stamps and times. */
export function isSameContact(left: StoredContact, right: StoredContact): boolean {
  const comparable = (contact: StoredContact): object => ({ ...contact, stamp: '', modifiedAt: 0, itemNumber: 0 });
  return isDeepStrictEqual(comparable(left), comparable(right));
}

export function isSameBook(left: StoredFolder, right: StoredFolder): boolean {
  return (
    left.name === right.name && left.parentId === right.parentId && isDeepStrictEqual(left.properties, right.properties)
  );
}
