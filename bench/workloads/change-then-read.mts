import { type Build, OURS, releaseBuild } from '../harness/builds.mjs';
import { addContact, addressOf, bearer, contacts, expectCount, GET_LIST, range } from '../harness/calls.mjs';
import { Connection } from '../harness/connection.mjs';
import { CONNECTIONS, median, printGoal, ROUNDS, SECONDS } from '../harness/load.mjs';
import { scratchFile, serve, type Server } from '../harness/processes.mjs';

const SIZE = 250;

async function startWithLists({ startServer, command }: Build): Promise<Server> {
  const db = scratchFile();
  const list = { contacts: contacts(SIZE) };
  const users = range(CONNECTIONS).map((n) => ({ address: addressOf(n), token: `token${n}`, list }));
  await (await startServer({ db, users })).close();
  return serve(command, db);
}

function expectText(reply: Buffer, text: string): void {
  if (!reply.includes(text)) throw new Error(`A reply lacks ${text}: ${reply.toString('utf8', 0, 1500)}`);
}

let renames = 0;

/** How many times a second the callers together rename a contact and read its list. Each has a list of its own. */
async function rateOf({ url }: Server, callers: number): Promise<number> {
  const start = performance.now();
  let total = 0;
  async function repeat(user: number): Promise<void> {
    const connection = new Connection(url, bearer(user));
    for (let count = 0; performance.now() - start < SECONDS * 1000; count++, total++) {
      const name = `Renamed ${++renames}`;
      expectText(await connection.post(addContact('contact0@example.org', name)), '>NoError<');
      const reply = await connection.post(GET_LIST);
      expectText(reply, `${name}<`);
      if (count === 0 && user === 0) expectCount(reply, 'Persona', SIZE);
    }
    connection.close();
  }
  await Promise.all(range(callers).map(repeat));
  return (1000 * total) / (performance.now() - start);
}

/**
 * A change, then a read of that list. With BENCH_RELEASE naming a built checkout of the release, it compares the two.
 * A lone caller also waits for each commit and for its own side of each call, which cost the same with both.
 */
export async function changeThenRead(): Promise<void> {
  const servers: Server[] = [];
  for (const build of [OURS, await releaseBuild()]) if (build) servers.push(await startWithLists(build));
  for (const callers of [CONNECTIONS, 1]) {
    const runs = servers.map((server) => ({ server, rates: [] as number[] }));
    for (let round = 0; round <= ROUNDS; round++)
      for (const { server, rates } of runs) rates.push(await rateOf(server, callers));
    const [ours = NaN, release] = runs.map(({ rates }) => median(rates.slice(1)));
    console.log(`  ${ours.toFixed(0)} changes and reads a second, by ${callers} at a time`);
    if (release !== undefined) printGoal('a change and a read, in times the release', ours / release, { atLeast: 3 });
  }
  for (const server of servers) await server.stop();
}
