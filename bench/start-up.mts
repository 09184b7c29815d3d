import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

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

export async function timeStartServer(): Promise<void> {
  const runs: number[][] = [];
  for (let run = 0; run < RUNS; run++) {
    runs.push(JSON.parse((await promisify(execFile)(process.execPath, ['-e', SCRIPT])).stdout) as number[]);
  }
  const median = (index: number): string =>
    (runs.map((times) => times[index] ?? NaN).sort((a, b) => a - b)[(RUNS - 1) / 2] ?? NaN).toFixed(0);
  console.log(`startServer after the import: ${median(0)} ms, first reply at ${median(1)} ms`);
  console.log(`startServer again in that process: ${median(2)} ms, first reply at ${median(3)} ms`);
}
