import { Refusal } from './refusal.js';

/** Small enough to fit, in base64, in a request of the default maximum size. */
const MAX_USER_PHOTO_BYTES = 2 ** 19;

/* eslint-disable no-control-regex -- the first bytes of each format */
const SIGNATURES = Object.entries({
  'image/jpeg': /^\xFF\xD8\xFF/,
  'image/png': /^\x89PNG\r\n\x1A\n/,
  'image/gif': /^GIF8[79]a/,
  'image/webp': /^RIFF.{4}WEBP/s,
  'image/bmp': /^BM.{4}\0{4}/s,
  'image/tiff': /^(II\*\0|MM\0\*)/,
  'image/heic': /^.{4}ftyphei/s,
});
/* eslint-enable no-control-regex */

/** The media type that the first bytes show, if they are those of an image. */
export function imageTypeOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 12);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}

/** The photo of a user in the directory. */
export function checkedPhoto(bytes: Buffer): Buffer {
  if (!/^image\/(jpeg|png|gif)$/.test(imageTypeOf(bytes) ?? ''))
    throw new Refusal('invalid', 'The photo is not a JPEG, PNG or GIF.', { field: 'photo' });
  if (bytes.length > MAX_USER_PHOTO_BYTES)
    throw new Refusal('invalid', `The photo is larger than ${MAX_USER_PHOTO_BYTES / 1024} KiB.`, { field: 'photo' });
  return bytes;
}
