import type Database from 'better-sqlite3';
import type { Engine, Sql, SqlValue, Work } from './engine.js';
import { StoreUnavailable } from './errors.js';
import { openSqliteFile, SQLITE_DIALECT, sqliteCode, whenUnlocked } from './sqlite-file.js';

const TRANSIENT = /^SQLITE_(BUSY|LOCKED|FULL|IOERR|NOMEM|PROTOCOL|CANTOPEN)/;

/** Each statement is prepared once. */
class SqliteSql implements Sql {
  private readonly statements = new Map<string, Database.Statement<SqlValue[]>>();

  constructor(private readonly database: Database.Database) {}

  /* eslint-disable @typescript-eslint/require-await -- the driver is synchronous, and its errors must reject */
  async all<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row[]> {
    return this.prepared(statement).all(...parameters) as Row[];
  }

  async get<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row | undefined> {
    return this.prepared(statement).get(...parameters) as Row | undefined;
  }

  async run(statement: string, ...parameters: SqlValue[]): Promise<number> {
    return this.prepared(statement).run(...parameters).changes;
  }
  /* eslint-enable @typescript-eslint/require-await */

  private prepared(text: string): Database.Statement<SqlValue[]> {
    let statement = this.statements.get(text);
    if (!statement) this.statements.set(text, (statement = this.database.prepare<SqlValue[]>(text)));
    return statement;
  }
}

/** One connection, which each piece of work has to itself in turn. */
export class SqliteEngine implements Engine {
  readonly dialect = SQLITE_DIALECT;
  readonly query: Engine['query'] = {
    all: (statement, ...parameters) => this.inTurn((sql) => sql.all(statement, ...parameters)),
    get: (statement, ...parameters) => this.inTurn((sql) => sql.get(statement, ...parameters)),
  };
  private readonly sql: SqliteSql;
  private lastTurn: Promise<unknown> = Promise.resolve();

  private constructor(private readonly database: Database.Database) {
    this.sql = new SqliteSql(database);
  }

  static async open(path: string): Promise<SqliteEngine> {
    return new SqliteEngine(await openSqliteFile(path));
  }

  read<Result>(work: Work<Result>): Promise<Result> {
    return this.inTurn(() => this.transaction('BEGIN', work));
  }

  write<Result>(work: Work<Result>): Promise<Result> {
    return this.inTurn(() => this.transaction('BEGIN IMMEDIATE', work));
  }

  async close(): Promise<void> {
    await this.lastTurn;
    this.database.close();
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

  private async inTurn<Result>(work: Work<Result>): Promise<Result> {
    try {
      return await whenUnlocked(() => {
        const turn = this.lastTurn.then(() => work(this.sql));
        this.lastTurn = turn.catch(() => undefined);
        return turn;
      });
    } catch (error) {
      if (!TRANSIENT.test(sqliteCode(error))) throw error;
      throw new StoreUnavailable(`The store is unavailable: ${(error as Error).message}.`, { cause: error });
    }
  }
}
