export type SqlValue = string | number | null;

/** Runs statements that are written once for every engine, with `?` for each parameter. */
export interface Sql {
  all<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row[]>;
  get<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row | undefined>;
  /** Resolves to the number of rows changed. */
  run(statement: string, ...parameters: SqlValue[]): Promise<number>;
}

/** The few words in which engines differ. */
export interface Dialect {
  /** The type of text that is compared byte by byte. */
  readonly key: string;
  /** Ends a table whose rows should lie in the order of its primary key. */
  readonly clustered: string;
  /** Ends a select whose rows no other writer may touch until the transaction ends. */
  readonly forUpdate: string;
}

export type Work<Result> = (sql: Sql) => Promise<Result>;

/** A database. Work may run more than once, and must wait for nothing but its `sql`. */
export interface Engine {
  readonly dialect: Dialect;
  /** For a single select, which needs no transaction. */
  readonly query: Pick<Sql, 'all' | 'get'>;
  /** Work that sees one state of the store. */
  read<Result>(work: Work<Result>): Promise<Result>;
  /** Work that happens whole or not at all. It resolves after a durable commit. */
  write<Result>(work: Work<Result>): Promise<Result>;
  close(): Promise<void>;
}
