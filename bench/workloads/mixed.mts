import { statSync } from 'node:fs';
import { ADD_NEW, addContact, bearer, GET_LIST, range, seededStore } from '../harness/calls.mjs';
import { type Load, compareLoads, printGoal } from '../harness/load.mjs';
import { startUcs } from '../harness/processes.mjs';

/** Half reads of a whole list, a quarter new contacts and a quarter renames. */
export const MIX = [GET_LIST, GET_LIST, ADD_NEW, addContact('contact7@example.org', 'Renamed {n}')];

/** Mixed calls on 10,000 mailboxes of 100 contacts, against 1,000. */
export async function mixed(): Promise<void> {
  const over = async (mailboxes: number): Promise<Load> => {
    const db = await seededStore(mailboxes, 100);
    console.log(`  ${mailboxes} mailboxes take ${(statSync(db).size / mailboxes / 1000).toFixed(1)} kB each`);
    return { server: await startUcs(db), authorizations: range(mailboxes).map(bearer), bodies: MIX };
  };
  const loads = { '1,000 mailboxes': await over(1000), '10,000 mailboxes': await over(10_000) };
  const figures = await compareLoads(loads);
  printGoal('p99 at 10,000, in times that at 1,000', figures['10,000 mailboxes'].p99 / figures['1,000 mailboxes'].p99, {
    atMost: 1.5,
  });
  printGoal('MB of the worker', loads['10,000 mailboxes'].server.peakMb(), { atMost: 300 });
  for (const { server } of Object.values(loads)) await server.stop();
}
