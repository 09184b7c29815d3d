import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { scratchFile, type Server } from './processes.mjs';

export const CONNECTIONS = 16;
export const SECONDS = Number(process.env.BENCH_SECONDS ?? 2);
export const ROUNDS = 3;

export interface Load {
  readonly server: Server;
  readonly authorizations: readonly string[];
  readonly bodies: readonly string[];
  /** For large replies: the size that each must have. Without it, each is searched for NoError. */
  readonly replyBytes?: number;
}

export interface Measurement {
  readonly perSecond: number;
  readonly p50: number;
  readonly p99: number;
  /** In all rounds, the warm-up included. */
  readonly calls: number;
}

const MAX_HEADER_BYTES = 400;
let runs = 0;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

export async function runOnce(
  { server, authorizations, bodies, replyBytes }: Load,
  seconds = SECONDS,
): Promise<Measurement> {
  const script = [
    scratchFile(authorizations.join('\n')),
    scratchFile(bodies.join('\n')),
    `${++runs * 1e6}`,
    replyBytes ? 'size' : 'check',
  ];
  const flags = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--timeout', '30s', '-s', 'bench/harness/load.lua'];
  const { stdout } = await promisify(execFile)('wrk', [...flags, server.url, '--', ...script]).catch(
    (error: unknown) => {
      throw (error as NodeJS.ErrnoException).code === 'ENOENT'
        ? new Error('The benchmark needs wrk: apt-get install wrk')
        : error;
    },
  );
  const result = JSON.parse(stdout.trim().split('\n').at(-1) ?? '') as Record<
    'calls' | 'seconds' | 'bytes' | 'wrong' | 'p50' | 'p99',
    number
  >;
  const { calls, bytes, p50, p99 } = result;
  // The replies that were on their way at the end count in the bytes, but not in the calls.
  const wrongSize =
    replyBytes !== undefined &&
    (bytes < calls * replyBytes || bytes > (calls + CONNECTIONS) * (replyBytes + MAX_HEADER_BYTES));
  if (result.wrong > 0 || calls === 0 || wrongSize) throw new Error(`Some replies were wrong:\n${stdout}`);
  return { perSecond: calls / result.seconds, p50, p99, calls };
}

/**
 * Warms each load up, then alternates them, so that noise on the machine affects all alike. Prints and returns the
 * medians.
 */
export async function compareLoads<Name extends string>(
  loads: Record<Name, Load>,
  seconds = SECONDS,
): Promise<Record<Name, Measurement>> {
  const entries = Object.entries<Load>(loads).map(([name, load]) => ({ name, load, rounds: [] as Measurement[] }));
  for (let round = 0; round <= ROUNDS; round++)
    for (const { load, rounds } of entries) rounds.push(await runOnce(load, seconds));
  const medians = entries.map(({ name, load, rounds }) => {
    const of = (figure: keyof Measurement): number => median(rounds.slice(1).map((figures) => figures[figure]));
    const figures = {
      perSecond: of('perSecond'),
      p50: of('p50'),
      p99: of('p99'),
      calls: rounds.reduce((sum, { calls }) => sum + calls, 0),
    };
    printMeasurement(name, figures, load.server);
    return [name, figures];
  });
  return Object.fromEntries(medians) as Record<Name, Measurement>;
}

export function printMeasurement(name: string, { perSecond, p50, p99 }: Measurement, server: Server): void {
  const cells = [
    `${perSecond.toFixed(0)}/s`,
    `p50 ${p50.toFixed(1)} ms`,
    `p99 ${p99.toFixed(1)} ms`,
    `${server.peakMb().toFixed(0)} MB`,
  ];
  console.log(`  ${name.padEnd(22)}${cells.map((cell) => cell.padStart(15)).join('')}`);
}

/** Prints a figure beside the goal for it. */
export function printGoal(what: string, value: number, goal: { atLeast: number } | { atMost: number }): void {
  const [met, bound] =
    'atLeast' in goal
      ? [value >= goal.atLeast, `at least ${goal.atLeast}`]
      : [value <= goal.atMost, `at most ${goal.atMost}`];
  console.log(`  ${met ? 'met   ' : 'MISSED'} ${what}: ${Number(value.toPrecision(3))} (${bound})`);
}
