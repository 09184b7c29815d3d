import { Refusal } from './refusal.js';

/** Small enough to fit, in base64, in a request of the default maximum size. */
const MAX_PHOTO_BYTES = 2 ** 19;
// eslint-disable-next-line no-control-regex -- the first bytes of JPEG, PNG and GIF
const SIGNATURE = /^(\xFF\xD8\xFF|\x89PNG\r\n\x1A\n|GIF8[79]a)/;

export function checkedPhoto(bytes: Buffer): Buffer {
  if (!SIGNATURE.test(bytes.toString('latin1', 0, 8)))
    throw new Refusal('invalid', 'The photo is not a JPEG, PNG or GIF.', { field: 'photo' });
  if (bytes.length > MAX_PHOTO_BYTES)
    throw new Refusal('invalid', `The photo is larger than ${MAX_PHOTO_BYTES / 1024} KiB.`, { field: 'photo' });
  return bytes;
}
