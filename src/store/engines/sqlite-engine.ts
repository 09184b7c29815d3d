import type Database from 'better-sqlite3';
import { storeUnavailable } from '../errors.js';
import {
  BATCH_ROWS,
  type Engine,
  type Listener,
  type OpenOptions,
  type Sql,
  type SqlValue,
  type Work,
} from './engine.js';
import { openSqliteFile, retryWhileBusy, SQLITE_DIALECT, sqliteCode } from './sqlite-file.js';

const TRANSIENT = /^SQLITE_(BUSY|LOCKED|FULL|IOERR|NOMEM|PROTOCOL|CANTOPEN)/;
/** Bounds how long a commit keeps readers waiting. */
const MAX_WRITES_PER_COMMIT = 128;

const SIGNALS_KEPT = 4096;
const SIGNAL_POLL_MS = 20;

interface Write {
  readonly work: Work<unknown>;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

interface Prepared {
  readonly statement: Database.Statement<SqlValue[]>;
  readonly columns: readonly string[];
}

/** Building row objects here is faster than having the driver do it. */
function toRow(columns: readonly string[], values: readonly unknown[]): object {
  const row: Record<string, unknown> = {};
  for (let index = 0; index < columns.length; index++) row[columns[index] ?? ''] = values[index];
  return row;
}

/** Each statement is prepared once. */
class SqliteSql implements Sql {
  private readonly statements = new Map<string, Prepared>();

  constructor(private readonly database: Database.Database) {}

  /* eslint-disable @typescript-eslint/require-await -- the driver is synchronous, and its errors must reject */
  async all<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row[]> {
    const prepared = this.prepared(statement);
    return (prepared.statement.all(...parameters) as unknown[][]).map(
      (values) => toRow(prepared.columns, values) as Row,
    );
  }

  async get<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row | undefined> {
    const prepared = this.prepared(statement);
    const values = prepared.statement.get(...parameters) as unknown[] | undefined;
    return values && (toRow(prepared.columns, values) as Row);
  }

  async run(statement: string, ...parameters: SqlValue[]): Promise<number> {
    return this.prepared(statement).statement.run(...parameters).changes;
  }

  async *batches<Row>(statement: string): AsyncIterable<Row[]> {
    let batch: Row[] = [];
    for (const row of this.database.prepare<[], Row>(statement).iterate()) {
      if (batch.push(row) < BATCH_ROWS) continue;
      yield batch;
      batch = [];
    }
    if (batch.length > 0) yield batch;
  }

  async signal(...keys: string[]): Promise<void> {
    const { statement } = this.prepared('INSERT INTO signals (key) SELECT value FROM json_each(?)');
    const position = Number(statement.run(JSON.stringify(keys)).lastInsertRowid);
    if (position % SIGNALS_KEPT < keys.length)
      await this.run('DELETE FROM signals WHERE position <= ?', position - SIGNALS_KEPT);
  }
  /* eslint-enable @typescript-eslint/require-await */

  private prepared(text: string): Prepared {
    let prepared = this.statements.get(text);
    if (!prepared) {
      const statement = this.database.prepare<SqlValue[]>(text);
      const columns = statement.reader
        ? statement
            .raw()
            .columns()
            .map(({ name }) => name)
        : [];
      this.statements.set(text, (prepared = { statement, columns }));
    }
    return prepared;
  }
}

/** One connection, which runs one piece of work at a time. Writes that arrive together share one commit. */
export class SqliteEngine implements Engine {
  readonly dialect = SQLITE_DIALECT;
  readonly query: Engine['query'] = {
    all: (statement, ...parameters) => this.withLock((sql) => sql.all(statement, ...parameters)),
    get: (statement, ...parameters) => this.withLock((sql) => sql.get(statement, ...parameters)),
  };
  private readonly sql: SqliteSql;
  private queueTail: Promise<unknown> = Promise.resolve();
  private readonly waiting: Write[] = [];
  private committing: Promise<void> | undefined;

  private constructor(private readonly database: Database.Database) {
    this.sql = new SqliteSql(database);
  }

  static async open(path: string, { mustExist = false }: OpenOptions): Promise<SqliteEngine> {
    return new SqliteEngine(await openSqliteFile(path, mustExist));
  }

  read<Result>(work: Work<Result>): Promise<Result> {
    return this.withLock(() => this.transaction('BEGIN', work));
  }

  write<Result>(work: Work<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ work, resolve: resolve as Write['resolve'], reject });
      this.committing ??= this.commitWaiting();
    });
  }

  writeDirectory<Result>(work: Work<Result>): Promise<Result> {
    return this.write(work);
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

  /** Writes one state of the store into an empty file, while others go on using it. */
  async snapshotInto(path: string): Promise<void> {
    await this.withLock((sql) => sql.run('VACUUM INTO ?', path));
  }

  async close(): Promise<void> {
    await this.committing;
    await this.queueTail;
    this.database.close();
  }

  private async commitWaiting(): Promise<void> {
    do {
      // Waits while more writes keep arriving, since one commit costs as much as many writes.
      let gathered: number;
      do {
        gathered = this.waiting.length;
        await new Promise(setImmediate);
      } while (this.waiting.length > gathered && this.waiting.length < MAX_WRITES_PER_COMMIT);
      await this.commit(this.waiting.splice(0, MAX_WRITES_PER_COMMIT));
    } while (this.waiting.length > 0);
    this.committing = undefined;
  }

  /** No write resolves or rejects before the commit, since even a refusal may depend on another write of the batch. */
  private async commit(writes: readonly Write[]): Promise<void> {
    try {
      const completions = await this.withLock(() => this.transaction('BEGIN IMMEDIATE', () => this.apply(writes)));
      for (const complete of completions) complete();
    } catch (error) {
      const locked = sqliteCode((error as Error).cause).startsWith('SQLITE_BUSY');
      if (locked) for (const { reject } of [...writes, ...this.waiting.splice(0)]) reject(error);
      else if (writes.length === 1) writes[0]?.reject(error);
      // The whole transaction is lost, perhaps through one write's fault, so each gets a commit of its own.
      else for (const write of writes) await this.commit([write]);
    }
  }

  private async apply(writes: readonly Write[]): Promise<(() => void)[]> {
    const completions: (() => void)[] = [];
    for (const { work, resolve, reject } of writes) {
      await this.sql.run('SAVEPOINT write');
      try {
        const result = await work(this.sql);
        completions.push(() => resolve(result));
      } catch (error) {
        // On a full disk SQLite rolls everything back by itself.
        if (!this.database.inTransaction) throw error;
        await this.sql.run('ROLLBACK TO write');
        completions.push(() => reject(classifyError(error)));
      }
      await this.sql.run('RELEASE write');
    }
    return completions;
  }

  private async transaction<Result>(begin: string, work: Work<Result>): Promise<Result> {
    await this.sql.run(begin);
    try {
      const result = await work(this.sql);
      await this.sql.run('COMMIT');
      return result;
    } finally {
      if (this.database.inTransaction) await this.sql.run('ROLLBACK');
    }
  }

  private async withLock<Result>(work: Work<Result>): Promise<Result> {
    try {
      return await retryWhileBusy(() => {
        const result = this.queueTail.then(() => work(this.sql));
        this.queueTail = result.catch(() => undefined);
        return result;
      });
    } catch (error) {
      throw classifyError(error);
    }
  }
}

function classifyError(error: unknown): unknown {
  return TRANSIENT.test(sqliteCode(error)) ? storeUnavailable(error) : error;
}
