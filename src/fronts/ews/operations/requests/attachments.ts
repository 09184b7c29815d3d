import { newPhoto, type Photo } from '../../../../domain/book/contact-photo.js';
import type { BookMailbox } from '../../../../domain/mailbox.js';
import { Refusal } from '../../../../domain/refusal.js';
import type { Choice } from '../../../../formats/contract/order.js';
import type {
  NonEmptyArrayOfAttachmentsType,
  RequestAttachmentIdType,
} from '../../../../formats/contract/types.generated.js';
import { choicesAt, readAt } from './field-paths.js';

/** See `MailboxIds.attachmentOf`. */
const ITEM_ID_LENGTH = 36;

export const itemIdOf = ({ Id }: RequestAttachmentIdType): { Id: string } => ({ Id: Id.slice(0, ITEM_ID_LENGTH) });

export function attachmentIn({ ids }: BookMailbox, given: RequestAttachmentIdType): { id: string; photoId: string } {
  const { kind, id } = ids.parse(itemIdOf(given).Id, 'attachment');
  const photoId = given.Id.slice(ITEM_ID_LENGTH);
  if (kind === 'contact' && photoId !== '') return { id, photoId };
  throw new Refusal('invalid', "The id is not an attachment's.", {
    code: 'ErrorInvalidAttachmentId',
    field: 'attachment',
  });
}

export const noSuchAttachment = (): Refusal =>
  new Refusal('not-found', 'There is no such attachment.', { field: 'attachment' });

export function photoIn({ FileAttachment: file }: Choice<NonEmptyArrayOfAttachmentsType>, path: string): Photo {
  if (!file?.IsContactPhoto)
    throw new Refusal(
      'invalid',
      "The only attachment kept here is a contact's photo: a FileAttachment with IsContactPhoto.",
      {
        code: 'ErrorInvalidOperation',
        path,
      },
    );
  const {
    Content = '',
    Name: name,
    ContentType: contentType,
    ContentId: contentId,
    ContentLocation: contentLocation,
  } = file;
  return readAt(`${path}.Content`, () =>
    newPhoto(Buffer.from(Content, 'base64'), { name, contentType, contentId, contentLocation }),
  );
}

/** The photo that a new item comes with. */
export function onlyPhotoIn(attachments: NonEmptyArrayOfAttachmentsType, path: string): Photo | undefined {
  const [photo, ...others] = choicesAt(attachments, path).map((choice) => photoIn(...choice));
  if (others.length > 0)
    throw new Refusal('invalid', 'A contact has one photo.', { code: 'ErrorInvalidOperation', path });
  return photo;
}
