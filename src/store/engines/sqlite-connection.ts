import type Database from 'better-sqlite3';
import { BATCH_ROWS, type Sql, type SqlValue, type Work } from './engine.js';

const SIGNALS_KEPT = 4096;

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

/** One connection, on which each statement is prepared once. */
export class SqliteConnection implements Sql {
  private readonly statements = new Map<string, Prepared>();

  constructor(readonly database: Database.Database) {}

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

  async send(statement: string, ...parameters: SqlValue[]): Promise<void> {
    this.prepared(statement).statement.run(...parameters);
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

  async transaction<Result>(begin: 'BEGIN' | 'BEGIN IMMEDIATE', work: Work<Result>): Promise<Result> {
    await this.run(begin);
    try {
      const result = await work(this);
      await this.run('COMMIT');
      return result;
    } finally {
      if (this.database.inTransaction) await this.run('ROLLBACK');
    }
  }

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
