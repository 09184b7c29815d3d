import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { median, printGoal } from '../harness/load.mjs';

const RUNS = 9;

// Run in a new process each time, since only the first start of a process is cold.
const SCRIPT = `
  const { startServer } = require('.');
  const { get } = require('node:http');
  (async () => {
    const times = [];
    for (let round = 0; round < 2; round++) {
      const started = performance.now();
      const server = await startServer({ users: [{ address: 'ann@example.com', password: 'pw' }] });
      times.push(performance.now() - started);
      await new Promise((resolve) => get(new URL('/healthz', server.url), resolve));
      times.push(performance.now() - started);
      await server.close();
    }
    console.log(JSON.stringify(times));
  })();`;

export async function startUp(): Promise<void> {
  const runs: number[][] = [];
  for (let run = 0; run < RUNS; run++) {
    runs.push(JSON.parse((await promisify(execFile)(process.execPath, ['-e', SCRIPT])).stdout) as number[]);
  }
  const ms = (index: number): number => Math.round(median(runs.map((times) => times[index] ?? NaN)));
  console.log(`  the first server of a process: started at ${ms(0)} ms, first reply at ${ms(1)} ms`);
  console.log(`  the next: started at ${ms(2)} ms, first reply at ${ms(3)} ms`);
  printGoal('ms to start, after the import', ms(0), { atMost: 100 });
}
