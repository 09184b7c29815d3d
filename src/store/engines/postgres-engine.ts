import { DatabaseError, type PoolClient } from 'pg';
import { Refusal } from '../../domain/refusal.js';
import { Unavailable } from '../errors.js';
import { migrationsAfter, SCHEMA_VERSION } from '../migrations/migrations.js';
import {
  type Caller,
  type Dialect,
  type Engine,
  type Listener,
  NO_CALLER,
  type OpenOptions,
  type SharedEngine,
  type Sql,
  type Work,
} from './engine.js';
import { type ConnectionUse, PostgresPool } from './postgres-pool.js';
import { listenToPostgres } from './postgres-signals.js';
import { PostgresSql } from './postgres-sql.js';
import { postgresTransport } from './postgres-transport.js';

export const POSTGRES_DIALECT: Dialect = {
  key: 'TEXT COLLATE "C"',
  bytes: 'BYTEA',
  clustered: '',
  lockingLists: ' FOR UPDATE OF lists',
  signals: '',
  jsonElements: (array, name) =>
    `LATERAL (SELECT value, value #>> '{}' AS atom FROM json_array_elements(${array}::json)) AS ${name}`,
};

const DEADLOCK = '40P01';
const LOCK_TIMEOUT = '55P03';
const LOCK_WAIT_MS = 5000;
/** Advisory locks belong to the database, so the schema is part of the key. */
const DIRECTORY_LOCK = "SELECT pg_advisory_xact_lock(hashtext('unified-contact-store'), hashtext(current_schema()))";
// A node that hangs must not keep a list locked, and success must mean a durable commit whatever the default is.
const SESSION_SETTINGS = `
  SET lock_timeout = ${LOCK_WAIT_MS};
  SET idle_in_transaction_session_timeout = 60000;
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

/** A pool of connections. Writers of one list queue on its row of `lists`, on whichever node they run. */
export class PostgresEngine implements SharedEngine {
  readonly dialect = POSTGRES_DIALECT;
  readonly query: Engine['query'] = {
    all: (statement, ...parameters) => this.select((sql) => sql.all(statement, ...parameters), NO_CALLER),
    get: (statement, ...parameters) => this.select((sql) => sql.get(statement, ...parameters), NO_CALLER),
  };
  readonly reserved: PostgresEngine;
  private readonly pool: PostgresPool;
  private statementMs: number | undefined;
  /** For each mailbox, the last write in its queue. */
  private readonly writeQueues = new Map<string, Promise<unknown>>();
  private readonly configured = new WeakSet<PoolClient>();

  private constructor(url: string, connections: number, reserved?: PostgresEngine) {
    this.pool = new PostgresPool(url, connections);
    this.reserved = reserved ?? this;
  }

  static async open(
    url: string,
    { connections = 2, mustExist = false, statementMs }: OpenOptions,
  ): Promise<PostgresEngine> {
    const engine = new PostgresEngine(url, connections, new PostgresEngine(url, 1));
    try {
      // Refuses TLS settings that the driver cannot use, before it connects.
      postgresTransport(url);
      await engine.migrate(mustExist);
      engine.statementMs = engine.reserved.statementMs = statementMs;
      return engine;
    } catch (error) {
      await engine.close();
      if (error instanceof Refusal) throw error;
      // The message leaves the URL out, since it may hold a password.
      const { message } = (error instanceof Unavailable ? error.cause : error) as Error;
      throw new Refusal('invalid', `Cannot open the PostgreSQL store: ${message || 'the connection was refused'}.`);
    }
  }

  select<Result>(work: Work<Result>, caller: Caller): Promise<Result> {
    return this.withConnection('select', caller, work);
  }

  read<Result>(work: Work<Result>, caller?: Caller): Promise<Result> {
    return this.transaction('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', work, caller);
  }

  /**
   * Writes to one mailbox queue in this process. Otherwise one locked list could tie up every connection of the pool.
   */
  write<Result>(work: Work<Result>, mailboxId?: string, caller?: Caller): Promise<Result> {
    const run = (): Promise<Result> => this.transaction('BEGIN ISOLATION LEVEL READ COMMITTED', work, caller);
    if (mailboxId === undefined) return run();
    const isLocked = (error: unknown): boolean =>
      ((error as Error).cause as DatabaseError | undefined)?.code === LOCK_TIMEOUT;
    const result =
      this.writeQueues
        .get(mailboxId)
        ?.then(run, (error: unknown) => (isLocked(error) ? Promise.reject(error as Error) : run())) ?? run();
    this.writeQueues.set(mailboxId, result);
    return result.finally(() => this.writeQueues.get(mailboxId) === result && this.writeQueues.delete(mailboxId));
  }

  writeDirectory<Result>(work: Work<Result>, caller?: Caller): Promise<Result> {
    return this.transaction(`BEGIN ISOLATION LEVEL READ COMMITTED; ${DIRECTORY_LOCK}`, work, caller);
  }

  listen(listener: Listener): Promise<() => void> {
    return listenToPostgres(this.pool.config, listener);
  }

  /** PostgreSQL has tools of its own for its files, and enforces references as they are written. */
  checkIntegrity(): Promise<string[]> {
    return Promise.resolve([]);
  }

  /** PostgreSQL's log belongs to the whole cluster, and to its backups. */
  emptyLog(): Promise<void> {
    return Promise.resolve();
  }

  shortenLockWaits(): void {
    // They are always short here, since a write locks only its own lists.
  }

  async close(): Promise<void> {
    await this.pool.close();
    if (this.reserved !== this) await this.reserved.close();
  }

  private async migrate(mustExist: boolean): Promise<void> {
    const pending = async (sql: Sql): Promise<string[]> =>
      migrationsAfter(await schemaVersion(sql), POSTGRES_DIALECT, 'The PostgreSQL store');
    const { length } = await this.read(pending);
    if (length === 0) return;
    if (mustExist && length === SCHEMA_VERSION)
      throw new Refusal('invalid', 'There is no store in that PostgreSQL schema: it is empty.');
    // Nodes that start together wait here, however long the first one takes, and then find nothing left to do.
    await this.transaction(
      `BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = 0; ${DIRECTORY_LOCK}`,
      async (sql) => {
        for (const script of await pending(sql)) await sql.script(script);
        await sql.script(`
        CREATE TABLE IF NOT EXISTS ucs_schema (version INTEGER NOT NULL);
        DELETE FROM ucs_schema;
        INSERT INTO ucs_schema VALUES (${SCHEMA_VERSION})`);
      },
    );
  }

  private async transaction<Result>(
    begin: string,
    work: (sql: PostgresSql) => Promise<Result>,
    caller = NO_CALLER,
    retries = 3,
  ): Promise<Result> {
    try {
      return await this.withConnection('transaction', caller, async (sql) => {
        try {
          sql.begin(begin);
          const result = await work(sql);
          await sql.commit();
          return result;
        } catch (error) {
          // A connection that has failed is closed, which rolls back too.
          if (!(error instanceof Unavailable)) await sql.rollBack();
          throw error;
        }
      });
    } catch (error) {
      const { cause } = error as Error;
      if (retries > 0 && cause instanceof DatabaseError && cause.code === DEADLOCK)
        return this.transaction(begin, work, caller, retries - 1);
      throw error;
    }
  }

  private withConnection<Result>(
    use: ConnectionUse,
    caller: Caller,
    work: (sql: PostgresSql) => Promise<Result>,
  ): Promise<Result> {
    return this.pool.run(use, caller, async (client) => {
      const sql = new PostgresSql(client, this.statementMs);
      let mustDiscard = false;
      try {
        if (!this.configured.has(client)) await sql.script(SESSION_SETTINGS);
        this.configured.add(client);
        return await work(sql);
      } catch (error) {
        mustDiscard = error instanceof Unavailable;
        throw error;
      } finally {
        client.release(mustDiscard);
      }
    });
  }
}

/** 0 for an empty schema. One that holds anything but a store of ours is refused. */
async function schemaVersion(sql: Sql): Promise<number> {
  const tables = await sql.all<{ name: string }>(
    'SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema()',
  );
  if (tables.some(({ name }) => name === 'ucs_schema'))
    return (await sql.get<{ version: number }>('SELECT version FROM ucs_schema'))?.version ?? 0;
  if (tables.length > 0) {
    throw new Refusal(
      'invalid',
      'The PostgreSQL schema has tables, but is not a unified-contact-store database. It was left untouched.',
    );
  }
  const settings = await sql.get<{ encoding: string }>("SELECT current_setting('server_encoding') AS encoding");
  if (settings?.encoding !== 'UTF8')
    throw new Refusal('invalid', "The PostgreSQL database must be created with ENCODING 'UTF8'.");
  return 0;
}
