import { writeFileSync } from 'node:fs';
import { startRadicale } from '../baselines/radicale.mjs';
import { addressOf, basic, range, seededStore } from '../harness/calls.mjs';
import { CardDavClient } from '../harness/carddav-client.mjs';
import { timed } from '../harness/cost-ratio.mjs';
import { median, printGoal, ROUNDS } from '../harness/load.mjs';
import { type Server, startUcs } from '../harness/processes.mjs';

const CARDS = Number(process.env.BENCH_CARDS ?? 2000);
const LARGE = CARDS * 10;
/** How often each small step runs in a round. */
const [OUR_RUNS, RADICALE_RUNS] = [100, 3];
const UPLOADERS = 16;

const STEPS = ['a sync with nothing changed', 'a sync after one change', 'a PUT'] as const;
type Step = (typeof STEPS)[number];

const fileName = (n: number): string => `card-${n}.vcf`;

/** In the manner of an iPhone, with lines that no EWS field holds. */
function card(n: number, title = 'Engineer'): string {
  return [
    'BEGIN:VCARD',
    'VERSION:3.0',
    `UID:card-${n}`,
    `N:Surname${(n * 7919) % 10_007};Given${n};;;`,
    `FN:Given${n} Surname${(n * 7919) % 10_007}`,
    'ORG:Acme;Optics',
    `TITLE:${title}`,
    `EMAIL;type=INTERNET;type=WORK;type=pref:person${n}@example.org`,
    `TEL;type=CELL;type=VOICE;type=pref:+1 555 ${1_000_000 + n}`,
    `item1.TEL:+1 556 ${1_000_000 + n}`,
    'item1.X-ABLabel:Boat',
    `ADR;type=HOME:;;${n} High Street;Springfield;;12345;USA`,
    'BDAY:1990-05-01',
    'NOTE:Met at the fair',
    'END:VCARD',
    '',
  ].join('\r\n');
}

const clientOf = ({ url }: Server, user: number): CardDavClient =>
  new CardDavClient(new URL(`/carddav/books/${addressOf(user)}/contacts/`, url), basic(user));

/** A store whose users each have a book of their size, uploaded over CardDAV. */
async function storeWithBooks(sizes: readonly number[]): Promise<string> {
  const db = await seededStore(sizes.length, 0, sizes.length);
  const server = await startUcs(db);
  for (const [user, size] of sizes.entries()) {
    await Promise.all(
      range(UPLOADERS).map(async (first) => {
        const client = clientOf(server, user);
        for (let n = first; n < size; n += UPLOADERS) await client.create(fileName(n), card(n));
        client.close();
      }),
    );
  }
  await server.stop();
  return db;
}

/** A device that has synced a book, with the milliseconds that each of its steps took. */
class Device {
  readonly times = new Map<Step, number[]>(STEPS.map((step) => [step, []]));
  private token = '';
  private edits = 0;

  constructor(
    private readonly client: CardDavClient,
    private readonly size: number,
    private readonly runs: number,
  ) {}

  fullSync(): Promise<number> {
    return this.sync('', this.size);
  }

  /** Each new card is deleted again, so that the book keeps its size. */
  async round(isCounted: boolean): Promise<void> {
    const { client, size } = this;
    for (let run = 0; run < this.runs; run++) {
      const [edited, added] = [(++this.edits * 7919) % size, size + this.edits];
      const unchanged = await this.sync(this.token, 0);
      await client.replace(fileName(edited), card(edited, `Title ${this.edits}`));
      const changed = await this.sync(this.token, 1);
      const put = await timed(() => client.create(fileName(added), card(added)));
      await client.send('DELETE', fileName(added), '');
      ({ token: this.token } = await client.changesSince(this.token, ''));
      if (isCounted)
        for (const [index, step] of STEPS.entries())
          this.times.get(step)?.push([unchanged, changed, put][index] ?? NaN);
    }
  }

  medianOf(step: Step): number {
    return median(this.times.get(step) ?? []);
  }

  private sync(token: string, expected: number): Promise<number> {
    return timed(async () => (this.token = await this.client.sync(token, expected)));
  }
}

