import { realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type Database from 'better-sqlite3';
import { CallAborted, storeUnavailable } from '../errors.js';
import {
  type Caller,
  DEFAULT_LOCK_WAIT_SECONDS,
  type Engine,
  type Listener,
  NO_CALLER,
  type OpenOptions,
  type SharedEngine,
  type Work,
} from './engine.js';
import { SqliteConnection } from './sqlite-connection.js';
import { BRIEF_LOCK_WAIT_MS, openSqliteFile, retryWhileBusy, SQLITE_DIALECT, sqliteCode } from './sqlite-file.js';
import { SqliteReaders } from './sqlite-readers.js';
import { WriteAheadLog } from './sqlite-wal.js';
import { MAX_WRITES_PER_COMMIT, type Write, WriteQueue } from './sqlite-write-queue.js';

const TRANSIENT = /^SQLITE_(BUSY|LOCKED|FULL|IOERR|NOMEM|PROTOCOL|CANTOPEN)/;
/** A caller whose writes have taken this long ends the batch. */
const CALLER_MS_PER_COMMIT = 20;
const MAX_LOCK_POLL_MS = 10;
const SIGNAL_POLL_MS = 20;
const UPKEEP_MS = 1000;

/**
 * One connection writes, and writes that arrive together share one commit. Reads have connections of their own, except
 * in memory and in a backup: those have no write-ahead log, so their one connection runs one piece of work at a time.
 */
export class SqliteEngine implements SharedEngine {
  readonly dialect = SQLITE_DIALECT;
  readonly reserved: Engine = this;
  readonly query: Engine['query'] = {
    all: (statement, ...parameters) => this.select((sql) => sql.all(statement, ...parameters), NO_CALLER),
    get: (statement, ...parameters) => this.select((sql) => sql.get(statement, ...parameters), NO_CALLER),
  };
  private readonly writer: SqliteConnection;
  private readonly readers: SqliteReaders | undefined;
  private readonly wal: WriteAheadLog | undefined;
  private readonly upkeep: NodeJS.Timeout | undefined;
  private queueTail: Promise<unknown> = Promise.resolve();
  private readonly waiting = new WriteQueue();
  private committing: Promise<void> | undefined;

  private constructor(
    private readonly database: Database.Database,
    private lockWaitMs: number,
  ) {
    this.writer = new SqliteConnection(database);
    if (database.pragma('journal_mode', { simple: true }) !== 'wal') return;
    // The log lies beside the file itself, not beside a link to it. The working directory may also change.
    const path = realpathSync(database.name);
    this.readers = new SqliteReaders(path);
    this.wal = new WriteAheadLog(database, path);
    this.upkeep = setInterval(() => {
      this.readers?.closeIdle();
      this.wal?.shrink();
    }, UPKEEP_MS).unref();
  }

  static async open(
    path: string,
    { mustExist = false, lockWaitMs = DEFAULT_LOCK_WAIT_SECONDS * 1000 }: OpenOptions,
  ): Promise<SqliteEngine> {
    return new SqliteEngine(await openSqliteFile(path, mustExist), lockWaitMs);
  }

  select<Result>(work: Work<Result>, caller: Caller): Promise<Result> {
    return withRetries(() => {
      if (!this.readers) return this.withWriter(work, caller);
      if (caller.isAborted()) throw new CallAborted();
      // The writer is preferred, since each commit empties the page cache of every other connection.
      return this.database.inTransaction ? this.readers.select(work) : work(this.writer);
    });
  }

  read<Result>(work: Work<Result>, caller = NO_CALLER): Promise<Result> {
    return withRetries(
      () => this.readers?.read(work, caller) ?? this.withWriter(() => this.writer.transaction('BEGIN', work), caller),
    );
  }

  write<Result>(work: Work<Result>, _mailboxId?: string, caller = NO_CALLER): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ work, caller, queuedAt: performance.now(), resolve: resolve as Write['resolve'], reject });
      this.committing ??= this.commitWaiting();
    });
  }

  writeDirectory<Result>(work: Work<Result>, caller?: Caller): Promise<Result> {
    return this.write(work, undefined, caller);
  }

  /**
   * Polls the `signals` table, since SQLite cannot notify other processes. It is one small query, however many callers
   * wait.
   */
  async listen(listener: Listener): Promise<() => void> {
    let seen = (await this.query.get<{ last: number | null }>('SELECT max(position) AS last FROM signals'))?.last ?? 0;
    const poll = async (): Promise<void> => {
      const select = 'SELECT position, key FROM signals WHERE position > ? ORDER BY position';
      for (const { position, key } of await this.query.all<{ position: number; key: string }>(select, seen)) {
        if (position > seen) listener(position === seen + 1 ? key : undefined);
        seen = Math.max(seen, position);
      }
    };
    // A poll that fails leaves its signals to the next.
    const timer = setInterval(() => void poll().catch(() => undefined), SIGNAL_POLL_MS).unref();
    return () => clearInterval(timer);
  }

  async checkIntegrity(): Promise<string[]> {
    const pages = await this.query.all<{ integrity_check: string }>('PRAGMA integrity_check');
    const orphans = await this.query.all<{ table: string; parent: string }>(
      'SELECT DISTINCT "table", parent FROM pragma_foreign_key_check',
    );
    return [
      ...pages.map((row) => row.integrity_check).filter((line) => line !== 'ok'),
      ...orphans.map(({ table, parent }) => `Rows of ${table} refer to rows of ${parent} that are gone.`),
    ];
  }

  async emptyLog(): Promise<void> {
    await this.committing;
    await this.wal?.empty(this.lockWaitMs);
  }

  /** Writes one state of the store into an empty file, while others go on using it. */
  async snapshotInto(path: string): Promise<void> {
    await withRetries(() => this.withWriter((sql) => sql.run('VACUUM INTO ?', path)));
  }

  shortenLockWaits(): void {
    this.lockWaitMs = Math.min(this.lockWaitMs, BRIEF_LOCK_WAIT_MS);
  }

  async close(): Promise<void> {
    clearInterval(this.upkeep);
    // The writer is closed last, since a read-only connection cannot checkpoint the log and remove it.
    await this.readers?.close();
    await this.committing;
    await this.queueTail;
    this.wal?.shrink();
    this.database.close();
  }

  private async commitWaiting(): Promise<void> {
    let lockedAttempts = 0;
    do {
      // Waits while more writes keep arriving, since one commit costs as much as many writes.
      let gathered: number;
      do {
        gathered = this.waiting.length;
        await new Promise(setImmediate);
      } while (this.waiting.length > gathered && this.waiting.length < MAX_WRITES_PER_COMMIT);
      if (await this.commit(this.waiting.takeBatch())) lockedAttempts = 0;
      // SQLite's own busy timeout would block the event loop.
      else await sleep(Math.random() * Math.min(++lockedAttempts, MAX_LOCK_POLL_MS));
    } while (this.waiting.length > 0);
    this.committing = undefined;
  }

  /**
   * No write resolves or rejects before the commit, since even a refusal may depend on another write of the batch.
   * Resolves to false if another process holds the lock. The writes are then back in the queue.
   */
  private async commit(writes: readonly Write[]): Promise<boolean> {
    try {
      const completions = await this.withWriter(() =>
        this.writer.transaction('BEGIN IMMEDIATE', () => this.apply(writes)),
      );
      this.waiting.putBack(writes.slice(completions.length));
      for (const complete of completions) complete();
    } catch (error) {
      if (sqliteCode(error).startsWith('SQLITE_BUSY')) {
        this.requeue(writes, error);
        return false;
      }
      if (writes.length === 1) writes[0]?.reject(classifyError(error));
      // The whole transaction is lost, perhaps through one write's fault, so each gets a commit of its own.
      else for (const write of writes) await this.commit([write]);
    }
    return true;
  }

  /** Puts writes back at the head of the queue, and gives up on any that has waited too long or lost its caller. */
  private requeue(writes: readonly Write[], lockError: unknown): void {
    const cutoff = performance.now() - this.lockWaitMs;
    this.waiting.putBack(writes);
    for (const write of this.waiting.takeWhere(({ caller, queuedAt }) => caller.isAborted() || queuedAt < cutoff))
      write.reject(write.caller.isAborted() ? new CallAborted() : storeUnavailable(lockError));
  }

  /** Runs the writes, or the first of them, and resolves to a function for each that settles it. */
  private async apply(writes: readonly Write[]): Promise<(() => void)[]> {
    const completions: (() => void)[] = [];
    const msByCaller = new Map<string, number>();
    for (const { work, caller, resolve, reject } of writes) {
      const start = performance.now();
      await this.writer.run('SAVEPOINT write');
      try {
        if (caller.isAborted()) throw new CallAborted();
        const result = await work(this.writer);
        completions.push(() => resolve(result));
      } catch (error) {
        // On a full disk SQLite rolls everything back by itself.
        if (!this.database.inTransaction) throw error;
        await this.writer.run('ROLLBACK TO write');
        completions.push(() => reject(classifyError(error)));
      }
      await this.writer.run('RELEASE write');
      const ms = (msByCaller.get(caller.id) ?? 0) + performance.now() - start;
      msByCaller.set(caller.id, ms);
      if (ms < CALLER_MS_PER_COMMIT || caller === NO_CALLER) continue;
      this.waiting.markSlow(caller);
      break;
    }
    return completions;
  }

  /** Runs `work` once the writer's earlier work has ended. */
  private withWriter<Result>(work: Work<Result>, caller = NO_CALLER): Promise<Result> {
    const result = this.queueTail.then(() => {
      if (caller.isAborted()) throw new CallAborted();
      return work(this.writer);
    });
    this.queueTail = result.catch(() => undefined);
    return result;
  }
}

async function withRetries<Result>(attempt: () => Promise<Result>): Promise<Result> {
  try {
    return await retryWhileBusy(attempt);
  } catch (error) {
    throw classifyError(error);
  }
}

function classifyError(error: unknown): unknown {
  return TRANSIENT.test(sqliteCode(error)) ? storeUnavailable(error) : error;
}
