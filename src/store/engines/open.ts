import { StoreError } from '../errors.js';
import type { Engine } from './engine.js';
import { SqliteEngine } from './sqlite-engine.js';

export function isDatabaseUrl(location: string): boolean {
  return /^[a-z][a-z\d+]+:\/\//i.test(location);
}

/** Opens a SQLite file, `:memory:` or a `postgres://` URL, creating or migrating the store as needed. */
export async function openEngine(location: string, connections = 2): Promise<Engine> {
  if (!isDatabaseUrl(location)) return SqliteEngine.open(location);
  // The message leaves the URL out, since it may hold a password.
  if (!/^postgres(ql)?:/i.test(location)) throw new StoreError('A store is a SQLite file or a postgres:// URL.');
  const { PostgresEngine } = await import('./postgres-engine.js');
  return PostgresEngine.open(location, connections);
}
