import { membersOf } from '../../domain/book/group-members.js';
import { idInUid } from '../../domain/book/uid.js';
import { cultureFor } from '../../domain/culture.js';
import type { StoredContact } from '../../domain/list/model.js';
import { slicedSort } from '../../domain/sliced-sort.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { type ExportContents, sortNameOf } from '../../formats/files/flat-export.js';
import { type ExportFormat, holdsAddressBook, writeList } from '../../formats/files/write.js';
import type { Owner } from '../../store/lists/owner.js';
import type { Store } from '../../store/store.js';
import { PhotoSpool } from './photo-spool.js';
import { type Extent, Spool } from './spool.js';

export interface ExportDestination {
  /** Resolves when the reader is ready for more. A rejection ends the export. */
  write(text: string): Promise<void>;
  /** Aborted when the reader has gone. */
  readonly signal?: AbortSignal;
}

const CHARACTERS_PER_WRITE = 2 ** 16;

/**
 * Copies one snapshot of the address book to the spool, so that a slow reader holds no connection or transaction. Of
 * the contacts that are not on the IM list, only the names stay in memory.
 */
async function spooledContents(
  store: Store,
  owner: Owner,
  format: ExportFormat,
  { spool, photos }: { spool: Spool; photos: PhotoSpool },
  signal: AbortSignal | undefined,
  book: string | undefined,
): Promise<ExportContents> {
  const memberUids = new Set<string>();
  const { unlisted, ...contents } = await store.transfers.mappedContents(
    owner,
    (contact) => {
      signal?.throwIfAborted();
      for (const { uid } of membersOf(contact.contactFields ?? {})) if (uid && idInUid(uid)) memberUids.add(uid);
      return { name: sortNameOf(contact), extent: spool.append(JSON.stringify(contact)) };
    },
    book,
    format === 'vcard' ? photos : undefined,
  );
  const culture = cultureFor('en');
  const ordered: readonly { extent: Extent }[] = holdsAddressBook(format)
    ? await slicedSort(unlisted, (left, right) => culture.compare(left.name, right.name), unlisted.length)
    : unlisted;
  function* readBack(): Generator<StoredContact> {
    for (const { extent } of ordered) {
      signal?.throwIfAborted();
      yield JSON.parse(spool.read(extent)) as StoredContact;
    }
  }
  return { ...contents, photos, memberUids, unlisted: { [Symbol.iterator]: readBack } };
}

/** Writes one state of a mailbox, or of one of its books, as a file, at the reader's pace. Resolves to what the format cannot hold. */
export async function exportMailbox(
  store: Store,
  owner: Owner,
  format: ExportFormat,
  destination: ExportDestination,
  book?: string,
): Promise<Skipped[]> {
  const [spool, photos] = [new Spool(), new PhotoSpool()];
  try {
    const contents = await spooledContents(store, owner, format, { spool, photos }, destination.signal, book);
    const { parts, leftOut } = await writeList(format, contents, owner.address);
    const slicer = new TimeSlicer();
    let text = '';
    for (const part of parts) {
      text += part;
      if (text.length >= CHARACTERS_PER_WRITE) {
        await destination.write(text);
        text = '';
      }
      if (slicer.isDue) await slicer.pause();
    }
    if (text) await destination.write(text);
    return leftOut;
  } finally {
    spool.close();
    photos.close();
  }
}
