import { Refusal } from '../../domain/refusal.js';
import type { OpenOptions, SharedEngine } from './engine.js';
import { SqliteEngine } from './sqlite-engine.js';

/** Also true of a mistyped URL or a connection string, which must not become a file's name, or be repeated in an error. */
export function isDatabaseUrl(location: string): boolean {
  return /^[a-z][a-z\d+]+:\/|^postgres(ql)?:|(^|\s)(host|dbname|password)=/i.test(location);
}

export const isPostgresUrl = (location: string): boolean => /^postgres(ql)?:\/\//i.test(location);

/** Opens a SQLite file, `:memory:` or a `postgres://` URL, creating or migrating the store as needed. */
export async function openEngine(location: string, options: OpenOptions = {}): Promise<SharedEngine> {
  if (!isDatabaseUrl(location)) return SqliteEngine.open(location, options);
  if (!isPostgresUrl(location)) throw new Refusal('invalid', 'A store is a SQLite file or a postgres:// URL.');
  const { PostgresEngine } = await import('./postgres-engine.js');
  return PostgresEngine.open(location, options);
}
