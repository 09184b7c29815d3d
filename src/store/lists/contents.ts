import { FolderTree } from '../../domain/book/folder-tree.js';
import type { Folder } from '../../domain/book/folders.js';
import { isBuiltIn, type ListSnapshot, type StoredContact, withoutListing } from '../../domain/list/model.js';
import { batchesAfter } from '../../domain/search/batches.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { needsAddressBook } from '../../domain/transfer/book-plan.js';
import { INITIAL_CONTAINERS, type StoredContainers } from '../../domain/transfer/container-plan.js';
import type { PhotoBytes, PortableList } from '../../domain/transfer/portable-list.js';
import { importBookIn, type MergeTarget } from '../../domain/transfer/prepared-merge.js';
import type { Sql } from '../engines/engine.js';
import { SqlContainerRows } from '../privacy/container-rows.js';
import { presenceHiddenFrom } from '../privacy/hidden-presence.js';
import { SqlListRows } from './list-rows.js';
import type { Owner } from './owner.js';
import { SqlPhotoRows } from './photo-rows.js';

// Reads a whole mailbox, for an export or to plan an import.

export interface MailboxContents<Unlisted = StoredContact> extends ListSnapshot {
  readonly unlisted: Unlisted[];
  readonly containers: StoredContainers;
  readonly presenceHiddenFrom: ReadonlySet<string>;
}

/** Maps the contacts of some books a page at a time, and leaves out those that are mapped to undefined. */
async function mapContacts<Result>(
  rows: SqlListRows,
  books: readonly Folder[],
  map: (contact: StoredContact) => Result | undefined,
): Promise<Result[]> {
  const slicer = new TimeSlicer();
  const results: Result[] = [];
  for (const book of books.filter(({ itemCount }) => itemCount > 0)) {
    const pageAfter = (id: string, limit: number): Promise<StoredContact[]> => rows.contactsAfter(book.id, id, limit);
    for await (const contacts of batchesAfter({ pageAfter }, '', Infinity, slicer)) {
      for (const contact of contacts) {
        const result = map(contact);
        if (result !== undefined) results.push(result);
        if (slicer.isDue) await slicer.pause();
      }
    }
  }
  return results;
}

/** What an import may match: the contacts of the book that it names, or else all that are outside the trash. */
export async function mergeTarget(sql: Sql, mailboxId: string, source: PortableList): Promise<MergeTarget> {
  const rows = new SqlListRows(sql, mailboxId);
  const list = { ...(await rows.snapshot()), containers: await new SqlContainerRows(sql, mailboxId).state() };
  if (source.book === undefined && !needsAddressBook(source)) return { ...list, unlisted: [] };

  const tree = FolderTree.of(await rows.folders.all());
  const books = source.book === undefined ? tree.books : [importBookIn(tree, source.book) ?? []].flat();
  const unlisted = await mapContacts(rows, books, (contact) => (contact.key === null ? contact : undefined));
  if (source.book === undefined) return { ...list, unlisted };
  return { ...list, unlisted, contacts: list.contacts.filter(({ folderId }) => folderId === books[0]?.id) };
}

/**
 * The IM list, its containers, and what `map` makes of the other contacts outside the trash. With a `book`, there are
 * only the contacts of that book, each as if it were not on the IM list.
 */
export async function readContents<Unlisted>(
  sql: Sql,
  owner: Owner,
  map: ((contact: StoredContact) => Unlisted) | undefined,
  book?: string,
): Promise<MailboxContents<Unlisted>> {
  const rows = new SqlListRows(sql, owner.id);
  const tree = FolderTree.of(await rows.folders.all());
  const list = await rows.snapshot();
  if (book !== undefined) {
    return {
      head: list.head,
      groups: list.groups.filter(({ kind }) => isBuiltIn(kind)),
      contacts: [],
      memberships: [],
      unlisted: await mapContacts(rows, [tree.getNamed(book)], (contact) => map?.(withoutListing(contact))),
      containers: INITIAL_CONTAINERS,
      presenceHiddenFrom: new Set(),
    };
  }
  const containers = await new SqlContainerRows(sql, owner.id).state();
  return {
    ...list,
    unlisted: map ? await mapContacts(rows, tree.books, (one) => (one.key === null ? map(one) : undefined)) : [],
    containers,
    presenceHiddenFrom: await presenceHiddenFrom(sql, owner, list.contacts, containers),
  };
}

/** Like `readContents`, and copies the photos of those contacts to `photos`, one at a time. */
export async function readContentsAndPhotos<Unlisted>(
  sql: Sql,
  owner: Owner,
  map: ((contact: StoredContact) => Unlisted) | undefined,
  book: string | undefined,
  photos: PhotoBytes,
): Promise<MailboxContents<Unlisted>> {
  const ids = new Set<string>();
  const noted = (contact: StoredContact): StoredContact => {
    if (contact.contactFields?.PhotoId !== undefined) ids.add(contact.contactFields.PhotoId);
    return contact;
  };
  const contents = await readContents(sql, owner, map && ((contact) => map(noted(contact))), book);
  for (const contact of contents.contacts) noted(contact);
  const rows = new SqlPhotoRows(sql, owner.id);
  const slicer = new TimeSlicer();
  for (const id of ids) {
    const bytes = await rows.get(id);
    if (bytes) photos.set(id, bytes);
    await slicer.pause();
  }
  return contents;
}
