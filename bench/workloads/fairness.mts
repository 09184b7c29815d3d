import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { createClient } from '../../src/index.js';
import { addContact, addressOf, bearer, call, envelope, GET_LIST, range, seededStore } from '../harness/calls.mjs';
import { printGoal } from '../harness/load.mjs';
import { type Server, startUcs } from '../harness/processes.mjs';

const CONTACTS = Number(process.env.BENCH_CONTACTS ?? 30_000);
const [HEAVY_USER, READER, WRITER] = [0, 1, 2];
/** A small call may always take this long, or else a tenth of the heavy work's time. */
const ALLOWED_MS = 100;

const findItem = (clause: string): string =>
  envelope(
    'm:FindItem',
    '<m:ItemShape><t:BaseShape>Default</t:BaseShape></m:ItemShape>' +
      `<m:IndexedPageItemView MaxEntriesReturned="50" Offset="0" BasePoint="Beginning"/>${clause}` +
      '<m:ParentFolderIds><t:DistinguishedFolderId Id="contacts"/></m:ParentFolderIds>',
  ).replace('<m:FindItem', '$& Traversal="Shallow"');

const sortedBy = (field: string): string =>
  findItem(
    `<m:SortOrder><t:FieldOrder Order="Ascending"><t:FieldURI FieldURI="${field}"/></t:FieldOrder></m:SortOrder>`,
  );

const SEARCH_NOTES = findItem(
  '<m:Restriction><t:Contains ContainmentMode="Substring" ContainmentComparison="IgnoreCase">' +
    '<t:FieldURI FieldURI="item:Body"/><t:Constant Value="fair 77"/></t:Contains></m:Restriction>',
);

const HEAVY_WORK = {
  'a sort in Swedish': sortedBy('contacts:DisplayName').replace(
    '</s:Header>',
    '<t:MailboxCulture>sv-SE</t:MailboxCulture>$&',
  ),
  'a sort by title': sortedBy('contacts:JobTitle'),
  'a search of notes': SEARCH_NOTES,
};

const CONTACT = '<t:Contact><t:GivenName>Ann</t:GivenName><t:CompanyName>Acme</t:CompanyName></t:Contact>';
const PROPERTY = '<t:ExtendedProperty PropertyTag="0x3001" PropertyType="String"/>';
const HEAVY_CALLS = {
  'requests of 960 kB': envelope(
    'm:GetImItemList',
    `<m:ExtendedProperties>${PROPERTY.repeat(15_000)}</m:ExtendedProperties>`,
  ),
  'writes of 600 contacts': envelope('m:CreateItem', `<m:Items>${CONTACT.repeat(600)}</m:Items>`),
};

async function startWithAddressBook(db?: string): Promise<Server> {
  const server = await startUcs(await seededStore(3, 10, 0, db));
  const client = createClient({ url: server.url, user: addressOf(HEAVY_USER), token: `token${HEAVY_USER}` });
  for (let start = 0; start < CONTACTS; start += 500) {
    const Contact = range(Math.min(500, CONTACTS - start))
      .map((n) => ((start + n) * 7919) % 100_003)
      .map((n) => ({
        Body: { BodyType: 'Text' as const, $value: `Met at trade fair ${n}. `.repeat(10) },
        GivenName: `${'ÅAÖZÄ'.charAt(n % 5)}sa`,
        JobTitle: `Title ${n % 997}`,
        Surname: `Berg ${n}`,
      }));
    await client.CreateItem({ Items: { Contact } });
  }
  return server;
}

async function msOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

async function compare({ url }: Server, name: string, bodies: readonly string[]): Promise<void> {
  const smallCalls = {
    "another user's read": () => call(url, bearer(READER), GET_LIST),
    "another user's write": () => call(url, bearer(WRITER), addContact(`${randomUUID()}@example.org`, 'Meanwhile')),
    '/readyz': async () => {
      const reply = await fetch(new URL('/readyz', url));
      await reply.arrayBuffer();
      if (!reply.ok) throw new Error(`/readyz answered ${reply.status} during ${name}.`);
    },
  };
  for (const warmUp of Object.values(smallCalls)) await warmUp();

  const heavy = { ms: 0 };
  const heavyWork = msOf(() => Promise.all(bodies.map((body) => call(url, bearer(HEAVY_USER), body))));
  const slowest = Object.entries(smallCalls).map(async ([what, smallCall]) => {
    let ms = 0;
    while (heavy.ms === 0) {
      ms = Math.max(ms, await msOf(smallCall));
      await sleep(2);
    }
    return { what, ms };
  });
  heavy.ms = await heavyWork;
  console.log(`  ${name} took ${heavy.ms.toFixed(0)} ms`);
  for (const { what, ms } of await Promise.all(slowest)) {
    const ratio = ms / Math.max(ALLOWED_MS, heavy.ms / 10);
    printGoal(`${what}, ${ms.toFixed(0)} ms at its slowest, in times what is allowed`, ratio, { atMost: 1 });
  }
}

/** The slowest small calls of other users while another's heavy work runs. BENCH_POSTGRES must name an empty database. */
export async function fairness(): Promise<void> {
  const onSqlite = await startWithAddressBook();
  for (const [name, body] of Object.entries(HEAVY_WORK)) await compare(onSqlite, name, [body]);
  for (const [name, body] of Object.entries(HEAVY_CALLS))
    await compare(onSqlite, `32 ${name}`, Array<string>(32).fill(body));
  await onSqlite.stop();

  const url = process.env.BENCH_POSTGRES;
  if (!url) {
    console.log('  32 searches at once on PostgreSQL: skipped. Set BENCH_POSTGRES to the URL of an empty database.');
    return;
  }
  const onPostgres = await startWithAddressBook(await withOwnSchema(url));
  await compare(onPostgres, '32 searches at once on PostgreSQL', Array<string>(32).fill(SEARCH_NOTES));
  await onPostgres.stop();
}

/** The `postgres` workload needs the default schema empty. */
async function withOwnSchema(url: string): Promise<string> {
  const client = new Client(url);
  await client.connect();
  await client.query('CREATE SCHEMA fairness');
  await client.end();
  const inSchema = new URL(url);
  inSchema.searchParams.set('options', '-csearch_path=fairness');
  return inSchema.href;
}
