import { FairQueue } from '../../domain/fair-queue.js';
import { CallAborted } from '../errors.js';
import { type Caller, NO_CALLER, type Work } from './engine.js';
import { SqliteConnection } from './sqlite-connection.js';
import { openForReading } from './sqlite-file.js';

const MAX_READS = 12;
/** Reads share one thread, so more at a time would finish no sooner, and would lengthen each turn of the event loop. */
const MAX_READS_PER_CALLER = 3;
const IDLE_MS = 30_000;

/** Read-only connections to a file in WAL mode, opened on demand. */
export class SqliteReaders {
  /** The most recently used is last and is taken first, so that its cache is warm and the others can expire. */
  private readonly idle: { connection: SqliteConnection; since: number }[] = [];
  private readonly queue = new FairQueue({
    concurrency: MAX_READS,
    concurrencyPerKey: MAX_READS_PER_CALLER,
    exemptKey: NO_CALLER.id,
  });
  private readonly reads = new Set<Promise<unknown>>();
  private isClosed = false;

  constructor(private readonly path: string) {}

  async read<Result>(work: Work<Result>, caller: Caller): Promise<Result> {
    const read = this.queue.run(caller.id, async () => {
      if (caller.isAborted()) throw new CallAborted();
      const connection = this.take();
      try {
        return await connection.transaction('BEGIN', work);
      } finally {
        this.release(connection);
      }
    });
    this.reads.add(read);
    try {
      return await read;
    } finally {
      this.reads.delete(read);
    }
  }

  /** The driver is synchronous, so a single select needs no place in the queue, and is over when `work` returns. */
  select<Result>(work: Work<Result>): Promise<Result> {
    const connection = this.take();
    try {
      return work(connection);
    } finally {
      this.release(connection);
    }
  }

  closeIdle(idleMs = IDLE_MS): void {
    const cutoff = performance.now() - idleMs;
    while (this.idle[0] && this.idle[0].since <= cutoff) this.idle.shift()?.connection.database.close();
  }

  /** Waits for the reads that are under way or queued. */
  async close(): Promise<void> {
    await Promise.allSettled(this.reads);
    this.isClosed = true;
    this.closeIdle(0);
  }

  private take(): SqliteConnection {
    if (this.isClosed) throw new Error('The store is closed.');
    return this.idle.pop()?.connection ?? new SqliteConnection(openForReading(this.path));
  }

  private release(connection: SqliteConnection): void {
    // After a failed rollback, the connection would give the next read an old snapshot.
    if (this.isClosed || connection.database.inTransaction) connection.database.close();
    else this.idle.push({ connection, since: performance.now() });
  }
}
