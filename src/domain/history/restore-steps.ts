import { isDeepStrictEqual } from 'node:util';
import type { StoredFolder } from '../book/folders.js';
import type { StoredContact } from '../list/model.js';

/** One thing that a restore does. */
export interface RestoreStep {
  readonly action: 'brought back' | 'reverted' | 'removed';
  readonly kind: 'contact' | 'IM group' | 'book';
  readonly name: string;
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
