import { MAX_PHOTO_BYTES } from '../../domain/book/contact-photo.js';
import { MAX_LONG_FIELD_LENGTH } from '../../domain/book/field-validation.js';
import { checkEntryCount, type ReadLimits, unreadableFile } from '../files/input.js';
import { type ContentLine, escapeValue, splitLine } from './content-line.js';
import { decodedHead } from './encoded-parameters.js';
import { isInlinePhoto } from './photo.js';
import { fromVersion21, QUOTED_PRINTABLE } from './version21.js';

/** A line of a card, in the syntax of version 3.0 or 4.0. */
export interface Property extends ContentLine {
  /** In upper case, without its group. */
  readonly name: string;
  /** In upper case. Apple ties a label to a property by giving both the same group. */
  readonly group?: string;
  /** All its parameters, in upper case. */
  readonly parameters: string;
  readonly line: number;
  /** The card is too long to be read with this property, of which only the start is here. */
  readonly isCut?: boolean;
}

export interface VCard {
  readonly line: number;
  readonly properties: Property[];
  /** The numbers of the lines that could not be parsed as a property. */
  readonly invalidLines: number[];
  /** The line from which the card's properties were too many to read. */
  overflowLine?: number;
}

/** A card is read in one step, and these bound it. They allow all the lines that a contact can keep. */
const MAX_CARD_LENGTH = MAX_LONG_FIELD_LENGTH;
export const MAX_PROPERTIES = 2000;
/** A photo and the members of a group have limits of their own. This one allows base64 with indented lines. */
const MAX_PHOTO_LENGTH = MAX_PHOTO_BYTES * 1.5;
export const MAX_MEMBERS = 10_000;
/** What a member's line has besides its UID, which is all that is stored of it. */
const MEMBER_PREFIX_LENGTH = 'X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:'.length;
const CUT_LENGTH = 80;
const LINES_PER_STEP = 256;
const LONG_LINE = 1000;

const PHOTO_START = /^(?:[\w-]{1,99}\.)?PHOTO[;:]/i;

/** A substring keeps the whole of its parent in memory, and the parent may be mostly photos. */
const copyOf = (text: string): string => ` ${text}`.slice(1);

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
 * Joins folded lines, and cuts one that is longer than it may be. Version 2.1 also folds by ending a quoted-printable
 * line with an equals sign. It yields undefined now and then, so that its reader can pause.
 */
function* logicalLines(text: string, firstLine: number): Generator<{ text: string; line: number } | undefined> {
  const lines = physicalLines(text);
  let next = lines.next().value;
  for (let number = firstLine; next !== undefined;) {
    if (number % LINES_PER_STEP === 0) yield undefined;
    const line = number++;
    let [joined, last] = ['', next];
    const isQuotedPrintable = QUOTED_PRINTABLE.test(next.slice(0, MAX_CARD_LENGTH));
    const longest = PHOTO_START.test(next) ? MAX_PHOTO_LENGTH : MAX_CARD_LENGTH;
    for (; (next = lines.next().value) !== undefined; number++) {
      const isSoftBreak = isQuotedPrintable && last.trimEnd().endsWith('=') && !/^END:VCARD/i.test(next);
      if (!isSoftBreak && (!/^[ \t]/.test(next) || /^\s*(BEGIN|END):VCARD\s*$/i.test(next))) break;
      if (joined.length <= longest) joined += isSoftBreak ? last.trimEnd().slice(0, -1) : last;
      last = isSoftBreak ? next : next.slice(1);
      if (number % LINES_PER_STEP === 0) yield undefined;
    }
    yield { text: (joined + last).slice(0, longest + 1), line };
  }
}

function toProperty(content: ContentLine | undefined, line: number): Property | undefined {
  if (!content || content.head.length > MAX_CARD_LENGTH) return undefined;
  const head = decodedHead(content.head.trim());
  const [, group, name, parameters = ''] = /^(?:([\w-]+)\.)?([\w-]+)\s*(;.*)?$/.exec(head.toUpperCase()) ?? [];
  return name === undefined ? undefined : { head, value: content.value, name, group, parameters, line };
}

