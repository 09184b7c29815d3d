import { operation } from './operation.js';
import { attachmentIn, itemIdOf, noSuchAttachment } from './requests/attachments.js';
import { ownerOfId, readEach } from './requests/mailboxes.js';
import { photoAttachment } from './shapes/attachment.js';

/** Returns each photo. */
export const getAttachment = operation('GetAttachment', (call) =>
  readEach(
    call,
    call.request.AttachmentIds.AttachmentId,
    (given) => ownerOfId(itemIdOf(given)),
    async (given, { mailbox, view }) => {
      const { id, photoId } = attachmentIn(mailbox, given);
      const [item] = await view.contacts([id]);
      const bytes = item?.contactFields.PhotoId === photoId ? await view.photoOf(item) : undefined;
      if (!item || !bytes) throw noSuchAttachment();
      const photo = { ...photoAttachment(mailbox.ids, item), Content: bytes.toString('base64') };
      return call.budget.count({ Attachments: { FileAttachment: [photo] } });
    },
  ),
).withPaths({ attachment: 'AttachmentIds.AttachmentId[#]' });
