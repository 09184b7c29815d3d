import { mailboxKey } from '../../domain/address.js';
import { Refusal } from '../../domain/refusal.js';
import { bookOnly } from '../../domain/transfer/book-only.js';
import type { PortableList, Skipped } from '../../domain/transfer/portable-list.js';
import { bufferInput, isUnreadableFile, type ReadOptions } from '../../formats/files/input.js';
import { readLists } from '../../formats/files/read.js';
import { LARGE_UPLOAD_ADVICE } from './transfer-advice.js';

const MAX_UNPACKED_BYTES = 2 ** 26;
const READ_LIMITS = { maxEntries: 200_000, maxRowLength: 2 ** 18 };
/** Limits the commits of one upload: each list is one. A real file has one list for each user. */
const MAX_LISTS = 20;

const refusal = (message: string): Refusal => new Refusal('invalid', message);

/**
 * Reads one owner's lists from an upload, which has no path and so cannot include other files. The whole upload is read
 * first, so that nothing is imported from an invalid one.
 */
export async function readUpload(
  name: string,
  bytes: Buffer,
  owner: string,
  options: ReadOptions,
): Promise<{ lists: PortableList[]; skipped: Skipped[] }> {
  const lists: PortableList[] = [];
  const skipped: Skipped[] = [];
  let others = 0;
  try {
    for await (const found of readLists(
      { ...bufferInput(name, bytes), largestUnpacked: MAX_UNPACKED_BYTES },
      { ...options, limits: READ_LIMITS },
    )) {
      if ('skipped' in found) skipped.push(found.skipped);
      else if (mailboxKey(found.list.owner ?? owner) !== mailboxKey(owner)) others++;
      else lists.push(options.addressBook ? bookOnly(found.list) : found.list);
      if (lists.length > MAX_LISTS) throw refusal(`${name} has more than ${MAX_LISTS} lists of ${owner}.`);
    }
  } catch (error) {
    if (!isUnreadableFile(error)) throw error;
    throw refusal(error.details?.exceeded ? `${error.message} ${LARGE_UPLOAD_ADVICE}` : error.message);
  }
  if (lists.length === 0)
    throw refusal(`${name} has no contact list${others > 0 ? ` of ${owner}, only ${others} of others` : ''}.`);
  if (others > 0)
    skipped.push({ what: `${others} list(s) of others`, reason: 'An upload goes only into your own mailbox.' });
  return { lists, skipped };
}
