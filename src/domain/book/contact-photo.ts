import { hash } from 'node:crypto';
import { imageTypeOf } from '../photo.js';
import { Refusal } from '../refusal.js';
import { type ContactFields, PHOTO_FIELDS, withoutFields } from './contact-fields.js';

// A contact's fields describe its photo. The bytes are stored apart under `PhotoId`, which is their hash, so that
// copies and earlier versions of a contact share them.

export const MAX_PHOTO_BYTES = 5 * 2 ** 20;
export const DEFAULT_PHOTO_NAME = 'ContactPicture.jpg';

export interface Photo {
  readonly bytes: Buffer;
  readonly fields: ContactFields & { readonly PhotoId: string };
}

type PhotoDetails = Partial<Record<'name' | 'contentType' | 'contentId' | 'contentLocation', string>>;

/** What the rules need of a store: the photos of one mailbox's contacts, within one transaction. */
export interface PhotoRows {
  has(id: string): Promise<boolean>;
  /** Does nothing if it is there. A photo goes once neither a contact nor the history has it. */
  put(id: string, bytes: Buffer): Promise<void>;
}

/** Any bytes are taken, as in Exchange: only clients decode them. */
export function newPhoto(bytes: Buffer, { name, contentType, contentId, contentLocation }: PhotoDetails = {}): Photo {
  if (bytes.length === 0) throw new Refusal('invalid', 'The photo is empty.', { field: 'photo' });
  if (bytes.length > MAX_PHOTO_BYTES)
    throw new Refusal('over-limit', `The photo is larger than ${MAX_PHOTO_BYTES / 2 ** 20} MiB.`, {
      code: 'ErrorAttachmentSizeLimitExceeded',
      field: 'photo',
    });
  const fields = {
    PhotoId: hash('sha256', bytes, 'base64').slice(0, 24),
    PhotoSize: String(bytes.length),
    PhotoContentType: contentType?.trim() ? contentType : (imageTypeOf(bytes) ?? 'image/jpeg'),
    ...(name?.trim() && name !== DEFAULT_PHOTO_NAME && { PhotoName: name }),
    ...(contentId && { PhotoContentId: contentId }),
    ...(contentLocation && { PhotoContentLocation: contentLocation }),
  };
  return { bytes, fields };
}

export function withPhoto(contactFields: ContactFields, photo: Photo | undefined): ContactFields {
  return { ...withoutFields(contactFields, PHOTO_FIELDS), ...photo?.fields };
}

/** The fields that describe a contact's photo. */
export function photoFieldsOf(contactFields: ContactFields): ContactFields {
  return Object.fromEntries(
    PHOTO_FIELDS.flatMap((field) => (contactFields[field] ? [[field, contactFields[field]]] : [])),
  );
}
