import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { scratchFile } from '../harness/processes.mjs';

export interface Radicale {
  readonly book: URL;
  /** Leaves the book as an upload of it in one file does: with its cards parsed, but with no record of them for syncs. */
  forgetSyncs(): Promise<void>;
  stop(): Promise<void>;
}

/** Its password is plain text, which spares it a hash in each request. Its writes are durable, as by default. */
const settings = (folder: string): string => `
[server]
hosts = 127.0.0.1:0
[auth]
type = htpasswd
htpasswd_filename = ${folder}/users
htpasswd_encryption = plain
[storage]
filesystem_folder = ${folder}
[logging]
level = info
`;

/** Starts Radicale with one book of these files. */
export async function startRadicale(
  user: string,
  password: string,
  files: ReadonlyMap<string, string>,
): Promise<Radicale> {
  const folder = scratchFile();
  const book = join(folder, 'collection-root', user, 'contacts');
  mkdirSync(book, { recursive: true });
  writeFileSync(join(book, '.Radicale.props'), '{"tag": "VADDRESSBOOK"}');
  for (const [name, card] of files) writeFileSync(join(book, name), card);
  writeFileSync(join(folder, 'users'), `${user}:${password}\n`);
  writeFileSync(join(folder, 'config'), settings(folder));

  const child = spawn('radicale', ['--config', join(folder, 'config')], { stdio: ['ignore', 'ignore', 'pipe'] });
  const kill = (): boolean => child.kill();
  process.on('exit', kill);
  const port = await new Promise<string>((resolve, reject) => {
    let log = '';
    child.on('error', () => reject(new Error('This workload needs Radicale: apt-get install radicale')));
    child.on('exit', () => reject(new Error(`Radicale did not start: ${log}`)));
    child.stderr.on('data', function read(text: Buffer) {
      const [, found] = /Listening on '.*:(\d+)'/.exec((log += text.toString())) ?? [];
      if (found === undefined) return;
      child.stderr.off('data', read).resume();
      resolve(found);
    });
  });
  return {
    book: new URL(`http://127.0.0.1:${port}/${user}/contacts/`),
    async forgetSyncs() {
      for (const name of ['history', 'sync-token'])
        await rm(join(book, '.Radicale.cache', name), { recursive: true, force: true });
    },
    async stop() {
      kill();
      await once(child, 'exit');
    },
  };
}
