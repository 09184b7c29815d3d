import { mailboxKey } from '../../../../domain/address.js';
import type { FolderTree } from '../../../../domain/book/folder-tree.js';
import {
  CONTACTS,
  VERSION_1_FOLDERS,
  type Folder,
  type FolderId,
  MY_CONTACTS,
  WELL_KNOWN_FOLDERS,
} from '../../../../domain/book/folders.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { BookMailbox } from '../../../../domain/mailbox.js';
import { Refusal, type RefusalCode } from '../../../../domain/refusal.js';
import type {
  FolderIdType,
  NonEmptyArrayOfBaseFolderIdsType,
  TargetFolderIdType,
} from '../../../../formats/contract/types.generated.js';
import type { OperationScope } from '../operation.js';
import { choicesAt, readAt } from './field-paths.js';
import { unsupported } from './unsupported.js';

/**
 * GetFolder accepts the directory, since exchangelib calls that before it searches, but it is in no mailbox's folder
 * tree.
 */
export const DIRECTORY = 'directory';

/** A wire id has 16 characters for the folder, so the name of a well-known one is padded or cut. */
const paddedId = (id: FolderId): string => id.padEnd(16, 'A').slice(0, 16);
const WELL_KNOWN_IDS = new Map([...WELL_KNOWN_FOLDERS.map(({ id }) => id), DIRECTORY].map((id) => [paddedId(id), id]));

export function folderId(ids: MailboxIds, id: FolderId): FolderIdType {
  return { Id: ids.encode('folder', paddedId(id)), ChangeKey: 'AQAAAA==' };
}

/** A folder as a request names it. */
export interface FolderTarget extends TargetFolderIdType {
  /** The path of the request's field, such as `ParentFolderIds`. */
  readonly path: string;
  /** The path of the id within that field, such as `ParentFolderIds.FolderId[1]`. */
  readonly idPath: string;
}

export function folderTarget(target: TargetFolderIdType, path: string): FolderTarget {
  return { ...target, path, idPath: `${path}.${Object.keys(target).join()}` };
}

export function folderTargets(targets: NonEmptyArrayOfBaseFolderIdsType, path: string): FolderTarget[] {
  return choicesAt(targets, path).map(([target, idPath]) => ({ ...target, path, idPath }));
}

/** The id of the folder meant, which the mailbox need not have. */
export function folderIdIn(mailbox: BookMailbox, target: FolderTarget): FolderId {
  const { AddressListId, FolderId, DistinguishedFolderId: named, path, idPath } = target;
  if (AddressListId !== undefined) throw unsupported('AddressListId', idPath);
  if (named) {
    const owner = named.Mailbox?.EmailAddress ?? mailbox.address;
    if (mailboxKey(owner) === mailboxKey(mailbox.address)) return named.Id;
    throw new Refusal('denied', 'The folder is in another mailbox. To act for one, use ExchangeImpersonation.', {
      path,
    });
  }
  const { kind, id } = readAt(idPath, () => mailbox.ids.parse(FolderId?.Id ?? '', 'folder'));
  if (kind !== 'folder')
    throw new Refusal('invalid', "The id is not a folder's.", { code: 'ErrorCannotUseItemIdForFolderId', path });
  return WELL_KNOWN_IDS.get(id) ?? id;
}

/** The folders that a request may name. */
export class RequestFolders {
  readonly tree: FolderTree;

  constructor(
    readonly call: Pick<OperationScope, 'contractVersion'> & { readonly mailbox: BookMailbox },
    tree: FolderTree,
  ) {
    this.tree = call.contractVersion === 1 ? tree.only(VERSION_1_FOLDERS) : tree;
  }

  at(target: FolderTarget, notFoundCode: RefusalCode = 'ErrorFolderNotFound'): Folder {
    const { path } = target;
    const id = folderIdIn(this.call.mailbox, target);
    if (id === DIRECTORY)
      throw new Refusal('invalid', 'The directory holds no items or folders. Search it with FindPeople.', {
        code: 'ErrorInvalidOperation',
        path,
      });
    const folder = this.tree.find(id);
    if (folder) return folder;
    const hint = id === CONTACTS ? 'It is not shared with you.' : 'This store holds only contacts.';
    const message = `There is no folder ${target.DistinguishedFolderId ? id : 'with that id'}. ${hint}`;
    throw new Refusal('not-found', message, { code: notFoundCode, path });
  }

  /** Like `at`, for a folder whose changes are followed. */
  forSync(target: FolderTarget): Folder {
    const folder = this.at(target);
    if (folder.kind !== 'search') return folder;
    throw new Refusal('invalid', `${folder.id} is a search folder. Follow the books themselves.`, {
      code: 'ErrorInvalidOperation',
      path: target.path,
    });
  }

  /** Like `at`, for a search of people, which takes `mycontacts` in every version of the contract. */
  forSearch(target: FolderTarget): FolderId {
    return folderIdIn(this.call.mailbox, target) === MY_CONTACTS ? MY_CONTACTS : this.at(target).id;
  }
}
