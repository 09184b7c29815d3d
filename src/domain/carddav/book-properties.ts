import type { Books } from '../book/books.js';
import { type ContactFields, type ExtendedField, fieldNamesOf, valuesOf } from '../book/contact-fields.js';
import { CONTACTS, type Folder, type FolderId } from '../book/folders.js';
import { checkedArgument } from '../text.js';

// What CardDAV keeps on a book, as extended properties of its folder. Those of the home are on Contacts.

const PREFIX = 'x:String:7d1c5f0e-3b52-4c8e-9a41-6352da7a0001:';
/** The book's id, a line feed and the segment, so that a copy of the book does not claim the URL. */
const SEGMENT: ExtendedField = `${PREFIX}segment`;
/** The folder's name, a line feed and the name to show, so that a rename over another protocol ends it. */
const DISPLAY_NAME: ExtendedField = `${PREFIX}displayname`;

export type PropertyHolder = 'book' | 'home';

export interface PropertyChanges {
  readonly displayName?: string;
  /** Values by name. One that is undefined is removed. */
  readonly stored: ReadonlyMap<string, string | undefined>;
}

function valueBoundTo(start: string, properties: ContactFields, field: ExtendedField): string | undefined {
  const [value] = valuesOf(properties, field);
  return value?.startsWith(`${start}\n`) ? value.slice(start.length + 1) : undefined;
}

export const chosenSegmentOf = ({ id, properties }: Folder): string | undefined =>
  valueBoundTo(id, properties, SEGMENT);

export const displayNameOf = ({ name, properties }: Folder): string =>
  valueBoundTo(name, properties, DISPLAY_NAME) ?? name;

export function storedPropertiesOf({ properties }: Folder, holder: PropertyHolder): Map<string, string> {
  const start = `${PREFIX}${holder} `;
  const fields = fieldNamesOf(properties).filter((field) => field.startsWith(start));
  return new Map(fields.map((field) => [field.slice(start.length), valuesOf(properties, field).join('')]));
}

function setFields(books: Books, id: FolderId, fields: ContactFields, name?: string): void {
  books.update(id, { name, properties: { ...books.tree.get(id).properties, ...fields } });
}

export function setSegment(books: Books, id: FolderId, segment: string): void {
  setFields(books, id, { [SEGMENT]: `${id}\n${segment}` });
}

/** Gives the folder a name, under which CardDAV shows `displayName`. */
export function setNames(books: Books, id: FolderId, name: string, displayName: string): void {
  setFields(books, id, { [DISPLAY_NAME]: name === displayName ? undefined : `${name}\n${displayName}` }, name);
}

/** A display name may be blank, or be that of another book. The folder then gets a name that a folder may have. */
function setDisplayName(books: Books, book: Folder, displayName: string): void {
  checkedArgument('name', displayName, 'The name of the book');
  if (book.id === CONTACTS) {
    // A client may write back the name that makes Contacts sort first.
    books.update(book.id, { name: displayName.replace(/^[! ]+/, '') });
    return;
  }
  const name = displayName.trim() ? books.freeName(book.parentId ?? '', displayName, book.id) : book.name;
  setNames(books, book.id, name, displayName);
}

export function changeProperties(books: Books, id: FolderId, holder: PropertyHolder, changes: PropertyChanges): void {
  if (changes.displayName !== undefined) setDisplayName(books, books.tree.get(id), changes.displayName);
  const entries = [...changes.stored].map(([name, value]) => [`${PREFIX}${holder} ${name}`, value]);
  setFields(books, id, Object.fromEntries(entries) as ContactFields);
}
