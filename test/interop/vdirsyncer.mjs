import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/command.mjs';
import { succeed } from '../support/tools.mjs';

const settings = (home, { url, address, password }) => `
[general]
status_path = "${home}/status"

[pair books]
a = "files"
b = "server"
collections = ["from b"]

[storage files]
type = "filesystem"
path = "${home}/books"
fileext = ".vcf"

[storage server]
type = "carddav"
url = "${new URL(url).origin}/"
username = "${address}"
password = "${password}"
`;

/** Lets vdirsyncer find a user's books from the host alone. It keeps each in a folder of files. */
export async function startVdirsyncer(account) {
  const home = scratchFolder();
  writeFileSync(join(home, 'config'), settings(home, account));
  const options = { env: { HOME: home, no_proxy: '127.0.0.1' }, input: 'y\n'.repeat(20) };
  const run = (...args) => succeed('vdirsyncer', ['--config', join(home, 'config'), ...args], options);
  await run('discover');
  const folder = (book = 'contacts') => join(home, 'books', book);
  return {
    books: () => readdirSync(folder('')).sort(),
    sync: () => run('sync', '--force-delete'),
    /** The text of each file, by its name. */
    cards: (book) =>
      Object.fromEntries(
        readdirSync(folder(book)).map((name) => [name, readFileSync(join(folder(book), name), 'utf8')]),
      ),
    write: (name, card) => writeFileSync(join(folder(), name), card),
    remove: (name) => rmSync(join(folder(), name)),
  };
}
