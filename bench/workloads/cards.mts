import { startServer } from '../../src/index.js';
import {
  addContact,
  addressOf,
  basic,
  bearer,
  call,
  contacts,
  envelope,
  expectCount,
  range,
} from '../harness/calls.mjs';
import { type Load, compareLoads, printGoal } from '../harness/load.mjs';
import { scratchFile, type Server, startFloor, startUcs, startPlain } from '../harness/processes.mjs';
import { readListLoad } from './read.mjs';

const SIZE = 250;
const PUBLISHERS = range(SIZE).map((n) => n + 1);
const LIST = contacts(SIZE).map(({ name = '' }, n) => ({ address: addressOf(n + 1), name }));

const GET_CATEGORIES = envelope(
  'u:GetCategories',
  LIST.map(({ address }) => `<u:Publisher>${address}</u:Publisher>`).join('') +
    '<u:Category>contactCard</u:Category><u:Category>state</u:Category>',
);

const publishRequest = (n: number): string =>
  envelope(
    'u:PublishCategories',
    '<u:Publication Category="contactCard" Instance="0" Container="200" Version="0">' +
      '<contactCard xmlns="http://schemas.microsoft.com/2006/09/sip/contactcard">' +
      `<company>Acme</company><title>Engineer ${n}</title><phone type="mobile"><uri>tel:+1555${n}</uri></phone>` +
      '</contactCard></u:Publication><u:Publication Category="state" Instance="0" Container="2" Version="0">' +
      '<state><availability>3500</availability></state></u:Publication>',
  );

/** User 0 has all the others on their list. */
async function storeOfUsers(): Promise<string> {
  const db = scratchFile();
  const publishers = PUBLISHERS.map((n) => ({ address: addressOf(n), name: `User ${n}`, token: `token${n}` }));
  const users = [...publishers, { address: addressOf(0), password: 'password', list: { contacts: LIST } }];
  await (await startServer({ db, users })).close();
  return db;
}

/** Prints the same two ratios as the `read` workload. The plain server has the same contacts, but no presence cards. */
async function printReadRatios(name: string, cached: Server, uncached: Server, plain: Server): Promise<void> {
  const unchanged = await readListLoad(cached);
  const floor = await startFloor(unchanged.reply);
  const figures = await compareLoads({
    floor: await readListLoad(floor),
    plain: await readListLoad(plain),
    unchanged,
    afresh: await readListLoad(uncached),
  });
  await floor.stop();
  const share = (100 * figures.unchanged.perSecond) / figures.floor.perSecond;
  printGoal(`${name}, unchanged, in percent of the floor`, share, { atLeast: 55 });
  printGoal(`${name}, afresh, in times plain`, figures.afresh.perSecond / figures.plain.perSecond, { atLeast: 6 });
}

async function getCategoriesLoad(server: Server): Promise<Load> {
  const reply = await call(server.url, basic(0), GET_CATEGORIES);
  // Three instances for each user: the published contactCard, the directory's contactCard and the state.
  expectCount(reply, 'Instance', 3 * SIZE);
  return { server, authorizations: [basic(0)], bodies: [GET_CATEGORIES], replyBytes: reply.length };
}

/** Reads a list of 250 users of the store, before and after each has published a presence card and a state. */
export async function cards(): Promise<void> {
  const db = await storeOfUsers();
  const [cached, uncached] = [await startUcs(db), await startUcs(db, '--reply-cache-bytes', '0')];
  const plain = await startPlain();
  for (const { address, name } of LIST) await call(plain.url, basic(0), addContact(address, name));
  await printReadRatios('no cards', cached, uncached, plain);

  for (const n of PUBLISHERS) await call(cached.url, bearer(n), publishRequest(n));
  const afresh = await readListLoad(uncached);
  expectCount(afresh.reply, 'MobilePhones', SIZE);
  await printReadRatios('cards', cached, uncached, plain);

  const figures = await compareLoads({ afresh, GetCategories: await getCategoriesLoad(uncached) });
  const times = figures.afresh.perSecond / figures.GetCategories.perSecond;
  printGoal('cards and states, in times a list built afresh', times, { atMost: 3 });
  for (const server of [cached, uncached, plain]) await server.stop();
}
