import type { ContactFieldName } from '../book/contact-fields.js';
import { type Folder, type FolderId, MY_CONTACTS, QUICK_CONTACTS } from '../book/folders.js';
import type { ContactItem, Item } from '../book/items.js';
import type { Culture } from '../culture.js';
import type { Directory, DirectoryEntry } from '../directory.js';
import type { BookMailbox, MailboxView } from '../mailbox.js';
import { type Filter, numberFilter } from './filter.js';
import { findUnordered } from './find.js';
import { ADDRESS_FIELDS, ALL_IM_FIELDS } from './keys.js';
import { isFullNumber } from './phone-numbers.js';
import type { SearchSource } from './search-source.js';

export type Person = ContactItem | DirectoryEntry;

export interface SearchScope {
  readonly mailbox: BookMailbox;
  readonly directory: Directory;
  readonly culture: Culture;
}

/**
 * The sources to search for a folder's people: the IM list for the folder of groups, and all contacts outside the
 * trash for a root or a search folder.
 */
export async function peopleIn(
  view: MailboxView,
  folderId: FolderId = MY_CONTACTS,
): Promise<SearchSource<ContactItem>[]> {
  const tree = await view.folders();
  const { kind } = tree.get(folderId);
  if (kind === 'imGroups') return [view.listedContacts()];
  if (kind !== 'root' && kind !== 'search') return [view.contactsIn(folderId)];
  const books = tree.books.filter(({ itemCount }) => itemCount > 0);
  return [...books.map(({ id }) => view.contactsIn(id)), view.contactsIn(QUICK_CONTACTS)];
}

/** The sources of a folder's items. */
export async function itemSourcesOf(view: MailboxView, { id, kind }: Folder): Promise<SearchSource<Item>[]> {
  return kind === 'search' ? peopleIn(view, id) : [view.itemsIn(id)];
}

/** Matches those who have this very address, as an e-mail or a SIP address. */
export function addressFilter(given: string): Filter {
  const address = given.trim().replace(/^(sip|smtp):/i, '');
  const spellings = (field: ContactFieldName): string[] => [
    address,
    `${ALL_IM_FIELDS.includes(field) ? 'sip' : 'smtp'}:${address}`,
  ];
  return {
    test: 'or',
    parts: ADDRESS_FIELDS.flatMap((field) =>
      spellings(field).map((value) => ({ test: 'compare', field, relation: '=', value })),
    ),
  };
}

/** The entry of the directory that has this address, or else a contact that has it. */
export async function personAt(
  { mailbox, directory, culture }: SearchScope,
  address: string,
): Promise<Person | undefined> {
  return (
    (await directory.entryAt(address)) ??
    mailbox.withView(culture, async (view) => (await findUnordered(await peopleIn(view), addressFilter(address), 1))[0])
  );
}

/** The entry of the directory that has this phone number, or else a contact that has it. */
export async function personWithNumber(
  { mailbox, directory, culture }: SearchScope,
  number: string,
): Promise<Person | undefined> {
  if (!isFullNumber(number)) return undefined;
  const filter = numberFilter(number);
  const [entry] = await directory.withSearchSource((entries) => findUnordered([entries], filter, 1));
  return entry ?? mailbox.withView(culture, async (view) => (await findUnordered(await peopleIn(view), filter, 1))[0]);
}
