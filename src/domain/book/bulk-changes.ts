import { setTimeout as sleep } from 'node:timers/promises';
import type { BookMailbox } from '../mailbox.js';
import { Books } from './books.js';
import type { Folder, FolderId } from './folders.js';
import type { Disposal } from './moves.js';

/** On SQLite, another process can take the write lock between two steps. */
const PAUSE_MS = 5;

/**
 * The changes that may touch every contact of a book. Each goes in steps of one transaction, so that other writers
 * wait only briefly. One that is interrupted loses nothing, and leaves the rest of the contacts where they were.
 */
export class BulkChanges {
  constructor(private readonly mailbox: BookMailbox) {}

  empty(id: FolderId, disposal: Disposal, withSubfolders: boolean): Promise<void> {
    return this.repeat((books) => books.empty(id, disposal, withSubfolders));
  }

  delete(id: FolderId, disposal: Disposal): Promise<void> {
    return this.repeat((books) => books.delete(id, disposal));
  }

  move(id: FolderId, parentId: FolderId): Promise<void> {
    return this.repeat((books) => books.move(id, parentId).then(() => true));
  }

  /** Copies a book with its contacts and the books within it. */
  async copy(id: FolderId, parentId: FolderId, name?: string): Promise<Folder> {
    const first = await this.step(async (books) => {
      const { copy, pending } = await books.addCopies(id, parentId, name);
      return { copy, pending: await books.copyContacts(pending) };
    });
    for (let { pending } = first; pending.length > 0;) {
      await sleep(PAUSE_MS);
      pending = await this.step((books) => books.copyContacts(pending));
    }
    return first.copy;
  }

  /** Runs `work` until it resolves to true, and then goes on until the trash is within its size. */
  private async repeat(work: (books: Books) => Promise<boolean>): Promise<void> {
    let state = { isDone: false, isTrimmed: false };
    for (;;) {
      state = await this.step(async (books) => ({
        isDone: state.isDone || (await work(books)),
        isTrimmed: await books.trimTrash(),
      }));
      if (state.isDone && state.isTrimmed) return;
      await sleep(PAUSE_MS);
    }
  }

  private step<Result>(work: (books: Books) => Promise<Result>): Promise<Result> {
    return this.mailbox.change(async (list) => work(await Books.of(list)));
  }
}
