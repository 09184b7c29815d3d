import { TimeSlicer } from '../../domain/time-slice.js';
import { decodeLabelled } from '../../xml/decode.js';
import { checkEntryCount, type ReadLimits, unreadableFile } from './input.js';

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
  /** The card is too long to be read with this property, of which only the start is here. */
  readonly isCut?: boolean;
}

type RawProperty = Property & { readonly length: number };

export interface VCard<Kind = Property> {
  readonly line: number;
  readonly properties: Kind[];
  /** The numbers of the lines that could not be parsed as a property. */
  readonly invalidLines: number[];
  /** The line from which the card's properties were too many to read. */
  overflowLine?: number;
}

/** A card is read in one step, and these bound it. They allow the longest notes in quoted-printable. */
const MAX_CARD_LENGTH = 400_000;
const MAX_PROPERTIES = 2000;
const CUT_LENGTH = 80;
const LINES_PER_STEP = 256;
const LONG_LINE = 1000;

const QUOTED_PRINTABLE = /^[^:]*;\s*(ENCODING=)?QUOTED-PRINTABLE[;:]/i;

/** Like `split`, which would hold the event loop for the whole of a large file. */
function* physicalLines(text: string): Generator<string, undefined> {
  let start = 0;
  for (const { 0: lineBreak, index } of text.matchAll(/\r{0,8}\n|\r/g)) {
    yield text.slice(start, index);
    start = index + lineBreak.length;
  }
  yield text.slice(start);
}

/**
 * Joins folded lines, and cuts one that is longer than a card may be. Version 2.1 also folds by ending a
 * quoted-printable line with an equals sign. It yields undefined now and then, so that its reader can pause.
 */
function* logicalLines(text: string): Generator<{ text: string; line: number } | undefined> {
  const lines = physicalLines(text);
  let next = lines.next().value;
  for (let number = 1; next !== undefined;) {
    if (number % LINES_PER_STEP === 0) yield undefined;
    const line = number++;
    let [joined, last] = ['', next];
    const isQuotedPrintable = QUOTED_PRINTABLE.test(next.slice(0, MAX_CARD_LENGTH));
    for (; (next = lines.next().value) !== undefined; number++) {
      const isSoftBreak = isQuotedPrintable && last.trimEnd().endsWith('=') && !/^END:VCARD/i.test(next);
      if (!isSoftBreak && (!/^[ \t]/.test(next) || /^\s*(BEGIN|END):VCARD\s*$/i.test(next))) break;
      if (joined.length <= MAX_CARD_LENGTH) joined += isSoftBreak ? last.trimEnd().slice(0, -1) : last;
      last = isSoftBreak ? next : next.slice(1);
      if (number % LINES_PER_STEP === 0) yield undefined;
    }
    yield { text: (joined + last).slice(0, MAX_CARD_LENGTH + 1), line };
  }
}

/** Its value is not yet decoded. */
function toProperty(text: string, line: number): RawProperty | undefined {
  let colon = 0;
  for (let quoted = false; colon < text.length && (quoted || text[colon] !== ':'); colon++)
    if (text[colon] === '"') quoted = !quoted;
  const head = text.slice(0, colon).trim().toUpperCase();
  const [, group, name, parameters = ''] = /^(?:([\w-]+)\.)?([\w-]+)\s*(;.*)?$/.exec(head) ?? [];
  if (name === undefined || colon === text.length) return undefined;
  return { name, group, parameters, line, value: text.slice(colon + 1), length: text.length };
}

/** Decodes the properties. The longest are cut until the others fit, so a large photo costs a card nothing else. */
function finished(vcard: VCard<RawProperty>): VCard {
  let length = vcard.properties.reduce((sum, property) => sum + property.length, 0);
  const cut = new Set<RawProperty>();
  if (length > MAX_CARD_LENGTH)
    for (const property of vcard.properties.toSorted((left, right) => right.length - left.length))
      if (length > MAX_CARD_LENGTH) {
        cut.add(property);
        length -= property.length;
      }
  const properties = vcard.properties.map((property): Property => {
    const { parameters, value } = property;
    if (cut.has(property)) return { ...property, value: value.trim().slice(0, CUT_LENGTH), isCut: true };
    if (!QUOTED_PRINTABLE.test(`${parameters}:`)) return property;
    return { ...property, value: decodeQuotedPrintable(value, /CHARSET="?([\w-]+)/.exec(parameters)?.[1]) };
  });
  return { ...vcard, properties };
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
export async function* parseVCards(
  text: string,
  limits?: ReadLimits,
  slicer = new TimeSlicer(),
): AsyncGenerator<VCard> {
  let last: VCard<RawProperty> | undefined;
  let vcard: VCard<RawProperty> | undefined;
  let nested = 0;
  let inPhoto = false;
  for (const logicalLine of logicalLines(text)) {
    if ((!logicalLine || logicalLine.text.length > LONG_LINE) && slicer.isDue) await slicer.pause();
    if (!logicalLine) continue;
    const { text: content, line } = logicalLine;
    // Concatenated files have a byte-order mark before each vCard.
    const marker = /^\s*(BEGIN|END)\s*:\s*VCARD\s*$/i.exec(content)?.[1]?.toUpperCase();
    if (marker === 'BEGIN' && vcard?.properties.at(-1)?.name === 'AGENT') nested++;
    else if (nested > 0) nested -= Number(marker === 'END');
    else if (marker === 'BEGIN' && vcard) break;
    else if (marker === 'BEGIN') {
      if (last) yield finished(last);
      inPhoto = false;
      last = vcard = { line, properties: [], invalidLines: [] };
    } else if (marker === 'END') vcard = undefined;
    else if (content.trim() !== '') {
      const property = vcard && toProperty(content, line);
      if (vcard && property) {
        inPhoto = property.parameters.includes('BASE64');
        if (vcard.properties.length < MAX_PROPERTIES) vcard.properties.push(property);
        else vcard.overflowLine ??= line;
      } else if (last && !(vcard && inPhoto)) checkEntryCount(last.invalidLines.push(line), limits);
    }
  }
  if (vcard) throw unreadableFile(`The card at line ${vcard.line} has no END:VCARD. Is the file cut off?`);
  if (last) yield finished(last);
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
