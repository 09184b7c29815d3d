import { closeSync, fsyncSync, openSync } from 'node:fs';
import Database from 'better-sqlite3';
import { tokenDigest } from '../../src/core/auth/token.js';
import { newMailboxId } from '../../src/domain/ids.js';
import { range, seededStore } from './calls.mjs';

const renamed = (column: string): string => `replace(${column}, 'user0', 'user' || copy.number)`;

/** The columns that differ in a copy, as SQL. */
const REPLACED: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  mailboxes: { id: 'copy.id', address: renamed('address'), address_key: renamed('address_key') },
  directory_keys: { id: 'copy.id', key: renamed('key'), name_key: renamed('name_key') },
  tokens: { mailbox_id: 'copy.id', id: 'copy.id', digest: 'copy.digest' },
};
const OWNER_ONLY = { mailbox_id: 'copy.id' };

/** Copies the rows that a table has of the store's one mailbox, if it has any. */
function copyRows(database: Database.Database, table: string): void {
  const columns = database.prepare<[string], string>('SELECT name FROM pragma_table_info(?)').pluck().all(table);
  const replaced: Readonly<Record<string, string>> = REPLACED[table] ?? OWNER_ONLY;
  if (!Object.keys(replaced).every((column) => columns.includes(column))) return;
  const values = columns.map((column) => replaced[column] ?? `original.${column}`);
  // An insert that selects from its own table would hold the whole result in a temporary one first.
  database.exec(`
    CREATE TEMP TABLE original AS SELECT * FROM ${table};
    INSERT INTO ${table} (${columns.join()}) SELECT ${values.join()} FROM copy CROSS JOIN original;
    DROP TABLE original`);
}

/**
 * Like `seededStore`, and far quicker: one mailbox is seeded, and SQL copies its rows for the others, in key order. Only
 * the first has audit entries.
 */
export async function copiedStore(users: number, size: number): Promise<string> {
  const db = await seededStore(1, size);
  const database = new Database(db).unsafeMode();
  database.exec(`
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; BEGIN;
    CREATE TEMP TABLE copy (id TEXT PRIMARY KEY, number INTEGER, digest TEXT) WITHOUT ROWID`);
  const insert = database.prepare('INSERT INTO copy VALUES (?, ?, ?)');
  for (const user of range(users).slice(1)) insert.run(newMailboxId(), user, tokenDigest(`token${user}`));
  const tables = database.prepare<[], string>("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  for (const table of tables) copyRows(database, table);
  database.exec('COMMIT; PRAGMA journal_mode = WAL').close();
  // Otherwise the kernel would write the file out while the server is being measured.
  const file = openSync(db, 'r');
  fsyncSync(file);
  closeSync(file);
  return db;
}
