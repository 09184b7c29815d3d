import { Client } from 'pg';
import { ADD_NEW, bearer, GET_LIST, range, seededStore } from '../harness/calls.mjs';
import { compareLoads } from '../harness/load.mjs';
import { startUcs } from '../harness/processes.mjs';
import { MIX } from './mixed.mjs';

const MAILBOXES = 500;

/** The cost of a mailbox and of calls, on the empty database that BENCH_POSTGRES names. */
export async function postgres(): Promise<void> {
  const db = process.env.BENCH_POSTGRES;
  if (!db) {
    console.log('  Skipped. Set BENCH_POSTGRES to the URL of an empty database, which it will fill.');
    return;
  }
  await seededStore(MAILBOXES, 100, 0, db);
  const client = new Client(db);
  await client.connect();
  await client.query('VACUUM ANALYZE');
  const { rows } = await client.query<{ bytes: string }>(
    'SELECT sum(pg_total_relation_size(relid)) AS bytes FROM pg_stat_user_tables WHERE schemaname = current_schema()',
  );
  await client.end();
  console.log(`  ${MAILBOXES} mailboxes take ${(Number(rows[0]?.bytes) / MAILBOXES / 1000).toFixed(1)} kB each`);
  const load = { server: await startUcs(db), authorizations: range(MAILBOXES).map(bearer) };
  await compareLoads({ reads: { ...load, bodies: [GET_LIST] } });
  await compareLoads({ mixed: { ...load, bodies: MIX }, adds: { ...load, bodies: [ADD_NEW] } });
  await load.server.stop();
}
