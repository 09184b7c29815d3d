import { type Escapes, type LiftedPhotos, PhotoLifter } from '../soap/lifted-photos.js';

const [QUOTE, BACKSLASH] = [0x22, 0x5c];
const CONTENT_KEY = /^"Content"\s*:\s*$/;
const MAX_KEY_BYTES = 256;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '/': '/', n: '\n', r: '\r', t: '\t' };

const STRING_ESCAPES: Escapes = {
  firstByte: BACKSLASH,
  read(text) {
    const short = SHORT_ESCAPES[text.charAt(1)];
    if (short) return { code: short.charCodeAt(0), length: 2 };
    return /^\\u[\da-fA-F]{4}/.test(text) ? { code: parseInt(text.slice(2, 6), 16), length: 6 } : undefined;
  },
};

function isEscaped(bytes: Buffer, offset: number): boolean {
  let backslashes = 0;
  while (bytes[offset - backslashes - 1] === BACKSLASH) backslashes++;
  return backslashes % 2 === 1;
}

/** Refuses a request of which more than `maxBytes` is no photo. */
export async function liftPhotosFromJson(request: Buffer, maxBytes: number): Promise<LiftedPhotos> {
  const lifter = new PhotoLifter(request, maxBytes);
  const { bytes } = lifter;
  let previous = 0;
  for (let open = bytes.indexOf(QUOTE); open >= 0;) {
    let close = bytes.indexOf(QUOTE, open + 1);
    // No photo holds a quote, so an escaped one ends it, and is refused as no base64.
    if (close >= 0 && open - previous < MAX_KEY_BYTES && CONTENT_KEY.test(bytes.toString('latin1', previous, open))) {
      await lifter.lift(open + 1, close, STRING_ESCAPES);
      lifter.endPhoto(close);
    }
    for (; close >= 0 && isEscaped(bytes, close); close = bytes.indexOf(QUOTE, close + 1)) lifter.checkUpTo(close);
    if (close < 0) break;
    lifter.checkUpTo(close);
    [previous, open] = [open, bytes.indexOf(QUOTE, close + 1)];
    if (lifter.slicer.isDue) await lifter.slicer.pause();
  }
  return lifter.finish();
}
