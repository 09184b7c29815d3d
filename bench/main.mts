// Times one client against the server as shipped, and against a floor that only sends the same bytes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ENVELOPE_NS, NS } from '../src/contract/namespaces.js';
import { timeStartServer } from './start-up.mjs';
import { startServer } from '../src/index.js';

const CALLS = 900;
const contacts = Array.from({ length: 250 }, (_, n) => ({ address: `contact${n}@example.com`, name: `Contact ${n}` }));

const envelope = (operation: string, fields = ''): string =>
  `<s:Envelope xmlns:s="${ENVELOPE_NS['1.1']}"><s:Body><${operation} xmlns="${NS.m}">${fields}</${operation}></s:Body></s:Envelope>`;

function post(url: string, user: string, body: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    request(url, { method: 'POST', auth: `${user}@example.com:bench` }, (response) => resolve(buffer(response)))
      .on('error', reject)
      .end(body);
  });
}

async function medianMs(
  url: string,
  user: string,
  body: (n: number) => string,
): Promise<{ ms: number; reply: Buffer }> {
  const times: number[] = [];
  let reply: Buffer = Buffer.alloc(0);
  for (let n = 0; n < CALLS; n++) {
    const started = performance.now();
    reply = await post(url, user, body(n));
    times.push(performance.now() - started);
    if (!reply.includes('>NoError<')) throw new Error(`A call failed: ${reply.toString()}`);
  }
  return { ms: times.sort((a, b) => a - b)[CALLS / 2] ?? NaN, reply };
}

async function compare(work: string, url: string, user: string, body: (n: number) => string): Promise<void> {
  const ours = await medianMs(url, user, body);
  const floor = createServer((incoming, response) => incoming.resume().on('end', () => response.end(ours.reply)));
  await once(floor.listen(0, '127.0.0.1'), 'listening');
  const { ms } = await medianMs(`http://127.0.0.1:${(floor.address() as AddressInfo).port}`, user, body);
  floor.close();
  console.log(
    `${work}: median ${ours.ms.toFixed(2)} ms, ${(ours.ms / ms).toFixed(1)} times the floor's ${ms.toFixed(2)} ms`,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'ucs-bench-'));
const db = join(folder, 'ucs.db');
const users = [
  { address: 'writer@example.com', password: 'bench' },
  { address: 'reader@example.com', password: 'bench', list: { contacts } },
];
await (await startServer({ db, users })).close();
const server = spawn(process.execPath, ['dist/cli/main.js', 'serve', '--db', db, '--port', '0'], {
  stdio: ['ignore', 'pipe', 'ignore'],
});
try {
  const url = /http\S+/.exec(String(await once(server.stdout, 'data')))?.[0] ?? '';
  console.log(`Node ${process.version}, ${cpus().length} cores, one client, ${CALLS} calls each`);
  await compare('AddNewImContactToGroup', url, 'writer', (n) =>
    envelope('AddNewImContactToGroup', `<ImAddress>new${n}@example.com</ImAddress>`),
  );
  await compare('GetImItemList, 250 contacts', url, 'reader', () => envelope('GetImItemList'));
  await timeStartServer();
} finally {
  server.kill();
  await once(server, 'exit');
  rmSync(folder, { recursive: true });
}
