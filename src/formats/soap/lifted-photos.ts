import { randomBytes } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { decodeXml } from '../../xml/decode.js';
import { Fault } from './fault.js';

/** The operations whose requests may carry photos, each as the Content of a FileAttachment. */
export const PHOTO_OPERATIONS: readonly string[] = ['CreateAttachment', 'CreateItem'];

/** What photos may add to a request, as they are written in it: enough for three of 5 MiB, in lines of any usual length. */
export const MAX_PHOTO_TEXT_BYTES = 24 * 2 ** 20;

/** How a format writes a character in another way, such as `&#13;` or `\/`. */
export interface Escapes {
  readonly firstByte: number;
  /** Reads the escape that `text` starts with. */
  read(text: string): { readonly code: number; readonly length: number } | undefined;
}

const MAX_ESCAPE_BYTES = 16;
const STEP_BYTES = 2 ** 16;
const [DIGIT, SPACE] = [1, 2];
const BYTE_KINDS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[A-Za-z\d+/=]/.test(character)) return DIGIT;
  return /[ \t\r\n]/.test(character) ? SPACE : 0;
});

/** Whether a request is in UTF-16, where markup and base64 take two bytes a character. */
export const isWide = (request: Buffer): boolean => request.subarray(0, 4).includes(0);

const notBase64 = (): Fault => new Fault('ErrorSchemaValidation', 'The Content of a FileAttachment is not base64.');

function tooLargeBesidesPhotos(maxBytes: number): Refusal {
  const message = `The request is over the limit of ${maxBytes} bytes, counted after decompression and without its photos.`;
  return new Refusal('too-large', message);
}

/** A request in which a short placeholder stands for each photo, so that no parser or log has to carry the photos. */
export class LiftedPhotos {
  constructor(
    readonly body: Buffer,
    private readonly contents: ReadonlyMap<string, string>,
    private readonly maxBytes: number,
  ) {}

  /**
   * Puts the photos back, in the request that `body` was bound to. A placeholder that the parser did not find in a
   * FileAttachment stood for something else, which may not pass the limit.
   */
  restoreInto(request: unknown): void {
    const missing = new Map(this.contents);
    const visit = (value: unknown, name: string): void => {
      if (typeof value !== 'object' || value === null) return;
      const attachment = value as { Content?: string };
      const placeholder = (name === 'FileAttachment' && attachment.Content) || '';
      if (missing.has(placeholder)) attachment.Content = missing.get(placeholder);
      missing.delete(placeholder);
      for (const [key, child] of Object.entries(value)) visit(child, Array.isArray(value) ? name : key);
    };
    visit(request, '');
    if (missing.size > 0) throw tooLargeBesidesPhotos(this.maxBytes);
  }
}

/** Takes photos out of a request, at the places that a reader of its format finds, from first to last. */
export class PhotoLifter {
  /** The request, in UTF-8 if it came in UTF-16. All offsets are into this. */
  readonly bytes: Buffer;
  readonly slicer = new TimeSlicer();
  private readonly kept: Buffer[] = [];
  private readonly contents = new Map<string, string>();
  /** The base64 of the current photo. */
  private readonly digits: Buffer;
  private digitCount = 0;
  /** The offset up to which the request is either kept or lifted. */
  private done = 0;
  private liftedBytes = 0;
  private isInPhoto = false;

  /** `maxBytes` is the limit on all but the photos. */
  constructor(
    private readonly sent: Buffer,
    private readonly maxBytes: number,
  ) {
    this.bytes = isWide(sent) ? Buffer.from(decodeXml(sent)) : sent;
    this.digits = Buffer.allocUnsafe(this.bytes.length);
  }

  /** Refuses the request if too much of what comes before `offset` is no photo. */
  checkUpTo(offset: number): void {
    if (offset - this.liftedBytes > this.maxBytes) throw tooLargeBesidesPhotos(this.maxBytes);
  }

  /** Adds a piece of text to the current photo. `frame` gives the bytes around it that go with it, as a CDATA section's. */
  async lift(start: number, end: number, escapes?: Escapes, frame = { start, end }): Promise<void> {
    this.keepUpTo(frame.start);
    for (let offset = start; offset < end;) {
      offset = this.copyDigits(offset, Math.min(offset + STEP_BYTES, end), escapes);
      if (this.slicer.isDue) await this.slicer.pause();
    }
    this.liftedBytes += frame.end - frame.start;
    this.isInPhoto ||= frame.end > frame.start;
    this.done = frame.end;
  }

  /** Ends the current photo, and writes its placeholder at `offset`. That is random, so that no caller can write it too. */
  endPhoto(offset: number): void {
    if (!this.isInPhoto) return;
    const content = this.digits.toString('latin1', 0, this.digitCount);
    const padding = content.includes('=') ? content.slice(content.indexOf('=')) : '';
    if (content.length % 4 !== 0 || !['', '=', '=='].includes(padding)) throw notBase64();
    const placeholder = randomBytes(12).toString('base64');
    this.keepUpTo(offset);
    this.kept.push(Buffer.from(placeholder));
    this.contents.set(placeholder, content);
    [this.digitCount, this.isInPhoto] = [0, false];
  }

  finish(): LiftedPhotos {
    const bytesPerDigit = this.bytes === this.sent ? 1 : 2;
    if (this.sent.length - this.liftedBytes * bytesPerDigit > this.maxBytes) throw tooLargeBesidesPhotos(this.maxBytes);
    this.keepUpTo(this.bytes.length);
    return new LiftedPhotos(Buffer.concat(this.kept), this.contents, this.maxBytes);
  }

  private keepUpTo(offset: number): void {
    if (offset > this.done) this.kept.push(this.bytes.subarray(this.done, offset));
    this.done = offset;
  }

  /** Returns the offset that it has read up to, which an escape may take past `end`. */
  private copyDigits(start: number, end: number, escapes: Escapes | undefined): number {
    const { bytes, digits } = this;
    let [offset, count] = [start, this.digitCount];
    while (offset < end) {
      let code = bytes[offset++] ?? 0;
      if (BYTE_KINDS[code] !== DIGIT && code === escapes?.firstByte) {
        const escape = escapes.read(bytes.toString('latin1', offset - 1, offset - 1 + MAX_ESCAPE_BYTES));
        if (!escape) throw notBase64();
        code = escape.code;
        offset += escape.length - 1;
      }
      if (BYTE_KINDS[code] === DIGIT) digits[count++] = code;
      else if (BYTE_KINDS[code] !== SPACE) throw notBase64();
    }
    this.digitCount = count;
    return offset;
  }
}
