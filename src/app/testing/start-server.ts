import { z } from 'zod';
import { STANDARD_COST } from '../../core/auth/password.js';
import type { CallRecord } from '../../core/calls/call-record.js';
import { OPERATIONS } from '../../fronts/ews/operations/table.js';
import { IN_MEMORY } from '../../store/engines/sqlite-file.js';
import { silentLog } from '../server/log.js';
import { launch } from '../server/server.js';
import { resolveSettings } from '../settings/schema.js';
import { applySeed } from './apply-seed.js';
import { Misbehaviours } from './misbehaviours.js';
import { parseWith, seedSchema } from './seed-schema.js';
import type { Seed } from './seed.js';
import type { ReceivedCall, ServerOptions, TestServer } from './test-server.js';

const CHEAP_PASSWORD_COST = 4;

/** Tests call as fast as they can. */
const TEST_SETTINGS = { rateLimit: 'off', shutdownSeconds: 1 };

const optionsSchema = seedSchema.extend({
  db: z.string().default(IN_MEMORY),
  port: z.int().default(0),
  strict: z.boolean().default(false),
  cheapPasswords: z.boolean().optional(),
});

/** Starts a real server on loopback. It prints nothing, and reads no UCS_* variable. */
export async function startServer(options: ServerOptions = {}): Promise<TestServer> {
  const { db, port, strict, cheapPasswords, ...firstSeed } = parseWith(
    optionsSchema,
    options,
    "startServer's argument",
  );
  const misbehaviours = new Misbehaviours(new Set(OPERATIONS.map(({ name }) => name)));
  let records: CallRecord[] = [];
  const server = await launch(resolveSettings({ db, port, strict, ...TEST_SETTINGS }, {}), silentLog(), {
    onCall: (record) => records.push(record),
    intercept: ({ operation = '' }, run, respond) => misbehaviours.apply(operation, run, respond),
  });
  const { store } = server;
  const addSeed = (seed: Seed): Promise<void> =>
    applySeed(store, seed, (cheapPasswords ?? db === IN_MEMORY) ? CHEAP_PASSWORD_COST : STANDARD_COST);

  let startedEmpty: boolean;
  try {
    startedEmpty = await store.tenants.isEmpty();
    await addSeed(firstSeed);
  } catch (error) {
    await server.close();
    throw error;
  }

  let resetting: Promise<void> | undefined;
  async function reset(): Promise<void> {
    if (!startedEmpty) throw new Error('reset() would erase what the store held before this server started.');
    misbehaviours.clear();
    records = [];
    for (const { name } of await store.tenants.list()) await store.tenants.remove(name, { withUsers: true });
    await addSeed(firstSeed);
  }

  // The caller's own set-up can go on meanwhile. If loading fails, each call reports it.
  setImmediate(() => void server.ready().catch(() => undefined));

  return {
    url: server.url,
    wsdlUrl: new URL('Services.wsdl', server.url).href,
    seed: async (seed) => addSeed(parseWith(seedSchema, seed, 'The seed')),
    reset: () => (resetting ??= reset().finally(() => (resetting = undefined))),
    calls: () => records.map(toReceivedCall),
    misbehave: (misbehaviour) => misbehaviours.add(misbehaviour),
    close() {
      misbehaviours.clear();
      return server.close();
    },
  };
}

function toReceivedCall(record: CallRecord): ReceivedCall {
  const shown = ['operation', 'caller', 'mailbox', 'request', 'responseCode', 'status'];
  // A copy, because calls with the same bytes share one frozen request.
  return structuredClone(Object.fromEntries(Object.entries(record).filter(([name]) => shown.includes(name))));
}
