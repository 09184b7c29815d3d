import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Server {
  readonly url: string;
  readonly pid: number;
  /** The most memory that the process has had resident, in MB. */
  peakMb(): number;
  stop(): Promise<void>;
}

const folder = mkdtempSync(join(tmpdir(), 'ucs-bench-'));
const running = new Set<() => void>();
process.on('exit', () => {
  for (const kill of running) kill();
  rmSync(folder, { recursive: true, force: true });
});
let files = 0;

export const UCS = 'dist/app/cli/main.js';

export function scratchFile(content?: string | Buffer): string {
  const path = join(folder, String(++files));
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export function peakMbOf(pid: number): number {
  return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) * 1024) / 1e6;
}

async function start(...args: string[]): Promise<Server> {
  // The log goes to a file, as an operator's would.
  const log = scratchFile();
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', openSync(log, 'w')] });
  const kill = (): boolean => child.kill();
  running.add(kill);
  const exited = once(child, 'exit').finally(() => running.delete(kill));
  const [printed] = (await Promise.race([once(child.stdout ?? child, 'data'), exited])) as unknown[];
  const [url, pid = 0] = [/http\S+/.exec(String(printed))?.[0], child.pid];
  if (url === undefined) throw new Error(`${args.join(' ')} did not start: ${readFileSync(log, 'utf8')}`);
  return {
    url,
    pid,
    peakMb: () => peakMbOf(pid),
    stop: async () => {
      kill();
      await exited;
    },
  };
}

/** Starts `ucs serve` with its default settings, but no rate limit. */
export const serve = (command: string, db: string, ...flags: string[]): Promise<Server> =>
  start(command, 'serve', '--db', db, '--port', '0', '--rate-limit', 'off', ...flags);
export const startUcs = (db: string, ...flags: string[]): Promise<Server> => serve(UCS, db, ...flags);
export const startFloor = (reply: Buffer): Promise<Server> =>
  start('--import', 'tsx', 'bench/baselines/floor.mts', scratchFile(reply));
export const startPlain = (): Promise<Server> => start('--import', 'tsx', 'bench/baselines/plain.mts', scratchFile());
