import { isUtf8 } from 'node:buffer';
import { placeAt, XmlProblem } from './problem.js';

const DECLARED_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;
/**
 * Windows-1252 text such as JOSÉ’S can be valid UTF-8 by accident. It then shows as an unlikely character after a
 * letter.
 */
const ACCIDENTAL_UTF8 = /(?<=[A-Za-z])(?![ƠơƯưȘșȚțə\p{M}])[\u0180-\u07FF]/gu;
const UNICODE_LABEL = /^(utf|ucs|unicode)/i;
const EAST_ASIAN = /^(x-)?(gb|cp9|big5|euc|ks|s(hift)?.?jis|windows-(31j|949))/i;

/**
 * Turns XML bytes into text. The bytes outrank their labels, because .NET declares UTF-16 and sends UTF-8, and an
 * editor that saves Windows-1252 leaves the declaration as it was.
 */
export function decodeXml(bytes: Buffer, transportCharset?: string): string {
  const wide = wideEncoding(bytes);
  if (wide) return decodeAs(wide, bytes);
  const utf8 = bytes.toString('utf8');
  const labels = [DECLARED_ENCODING.exec(utf8.slice(0, 1024))?.[1], transportCharset];
  const legacy = labels.find((label) => label !== undefined && !UNICODE_LABEL.test(label));
  if (isUtf8(bytes)) {
    const hasByteOrderMark = utf8.startsWith('\uFEFF');
    if (!legacy || hasByteOrderMark || !isAccidentalUtf8(utf8, legacy)) return hasByteOrderMark ? utf8.slice(1) : utf8;
  }
  if (legacy) return decodeAs(legacy, bytes);
  if (!hasRealUtf8(utf8)) return decodeAs('windows-1252', bytes);
  // Reading damaged UTF-8 as Windows-1252 would silently garble its valid characters.
  throw new XmlProblem('The text mixes UTF-8 with bytes that are not UTF-8.', placeAt(utf8, utf8.indexOf('\uFFFD')));
}

function hasRealUtf8(utf8: string): boolean {
  return /[^\p{ASCII}\uFFFD]/u.test(utf8.replace(ACCIDENTAL_UTF8, ''));
}

/** Whether text that is valid UTF-8 is more likely in the encoding that its label names. */
function isAccidentalUtf8(utf8: string, label: string): boolean {
  if (/2022/.test(label)) return utf8.includes('\x1B');
  if (!/\P{ASCII}/u.test(utf8)) return false;
  // Chinese, Japanese and Korean take three bytes a character in UTF-8.
  return EAST_ASIAN.test(label) ? !/[\u0800-\uFFFF]/.test(utf8) : !hasRealUtf8(utf8);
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

/** Decodes the start of a file, well enough to detect its format. */
export function decodeHead(head: Buffer): string {
  return new TextDecoder(wideEncoding(head) ?? 'utf-8').decode(head);
}

/** Decodes a short value whose charset label may be absent, unknown or wrong. Undecodable bytes become U+FFFD. */
export function decodeLabelled(bytes: Buffer, label: string | undefined): string {
  try {
    if (isUtf8(bytes) && /^(utf|us-|$)/i.test(label ?? '')) return bytes.toString();
    return decodeAs(label ?? 'windows-1252', bytes);
  } catch {
    return bytes.toString();
  }
}

/** For a file too large to decode whole. It reads `all` once, to see whether it is UTF-8, and returns a decoder of pieces. */
export async function streamDecoder(
  head: Buffer,
  all: AsyncIterable<Buffer> | Iterable<Buffer>,
  charset = 'utf-8',
): Promise<(piece: Buffer) => string> {
  let label = wideEncoding(head) ?? 'utf-8';
  const trialDecoder = new TextDecoder(label);
  let [damaged, hasUtf8] = [false, false];
  for await (const piece of all) {
    const text = trialDecoder.decode(piece, { stream: true });
    damaged ||= text.includes('\uFFFD');
    hasUtf8 ||= hasRealUtf8(text);
  }
  const declared = DECLARED_ENCODING.exec(decodeHead(head))?.[1] ?? charset;
  if (label === 'utf-8' && damaged) label = !UNICODE_LABEL.test(declared) ? declared : hasUtf8 ? label : 'windows-1252';
  decodeAs(label, Buffer.alloc(0));
  const decoder = new TextDecoder(label, { fatal: true });
  return (piece) => {
    try {
      return decoder.decode(piece, { stream: true });
    } catch {
      throw new XmlProblem(`Some of its bytes are not ${label}.`);
    }
  };
}
