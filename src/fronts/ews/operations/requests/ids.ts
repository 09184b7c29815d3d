import { mailboxKey } from '../../../../domain/address.js';
import { FOLDER_NAMES, type FolderName } from '../../../../domain/book/folders.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { Mailbox } from '../../../../domain/mailbox.js';
import { Refusal } from '../../../../domain/refusal.js';
import type {
  FolderIdType,
  ItemIdType,
  NonEmptyArrayOfBaseFolderIdsType,
  TargetFolderIdType,
} from '../../../../formats/contract/types.generated.js';
import { choicesAt, readAt } from './field-paths.js';
import { unsupported } from './unsupported.js';

/**
 * GetFolder accepts the directory, since exchangelib calls that before it searches, but it is in no mailbox's folder
 * tree.
 */
export const DIRECTORY = 'directory';
type BoundName = FolderName | typeof DIRECTORY;
const BOUND_NAMES: readonly BoundName[] = [...FOLDER_NAMES, DIRECTORY];

const storedId = (folder: BoundName): string => folder.padEnd(16, 'A');

export function folderId(ids: MailboxIds, folder: BoundName): FolderIdType {
  return { Id: ids.encode('folder', storedId(folder)), ChangeKey: 'AQAAAA==' };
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

/** The well-known name of the folder meant, which need not be one of ours. */
export function folderNameIn(mailbox: Mailbox, target: FolderTarget): string {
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
  return BOUND_NAMES.find((folder) => storedId(folder) === id) ?? 'with that id';
}

export function folderIn(mailbox: Mailbox, target: FolderTarget): FolderName {
  const name = folderNameIn(mailbox, target);
  if (name === DIRECTORY)
    throw new Refusal('invalid', 'The directory holds no items or folders. Search it with FindPeople.', {
      code: 'ErrorInvalidOperation',
      path: target.path,
    });
  const folder = FOLDER_NAMES.find((known) => known === name);
  if (!folder)
    throw new Refusal('not-found', `There is no folder ${name}. This store holds only contacts.`, {
      code: 'ErrorFolderNotFound',
      path: target.path,
    });
  return folder;
}

export function itemIn({ ids }: Mailbox, { Id }: ItemIdType): { kind: 'contact' | 'group'; id: string } {
  const { kind, id } = ids.parse(Id, 'item');
  if (kind === 'contact' || kind === 'group') return { kind, id };
  throw kind === 'folder'
    ? new Refusal('invalid', "The id is a folder's, not an item's.", {
        code: 'ErrorCannotUseFolderIdForItemId',
        field: 'item',
      })
    : new Refusal('invalid', "The id is not an item's. For a persona, use the SourceId of its Attribution.", {
        code: 'ErrorInvalidId',
        field: 'item',
      });
}

export function subscriptionIn({ ids }: Mailbox, text: string): string {
  try {
    const { kind, id } = ids.parse(text.trim(), 'subscription');
    if (kind === 'subscription') return id;
  } catch (error) {
    if (error instanceof Refusal && error.code === 'ErrorNonExistentMailbox') {
      throw new Refusal(
        'not-found',
        "The subscription is not this mailbox's. Act for the same mailbox as in Subscribe.",
        { code: 'ErrorSubscriptionNotFound', field: 'subscription' },
      );
    }
  }
  throw new Refusal('invalid', 'The subscription id is malformed.', {
    code: 'ErrorInvalidSubscription',
    field: 'subscription',
  });
}

export function contactId({ ids }: Mailbox, { Id }: ItemIdType): string {
  return ids.decode('contact', Id);
}

export function groupId({ ids }: Mailbox, { Id }: ItemIdType): string {
  return ids.decode('group', Id);
}
