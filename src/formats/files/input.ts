import { createReadStream, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { Refusal } from '../../domain/refusal.js';
import type { PhotoBytes, PortableList, Skipped } from '../../domain/transfer/portable-list.js';
import { decodeXml, streamDecoder } from '../../xml/decode.js';

export type UnreadableFile = Refusal & {
  readonly details?: { readonly exceeded: 'largestUnpacked' | keyof ReadLimits };
};

/** The error for a file that cannot be read any further. The message names the cause. */
export function unreadableFile(message: string, options?: Pick<UnreadableFile, 'cause' | 'details'>): Refusal {
  return new Refusal('invalid', message, { ...options, field: 'inputFile' });
}

export function isUnreadableFile(error: unknown): error is UnreadableFile {
  return error instanceof Refusal && error.field === 'inputFile';
}

/** A list that was read from a file, or a part of the file that was skipped. */
export type ImportEntry = { readonly list: PortableList } | { readonly skipped: Skipped };

/** Day, month and year, as a date of digits has them. */
export type DateOrder = 'dmy' | 'mdy';

/** For a vCard or CSV file that is read within a server, which others share. */
export interface ReadLimits {
  /** Its cards or rows, together with the parts that are skipped. */
  readonly maxEntries: number;
  readonly maxRowLength: number;
}

export function checkEntryCount(count: number, limits: ReadLimits | undefined): void {
  if (count > (limits?.maxEntries ?? Infinity))
    throw unreadableFile(`It has over ${limits?.maxEntries ?? 0} contacts and skipped parts.`, {
      details: { exceeded: 'maxEntries' },
    });
}

export interface ReadOptions {
  readonly limits?: ReadLimits;
  /** Stops the reading of a vCard or CSV file. */
  readonly signal?: AbortSignal;
  /** No contact is to go on the IM list. */
  readonly addressBook?: boolean;
  readonly dateOrder?: DateOrder;
  /** Takes the photos of vCards, which otherwise stay in memory. */
  readonly photos?: PhotoBytes;
}

export interface Input {
  readonly name: string;
  readonly size: number;
  /** The file's path on disk. An input without one may not include other files. */
  readonly path?: string;
  /** A lower limit than the default on the unpacked size of a zip file, in bytes. */
  readonly largestUnpacked?: number;
  /** Starts from the beginning each time. */
  bytes(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

export const SIZE_LIMITS = { xml: 2 ** 34, text: 2 ** 28 };
const MAX_UNSTREAMED_BYTES = 2 ** 24;
const CHUNK_BYTES = 2 ** 16;

export function bufferInput(name: string, bytes: Buffer): Input {
  return { name, size: bytes.length, bytes: () => [bytes] };
}

/** A pipe can be read only once, so it is read into memory. */
export async function fileInput(path: string): Promise<Input> {
  const stats = path === '-' ? undefined : statSync(path, { throwIfNoEntry: false });
  if (path !== '-' && !stats) throw unreadableFile(`There is no file ${path}.`);
  if (stats?.isDirectory()) throw unreadableFile(`${path} is a folder. Name a file.`);
  if (stats?.isFile())
    return { name: path, path, size: stats.size, bytes: () => createReadStream(path, { highWaterMark: CHUNK_BYTES }) };
  return bufferInput(path, await buffer(path === '-' ? process.stdin : createReadStream(path)));
}

export async function headOf(input: Input, length = CHUNK_BYTES): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of input.bytes()) {
    chunks.push(chunk);
    if ((size += chunk.length) >= length) break;
  }
  return Buffer.concat(chunks, Math.min(size, length));
}

export async function wholeText(input: Input, charset?: string): Promise<string> {
  if (input.size > SIZE_LIMITS.text)
    throw unreadableFile(`It is over the limit of ${SIZE_LIMITS.text / 2 ** 20} MiB for a file that is not XML.`);
  return decodeXml(await headOf(input, input.size), charset);
}

/** The text, a piece at a time. */
export async function* textOf(input: Input, charset?: string): AsyncGenerator<string> {
  if (input.size > SIZE_LIMITS.xml) throw unreadableFile(`It is over the limit of ${SIZE_LIMITS.xml / 2 ** 30} GiB.`);
  if (input.size <= MAX_UNSTREAMED_BYTES) {
    yield await wholeText(input, charset);
    return;
  }
  const decode = await streamDecoder(await headOf(input), input.bytes(), charset);
  for await (const chunk of input.bytes()) {
    for (let start = 0; start < chunk.length; start += CHUNK_BYTES)
      yield decode(chunk.subarray(start, start + CHUNK_BYTES));
  }
}
