import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MAX_BYTES_IN_MEMORY = 2 ** 20;

/** Where a text is in a spool, in bytes. */
export interface Extent {
  readonly start: number;
  readonly length: number;
}

/** The file has no name once it is open, so nobody else can read it, and a crash leaves nothing behind. */
function openTemporaryFile(): number | undefined {
  const path = join(tmpdir(), `ucs-${randomUUID()}`);
  let file: number;
  try {
    file = openSync(path, 'wx+', 0o600);
  } catch {
    return undefined;
  }
  unlinkSync(path);
  return file;
}

/**
 * Holds texts to be read back in any order. All but the last MiB go to a temporary file, or stay in memory on a system
 * that has no writable temporary folder.
 */
export class Spool {
  private file: number | undefined;
  private hasTriedFile = false;
  private size = 0;
  private bytesInFile = 0;
  private readonly inMemory = new Map<number, string>();

  append(text: string): Extent {
    const extent = { start: this.size, length: Buffer.byteLength(text) };
    this.inMemory.set(extent.start, text);
    this.size += extent.length;
    if (this.size - this.bytesInFile > MAX_BYTES_IN_MEMORY) this.moveToFile();
    return extent;
  }

  read({ start, length }: Extent): string {
    if (this.file === undefined || start >= this.bytesInFile) return this.inMemory.get(start) ?? '';
    const bytes = Buffer.allocUnsafe(length);
    return bytes.toString('utf8', 0, readSync(this.file, bytes, 0, length, start));
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
  }

  private moveToFile(): void {
    if (!this.hasTriedFile) this.file = openTemporaryFile();
    this.hasTriedFile = true;
    if (this.file === undefined) return;
    writeFileSync(this.file, [...this.inMemory.values()].join(''));
    this.inMemory.clear();
    this.bytesInFile = this.size;
  }
}
