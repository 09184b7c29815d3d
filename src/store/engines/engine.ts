export type SqlValue = string | number | Buffer | null;

/** Runs statements that are written once for every engine, with `?` for each parameter. */
export interface Sql {
  all<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row[]>;
  get<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row | undefined>;
  /** Resolves to the number of rows changed. */
  run(statement: string, ...parameters: SqlValue[]): Promise<number>;
  /** A result of any size, some rows at a time. The transaction can do nothing else until the loop ends. */
  batches<Row>(statement: string): AsyncIterable<Row[]>;
  /** Has the listeners of every process called with each key, after the commit. */
  signal(...keys: string[]): Promise<void>;
}

/** The few words in which engines differ. */
export interface Dialect {
  /** The type of text that is compared byte by byte. */
  readonly key: string;
  readonly bytes: string;
  /** Ends a table whose rows should lie in the order of its primary key. They should be short, as a rule. */
  readonly clustered: string;
  /** Ends a select, so that no other writer may touch its rows of `lists` until the transaction ends. */
  readonly lockingLists: string;
  /** Creates whatever the engine needs in order to carry signals. */
  readonly signals: string;
}

export type Listener = (key?: string) => void;

export type Work<Result> = (sql: Sql) => Promise<Result>;

export interface OpenOptions {
  /** For a store that is only to be read: it is never created, and a backup stays as it is. */
  readonly mustExist?: boolean;
  readonly connections?: number;
  /** How long a database server may stay silent on one statement. The default is for ever. */
  readonly statementMs?: number;
}

/** A database. Work may run more than once, and must wait for nothing but its `sql`. */
export interface Engine {
  readonly dialect: Dialect;
  /** For a single select, which needs no transaction. */
  readonly query: Pick<Sql, 'all' | 'get'>;
  /** Work that sees one state of the store. */
  read<Result>(work: Work<Result>): Promise<Result>;
  /** Work that happens whole or not at all, and locks the lists that it changes. It resolves after a durable commit. */
  write<Result>(work: Work<Result>, mailboxId?: string): Promise<Result>;
  /** A write that no other of its kind runs beside, for rules that span the directory. */
  writeDirectory<Result>(work: Work<Result>): Promise<Result>;
  /** For one listener at a time. It is called with no key if signals may have been missed. */
  listen(listener: Listener): Promise<() => void>;
  /** What the engine itself finds wrong with its files. */
  damage(): Promise<string[]>;
  close(): Promise<void>;
}

/** An engine whose work all joins one open transaction, so that several changes can be made as one. */
export function within({ dialect }: Engine, sql: Sql): Engine {
  const join = <Result>(work: Work<Result>): Promise<Result> => work(sql);
  const refuse = (): Promise<never> => Promise.reject(new Error('This cannot be done within a transaction.'));
  return {
    dialect,
    query: sql,
    read: join,
    write: join,
    writeDirectory: join,
    listen: refuse,
    damage: refuse,
    close: refuse,
  };
}

/** Follows a column, and takes a JSON array of texts. One statement then serves for any number of them. */
export const IN_LIST = 'IN (SELECT value FROM json_each(?))';

export const BATCH_ROWS = 1000;

const insertStatements = new WeakMap<readonly string[], Map<number, string>>();

/** The same string each time for the same `columns`, which then need not be hashed again to find it prepared. */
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
      await sql.run(statement, ...([] as SqlValue[]).concat(...rows.slice(done, (done += size))));
  }
}
