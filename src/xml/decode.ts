import { isUtf8 } from 'node:buffer';
import { placeAt, XmlProblem } from './problem.js';

const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;
const UTF8_SEQUENCE = /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}/;
const ESCAPE = 0x1b;

/**
 * Turns XML bytes into text. The bytes outrank their labels, because .NET declares UTF-16 and sends UTF-8, and an
 * editor that saves Windows-1252 leaves the declaration as it was.
 */
export function decodeXml(bytes: Buffer, transportCharset?: string): string {
  const wide = wideEncoding(bytes);
  if (wide) return decodeAs(wide, bytes);
  // ISO-2022-JP passes for UTF-8, but for its escape characters, which XML forbids.
  if (isUtf8(bytes) && !bytes.includes(ESCAPE)) return bytes.toString('utf8').replace(/^\uFEFF/, '');

  const latin1 = bytes.toString('latin1');
  const labels = [DECLARED_ENCODING.exec(latin1.slice(0, 1024))?.[1], transportCharset];
  const legacy = labels.find((label) => label !== undefined && !/^(utf|ucs|unicode)/i.test(label));
  if (legacy) return decodeAs(legacy, bytes);
  if (!UTF8_SEQUENCE.test(latin1)) return decodeAs('windows-1252', bytes);

  // Reading damaged UTF-8 as Windows-1252 would garble its sound characters in silence.
  const damaged = bytes.toString('utf8');
  if (isUtf8(bytes)) return damaged;
  throw new XmlProblem(
    'The text mixes UTF-8 with bytes that are not UTF-8.',
    placeAt(damaged, damaged.indexOf('\uFFFD')),
  );
}

function wideEncoding(bytes: Buffer): string | undefined {
  if (bytes.length < 4) return undefined;
  if (bytes.readUInt16BE(0) === 0 || bytes.readUInt16BE(2) === 0) {
    throw new XmlProblem('The text is UTF-32 or binary. Save it as UTF-8 or UTF-16.');
  }
  if (bytes.readUInt16BE(0) === 0xfffe || bytes[1] === 0) return 'utf-16le';
  if (bytes.readUInt16BE(0) === 0xfeff || bytes[0] === 0) return 'utf-16be';
  return undefined;
}

function decodeAs(label: string, bytes: Buffer): string {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    // Streaming avoids a shortcut in Node 20 that reads Windows-1252 as Latin-1, and so loses the euro sign.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    const cause = error instanceof RangeError ? 'is not one that we know' : 'does not fit the bytes';
    throw new XmlProblem(`The encoding "${label}" ${cause}. Save the text as UTF-8.`);
  }
}
