import { closeSync, existsSync, openSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { Refusal } from '../../domain/refusal.js';
import { migrationsAfter, SCHEMA_VERSION } from '../migrations/migrations.js';
import type { Dialect } from './engine.js';

export const IN_MEMORY = ':memory:';

/** BEGIN IMMEDIATE locks the whole file, so there are no row locks to ask for. */
export const SQLITE_DIALECT: Dialect = {
  key: 'TEXT',
  bytes: 'BLOB',
  clustered: 'WITHOUT ROWID',
  lockingLists: '',
  signals: 'CREATE TABLE signals (position INTEGER PRIMARY KEY, key TEXT NOT NULL);',
  jsonElements: (array, name) => `json_each(${array}) AS ${name}`,
};

/** "UCS1", in the header of every store file. */
const APPLICATION_ID = 0x55435331;
/** For all but a write. Opening and reading meet only brief locks, such as that of a recovery. */
export const BRIEF_LOCK_WAIT_MS = 5000;
const READER_CACHE_KIB = 4096;

export function sqliteCode(error: unknown): string {
  return error instanceof Database.SqliteError ? error.code : '';
}

/** Retries while another process holds the lock. SQLite's own busy timeout would block the event loop. */
export async function retryWhileBusy<Result>(attempt: () => Promise<Result> | Result): Promise<Result> {
  const deadline = performance.now() + BRIEF_LOCK_WAIT_MS;
  for (let pause = 1; ; pause = Math.min(pause + 1, 10)) {
    try {
      return await attempt();
    } catch (error) {
      if (!sqliteCode(error).startsWith('SQLITE_BUSY') || performance.now() > deadline) throw error;
      await sleep(Math.random() * pause);
    }
  }
}

/** Opens a store file, creating or migrating it as needed. Any other file is refused as it is. */
export async function openSqliteFile(path: string, mustExist: boolean): Promise<Database.Database> {
  try {
    if (path !== IN_MEMORY) createPrivately(path);
    // Checked read-only first: closing a writable connection would checkpoint a leftover WAL into a file that may not
    // be ours.
    if (existsSync(`${path}-wal`)) await retryWhileBusy(() => inspectReadOnly(path));
    return await retryWhileBusy(() => openAndMigrate(path, mustExist));
  } catch (error) {
    if (error instanceof Refusal) throw error;
    if (sqliteCode(error) === 'SQLITE_NOTADB') throw notAStoreFile(path);
    throw new Refusal('invalid', `Cannot open the store ${path}: ${(error as Error).message}.`, { cause: error });
  }
}

/** Another connection to a file that `openSqliteFile` has open. */
export function openForReading(path: string): Database.Database {
  const database = new Database(path, { readonly: true, timeout: 0 });
  try {
    return database.exec(`PRAGMA cache_size = -${READER_CACHE_KIB}; PRAGMA temp_store = MEMORY`);
  } catch (error) {
    database.close();
    throw error;
  }
}

/** The file holds password hashes and everyone's contacts. */
function createPrivately(path: string): void {
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') throw new Refusal('invalid', `Cannot create the store ${path}: its folder does not exist.`);
    if (code !== 'EEXIST') throw error;
  }
}

function inspectReadOnly(path: string): void {
  const database = new Database(path, { readonly: true, timeout: 0 });
  try {
    pendingMigrations(database);
  } finally {
    database.close();
  }
}

function openAndMigrate(path: string, mustExist: boolean): Database.Database {
  const database = new Database(path, { timeout: 0 });
  try {
    const pending = pendingMigrations(database);
    if (mustExist && pending.length === SCHEMA_VERSION)
      throw new Refusal('invalid', `There is no store in ${path}: it is empty.`);
    if (pending.length > 0) migrate(database);
    if (!mustExist) database.pragma('journal_mode = WAL');
    database.pragma('synchronous = FULL');
    database.pragma('foreign_keys = ON');
    // What is erased must not stay readable in the file's free space.
    database.pragma('secure_delete = ON');
    // Savepoints journal the pages that they touch, by default in a temporary file.
    database.pragma('temp_store = MEMORY');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function migrate(database: Database.Database): void {
  // Small pages, because a change touches one row in each of several B-trees and the WAL takes a whole page for each.
  // This affects only a new file.
  database.pragma('page_size = 2048');
  database
    .transaction(() => {
      // Another process may have migrated while we waited for the lock.
      for (const script of migrationsAfter(schemaVersion(database), SQLITE_DIALECT, database.name))
        database.exec(script);
      database.pragma(`application_id = ${APPLICATION_ID}`);
      database.pragma(`user_version = ${SCHEMA_VERSION}`);
    })
    .immediate();
}

function pendingMigrations(database: Database.Database): string[] {
  // SQLite takes a file of one byte for an empty one.
  const isEmpty =
    database.pragma('page_count', { simple: true }) === 0 && (database.memory || statSync(database.name).size !== 1);
  if (!isEmpty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID)
    throw notAStoreFile(database.name);
  return migrationsAfter(schemaVersion(database), SQLITE_DIALECT, database.name);
}

function schemaVersion(database: Database.Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

function notAStoreFile(path: string): Refusal {
  return new Refusal('invalid', `${path} is not a unified-contact-store database. It was left untouched.`, {
    field: 'db',
  });
}

/** A file that is not in WAL mode can be read where nothing may be written. */
export function leaveWalMode(path: string): void {
  const database = new Database(path);
  try {
    database.pragma('journal_mode = DELETE');
  } finally {
    database.close();
  }
}
