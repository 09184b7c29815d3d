import { operation } from './operation.js';
import { photoIn } from './requests/attachments.js';
import { choicesAt, withFieldPaths } from './requests/field-paths.js';
import { contactIn } from './requests/ids.js';
import { changeEach, ownerOfId } from './requests/mailboxes.js';
import { rootItemId } from './shapes/attachment.js';

/** Sets a contact's photo. Its ChangeKey is not checked, as in Exchange. */
export const createAttachment = operation('CreateAttachment', (call) => {
  const { ParentItemId, Attachments } = call.request;
  return changeEach(
    call,
    choicesAt(Attachments, 'Attachments'),
    () => ownerOfId(ParentItemId),
    async ([attachment, path], { mailbox, book }) => {
      const id = contactIn(mailbox, ParentItemId, 'A group of the IM list takes no photo.');
      const contact = await withFieldPaths({ contactFields: path }, () => book.setPhoto(id, photoIn(attachment, path)));
      const AttachmentId = { Id: mailbox.ids.attachmentOf(contact), ...rootItemId(mailbox.ids, contact) };
      return { Attachments: { FileAttachment: [{ AttachmentId }] } };
    },
  );
}).withPaths({ item: 'ParentItemId' });
