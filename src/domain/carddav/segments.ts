import type { FolderTree } from '../book/folder-tree.js';
import { CONTACTS, type Folder, type FolderId } from '../book/folders.js';
import { chosenSegmentOf } from './book-properties.js';
import { isResourceName } from './resource-names.js';

// The last parts of the URLs of the collections in a home. All that we make sort after `contacts`.

export const SEGMENTS = { contacts: 'contacts', quickContacts: 'quick-contacts', directory: 'directory' } as const;

const SHARED_SEGMENT = /^shared-([\da-f]{24})-([\da-f]{24}|contacts)$/;

const toHex = (id: string): string => (id === CONTACTS ? id : Buffer.from(id, 'base64').toString('hex'));
const fromHex = (hex: string): string => (hex === CONTACTS ? hex : Buffer.from(hex, 'hex').toString('base64'));

const madeSegment = ({ id }: Folder): string => (id === CONTACTS ? SEGMENTS.contacts : `own-${toHex(id)}`);

export const sharedSegment = (ownerId: string, bookId: FolderId): string => `shared-${toHex(ownerId)}-${toHex(bookId)}`;

export function parseSharedSegment(segment: string): { ownerId: string; bookId: FolderId } | undefined {
  const [, owner, book] = SHARED_SEGMENT.exec(segment) ?? [];
  return owner && book ? { ownerId: fromHex(owner), bookId: fromHex(book) } : undefined;
}

export const isReservedSegment = (segment: string): boolean =>
  Object.values<string>(SEGMENTS).includes(segment) || SHARED_SEGMENT.test(segment);

/**
 * The owner's books outside the trash, with Contacts first. If one comes back from the trash to a segment that another
 * has taken, it gets the one that is made from its id.
 */
export function booksBySegment(tree: FolderTree): Map<string, Folder> {
  const { books } = tree;
  const taken = new Set(books.map(madeSegment));
  const chosen = new Map<FolderId, string>();
  for (const book of books.toSorted((left, right) => left.addedVersion - right.addedVersion)) {
    const segment = book.id === CONTACTS ? undefined : chosenSegmentOf(book);
    if (segment === undefined || taken.has(segment) || isReservedSegment(segment) || !isResourceName(segment)) continue;
    taken.add(segment);
    chosen.set(book.id, segment);
  }
  return new Map(books.map((book) => [chosen.get(book.id) ?? madeSegment(book), book]));
}
