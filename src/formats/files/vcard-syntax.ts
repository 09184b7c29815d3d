import { decodeLabelled } from '../../xml/decode.js';
import { unreadableFile } from './input.js';

export interface Property {
  /** In upper case, without its group. */
  readonly name: string;
  /** Apple ties a label to a property by giving both the same group. */
  readonly group?: string;
  /** All its parameters, in upper case, as they were written. */
  readonly parameters: string;
  /** Decoded, and with its backslashes still in place. */
  readonly value: string;
  readonly line: number;
}

export interface VCard {
  readonly line: number;
  readonly properties: Property[];
  /** The numbers of the lines that could not be parsed as a property. */
  readonly invalidLines: number[];
}

const QUOTED_PRINTABLE = /^[^:]*;\s*(ENCODING=)?QUOTED-PRINTABLE[;:]/i;

/** Like `split`, which would hold the event loop for the whole of a large file. */
function* physicalLines(text: string): Generator<string, undefined> {
  let start = 0;
  for (const { 0: lineBreak, index } of text.matchAll(/\r*\n|\r/g)) {
    yield text.slice(start, index);
    start = index + lineBreak.length;
  }
  yield text.slice(start);
}

/** Joins folded lines. Version 2.1 also folds by ending a quoted-printable line with an equals sign. */
function* logicalLines(text: string): Generator<{ text: string; line: number }> {
  const lines = physicalLines(text);
  let next = lines.next().value;
  for (let number = 1; next !== undefined;) {
    const line = number++;
    const parts = [next];
    const isQuotedPrintable = QUOTED_PRINTABLE.test(parts[0] ?? '');
    for (; (next = lines.next().value) !== undefined; number++) {
      if (isQuotedPrintable && parts.at(-1)?.trimEnd().endsWith('=') && !/^END:VCARD/i.test(next))
        parts.push(parts.pop()?.trimEnd().slice(0, -1) ?? '', next);
      else if (/^[ \t]/.test(next) && !/^\s*(BEGIN|END):VCARD\s*$/i.test(next)) parts.push(next.slice(1));
      else break;
    }
    yield { text: parts.join(''), line };
  }
}

function toProperty(text: string, line: number): Property | undefined {
  let colon = 0;
  for (let quoted = false; colon < text.length && (quoted || text[colon] !== ':'); colon++)
    if (text[colon] === '"') quoted = !quoted;
  const head = text.slice(0, colon).trim().toUpperCase();
  const [, group, name, parameters = ''] = /^(?:([\w-]+)\.)?([\w-]+)\s*(;.*)?$/.exec(head) ?? [];
  if (name === undefined || colon === text.length) return undefined;
  const value = text.slice(colon + 1);
  return {
    name,
    group,
    parameters,
    line,
    value: QUOTED_PRINTABLE.test(`${head}:`)
      ? decodeQuotedPrintable(value, /CHARSET="?([\w-]+)/.exec(parameters)?.[1])
      : value,
  };
}

function decodeQuotedPrintable(value: string, charset: string | undefined): string {
  // Bytes of one character may be partly escaped, as in Shift_JIS, so a whole run of ASCII is decoded together.
  return value.replace(/\p{ASCII}+/gu, (run) =>
    decodeLabelled(
      Buffer.from(
        run.replace(/=([\dA-F]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
        'latin1',
      ),
      charset,
    ),
  );
}

/** Reads vCard 2.1, 3.0 and 4.0. The well-kept parsers leave out 2.1's quoted-printable, which Android and Outlook write. */
export function* parseVCards(text: string): Generator<VCard> {
  let last: VCard | undefined;
  let vcard: VCard | undefined;
  let nested = 0;
  for (const { text: content, line } of logicalLines(text)) {
    // Concatenated files have a byte-order mark before each vCard.
    const marker = /^\s*(BEGIN|END)\s*:\s*VCARD\s*$/i.exec(content)?.[1]?.toUpperCase();
    if (marker === 'BEGIN' && vcard?.properties.at(-1)?.name === 'AGENT') nested++;
    else if (nested > 0) nested -= Number(marker === 'END');
    else if (marker === 'BEGIN' && vcard) break;
    else if (marker === 'BEGIN') {
      if (last) yield last;
      last = vcard = { line, properties: [], invalidLines: [] };
    } else if (marker === 'END') vcard = undefined;
    else if (content.trim() !== '') {
      const property = vcard && toProperty(content, line);
      const inPhoto = /BASE64/.test(vcard?.properties.at(-1)?.parameters ?? '');
      if (property) vcard?.properties.push(property);
      else if (!inPhoto) last?.invalidLines.push(line);
    }
  }
  if (vcard) throw unreadableFile(`The card at line ${vcard.line} has no END:VCARD. Is the file cut off?`);
  if (last) yield last;
}

export function escapeValue(text: string): string {
  return text.replace(/[\\,;]/g, '\\$&').replace(/\r\n|[\r\n]/g, '\\n');
}

/** Folds at 75 bytes, and never within a character. */
export function foldLine(line: string): string {
  if (Buffer.byteLength(line) <= 75) return `${line}\r\n`;
  let folded = '';
  let bytes = 0;
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if ((bytes += size) > 75) [folded, bytes] = [`${folded}\r\n `, size + 1];
    folded += character;
  }
  return `${folded}\r\n`;
}
