import { newPhoto, type Photo } from '../../domain/book/contact-photo.js';
import { imageTypeOf } from '../../domain/photo.js';
import { Refusal } from '../../domain/refusal.js';
import { type ContentLine, parameterOf } from './content-line.js';

/** Some writers escape the semicolon and the comma. */
export const DATA_URI_START = /^\s*data\\?:([\w.+/-]{0,99})(?:\\?;[\w-]{1,20}=[\w-]{1,40}){0,5}\\?;base64\\?,/i;

export const isBase64 = ({ head }: ContentLine): boolean =>
  /;\s*(ENCODING="?B"?|(ENCODING=)?BASE64)\s*(;|$)/i.test(head);

/** Whether a PHOTO holds the image itself. One that is a URL is never fetched. */
export const isInlinePhoto = (line: ContentLine): boolean => isBase64(line) || DATA_URI_START.test(line.value);

/** What is kept of an inline photo's line: all but the base64. */
export function withoutBytes({ head, value }: ContentLine): ContentLine {
  return { head, value: DATA_URI_START.exec(value)?.[0].trim().replaceAll('\\', '') ?? '' };
}

/** Refuses a photo that is damaged, empty or too large. */
export function photoIn(line: ContentLine): Photo {
  const [start = '', mediaType] = DATA_URI_START.exec(line.value) ?? [];
  const base64 = line.value.slice(start.length);
  if (/[^\w+/=\s-]/.test(base64)) throw new Refusal('invalid', 'It is not base64.');
  const bytes = Buffer.from(base64, 'base64');
  const declared = /^(?:image\/)?([\w.+-]{1,40})$/i.exec(mediaType ?? parameterOf(line, 'TYPE') ?? '')?.[1];
  return newPhoto(bytes, { contentType: imageTypeOf(bytes) ?? (declared && `image/${declared.toLowerCase()}`) });
}

/** The value of TYPE in version 3.0, such as JPEG. */
export const typeParameterFor = (mediaType: string): string =>
  mediaType.replace(/^(image|audio)\/|;.*|[^\w.+/-]/gis, '').toUpperCase();
