// Pictures that a program can decode. Their widths tell them apart, even after DavMail has made JPEGs of them.
import { crc32, deflateSync } from 'node:zlib';

function uint32(number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(number);
  return bytes;
}

function pngChunk(type, data) {
  const content = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), content, uint32(crc32(content))]);
}

const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const EIGHT_BIT_RGB = Buffer.from([8, 2, 0, 0, 0]);

/** A black square, as a PNG in base64. */
export function squarePng(width) {
  return Buffer.concat([
    PNG_SIGNATURE,
    pngChunk('IHDR', Buffer.concat([uint32(width), uint32(width), EIGHT_BIT_RGB])),
    pngChunk('IDAT', deflateSync(Buffer.alloc(width * (1 + 3 * width)))),
    pngChunk('IEND', Buffer.alloc(0)),
  ]).toString('base64');
}

const JPEG_START_OF_FRAME = 0xffc0;

/** Of a PNG or a baseline JPEG, in base64. */
export function widthOf(picture) {
  const bytes = Buffer.from(picture, 'base64');
  if (bytes.subarray(0, 8).equals(PNG_SIGNATURE)) return bytes.readUInt32BE(16);
  let segment = 2;
  while (bytes.readUInt16BE(segment) !== JPEG_START_OF_FRAME) segment += 2 + bytes.readUInt16BE(segment + 2);
  return bytes.readUInt16BE(segment + 7);
}
