import { join } from 'node:path';
import Database from 'better-sqlite3';
import { scratchFolder } from './command.mjs';
import { migrationsAfter, SQLITE_DIALECT } from './internals.mjs';

const SQLITE = {
  name: 'SQLite',
  newStore: async () => join(scratchFolder(), 'ucs.db'),
  newThrowawayStore: async () => ':memory:',
  async sql(db, statement) {
    const database = new Database(db);
    try {
      return /^\s*SELECT/.test(statement) ? database.prepare(statement).all() : void database.exec(statement);
    } finally {
      database.close();
    }
  },
  /** The script that makes an empty store of an earlier schema. */
  schemaScript: (version) =>
    `${migrationsAfter(0, SQLITE_DIALECT, '').slice(0, version).join('')}
     PRAGMA application_id = ${0x55435331}; PRAGMA user_version = ${version};`,
  /** Takes the lock that writers need, as another process would. Resolves to a function that frees it. */
  async lock(db) {
    const database = new Database(db).exec('BEGIN IMMEDIATE');
    return async () => database.close();
  },
  /** The driver's methods that run a statement, and an error of the kind that it throws. */
  driver: {
    target: Object.getPrototypeOf(new Database(':memory:').prepare('SELECT 1')),
    methods: ['run', 'get', 'all'],
    textOf: (statement) => statement.source,
    fail() {
      throw new Database.SqliteError('an injected failure', 'SQLITE_IOERR');
    },
  },
};

/** The engine that the suites run on. `npm run test:postgres` runs them again with PostgreSQL in its place. */
export let engine = SQLITE;

export function useEngine(other = SQLITE) {
  engine = other;
}

/** Where a new, empty store can be made, for tests that open it more than once. */
export const newStore = () => engine.newStore();

export const newSqliteStore = SQLITE.newStore;

const FORMER_COLUMNS = { changed_at: 'logged_at', in_book: "folder_id = 'contacts'" };

/** A copy of a SQLite store, as an earlier release would hold it. */
export function inSchema(version, db) {
  const older = join(scratchFolder(), 'older.db');
  const store = new Database(older);
  try {
    store.exec(SQLITE.schemaScript(version));
    store.prepare('ATTACH ? AS current').run(db);
    for (const table of store.prepare("SELECT name FROM main.sqlite_schema WHERE type = 'table'").pluck().all()) {
      const columns = store.pragma(`main.table_info(${table})`).map(({ name }) => FORMER_COLUMNS[name] ?? name);
      store.exec(`INSERT INTO main.${table} SELECT ${columns} FROM current.${table}`);
    }
  } finally {
    store.close();
  }
  return older;
}
