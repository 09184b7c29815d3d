import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { type Entry, fromBuffer, open, type Options, type ZipFile } from 'yauzl';
import { headOf, type Input, isUnreadableFile, unreadableFile } from './input.js';

/** Guards against zip bombs. A real export compresses about 30 times, and deflate can reach 1,000. */
export const MAX_COMPRESSION_RATIO = 500;
const ALWAYS_ALLOWED_BYTES = 2 ** 26;
const LYNC_EXPORT_ENTRY = /(^|\/)DocItemSet\.xml$/i;

async function* withEntry<Result>(
  input: Input,
  use: (zip: ZipFile, entry: Entry) => AsyncIterable<Result> | Result[],
): AsyncGenerator<Result> {
  const options = { lazyEntries: true, autoClose: false };
  let zip: ZipFile | undefined;
  try {
    zip = await (input.path === undefined
      ? promisify<Buffer, Options, ZipFile>(fromBuffer)(await headOf(input, input.size), options)
      : promisify<string, Options, ZipFile>(open)(input.path, options));
    yield* use(zip, await findEntry(zip));
  } catch (error) {
    if (isUnreadableFile(error)) throw error;
    throw unreadableFile(`The zip file is cut off or damaged: ${(error as Error).message}`);
  } finally {
    zip?.close();
  }
}

function findEntry(zip: ZipFile): Promise<Entry> {
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => (LYNC_EXPORT_ENTRY.test(entry.fileName) ? resolve(entry) : zip.readEntry()));
    zip.on('end', () =>
      reject(unreadableFile('The zip file has no DocItemSet.xml. If it is a spreadsheet, save it as CSV.')),
    );
    zip.on('error', reject).readEntry();
  });
}

/** The DocItemSet.xml of a Lync export. yauzl stops an entry that grows past the size that it declares. */
export async function exportInZip(input: Input): Promise<Input> {
  let size = 0;
  for await (const entry of withEntry(input, (_, found) => [found])) {
    if (entry.isEncrypted()) throw unreadableFile('The zip file is encrypted.');
    size = entry.uncompressedSize;
    if (size > (input.largestUnpacked ?? Infinity))
      throw unreadableFile('The zip file is too large once unpacked.', { details: { exceeded: 'largestUnpacked' } });
    if (size > Math.max(ALWAYS_ALLOWED_BYTES, entry.compressedSize * MAX_COMPRESSION_RATIO)) {
      throw unreadableFile(
        `The zip file expands more than ${MAX_COMPRESSION_RATIO} times. If that is right, unpack it and import DocItemSet.xml.`,
      );
    }
  }
  async function* contentOf(zip: ZipFile, entry: Entry): AsyncIterable<Buffer> {
    const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) => {
      zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened)));
    });
    let sum = 0;
    for await (const chunk of stream) {
      sum = crc32(chunk, sum);
      yield chunk;
    }
    if (sum !== entry.crc32) throw new Error('its checksum is wrong.');
  }
  return { name: input.name, size, bytes: () => withEntry(input, contentOf) };
}
