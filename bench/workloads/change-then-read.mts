import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startServer } from '../../src/index.js';
import { addContact, addressOf, bearer, contacts, expectCount, GET_LIST, range } from '../harness/calls.mjs';
import { Connection } from '../harness/connection.mjs';
import { CONNECTIONS, median, printGoal, ROUNDS, SECONDS } from '../harness/load.mjs';
import { scratchFile, type Server, startUcs } from '../harness/processes.mjs';

const SIZE = 250;

type Running = Pick<Server, 'url' | 'stop'>;

/** Each build makes its own store, since the release cannot open a newer one. */
async function storeMadeBy(start: typeof startServer): Promise<string> {
  const db = scratchFile();
  const list = { contacts: contacts(SIZE) };
  const users = range(CONNECTIONS).map((n) => ({ address: addressOf(n), token: `token${n}`, list }));
  await (await start({ db, users })).close();
  return db;
}

async function startRelease(checkout: string): Promise<Running> {
  const release = (await import(pathToFileURL(join(checkout, 'dist/index.js')).href)) as {
    startServer: typeof startServer;
  };
  const flags = ['--db', await storeMadeBy(release.startServer), '--port', '0', '--rate-limit', 'off'];
  const child = spawn(process.execPath, [join(checkout, 'dist/cli/main.js'), 'serve', ...flags], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  process.once('exit', () => child.kill());
  const exited = once(child, 'exit');
  const [printed] = (await Promise.race([once(child.stdout, 'data'), exited])) as unknown[];
  const url = /http\S+/.exec(String(printed))?.[0];
  if (url === undefined) throw new Error(`The release in ${checkout} did not start.`);
  const stop = async (): Promise<void> => {
    child.kill();
    await exited;
  };
  return { url, stop };
}

function expectText(reply: Buffer, text: string): void {
  if (!reply.includes(text)) throw new Error(`A reply lacks ${text}: ${reply.toString('utf8', 0, 1500)}`);
}

let renames = 0;

/** How many times a second the callers together rename a contact and read its list. Each has a list of its own. */
async function rateOf({ url }: Running, callers: number): Promise<number> {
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
  const checkout = process.env.BENCH_RELEASE;
  const servers: Running[] = [await startUcs(await storeMadeBy(startServer))];
  if (checkout) servers.push(await startRelease(checkout));
  for (const callers of [CONNECTIONS, 1]) {
    const runs = servers.map((server) => ({ server, rates: [] as number[] }));
    for (let round = 0; round <= ROUNDS; round++)
      for (const { server, rates } of runs) rates.push(await rateOf(server, callers));
    const [ours = NaN, release] = runs.map(({ rates }) => median(rates.slice(1)));
    console.log(`  ${ours.toFixed(0)} changes and reads a second, by ${callers} at a time`);
    if (release !== undefined) printGoal('a change and a read, in times the release', ours / release, { atLeast: 3 });
  }
  if (!checkout) console.log('  Set BENCH_RELEASE to a built checkout of the release to compare with it.');
  for (const server of servers) await server.stop();
}
