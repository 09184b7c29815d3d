import { readFileSync, statSync } from 'node:fs';
import { ADD_NEW, addContact, bearer, GET_LIST, range } from '../harness/calls.mjs';
import { copiedStore } from '../harness/copied-store.mjs';
import { type Load, compareLoads, printGoal, SECONDS } from '../harness/load.mjs';
import { startUcs } from '../harness/processes.mjs';

const MAILBOXES = Number(process.env.BENCH_MAILBOXES ?? 100_000);
/** Longer than usual, so that p99 rests on enough calls, and the worker's memory has time to reach its peak. */
const ROUND_SECONDS = 4 * SECONDS;

/** Half reads of a whole list, a quarter new contacts and a quarter renames. */
export const MIX = [GET_LIST, GET_LIST, ADD_NEW, addContact('contact7@example.org', 'Renamed {n}')];

async function loadOver(mailboxes: number): Promise<Load> {
  const db = await copiedStore(mailboxes, 100);
  console.log(`  ${mailboxes} mailboxes take ${(statSync(db).size / mailboxes / 1000).toFixed(1)} kB each`);
  return { server: await startUcs(db), authorizations: range(mailboxes).map(bearer), bodies: MIX };
}

/** Mixed calls, each to a random one of 100,000 mailboxes of 100 contacts, against a store of a tenth as many. */
export async function mixed(): Promise<void> {
  const loads = { 'a tenth': await loadOver(MAILBOXES / 10), 'the whole': await loadOver(MAILBOXES) };
  const figures = await compareLoads(loads, ROUND_SECONDS);
  const ratio = figures['the whole'].p99 / figures['a tenth'].p99;
  printGoal(`p99 at ${MAILBOXES} mailboxes, in times that at ${MAILBOXES / 10}`, ratio, { atMost: 1.5 });
  printGoal('MB of the worker', loads['the whole'].server.peakMb(), { atMost: 300 });
  for (const [name, { server }] of Object.entries(loads)) {
    // What the system's cache does not hold is read while the event loop waits.
    const bytes = Number(/^read_bytes: (\d+)/m.exec(readFileSync(`/proc/${server.pid}/io`, 'utf8'))?.[1]);
    console.log(`  ${name} read ${(bytes / 1e6).toFixed(0)} MB from the disk`);
    await server.stop();
  }
}
