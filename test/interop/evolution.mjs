import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT, scratchFolder, start } from '../support/command.mjs';
import { program, PYTHON, pythonModule } from '../support/tools.mjs';
import { debianPackage } from './toolchains.mjs';

/** In the order in which they must start. */
const SERVICES = [
  { path: '/usr/libexec/evolution-source-registry', args: [], busName: 'org.gnome.evolution.dataserver.Sources5' },
  {
    path: '/usr/libexec/evolution-addressbook-factory',
    args: ['--keep-running'],
    busName: 'org.gnome.evolution.dataserver.AddressBook10',
  },
];

export const EVOLUTION = [
  debianPackage('evolution-ews', 'test', '-d', '/usr/lib/evolution-ews'),
  debianPackage('gir1.2-ebook-1.2', PYTHON, '-c', 'import gi; gi.require_version("EBook", "1.2")'),
  pythonModule('gi'),
  program('dbus-daemon'),
];

/** It names no folder of services, so the bus starts no keyring, prompter or other program of the machine's. */
const busSettings = (socket) => `
  <busconfig>
    <type>session</type>
    <listen>unix:path=${socket}</listen>
    <policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>
  </busconfig>`;

/** With a URL, a password and no offline address book, Evolution has no other host to call. */
const ewsSettings = ({ url, address }) => `
[Data Source]
DisplayName=${address}

[Collection]
BackendName=ews
Identity=${address}
CalendarEnabled=false
MailEnabled=false

[Authentication]
Host=127.0.0.1
User=${address}
Method=PLAIN
RememberPassword=false

[Ews Backend]
Hosturl=${url}
Email=${address}
`;

/** Evolution finds the books from the host alone. */
const cardDavSettings = ({ url, address }) => `
[Data Source]
DisplayName=${address}

[Collection]
BackendName=webdav
Identity=${address}
ContactsUrl=${new URL(url).origin}/
CalendarEnabled=false
MailEnabled=false

[Authentication]
Host=127.0.0.1
User=${address}
Method=plain/password
RememberPassword=false
`;

const ACCOUNT_SETTINGS = { EWS: ewsSettings, CardDAV: cardDavSettings };

/** Keeps Evolution from the settings, buses and proxies of whoever runs the tests. */
const environmentIn = (home, bus) => ({
  HOME: home,
  XDG_CONFIG_HOME: join(home, 'config'),
  XDG_CACHE_HOME: join(home, 'cache'),
  XDG_DATA_HOME: join(home, 'data'),
  XDG_RUNTIME_DIR: home,
  DBUS_SESSION_BUS_ADDRESS: bus,
  DBUS_SYSTEM_BUS_ADDRESS: bus,
  GSETTINGS_BACKEND: 'memory',
  GIO_USE_NETWORK_MONITOR: 'base',
  GIO_USE_PROXY_RESOLVER: 'dummy',
  GIO_USE_VFS: 'local',
  LC_ALL: 'C.UTF-8',
  LANGUAGE: 'C',
});

/** Runs evolution.py. It keeps its books open between calls, as Evolution's window does. */
function startDriver(env) {
  const script = join(ROOT, 'test/interop/evolution.py');
  const child = spawn(PYTHON, [script], { env, stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function call(...command) {
    child.stdin.write(`${JSON.stringify(command)}\n`);
    const { done, value } = await lines.next();
    const { result, error } = done ? { error: 'evolution.py has ended' } : JSON.parse(value);
    if (error) throw new Error(error);
    return result;
  }
  return { call, stop: () => child.kill() };
}

/** Starts Evolution's services, which do all its work with a server, in an empty home, and signs in. */
export async function startEvolution(account, protocol = 'EWS') {
  const home = scratchFolder();
  const sources = join(home, 'config/evolution/sources');
  mkdirSync(sources, { recursive: true });
  writeFileSync(join(sources, 'ucs.source'), ACCOUNT_SETTINGS[protocol](account));
  writeFileSync(join(home, 'bus.conf'), busSettings(join(home, 'bus')));

  const bus = start('dbus-daemon', ['--nofork', '--print-address', '--config-file', join(home, 'bus.conf')]);
  const env = environmentIn(home, (await bus.output(/^(unix:.*)\n/))[1]);
  const driver = startDriver({ ...env, ACCOUNT_PASSWORD: account.password });
  const { call } = driver;
  const services = [bus];
  for (const { path, args, busName } of SERVICES) {
    services.push(start(path, args, { env }));
    await call('wait_for_service', busName);
  }
  await call('sign_in');

  return {
    signIn: () => call('sign_in'),
    books: () => call('books'),
    addBook: (name) => call('add_book', name),
    book: (book) => ({
      read: () => call('read', book),
      search: (text) => call('search', book, text),
      certificates: (name) => call('certificates', book, name),
      create: (fields) => call('create', book, fields),
      edit: (name, fields) => call('edit', book, name, fields),
      remove: (name) => call('remove', book, name),
    }),
    stop: () => Promise.all([driver, ...services].map((each) => each.stop('SIGKILL'))),
  };
}