/** The longest properties are cut until the others fit, so a giant one costs a card nothing else. */
function propertiesToCut(properties: readonly Property[]): Set<Property> {
  const lengthOf = ({ head, value }: Property): number => head.length + 1 + value.length;
  const photo = properties.find((property) => property.name === 'PHOTO' && isInlinePhoto(property));
  const counted = properties.filter((property) => property !== photo || lengthOf(property) > MAX_PHOTO_LENGTH);
  const members = Math.min(MAX_MEMBERS, properties.filter(({ name }) => name.endsWith('MEMBER')).length);
  let length = counted.reduce((sum, property) => sum + lengthOf(property), -members * MEMBER_PREFIX_LENGTH);
  const cut = new Set<Property>();
  if (length > MAX_CARD_LENGTH)
    for (const property of counted.sort((left, right) => lengthOf(right) - lengthOf(left)))
      if (length > MAX_CARD_LENGTH) {
        cut.add(property);
        length -= lengthOf(property);
      }
  return cut;
}

function finished(vcard: VCard): VCard {
  const cut = propertiesToCut(vcard.properties);
  const isVersion21 = vcard.properties.some(({ name, value }) => name === 'VERSION' && value.trim() === '2.1');
  const properties = vcard.properties.map((property): Property => {
    if (cut.has(property))
      return { ...property, value: copyOf(property.value.trim().slice(0, CUT_LENGTH)), isCut: true };
    const converted = fromVersion21(property, isVersion21);
    return converted === property ? property : (toProperty(converted, property.line) ?? property);
  });
  return { ...vcard, properties };
}

/** Reads vCard 2.1, 3.0 and 4.0. The well-kept parsers leave out 2.1's quoted-printable, which Android and Outlook write. */
export class VCardParser {
  private lastLine = 1;
  /** It is held back until the next begins, since stray lines after its end are reported with it. */
  private latest: VCard | undefined;
  private isOpen = false;
  private members = 0;
  /** In version 2.1, the value of AGENT is a card on the lines that follow. */
  private nested = 0;

  constructor(private readonly limits?: ReadLimits) {}

  /** Takes a file, or its next part if that starts with a card. Yields undefined where its reader may pause. */
  *parse(text: string): Generator<VCard | undefined> {
    for (const logicalLine of logicalLines(text, this.lastLine)) {
      if (!logicalLine || logicalLine.text.length > LONG_LINE) yield undefined;
      if (!logicalLine) continue;
      const { text: content, line } = logicalLine;
      this.lastLine = line;
      // Concatenated files have a byte-order mark before each vCard.
      const marker = /^\s*(BEGIN|END)\s*:\s*VCARD\s*$/i.exec(content)?.[1]?.toUpperCase();
      const followsAgent = marker === 'BEGIN' && this.isOpen && this.latest?.properties.at(-1)?.name === 'AGENT';
      if (followsAgent || this.nested > 0) {
        this.nested += Number(marker === 'BEGIN') - Number(marker === 'END');
        if (content.trim() !== '') this.extendLastValue(escapeValue(`${content}\n`));
      } else if (marker === 'BEGIN') {
        const previous = this.end();
        if (previous) yield previous;
        this.latest = { line, properties: [], invalidLines: [] };
        [this.isOpen, this.members] = [true, 0];
      } else if (marker === 'END') this.isOpen = false;
      else if (this.latest && content.trim() !== '') this.addLine(this.latest, content, line);
    }
  }

  /** The last card, once all the text has been parsed. */
  end(): VCard | undefined {
    if (this.latest && this.isOpen)
      throw unreadableFile(`The card at line ${this.latest.line} has no END:VCARD. Is the file cut off?`);
    return this.latest && finished(this.latest);
  }

  private addLine(vcard: VCard, text: string, line: number): void {
    const content = this.isOpen ? splitLine(text) : undefined;
    const property = content && toProperty({ head: copyOf(content.head), value: copyOf(content.value) }, line);
    if (property) {
      if (property.name.endsWith('MEMBER') && this.members < MAX_MEMBERS) this.members++;
      if (vcard.properties.length < MAX_PROPERTIES + this.members) vcard.properties.push(property);
      else vcard.overflowLine ??= line;
    } else if (this.isOpen && vcard.properties.at(-1)?.parameters.includes('BASE64') && /^[\w+/=\s]+$/.test(text))
      // Some writers of 2.1 do not indent the lines of base64.
      this.extendLastValue(text);
    else checkEntryCount(vcard.invalidLines.push(line), this.limits);
  }

  private extendLastValue(text: string): void {
    const last = this.latest?.properties.pop();
    if (last)
      this.latest?.properties.push(last.value.length > MAX_PHOTO_LENGTH ? last : { ...last, value: last.value + text });
  }
}
