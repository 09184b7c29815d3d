import { statSync } from 'node:fs';
import type Database from 'better-sqlite3';

/** A longer log means that a page which changes often is copied back to the file less often. */
const CHECKPOINT_PAGES = 8000;
/** Ordinary writes stay below this. They are quicker in a file that need not grow, so that much space is kept. */
const KEPT_PAGES = 10_000;

/** Keeps the write-ahead log from staying as large as an import, or a long read beside writes, once made it. */
export class WriteAheadLog {
  private readonly keptBytes: number;

  constructor(
    private readonly database: Database.Database,
    private readonly storePath: string,
  ) {
    this.keptBytes = KEPT_PAGES * (database.pragma('page_size', { simple: true }) as number);
    database.pragma(`wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
    // This applies when a write restarts the log, which covers a store that is never idle enough for `shrink`.
    database.pragma(`journal_size_limit = ${this.keptBytes}`);
  }

  /** Empties a log that is too large. It never waits: while any connection uses the log, the log stays. */
  shrink(): void {
    try {
      if (!this.database.inTransaction && statSync(`${this.storePath}-wal`).size > this.keptBytes)
        this.database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // A checkpoint that fails, as on a full disk, loses nothing, and the next one tries again.
    }
  }
}
