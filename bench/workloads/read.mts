import { addContact, basic, call, contacts, expectCount, GET_LIST, seededStore } from '../harness/calls.mjs';
import { type Load, compareLoads, printGoal } from '../harness/load.mjs';
import { type Server, startFloor, startUcs, startPlain } from '../harness/processes.mjs';

export async function readListLoad(server: Server, size = 250): Promise<Load & { reply: Buffer }> {
  const reply = await call(server.url, basic(0), GET_LIST);
  expectCount(reply, 'Persona', size);
  return { server, authorizations: [basic(0)], bodies: [GET_LIST], replyBytes: reply.length, reply };
}

/** GetImItemList of 250 contacts, unchanged and built afresh. */
export async function read(): Promise<void> {
  const db = await seededStore(1, 250, 1);
  const unchanged = await readListLoad(await startUcs(db));
  const plain = await startPlain();
  for (const { address, name = '' } of contacts(250)) await call(plain.url, basic(0), addContact(address, name));
  const loads = {
    floor: await readListLoad(await startFloor(unchanged.reply)),
    plain: await readListLoad(plain),
    unchanged,
    afresh: await readListLoad(await startUcs(db, '--reply-cache-bytes', '0')),
  };
  const figures = await compareLoads(loads);
  printGoal('unchanged, in percent of the floor', (100 * figures.unchanged.perSecond) / figures.floor.perSecond, {
    atLeast: 55,
  });
  printGoal('afresh, in times plain', figures.afresh.perSecond / figures.plain.perSecond, { atLeast: 6 });
  for (const { server } of Object.values(loads)) await server.stop();
}
