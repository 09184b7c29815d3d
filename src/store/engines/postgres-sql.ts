import { DatabaseError, type PoolClient, type QueryConfig, type QueryResult } from 'pg';
import { storeUnavailable } from '../errors.js';
import { BATCH_ROWS, IN_LIST, type Sql, type SqlValue } from './engine.js';
import { NOTIFY } from './postgres-signals.js';

/** Lost connections, exhausted resources, shutdowns, lock timeouts, conflicts, and a standby that cannot write. */
const TRANSIENT = /^(08|53|57|58|40|55P03|25006|25P03)/;
/** Bounds the memory of a long write, and how long its last statement waits behind the others. */
const MAX_UNCONFIRMED = 16;

/** As an array, so that the planner goes to the index whatever it guesses of the length. */
const ANY_OF_LIST = '= ANY (ARRAY(SELECT json_array_elements_text(?::json)))';

const prepared = new Map<string, { name: string; text: string }>();

function toPreparedQuery(statement: string, parameters: SqlValue[]): QueryConfig {
  let query = prepared.get(statement);
  if (!query) {
    let count = 0;
    const text = statement.replaceAll(IN_LIST, ANY_OF_LIST).replace(/\?/g, () => `$${++count}`);
    prepared.set(statement, (query = { name: `ucs${prepared.size}`, text }));
  }
  // PostgreSQL refuses a NUL even in a look-up. Nothing that we store has one, so this only fails to match.
  const values = parameters.map((value) => (typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value));
  return { ...query, values };
}

/** Any error that is transient, or that does not come from the server itself, means that the store is unavailable. */
function classifyError(error: unknown): unknown {
  return error instanceof DatabaseError && !TRANSIENT.test(error.code ?? '') ? error : storeUnavailable(error);
}

/** One piece of work on one connection. Statements are pipelined: those that are sent together share a round trip. */
export class PostgresSql implements Sql {
  private readonly signalled = new Set<string>();
  /** Resolves once every statement so far has succeeded, or rejects with the error of the first that failed. */
  private confirmed: Promise<unknown> = Promise.resolve();
  private sentCount = 0;
  private begun: Promise<unknown> | undefined;

  /** `timeoutMs` is for each statement. */
  constructor(
    private readonly client: PoolClient,
    private readonly timeoutMs: number | undefined,
  ) {}

  /** Starts a transaction. A select goes out with this, but any other statement waits for it to have succeeded. */
  begin(script: string): void {
    this.begun = this.confirmAlso(this.query({ text: script }));
  }

  async all<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row[]> {
    return (await this.execute(toPreparedQuery(statement, parameters))).rows as Row[];
  }

  async get<Row>(statement: string, ...parameters: SqlValue[]): Promise<Row | undefined> {
    return (await this.execute(toPreparedQuery(statement, parameters))).rows[0] as Row | undefined;
  }

  async run(statement: string, ...parameters: SqlValue[]): Promise<number> {
    return (await this.execute(toPreparedQuery(statement, parameters))).rowCount ?? 0;
  }

  async send(statement: string, ...parameters: SqlValue[]): Promise<void> {
    await (++this.sentCount % MAX_UNCONFIRMED === 0 ? this.confirmed : this.begun);
    void this.confirmAlso(this.query(toPreparedQuery(statement, parameters)));
  }

  async *batches<Row>(statement: string): AsyncIterable<Row[]> {
    await this.script(`DECLARE batches NO SCROLL CURSOR FOR ${statement}`);
    for (;;) {
      const { rows } = await this.script(`FETCH ${BATCH_ROWS} FROM batches`);
      if (rows.length === 0) break;
      yield rows as Row[];
    }
    await this.script('CLOSE batches');
  }

  signal(...keys: string[]): Promise<void> {
    for (const key of keys) this.signalled.add(key);
    return Promise.resolve();
  }

  /** Statements with no parameters, which are not kept prepared. */
  script(text: string): Promise<QueryResult> {
    return this.execute({ text });
  }

  /** Commits, unless a statement has failed, and then sends the signals in the same round trip. */
  async commit(): Promise<void> {
    await this.confirmed;
    const committed = this.query({ text: 'COMMIT' });
    // NOTIFY inside a transaction would serialise all commits of the database.
    const notify = this.signalled.size > 0 && toPreparedQuery(NOTIFY, [JSON.stringify([...this.signalled])]);
    await Promise.all([committed, notify && this.query(notify).catch(() => undefined)]);
  }

  /** Undoes the transaction, whatever became of its statements. */
  async rollBack(): Promise<void> {
    await this.query({ text: 'ROLLBACK' });
  }

  private async execute(query: QueryConfig): Promise<QueryResult> {
    if (!/^\s*SELECT\b/.test(query.text)) await this.begun;
    const result = this.query(query);
    await this.confirmAlso(result);
    return result;
  }

  private confirmAlso(result: Promise<unknown>): Promise<unknown> {
    // After a failure the server refuses the rest, so the first error is the one that names the cause.
    this.confirmed = this.confirmed.then(() => result);
    // An error is thrown by the next statement that is awaited, and must not count as unhandled before that.
    for (const promise of [result, this.confirmed]) promise.catch(() => undefined);
    return this.confirmed;
  }

  private query(query: QueryConfig): Promise<QueryResult> {
    // Statements that follow one another at once leave in one packet.
    const { stream } = this.client.connection;
    stream.cork();
    process.nextTick(() => stream.uncork());
    const timed = Object.assign(query, { query_timeout: this.timeoutMs });
    return this.client.query(timed).catch((error: unknown) => Promise.reject(classifyError(error) as Error));
  }
}