/** How far a worker's resident memory rises, in MB, while it sends a whole book in one reply. */
async function memoryOfFullSync(db: string, user: number, size: number): Promise<{ before: number; peak: number }> {
  const server = await startUcs(db);
  const [other, client] = [clientOf(server, 0), clientOf(server, user)];
  await other.changesSince('', '<c:address-data/>');
  await client.send('OPTIONS', '', '');
  // Resets the peak, which so far is that of the password hash.
  writeFileSync(`/proc/${server.pid}/clear_refs`, '5');
  const before = server.peakMb();
  const { hrefs } = await client.changesSince('', '<c:address-data/>');
  if (hrefs.length !== size) throw new Error(`A full sync gave ${hrefs.length} cards, not ${size}.`);
  const peak = server.peakMb();
  for (const each of [other, client]) each.close();
  await server.stop();
  return { before, peak };
}

const printTimes = (what: string, times: Record<string, number>): void =>
  console.log(
    `  ${what}: ${Object.entries(times)
      .map(([name, ms]) => `${name} ${Number(ms.toPrecision(3))} ms`)
      .join(', ')}`,
  );

/** A phone's work on a book of 2,000 cards, beside Radicale and beside a book of 20,000. */
export async function carddav(): Promise<void> {
  // Each round's first sync is of another user's book, which this worker has never read. The last user has the large one.
  const largeUser = ROUNDS + 1;
  const db = await storeWithBooks([...range(largeUser).map(() => CARDS), LARGE]);
  const server = await startUcs(db);
  const radicale = await startRadicale(
    addressOf(0),
    'password',
    new Map(range(CARDS).map((n) => [fileName(n), card(n)])),
  );
  const clients = range(largeUser + 1).map((user) => clientOf(server, user));
  // Signs each user in, since a password's first check is slow on purpose.
  for (const client of clients) await client.send('PROPFIND', '', '', { depth: '0' });
  const devices = clients.map((client, user) => new Device(client, user === largeUser ? LARGE : CARDS, OUR_RUNS));
  const theirs = new Device(new CardDavClient(radicale.book, basic(0)), CARDS, RADICALE_RUNS);
  const [ours, large] = [devices[0], devices[largeUser]];
  if (!ours || !large) throw new Error('There are too few users.');

  // The round that warms up also lets Radicale parse its files.
  const fullSyncs: number[][] = [];
  for (const device of devices.slice(0, largeUser)) {
    await radicale.forgetSyncs();
    fullSyncs.push([
      await device.fullSync(),
      await theirs.fullSync(),
      await device.fullSync(),
      await theirs.fullSync(),
    ]);
  }
  const [ourFirst = NaN, theirFirst = NaN, ourNext = NaN, theirNext = NaN] = range(4).map((column) =>
    median(fullSyncs.slice(1).map((row) => row[column] ?? NaN)),
  );
  printTimes('a first full sync', {
    ours: ourFirst,
    Radicale: theirFirst,
    [`ours at ${LARGE}`]: await large.fullSync(),
  });
  printTimes("a second device's full sync", { ours: ourNext, Radicale: theirNext });
  for (let round = 0; round <= ROUNDS; round++)
    for (const device of [ours, large, theirs]) await device.round(round > 0);
  for (const step of STEPS)
    printTimes(step, {
      ours: ours.medianOf(step),
      Radicale: theirs.medianOf(step),
      [`ours at ${LARGE}`]: large.medianOf(step),
    });
  for (const client of clients) client.close();
  await Promise.all([server.stop(), radicale.stop()]);

  printGoal(`a first full sync of ${CARDS}, in times as fast as Radicale`, theirFirst / ourFirst, { atLeast: 10 });
  printGoal("a second device's full sync, in times as fast as Radicale", theirNext / ourNext, { atLeast: 10 });
  for (const step of STEPS) {
    printGoal(`${step}, in times as fast as Radicale`, theirs.medianOf(step) / ours.medianOf(step), { atLeast: 10 });
    printGoal(`${step}, time at ${LARGE} in times that at ${CARDS}`, large.medianOf(step) / ours.medianOf(step), {
      atMost: 1.5,
    });
  }
  const [small, big] = [await memoryOfFullSync(db, 1, CARDS), await memoryOfFullSync(db, largeUser, LARGE)];
  for (const [size, { before, peak }] of [
    [CARDS, small],
    [LARGE, big],
  ] as const)
    console.log(
      `  a full sync of ${size} in one reply: the worker goes from ${before.toFixed(0)} to ${peak.toFixed(0)} MB`,
    );
  printGoal(`memory in a full sync of ${LARGE}, in times that at ${CARDS}`, big.peak / small.peak, { atMost: 1.5 });
}
