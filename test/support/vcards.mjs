import { expect } from 'chai';

export const cardIn = (version, ...lines) =>
  ['BEGIN:VCARD', `VERSION:${version}`, ...lines, 'END:VCARD', ''].join('\r\n');

/** The unfolded lines of each card, without its frame and the properties that an export adds. */
export function linesOfCards(text) {
  for (const line of text.split('\r\n')) if (Buffer.byteLength(line) > 75) expect.fail(`Not folded: ${line}`);
  return text
    .replaceAll('\r\n ', '')
    .split(/^END:VCARD\r\n/m)
    .slice(0, -1)
    .map((card) => card.split('\r\n').filter((line) => line && !/^(BEGIN:|VERSION:|X-UCS-)/.test(line)));
}

/** Bytes that start like a JPEG. */
export const jpeg = (size, fill = 1) =>
  Buffer.concat([Buffer.from('ffd8ff', 'hex'), Buffer.alloc(size - 3, String(fill))]);

export const photoLine = (bytes) => `PHOTO;ENCODING=b;TYPE=JPEG:${bytes.toString('base64')}`;
