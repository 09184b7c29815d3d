import { Store } from '../../src/store/store.js';
import { ADD_NEW, addContact, addressOf, basic, bearer, call, range, seededStore } from '../harness/calls.mjs';
import {
  type Measurement,
  type Load,
  median,
  printMeasurement,
  ROUNDS,
  runOnce,
  compareLoads,
  printGoal,
} from '../harness/load.mjs';
import { type Server, startFloor, startUcs, startPlain } from '../harness/processes.mjs';

const MAILBOXES = 16;

async function contactCount(db: string, users: number): Promise<number> {
  const store = await Store.open(db);
  let count = 0;
  for (const user of range(users)) {
    const owner = await store.accounts.get(addressOf(user));
    count += (await store.mailbox(owner, { name: 'bench', operation: 'count' }).read()).contacts.length;
  }
  await store.close();
  return count;
}

/** AddNewImContactToGroup over 16 mailboxes, each call a new contact. */
export async function add(): Promise<void> {
  const db = await seededStore(MAILBOXES, 0, MAILBOXES);
  const ours = await startUcs(db);
  const authorizations = range(MAILBOXES).map(basic);
  const [reply = Buffer.alloc(0)] = await Promise.all(
    authorizations.map((user) => call(ours.url, user, addContact('new1000000@example.com', 'New 1000000'))),
  );
  const addLoad = (server: Server): Load => ({ server, authorizations, bodies: [ADD_NEW] });
  const loads = { floor: addLoad(await startFloor(reply)), plain: addLoad(await startPlain()), ours: addLoad(ours) };
  const figures = await compareLoads(loads);
  printGoal('in percent of the floor', (100 * figures.ours.perSecond) / figures.floor.perSecond, { atLeast: 10 });
  printGoal('in times plain', figures.ours.perSecond / figures.plain.perSecond, { atLeast: 1.25 });
  for (const { server } of Object.values(loads)) await server.stop();
  if ((await contactCount(db, MAILBOXES)) < figures.ours.calls) throw new Error('Some calls added no contact.');
}

/** An add to a list of 900, against one of 90. There are so many lists that each grows by little. */
export async function size(): Promise<void> {
  const LISTS = 400;
  const loads: [Load, Measurement[]][] = [];
  for (const length of [90, 900]) {
    const server = await startUcs(await seededStore(LISTS, length));
    const load = { server, authorizations: range(LISTS).map(bearer), bodies: [ADD_NEW] };
    // Warms up by renaming, which leaves the lists at their sizes.
    await runOnce({ ...load, bodies: [addContact('contact0@example.org', 'Renamed {n}')] });
    loads.push([load, []]);
  }
  for (let round = 0; round < ROUNDS; round++) for (const [load, rounds] of loads) rounds.push(await runOnce(load, 1));
  const [short = NaN, long = NaN] = loads.map(([{ server }, rounds], index) => {
    const p50 = median(rounds.map((figures) => figures.p50));
    for (const figures of rounds.filter((round) => round.p50 === p50))
      printMeasurement(`lists of ${index ? 900 : 90}`, figures, server);
    return p50;
  });
  printGoal('p50 at 900, in times that at 90', long / short, { atMost: 1.2 });
  for (const [{ server }] of loads) await server.stop();
}
