export type SqlValue = string | number | Buffer | null;

/** Runs statements that are written once for every engine, with `?` for each parameter. */
export interface Sql {
  all<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row[]>;
  get<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row | undefined>;
  /** Resolves to the number of rows changed. */
  run(statement: string, ...parameters: SqlValue[]): Promise<number>;
  /**
   * Like `run`, but it need not wait for the database, which saves a round trip. A later statement or the commit may
   * then be the one that throws its error.
   */
  send(statement: string, ...parameters: SqlValue[]): Promise<void>;
  /** A result of any size, some rows at a time. The transaction can do nothing else until the loop ends. */
  batches<Row>(statement: string): AsyncIterable<Row[]>;
  /** Sends each key to the listeners of every process, after the commit. */
  signal(...keys: string[]): Promise<void>;
}

/** The SQL fragments that differ between engines. */
export interface Dialect {
  /** The type of text that is compared byte by byte. */
  readonly key: string;
  readonly bytes: string;
  /** A suffix for CREATE TABLE that stores rows in primary-key order. Use it only for short rows. */
  readonly clustered: string;
  /** A suffix for SELECT that locks the selected rows of `lists` until the transaction ends. */
  readonly lockingLists: string;
  /** Creates whatever the engine needs in order to carry signals. */
  readonly signals: string;
  /** A table of the elements of a JSON array, as JSON in the column `value`, and a string also in `atom`. */
  jsonElements(array: string, name: string): string;
}

export type Listener = (key?: string) => void;

export type Work<Result> = (sql: Sql) => Promise<Result>;

export const DEFAULT_LOCK_WAIT_SECONDS = 120;

export interface OpenOptions {
  /** For a store that is only to be read: it is never created, and a backup stays as it is. */
  readonly mustExist?: boolean;
  readonly connections?: number;
  /** The timeout for one statement on a database server. The default is none. */
  readonly statementMs?: number;
  /** How long a write to a SQLite file waits for another process's write. */
  readonly lockWaitMs?: number;
}

/** A database. A `work` function may be retried, and must await nothing but its `sql` and a TimeSlicer. */
export interface Engine {
  readonly dialect: Dialect;
  /** For a single select, which needs no transaction. */
  readonly query: Pick<Sql, 'all' | 'get'>;
  /** Runs `work` on a consistent snapshot. */
  read<Result>(work: Work<Result>): Promise<Result>;
  /**
   * Runs `work` in a transaction, and resolves after a durable commit. `work` must lock the lists that it changes. Pass
   * NO_CALLER for a write that must happen even if the call's caller has gone.
   */
  write<Result>(work: Work<Result>, mailboxId?: string, caller?: Caller): Promise<Result>;
  /** Like `write`, but only one runs at a time, for rules that span the directory. */
  writeDirectory<Result>(work: Work<Result>): Promise<Result>;
  /** For one listener at a time. It is called with no key if signals may have been missed. */
  listen(listener: Listener): Promise<() => void>;
  /** The problems that the database's own integrity checks find. */
  checkIntegrity(): Promise<string[]>;
  /** Empties the write-ahead log, which still holds what was deleted, if the engine can. */
  emptyLog(): Promise<void>;
  close(): Promise<void>;
}

/** Whose work an engine is doing. */
export interface Caller {
  /** Work with the same id draws on one share of the connections. */
  readonly id: string;
  isAborted(): boolean;
  /** Called as it asks for a write. */
  onWrite?(): void;
}

/** For work that belongs to no call, such as authentication or a command. It is not held to a share. */
export const NO_CALLER: Caller = { id: '', isAborted: () => false };

/** An open database, whose connections are shared among callers. Work does not start once its caller has gone. */
export interface SharedEngine extends Engine {
  /** For readiness checks. Its selects wait behind no other work. */
  readonly reserved: Engine;
  /** Runs `work`, which must be a single select. */
  select<Result>(work: (sql: Engine['query']) => Promise<Result>, caller: Caller): Promise<Result>;
  read<Result>(work: Work<Result>, caller?: Caller): Promise<Result>;
  writeDirectory<Result>(work: Work<Result>, caller?: Caller): Promise<Result>;
  /** From now on, a write waits only a few seconds for another process, so that this one can stop. */
  shortenLockWaits(): void;
}

/** An engine whose work all joins one open transaction, so that several changes can be made as one. */
export function joinTransaction({ dialect }: Engine, sql: Sql): Engine {
  const join = <Result>(work: Work<Result>): Promise<Result> => work(sql);
  const refuse = (): Promise<never> => Promise.reject(new Error('This cannot be done within a transaction.'));
  return {
    dialect,
    query: sql,
    read: join,
    write: join,
    writeDirectory: join,
    listen: refuse,
    checkIntegrity: refuse,
    emptyLog: refuse,
    close: refuse,
  };
}

/**
 * Use as `column ${IN_LIST}`, with a JSON array of strings as the parameter. One prepared statement then serves any
 * number of values.
 */
export const IN_LIST = 'IN (SELECT value FROM json_each(?))';

export const BATCH_ROWS = 1000;

const insertStatements = new WeakMap<readonly string[], Map<number, string>>();

/** Cached, so that the look-up of the prepared statement gets the same string object and need not hash it again. */
function insertStatement(table: string, columns: readonly string[], size: number): string {
  const bySize = insertStatements.get(columns) ?? new Map<number, string>();
  let statement = bySize.get(size);
  if (statement === undefined) {
    const values = Array<string>(size).fill(`(${columns.map(() => '?').join(', ')})`);
    statement = `INSERT INTO ${table} (${columns.join(', ')}) VALUES ${values.join(', ')}`;
    insertStatements.set(columns, bySize.set(size, statement));
  }
  return statement;
}

/** Inserts many rows with few statements, and with few sizes of them, since each size stays prepared. */
export async function insertRows(
  sql: Sql,
  table: string,
  columns: readonly string[],
  rows: readonly (readonly SqlValue[])[],
): Promise<void> {
  let done = 0;
  for (const size of [100, 10, 1]) {
    if (rows.length - done < size) continue;
    const statement = insertStatement(table, columns, size);
    while (rows.length - done >= size)
      await sql.send(statement, ...([] as SqlValue[]).concat(...rows.slice(done, (done += size))));
  }
}
