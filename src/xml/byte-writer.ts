import { escapeXml } from './escape.js';

const INITIAL_CAPACITY = 2 ** 16;
const MAX_RETAINED_CAPACITY = 2 ** 22;

/** Whether an ASCII character can go into XML as it is. */
const PLAIN = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(escapeXml(String.fromCharCode(code)).length === 1 && code >= 32),
);

/**
 * Gathers XML as UTF-8. A list is tens of thousands of small pieces, and joining them as strings and then encoding
 * the result takes several times as long as this.
 */
export class ByteWriter {
  private buffer = Buffer.allocUnsafeSlow(INITIAL_CAPACITY);
  length = 0;

  markup(bytes: Uint8Array): void {
    const { length } = bytes;
    const buffer = this.ensureCapacity(length);
    const at = this.length;
    // Below this, a loop is quicker than a call into the engine.
    if (length < 12) for (let index = 0; index < length; index++) buffer[at + index] = bytes[index] ?? 0;
    else buffer.set(bytes, at);
    this.length = at + length;
  }

  /** Escapes it for an element or a double-quoted attribute. */
  text(text: string): void {
    const buffer = this.ensureCapacity(text.length);
    const at = this.length;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 127 || PLAIN[code] === 0) {
        const escaped = escapeXml(text);
        this.length += this.ensureCapacity(escaped.length * 3).write(escaped, at);
        return;
      }
      buffer[at + index] = code;
    }
    this.length = at + text.length;
  }

  since(start: number): Buffer {
    return Buffer.from(this.buffer.subarray(start, this.length));
  }

  /** Returns a copy of what has been written, and starts again. */
  take(): Buffer {
    const bytes = this.since(0);
    if (this.buffer.length > MAX_RETAINED_CAPACITY) this.buffer = Buffer.allocUnsafeSlow(INITIAL_CAPACITY);
    this.length = 0;
    return bytes;
  }

  private ensureCapacity(bytes: number): Buffer {
    if (this.length + bytes > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow((this.length + bytes) * 2);
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    return this.buffer;
  }
}
