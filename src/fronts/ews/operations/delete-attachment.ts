import { operation } from './operation.js';
import { attachmentIn, itemIdOf, noSuchAttachment } from './requests/attachments.js';
import { changeEach, ownerOfId } from './requests/mailboxes.js';
import { rootItemId } from './shapes/attachment.js';

/** Removes each photo from its contact. */
export const deleteAttachment = operation('DeleteAttachment', (call) =>
  changeEach(
    call,
    call.request.AttachmentIds.AttachmentId,
    (given) => ownerOfId(itemIdOf(given)),
    async (given, { mailbox, book }) => {
      const { id, photoId } = attachmentIn(mailbox, given);
      if ((await book.contact(id, 'write')).contactFields?.PhotoId !== photoId) throw noSuchAttachment();
      return { RootItemId: rootItemId(mailbox.ids, await book.setPhoto(id, undefined)) };
    },
  ),
).withPaths({ attachment: 'AttachmentIds.AttachmentId[#]', item: 'AttachmentIds.AttachmentId[#]' });
