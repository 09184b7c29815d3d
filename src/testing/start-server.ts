import { z } from 'zod';
import { STANDARD_COST } from '../auth/password.js';
import { silentLog } from '../server/log.js';
import { launch } from '../server/server.js';
import { resolveSettings } from '../settings/schema.js';
import { IN_MEMORY } from '../store/sqlite-file.js';
import { plantSeed } from './plant-seed.js';
import { parseWith, seedSchema } from './seed-schema.js';
import type { Seed } from './seed.js';

export interface ServerOptions extends Seed {
  /** A SQLite file, or `:memory:`, which is the default. */
  readonly db?: string;
  /** The default, 0, takes any port that is free. */
  readonly port?: number;
}

export interface TestServer {
  /** The SOAP endpoint: `http://127.0.0.1:<port>/EWS/Exchange.asmx`. */
  readonly url: string;
  close(): Promise<void>;
}

/** A hash that never leaves this process's memory has no theft to withstand. */
const IN_MEMORY_PASSWORD_COST = 4;

const optionsSchema = seedSchema.extend({ db: z.string().default(IN_MEMORY), port: z.int().default(0) });

/** Starts a real server on loopback. It prints nothing, and reads no UCS_* variable. */
export async function startServer(options: ServerOptions = {}): Promise<TestServer> {
  const { db, port, ...seed } = parseWith(optionsSchema, options, "startServer's argument");
  const server = await launch(resolveSettings({ db, port }, {}), silentLog());
  try {
    await plantSeed(server.store, seed, db === IN_MEMORY ? IN_MEMORY_PASSWORD_COST : STANDARD_COST);
  } catch (error) {
    await server.close();
    throw error;
  }
  return { url: server.url, close: () => server.close() };
}
