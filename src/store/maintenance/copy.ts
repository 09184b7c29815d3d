import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { Refusal } from '../../domain/refusal.js';
import { type Engine, insertRows, type SqlValue } from '../engines/engine.js';
import { isDatabaseUrl, openEngine } from '../engines/open.js';
import { SqliteEngine } from '../engines/sqlite-engine.js';
import { IN_MEMORY, leaveWalMode } from '../engines/sqlite-file.js';
import { tableNames } from '../migrations/migrations.js';

/**
 * The target makes its own secret, so the source's challenges are useless there. Sessions and call history are
 * short-lived anyway.
 */
const NOT_COPIED = ['secrets', 'spent_challenges', 'sessions', 'past_calls'];

export type Progress = (table: string, rows: number) => void;

/** Copies one state of a store into an empty one, whole or not at all. Resolves to the number of rows. */
export async function copyStore(source: Engine, location: string, progress?: Progress): Promise<number> {
  if (location === IN_MEMORY)
    throw new Refusal('invalid', 'A copy in memory would be gone at once. Name a file or a URL.');
  const target = await openEngine(location);
  try {
    return await target.writeDirectory(async (to) => {
      if (await to.get('SELECT id FROM tenants LIMIT 1'))
        throw new Refusal('invalid', 'The target is not empty. Nothing was copied.');
      return source.read(async (from) => {
        let total = 0;
        // A target with no tenants counts as empty, but may still have rows in these tables that would clash with the copy.
        for (const table of ['stamps', 'removed_users']) await to.run(`DELETE FROM ${table}`);
        for (const table of tableNames(source.dialect).filter((name) => !NOT_COPIED.includes(name))) {
          for await (const rows of from.batches<Record<string, SqlValue>>(`SELECT * FROM ${table}`)) {
            await insertRows(
              to,
              table,
              Object.keys(rows[0] ?? {}),
              rows.map((row) => Object.values(row)),
            );
            progress?.(table, (total += rows.length));
          }
        }
        return total;
      });
    });
  } finally {
    await target.close();
  }
}

/** Writes a SQLite store, from either engine. The file gets its name only once it is whole and on disk. */
export async function backUp(source: Engine, file: string, progress?: Progress): Promise<void> {
  if (isDatabaseUrl(file)) throw new Refusal('invalid', 'A backup is a file.', { field: 'backupFile' });
  const taken = [file, `${file}-wal`].find((path) => existsSync(path));
  if (taken !== undefined) throw new Refusal('invalid', `${taken} exists already. A backup never replaces a file.`);
  if (!existsSync(dirname(file))) throw new Refusal('invalid', `Cannot write ${file}: its folder does not exist.`);
  const draft = `${file}.${process.pid}.partial`;
  closeSync(openSync(draft, 'wx', 0o600));
  try {
    await (source instanceof SqliteEngine ? source.snapshotInto(draft) : copyStore(source, draft, progress));
    leaveWalMode(draft);
    flush(draft);
    renameSync(draft, file);
    flush(dirname(file));
  } finally {
    rmSync(draft, { force: true });
  }
}

function flush(path: string): void {
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
