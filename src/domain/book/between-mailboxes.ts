import type { Culture } from '../culture.js';
import type { StoredContact } from '../list/model.js';
import type { BookMailbox } from '../mailbox.js';
import { AddressBook, noSuchContact } from './address-book.js';
import type { FolderId } from './folders.js';
import { storedFieldsOf } from './items.js';
import { asBareAddresses, visibleMembers } from './member-items.js';
import { ContactMoves, detachFromImList } from './moves.js';

export interface MailboxTransfer {
  readonly from: BookMailbox;
  readonly id: string;
  readonly to: BookMailbox;
  readonly folderId: FolderId;
  readonly isMove: boolean;
}

/**
 * Copies or moves an item to another mailbox, and resolves to it there. No transaction spans two mailboxes, so a move
 * copies first: one that is interrupted leaves the item in both.
 */
export async function transferBetweenMailboxes(
  { from, id, to, folderId, isMove }: MailboxTransfer,
  culture: Culture,
): Promise<StoredContact> {
  const { original, photo } = await from.withView(culture, async (view) => {
    const [item] = await view.contacts([id]);
    if (!item) throw noSuchContact();
    if (isMove) view.granted?.checkCanWrite(item.contact.folderId, 'item');
    const contactFields = storedFieldsOf(item.contact);
    const Members = contactFields.Members && asBareAddresses(await visibleMembers(view, item.contact));
    const copied = { ...item.contact, contactFields: { ...contactFields, ...(Members && { Members }) } };
    return { original: copied, photo: await view.photoOf(item) };
  });
  const copy = await to.change(async (list) => {
    const moves = await ContactMoves.of(list);
    const added = await moves.addFromOtherMailbox(original, folderId, isMove);
    const photoId = original.contactFields.PhotoId;
    if (photo && photoId !== undefined) await list.rows.photos.put(photoId, photo);
    await moves.trimTrash(1);
    return added;
  });
  if (isMove) await removeMovedOriginal(from, id, ({ stamp }) => stamp === original.stamp);
  return copy;
}

/** Ends a move to another mailbox. An item that has more than its copy, such as a later edit, goes to the trash. */
export function removeMovedOriginal(
  from: BookMailbox,
  id: string,
  isInCopy: (current: StoredContact) => boolean,
): Promise<void> {
  return from.change(async (list) => {
    const [moves, current] = [await ContactMoves.of(list), await new AddressBook(list).contact(id, 'write')];
    await moves.dispose(await detachFromImList(list, current), isInCopy(current) ? 'hard' : 'trash');
  });
}
