import type { FolderName } from '../../contacts/book/folders.js';
import type { ContactItem } from '../../contacts/book/items.js';
import type { Mailbox, MailboxView } from '../../contacts/mailbox.js';
import type { Filter } from '../../contacts/search/filter.js';
import { ADDRESS_FIELDS } from '../../contacts/search/keys.js';
import type { Shelf } from '../../contacts/search/shelf.js';
import type { TargetFolderIdType } from '../../contract/types.generated.js';
import { folderIn, folderNameIn } from './ids.js';

export function peopleFolderIn(mailbox: Mailbox, target?: TargetFolderIdType): FolderName {
  return !target || folderNameIn(mailbox, target) === 'mycontacts' ? 'root' : folderIn(mailbox, target);
}

/** Where people are sought for a folder: on the IM list for that of the groups, and everywhere for those above. */
export function peopleIn(view: MailboxView, folder: FolderName): Shelf<ContactItem>[] {
  if (folder === 'imcontactlist') return [view.listed()];
  return (['contacts', 'quickcontacts'] as const)
    .filter((name) => folder === name || folder.endsWith('root'))
    .map((name) => view.people(name));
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
