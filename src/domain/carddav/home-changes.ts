import { Books } from '../book/books.js';
import { BulkChanges } from '../book/bulk-changes.js';
import { takesNewContacts } from '../book/creation.js';
import { CONTACTS, DELETED_ITEMS, type Folder } from '../book/folders.js';
import type { BookMailbox } from '../mailbox.js';
import { Refusal } from '../refusal.js';
import { changeProperties, displayNameOf, type PropertyChanges, setNames, setSegment } from './book-properties.js';
import { type Collection, noSuchCollection } from './collection.js';
import { checkResourceName } from './resource-names.js';
import { booksBySegment, isReservedSegment } from './segments.js';

// The rules for adding, changing and deleting the books of a home. Each change is made whole, or not at all.

function checkSegmentIsFree(books: Books, segment: string): void {
  checkResourceName(segment);
  if (isReservedSegment(segment)) throw new Refusal('denied', 'This URL is reserved.', { field: 'segment' });
  if (booksBySegment(books.tree).has(segment))
    throw new Refusal('conflict', 'There is already an address book at this URL.', {
      code: 'ErrorFolderExists',
      field: 'segment',
    });
}

function ownFolderOf({ kind, folder }: Collection): NonNullable<Collection['folder']> {
  if (kind === 'own' && folder) return folder;
  throw new Refusal('denied', 'Only an address book of your own can be changed or deleted.', { field: 'book' });
}

function changeOwnBook(
  collection: Collection,
  work: (books: Books, book: Folder) => Promise<void> | void,
): Promise<void> {
  const { mailbox, id } = ownFolderOf(collection);
  return mailbox.change(async (list) => {
    const books = await Books.of(list);
    const book = books.tree.find(id);
    if (!book || !takesNewContacts(books.tree, book)) throw noSuchCollection();
    await work(books, book);
  });
}

function checkIsAdded({ isWellKnown, name }: Folder): void {
  if (isWellKnown) throw new Refusal('denied', `${name} cannot be moved or deleted.`, { field: 'book' });
}

/** Other protocols see the book within Contacts. With no display name, it is named as its URL. */
export function addBook(mailbox: BookMailbox, segment: string, changes: PropertyChanges): Promise<void> {
  return mailbox.change(async (list) => {
    const books = await Books.of(list);
    checkSegmentIsFree(books, segment);
    const { id } = books.add(CONTACTS, books.freeName(CONTACTS, segment));
    setSegment(books, id, segment);
    changeProperties(books, id, 'book', changes);
  });
}

/** Adds an empty book with the name and the stored properties of another. */
export async function addBookLike(mailbox: BookMailbox, segment: string, original: Collection): Promise<void> {
  if (!original.folder) throw new Refusal('denied', 'The directory cannot be copied as a whole.', { field: 'book' });
  const { displayName, storedProperties: stored } = await original.read((snapshot) => snapshot.state());
  await addBook(mailbox, segment, { displayName, stored });
}

export function changeBookProperties(collection: Collection, changes: PropertyChanges): Promise<void> {
  return changeOwnBook(collection, (books, { id }) => changeProperties(books, id, 'book', changes));
}

export function changeHomeProperties(mailbox: BookMailbox, { stored }: PropertyChanges): Promise<void> {
  return mailbox.change(async (list) => changeProperties(await Books.of(list), CONTACTS, 'home', { stored }));
}

/** Changes only the book's URL. */
export function moveBook(collection: Collection, segment: string): Promise<void> {
  return changeOwnBook(collection, (books, book) => {
    checkIsAdded(book);
    checkSegmentIsFree(books, segment);
    setSegment(books, book.id, segment);
  });
}

/** The book goes to the trash. The books within it move up first, since a home shows them beside it. */
export async function deleteBook(collection: Collection): Promise<void> {
  await changeOwnBook(collection, async (books, book) => {
    checkIsAdded(book);
    const parentId = book.parentId ?? CONTACTS;
    for (const child of books.tree.childrenOf(book.id)) {
      const name = books.freeName([parentId, book.id], child.name, child.id);
      if (name !== child.name) setNames(books, child.id, name, displayNameOf(child));
      await books.move(child.id, parentId);
    }
    await books.delete(book.id, 'trash');
  });
  // The book is there already. This brings the trash back within its size.
  const { mailbox, id } = ownFolderOf(collection);
  await new BulkChanges(mailbox).move(id, DELETED_ITEMS);
}
