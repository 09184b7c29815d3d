import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { addContact, addressOf, bearer, call, GET_LIST, range, seededStore } from '../harness/calls.mjs';
import { printGoal } from '../harness/load.mjs';
import { scratchFile, startUcs, UCS } from '../harness/processes.mjs';

const [EXPORTER, UPLOADER, IMPORTER, READER, WRITER] = [0, 1, 2, 3, 4];

function vcards(count: number): string {
  const card = (n: number): string[] => [
    'BEGIN:VCARD',
    'VERSION:3.0',
    `FN:Given${(n * 7919) % count} Family${n % 997}`,
    `N:Family${n % 997};Given${(n * 7919) % count};;;`,
    `EMAIL:person${n}@example.org`,
    `TEL;TYPE=CELL:+1 555 ${1_000_000 + n}`,
    `ORG:Company ${n % 101}`,
    `NOTE:Met at conference ${n % 53}.`,
    'END:VCARD\r\n',
  ];
  return range(count).flatMap(card).join('\r\n');
}

async function importFile(db: string, user: number, file: string): Promise<void> {
  const flags = ['--db', db, '--mailbox', addressOf(user), '--address-book'];
  await promisify(execFile)(process.execPath, [UCS, 'import', file, ...flags]);
}

/** Reads the reply to its end, and drops it. With a body it posts. */
async function askConsole(url: string, path: string, cookie: string, body?: string): Promise<IncomingMessage> {
  const headers = { cookie, 'x-requested-with': 'bench' };
  const sent = request(new URL(`/console/${path}`, url), { method: body ? 'POST' : 'GET', headers }).end(body);
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  await finished(response.resume());
  if (response.statusCode !== 200) throw new Error(`/console/${path} answered ${String(response.statusCode)}.`);
  return response;
}

async function signIn(url: string, user: number): Promise<string> {
  const { headers } = await askConsole(
    url,
    'session',
    '',
    JSON.stringify({ user: addressOf(user), password: 'password' }),
  );
  return headers['set-cookie']?.[0]?.split(';')[0] ?? '';
}

/** One user reads and another writes for as long as the heavy work takes. On SQLite, writers may wait for an import. */
async function measure(
  url: string,
  title: string,
  heavyWork: () => Promise<unknown>,
  writersMayWait = false,
): Promise<void> {
  const state = { isDone: false };
  async function repeat(user: number, body: () => string): Promise<{ slowest: number; failed: number }> {
    const result = { slowest: 0, failed: 0 };
    while (!state.isDone) {
      const asked = performance.now();
      await call(url, bearer(user), body()).catch(() => result.failed++);
      result.slowest = Math.max(result.slowest, performance.now() - asked);
      await sleep(10);
    }
    return result;
  }
  const others = Promise.all([
    repeat(READER, () => GET_LIST),
    repeat(WRITER, () => addContact(`${Date.now()}@example.org`, 'Meanwhile')),
  ]);
  const started = performance.now();
  await heavyWork().finally(() => (state.isDone = true));
  const ms = performance.now() - started;
  const [reads, writes] = await others;
  console.log(`  ${title}: ${ms.toFixed(0)} ms; the slowest write meanwhile: ${writes.slowest.toFixed(0)} ms`);
  const goal = { atMost: Math.max(100, Math.round(ms / 10)) };
  printGoal('ms of the slowest read', reads.slowest, goal);
  // Parsing and planning take over a quarter of an import, and must hold up no writer.
  if (writersMayWait)
    printGoal('the slowest write, in percent of the work', (100 * writes.slowest) / ms, { atMost: 75 });
  else printGoal('ms of the slowest write', writes.slowest, goal);
  printGoal('failed calls', reads.failed + writes.failed, { atMost: 0 });
}

/** Other users' slowest small calls during a large export, upload and import. */
export async function transfers(): Promise<void> {
  const db = await seededStore(5, 10, 2);
  await importFile(db, EXPORTER, scratchFile(vcards(30_000)));
  const [upload, file] = [vcards(10_000), scratchFile(vcards(40_000))];
  const server = await startUcs(db);
  const { url } = server;
  const [exporter, uploader] = [await signIn(url, EXPORTER), await signIn(url, UPLOADER)];
  await call(url, bearer(READER), GET_LIST);
  await call(url, bearer(WRITER), addContact('first@example.org', 'First'));
  await measure(url, 'an export of 30,000', () => askConsole(url, 'export?format=vcard', exporter));
  await measure(url, 'an upload of 10,000', () => askConsole(url, 'import?addressBook', uploader, upload), true);
  await measure(url, 'an import of 40,000', () => importFile(db, IMPORTER, file), true);
  await server.stop();
}
