import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type Database from 'better-sqlite3';

/** A longer log means that a page which changes often is copied back to the file less often. */
const CHECKPOINT_PAGES = 8000;
/** Ordinary writes stay below this. They are quicker in a file that need not grow, so that much space is kept. */
const KEPT_PAGES = 10_000;
const RETRY_MS = 20;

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
      if (statSync(`${this.storePath}-wal`).size > this.keptBytes) this.truncate();
    } catch {
      // A checkpoint that fails, as on a full disk, loses nothing, and the next one tries again.
    }
  }

  /** Empties the log as soon as no connection uses it, unless that takes longer than `waitMs`. */
  async empty(waitMs: number): Promise<void> {
    for (const end = performance.now() + waitMs; !this.truncate() && performance.now() < end;) await sleep(RETRY_MS);
  }

  private truncate(): boolean {
    return !this.database.inTransaction && this.database.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0;
  }
}
