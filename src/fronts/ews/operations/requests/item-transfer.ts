import { AddressBook } from '../../../../domain/book/address-book.js';
import type { FolderId } from '../../../../domain/book/folders.js';
import { ContactMoves } from '../../../../domain/book/moves.js';
import type { StoredContact } from '../../../../domain/list/model.js';
import { Refusal } from '../../../../domain/refusal.js';
import type { Requests } from '../../../../formats/contract/types.generated.js';
import type { OperationScope, Payload } from '../operation.js';
import { contactItemId } from '../shapes/mailbox.js';
import { resultPerItem } from './batch.js';
import { folderTarget, RequestFolders } from './folders.js';
import { itemIn } from './ids.js';

export const TRANSFER_PATHS = { item: 'ItemIds.ItemId[#]', folder: 'ToFolderId' } as const;

/** What MoveItem and CopyItem share. `transfer` resolves to the contact in its new place. */
export function transferItems(
  call: OperationScope & { readonly request: Requests['MoveItem'] },
  transfer: (moves: ContactMoves, contact: StoredContact, folderId: FolderId) => Promise<StoredContact[]>,
): Promise<(Payload<'MoveItem'> | Refusal)[]> {
  const { request, mailbox } = call;
  return mailbox.change(async (list) => {
    const moves = await ContactMoves.of(list);
    const folders = new RequestFolders(call, moves.tree);
    const results = await resultPerItem(request.ItemIds.ItemId, async (itemId) => {
      const { kind, id } = itemIn(mailbox, itemId);
      const folder = folders.at(folderTarget(request.ToFolderId, 'ToFolderId'), 'ErrorToFolderNotFound');
      if (kind === 'group')
        throw new Refusal('invalid', 'A group of the IM list cannot be moved or copied.', {
          code: 'ErrorInvalidOperation',
          field: 'item',
        });
      const placed = await transfer(moves, await new AddressBook(list).contact(id), folder.id);
      const Contact = placed.map((contact) => ({ ItemId: contactItemId(mailbox.ids, contact) }));
      return { Items: request.ReturnNewItemIds === false ? {} : { Contact } };
    });
    await moves.trimTrash(results.length);
    return results;
  });
}
