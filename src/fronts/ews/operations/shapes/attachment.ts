import { DEFAULT_PHOTO_NAME } from '../../../../domain/book/contact-photo.js';
import type { ContactItem } from '../../../../domain/book/items.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { StoredContact } from '../../../../domain/list/model.js';
import type { FileAttachmentType, RootItemIdType } from '../../../../formats/contract/types.generated.js';

export function rootItemId(ids: MailboxIds, { id, stamp }: StoredContact): RootItemIdType {
  return { RootItemId: ids.encode('contact', id), RootItemChangeKey: stamp };
}

/** A contact's photo without its content, or undefined if it has none. */
export function photoAttachment(
  ids: MailboxIds,
  { contact, contactFields }: ContactItem,
): FileAttachmentType | undefined {
  if (contactFields.PhotoId === undefined) return undefined;
  return {
    AttachmentId: { Id: ids.attachmentOf(contact) },
    Name: contactFields.PhotoName ?? DEFAULT_PHOTO_NAME,
    ContentType: contactFields.PhotoContentType,
    ContentId: contactFields.PhotoContentId,
    ContentLocation: contactFields.PhotoContentLocation,
    Size: Number(contactFields.PhotoSize),
    LastModifiedTime: contactFields.LastModifiedTime,
    IsInline: false,
    IsContactPhoto: true,
  };
}
