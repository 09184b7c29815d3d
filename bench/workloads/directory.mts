import { startServer, type UserSeed } from '../../src/index.js';
import { addressOf, bearer, call, envelope, expectCount, range } from '../harness/calls.mjs';
import { median, printGoal } from '../harness/load.mjs';
import { scratchFile, type Server, startUcs } from '../harness/processes.mjs';

const GIVEN_NAMES = 'John Mary Ahmed Wei Sofia Liam Priya Olga Kenji Fatima'.split(' ');
const SURNAMES = 'Smith Garcia Chen Khan Novak Silva Okafor Berg Rossi Tanaka'.split(' ');
const PAGE = '<m:IndexedPageItemView MaxEntriesReturned="10" Offset="0" BasePoint="Beginning"/>';
const DIRECTORY = '<m:ParentFolderId><t:DistinguishedFolderId Id="directory"/></m:ParentFolderId>';
const BY_TITLE =
  '<m:SortOrder><t:FieldOrder Order="Ascending"><t:FieldURI FieldURI="persona:Title"/></t:FieldOrder></m:SortOrder>';

/** For each search: its request, and the most that ten times the users may cost. */
const SEARCHES = {
  'people of a common full name': {
    body: envelope('m:FindPeople', `${PAGE}${DIRECTORY}<m:QueryString>John Smith</m:QueryString>`),
    atMost: 2,
  },
  'resolving a common full name': {
    body: envelope('m:ResolveNames', '<m:UnresolvedEntry>John Smith</m:UnresolvedEntry>').replace(
      '<m:ResolveNames',
      '$& ReturnFullContactData="false"',
    ),
    atMost: 2,
  },
  'a sort that reads every user': { body: envelope('m:FindPeople', `${PAGE}${BY_TITLE}${DIRECTORY}`), atMost: 10 },
};

/** A tenth of the users have each given name, a tenth each surname, and so one in a hundred each full name. */
async function startWithUsers(count: number): Promise<Server> {
  const db = scratchFile();
  const seeding = await startServer({ db, tenants: [{ name: 'Bench', domains: ['example.com'] }] });
  const user = (n: number): UserSeed => ({
    address: addressOf(n),
    token: n === 0 ? 'token0' : undefined,
    name: `${GIVEN_NAMES[n % 10] ?? ''} ${SURNAMES[Math.floor(n / 10) % 10] ?? ''}`,
    title: `Title ${(n * 7919) % 1009}`,
  });
  // Seeded concurrently, so that the writes share commits.
  const share = (worker: number): UserSeed[] => range(count).flatMap((n) => (n % 32 === worker ? [user(n)] : []));
  await Promise.all(range(32).map((worker) => seeding.seed({ users: share(worker) })));
  await seeding.close();
  const server = await startUcs(db);
  expectCount(await call(server.url, bearer(0), SEARCHES['people of a common full name'].body), 'Persona', 10);
  return server;
}

/** The median time of each server. They alternate, so that a busy moment of the machine slows both alike. */
async function medianMs(servers: readonly Server[], body: string): Promise<number[]> {
  const runs = servers.map(({ url }) => ({ url, times: [] as number[] }));
  for (const end = performance.now() + 4000; performance.now() < end;) {
    for (const { url, times } of runs) {
      const start = performance.now();
      await call(url, bearer(0), body, /NoError|MultipleResults/);
      times.push(performance.now() - start);
    }
  }
  return runs.map(({ times }) => median(times));
}

/** Searching a directory of 20,000 users, against one of 2,000. */
export async function directory(): Promise<void> {
  const [small, large] = [await startWithUsers(2000), await startWithUsers(20_000)];
  for (const [name, { body, atMost }] of Object.entries(SEARCHES)) {
    const [smallMs = NaN, largeMs = NaN] = await medianMs([small, large], body);
    console.log(`${name}: ${smallMs.toFixed(1)} ms at 2,000 users, ${largeMs.toFixed(1)} ms at 20,000`);
    printGoal(`${name}, time at 20,000 in times that at 2,000`, largeMs / smallMs, { atMost });
  }
  for (const server of [small, large]) await server.stop();
}
