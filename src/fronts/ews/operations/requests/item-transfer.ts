import { transferBetweenMailboxes } from '../../../../domain/book/between-mailboxes.js';
import type { StoredContact } from '../../../../domain/list/model.js';
import type { BookMailbox } from '../../../../domain/mailbox.js';
import type { Refusal } from '../../../../domain/refusal.js';
import type { ItemIdType, Requests } from '../../../../formats/contract/types.generated.js';
import type { OperationScope, Payload } from '../operation.js';
import { savedItem } from '../shapes/mailbox.js';
import { resultPerItem } from './batch.js';
import { folderTarget, RequestFolders } from './folders.js';
import { contactIn } from './ids.js';
import { changeEachIn, mailboxOf, ownerOfFolder, ownerOfId, resultsByMailbox } from './mailboxes.js';

export const TRANSFER_PATHS = { item: 'ItemIds.ItemId[#]', folder: 'ToFolderId' } as const;

const contactIdIn = (mailbox: BookMailbox, itemId: ItemIdType): string =>
  contactIn(mailbox, itemId, 'A group of the IM list cannot be moved or copied.');

/** What MoveItem and CopyItem share. */
export async function transferItems(
  call: OperationScope & { readonly request: Requests['MoveItem'] },
  isMove: boolean,
): Promise<(Payload<'MoveItem'> | Refusal)[]> {
  const { request, culture, contractVersion } = call;
  const target = folderTarget(request.ToFolderId, 'ToFolderId');
  const to = await mailboxOf(call, ownerOfFolder(target));
  const result = (placed: StoredContact): Payload<'MoveItem'> => ({
    Items: request.ReturnNewItemIds === false ? {} : savedItem(to.ids, placed),
  });
  return resultsByMailbox(call, request.ItemIds.ItemId, ownerOfId, async (from, itemIds, indexes) => {
    if (from.ids.mailboxId === to.ids.mailboxId)
      return changeEachIn(
        call,
        to,
        itemIds,
        async (itemId, { book, moves, folders }) => {
          const id = contactIdIn(from, itemId);
          const folder = folders.at(target, 'ErrorToFolderNotFound');
          const contact = await book.contact(id, isMove ? 'write' : 'read');
          return result(await moves[isMove ? 'move' : 'copy'](contact, folder.id));
        },
        indexes,
      );
    const folders = new RequestFolders(
      { mailbox: to, contractVersion },
      await to.withView(culture, (view) => view.folders()),
    );
    const transfer = async (itemId: ItemIdType): Promise<Payload<'MoveItem'>> => {
      const [id, folderId] = [contactIdIn(from, itemId), folders.at(target, 'ErrorToFolderNotFound').id];
      return result(await transferBetweenMailboxes({ from, id, to, folderId, isMove }, culture));
    };
    return resultPerItem(itemIds, transfer, indexes);
  });
}
