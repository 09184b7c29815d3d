import type { FolderName } from '../book/folders.js';
import type { ContactItem } from '../book/items.js';
import type { Culture } from '../culture.js';
import type { Directory, DirectoryEntry } from '../directory.js';
import type { Mailbox, MailboxView } from '../mailbox.js';
import type { Filter } from './filter.js';
import { findUnordered } from './find.js';
import { ADDRESS_FIELDS } from './keys.js';
import type { SearchSource } from './search-source.js';

export type Person = ContactItem | DirectoryEntry;

export interface SearchScope {
  readonly mailbox: Mailbox;
  readonly directory: Directory;
  readonly culture: Culture;
}

/**
 * The sources to search for a folder's people: the IM list for the folder of groups, and both contact folders for a
 * root folder.
 */
export function peopleIn(view: MailboxView, folder: FolderName = 'root'): SearchSource<ContactItem>[] {
  if (folder === 'imcontactlist') return [view.listedContacts()];
  return (['contacts', 'quickcontacts'] as const)
    .filter((name) => folder === name || folder.endsWith('root'))
    .map((name) => view.contactsIn(name));
}

/** Matches those who have this very address, as an e-mail or a SIP address. */
export function addressFilter(given: string): Filter {
  const address = given.trim().replace(/^(sip|smtp):/i, '');
  const spellings = (field: string): string[] => [address, `${field.startsWith('Im') ? 'sip' : 'smtp'}:${address}`];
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
    mailbox.withView(culture, async (view) => (await findUnordered(peopleIn(view), addressFilter(address), 1))[0])
  );
}
