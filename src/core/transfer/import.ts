import { setTimeout as sleep } from 'node:timers/promises';
import { mailboxKey } from '../../domain/address.js';
import { Refusal } from '../../domain/refusal.js';
import { bookOnly } from '../../domain/transfer/book-only.js';
import type { PortableList, Skipped } from '../../domain/transfer/portable-list.js';
import { type Input, isUnreadableFile, type ReadOptions, unreadableFile } from '../../formats/files/input.js';
import { readLists } from '../../formats/files/read.js';
import type { Actor } from '../../store/audit.js';
import type { Store } from '../../store/store.js';
import { type Outcome, outcomeOf } from './outcome.js';
import { PhotoSpool } from './photo-spool.js';

export interface ImportOptions extends ReadOptions {
  /** Takes only this owner's list, or names the owner where the file names none. */
  readonly mailbox?: string;
  /** Puts every contact in the book of this name or path, which is added if need be. */
  readonly book?: string;
  readonly dryRun?: boolean;
  readonly actor: Actor;
}

/** Whether an import was refused because the file names no owner, and none was given. */
export function isOwnerMissing(error: unknown): error is Refusal {
  return error instanceof Refusal && error.field === 'listOwner';
}

/**
 * Lists are merged concurrently, to share a commit, up to this many contacts. A larger batch would block a running
 * server.
 */
const CONTACTS_PER_BATCH = 1600;
const LISTS_PER_BATCH = 16;
/** On SQLite, a running server can take the write lock between two batches. */
const MIN_PAUSE_MS = 2;

const sizeOf = ({ contacts, cards = [], containers = [] }: PortableList): number =>
  containers.reduce((sum, { members }) => sum + members.length, contacts.length + cards.length);

/**
 * Imports the lists of a file, and yields each outcome. Lists already imported stay if a later part of the file is
 * invalid.
 */
export async function* importFile(
  store: Store,
  input: Input,
  options: ImportOptions,
): AsyncGenerator<Outcome | { readonly skipped: Skipped; readonly mailbox?: undefined }> {
  const { book, addressBook = book !== undefined } = options;
  const wanted = options.mailbox === undefined ? undefined : mailboxKey(options.mailbox);
  const merge = (mailbox: string, list: PortableList): Promise<Outcome> =>
    outcomeOf(
      store,
      mailbox,
      options.dryRun ? store.transfers.preview(mailbox, list) : store.transfers.merge(mailbox, list, options.actor),
    );
  let batch: [string, PortableList][] = [];
  let pause: Promise<void> | undefined;
  async function flush(): Promise<Outcome[]> {
    const lists = batch;
    batch = [];
    await pause;
    const outcomes = await Promise.all(lists.map(([mailbox, list]) => merge(mailbox, list)));
    // Awaited only before the next batch, so that the time spent reading it counts as the pause.
    if (!options.dryRun) pause = sleep(MIN_PAUSE_MS);
    return outcomes;
  }

  const counts = { taken: 0, others: 0 };
  const photos = new PhotoSpool();
  try {
    for await (const found of readLists(input, { ...options, addressBook, photos })) {
      if ('skipped' in found) {
        yield found;
        continue;
      }
      const { list } = found;
      if (list.owner === undefined && wanted === undefined)
        throw new Refusal('invalid', `${input.name} does not say whose list it is.`, { field: 'listOwner' });
      const mailbox = list.owner ?? (await store.accounts.get(wanted ?? '')).address;
      if (wanted !== undefined && mailboxKey(mailbox) !== wanted) {
        counts.others++;
        continue;
      }
      counts.taken++;
      // Two lists of one mailbox are merged in the order of the file, since the first value of a field stays.
      if (batch.some(([other]) => mailboxKey(other) === mailboxKey(mailbox))) yield* await flush();
      batch.push([mailbox, addressBook ? { ...bookOnly(list), book } : list]);
      if (
        batch.length >= LISTS_PER_BATCH ||
        batch.reduce((sum, [, each]) => sum + sizeOf(each), 0) >= CONTACTS_PER_BATCH
      )
        yield* await flush();
    }
    yield* await flush();
  } catch (error) {
    if (isUnreadableFile(error)) yield* await flush();
    throw error;
  } finally {
    photos.close();
  }
  if (counts.taken === 0)
    throw unreadableFile(
      `${input.name} has no contact list${counts.others > 0 ? ` of ${wanted ?? ''}, only ${counts.others} of others` : ''}.`,
    );
}
