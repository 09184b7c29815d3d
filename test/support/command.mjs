import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { MAIN } from './internals.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const scratch = mkdtempSync(join(tmpdir(), 'ucs-test-'));
const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(scratch, { recursive: true, force: true });
});

/** A new empty folder, removed when the tests end. */
export const scratchFolder = () => mkdtempSync(join(scratch, 'case-'));

const ownEnvironment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('UCS_')));

/** Starts a program. Its output gathers in `stdout` and `stderr`, and `finished` resolves once it has ended. */
export function start(program, args, { input, env, cwd = scratch, detached } = {}) {
  const child = spawn(program, args, { cwd, detached, env: { ...ownEnvironment, ...env } });
  children.add(child);
  const running = { child, stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (running[stream] += text));
  child.stdin.on('error', () => {}).end(input);
  running.finished = once(child, 'close').then(([status]) => {
    children.delete(child);
    return { status, stdout: running.stdout, stderr: running.stderr };
  });
  running.stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return running.finished;
  };
  /** Resolves to the first match in one of its outputs, and fails if the program ends without one. */
  running.output = (pattern, stream = 'stdout') =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(running[stream]) && resolve(pattern.exec(running[stream]));
      child[stream].on('data', look);
      look();
      running.finished.then(() => reject(new Error(`It ended before printing ${pattern}: ${running.stderr}`)), reject);
    });
  return running;
}

export const run = (program, args, options) => start(program, args, options).finished;
export const ucs = (args, options) => run(process.execPath, [MAIN, ...args], options);

/** Runs `ucs`, expects success, and returns what it printed. */
export async function ucsOk(args, options) {
  const { status, stdout, stderr } = await ucs(args, options);
  expect(status, stdout + stderr).to.equal(0);
  return stdout;
}

/** Runs `ucs serve` on a free port, and resolves once it is ready. */
export async function serve(args, options) {
  const server = start(process.execPath, [MAIN, 'serve', '--port', '0', ...args], options);
  [, server.url] = await server.output(/^Listening on (\S+)\n/m);
  return server;
}
