import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Build, OURS, releaseBuild } from '../harness/builds.mjs';
import { addContact, addressOf, bearer, call, contacts, range } from '../harness/calls.mjs';
import { median, printGoal } from '../harness/load.mjs';
import { peakMbOf, scratchFile, serve } from '../harness/processes.mjs';

const USERS = Number(process.env.BENCH_POOL ?? 10_000);

function poolExport(users: number): string {
  const groups = ['~', 'Team', 'Friends']
    .map((name, n) => `<ContactGroup Number="${n + 1}" DisplayName="${btoa(name)}"/>`)
    .join('\n');
  const list = contacts(100).map(
    ({ address, name = '' }, n) => `<Contact Buddy="${address}" Groups="${(n % 3) + 1}" DisplayName="${btoa(name)}"/>`,
  );
  const resource = `<HomedResource><ContactGroups>${groups}</ContactGroups><Contacts>${list.join('\n')}</Contacts></HomedResource>`;
  const file = scratchFile('<DocItemSet>\n');
  for (const user of range(users))
    appendFileSync(file, `<DocItem Name="urn:lcd:pool${user}@example.com"><Data>${resource}</Data></DocItem>\n`);
  appendFileSync(file, '</DocItemSet>\n');
  return file;
}

async function timeImport(build: Build, users: number): Promise<{ seconds: number; mb: number }> {
  const [file, db] = [poolExport(users), scratchFile()];
  const tenants = [{ name: 'Bench', domains: ['example.com'], maxContacts: 1_000_000 }];
  await (await build.startServer({ db, tenants, users: [{ address: addressOf(0), token: 'token0' }] })).close();
  const server = await serve(build.command, db);
  const started = performance.now();
  const child = spawn(process.execPath, [build.command, 'import', file, '--db', db], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [printed, ended] = [text(child.stdout), once(child, 'exit').then(() => performance.now())];
  const waits: number[] = [];
  let mb = 0;
  while (child.exitCode === null) {
    mb = peakMbOf(child.pid ?? 0) || mb;
    const asked = performance.now();
    await call(server.url, bearer(0), addContact(`${waits.length}@example.org`, 'Meanwhile'));
    waits.push(performance.now() - asked);
    await sleep(50);
  }
  await server.stop();
  if (!(await printed).includes(`${users} lists, ${users * 100} contacts`))
    throw new Error('The import is incomplete.');
  const seconds = ((await ended) - started) / 1000;
  const meanwhile = `writes meanwhile: median ${median(waits).toFixed(0)} ms, longest ${Math.max(...waits).toFixed(0)} ms`;
  console.log(`  ${build.name}, ${users} users: ${seconds.toFixed(1)} s, ${mb.toFixed(0)} MB; ${meanwhile}`);
  return { seconds, mb };
}

/**
 * A pool export of 10,000 users with 100 contacts each, while a server goes on answering. It is compared with a tenth of
 * it, and with the release if BENCH_RELEASE is set.
 */
export async function importing(): Promise<void> {
  const [tenth, whole] = [await timeImport(OURS, USERS / 10), await timeImport(OURS, USERS)];
  const release = await releaseBuild();
  if (release) {
    const { seconds } = await timeImport(release, USERS);
    printGoal('times as fast as the release', seconds / whole.seconds, { atLeast: 1.5 });
  }
  printGoal('MB', whole.mb, { atMost: 500 });
  printGoal('in times the tenth', whole.seconds / tenth.seconds, { atMost: 12 });
}
