import type { FolderName } from '../../../../domain/book/folders.js';
import type { Mailbox } from '../../../../domain/mailbox.js';
import { folderIn, folderNameIn, type FolderTarget } from './ids.js';

/** Exchange's `mycontacts` is a search folder over all contacts. */
export function peopleFolderIn(mailbox: Mailbox, target: FolderTarget): FolderName {
  return folderNameIn(mailbox, target) === 'mycontacts' ? 'root' : folderIn(mailbox, target);
}
