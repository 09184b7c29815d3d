import { type ContactFields, listAddressOf } from '../../domain/book/contact-fields.js';
import { NAME_PARTS } from '../files/vcard-fields.js';
import { escapeValue, foldLine } from '../files/vcard-syntax.js';
import { fieldLines } from '../files/vcard-write.js';

/** One item as a vCard 3.0. Its name is the field `DisplayName`. */
export function vcardOf(contactFields: ContactFields, uid: string, photo?: Buffer): string {
  const type = (contactFields.PhotoContentType ?? 'image/jpeg').replace(/^.*\/|\W/g, '').toUpperCase();
  const lines = [
    'BEGIN:VCARD',
    'VERSION:3.0',
    `FN:${escapeValue(contactFields.DisplayName ?? listAddressOf(contactFields) ?? '')}`,
    `N:${NAME_PARTS.map((part) => escapeValue(contactFields[part] ?? '')).join(';')}`,
    ...fieldLines(contactFields),
    `UID:${escapeValue(uid)}`,
    ...(photo ? [`PHOTO;ENCODING=b;TYPE=${type}:${photo.toString('base64')}`] : []),
    'END:VCARD',
  ];
  return lines.map(foldLine).join('');
}
