// @ts-check
// Installs and builds whatever is out of date. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const INSTALL_STAMP = 'node_modules/.ucs-installed';
const BUILD_STAMP = 'node_modules/.ucs-built';
const BUILD_INPUTS = [
  'src',
  'web',
  'xsd',
  'wsdl',
  'scripts',
  'tsconfig.json',
  'tsconfig.build.json',
  'package-lock.json',
];
const COMMAND = 'dist/app/cli/main.js';
/** Service files and links that name this path must go on working. */
const RELEASED_COMMAND = 'dist/cli/main.js';

/** @type {(path: string) => string[]} */
const filesUnder = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesUnder(join(path, name))) : [path];

/** Includes Node's ABI, since a native module built for another one does not load. @type {(paths: string[]) => string} */
function digest(paths) {
  const hash = createHash('sha256').update(process.versions.modules);
  for (const file of paths.filter(existsSync).flatMap(filesUnder).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** @type {(stamp: string, inputs: string[]) => boolean} */
const isCurrent = (stamp, inputs) => existsSync(stamp) && readFileSync(stamp, 'utf8') === digest(inputs);

/** Standard output is left to the command that the set-up precedes. @type {(command: string) => void} */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {(folder: string) => void} */
function install(folder) {
  const [stamp, lock] = [join(folder, INSTALL_STAMP), join(folder, 'package-lock.json')];
  if (isCurrent(stamp, [lock])) return;
  console.error('Installing dependencies. Where SQLite has to be compiled, this takes about two minutes.');
  run(`npm ci --prefix ${folder} --include=dev --no-audit --no-fund --no-dry-run`);
  writeFileSync(stamp, digest([lock]));
}

// npm's "prepare" passes through here at the end of every install, and before packing.
const afterInstall =
  process.argv.includes('--prepare') && process.env.npm_command !== 'pack' && process.env.npm_command !== 'publish';
if (afterInstall && existsSync('node_modules/typescript')) writeFileSync(INSTALL_STAMP, digest(['package-lock.json']));
// An install without the development tools can run an existing build, but cannot make one.
else if (afterInstall && existsSync(COMMAND)) process.exit(0);
else install('.');

if (process.argv.includes('--interop')) install('test/interop');

if (!existsSync(COMMAND) || !isCurrent(BUILD_STAMP, BUILD_INPUTS)) {
  console.error('Building.');
  rmSync('dist', { recursive: true, force: true });
  rmSync(BUILD_STAMP, { force: true });
  run('npm run --silent build');
  mkdirSync(dirname(RELEASED_COMMAND));
  writeFileSync(RELEASED_COMMAND, "#!/usr/bin/env node\nrequire('../app/cli/main.js');\n");
  for (const script of [COMMAND, RELEASED_COMMAND]) chmodSync(script, 0o755);
  writeFileSync(BUILD_STAMP, digest(BUILD_INPUTS));
}
