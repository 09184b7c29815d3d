// Runs every workload, or those named as arguments. docs/performance.md has the method.
import { cpus } from 'node:os';
import { CONNECTIONS, ROUNDS, SECONDS } from './harness/load.mjs';
import { add, size } from './workloads/add.mjs';
import { backlog } from './workloads/backlog.mjs';
import { book } from './workloads/book.mjs';
import { carddav } from './workloads/carddav.mjs';
import { cards } from './workloads/cards.mjs';
import { changeThenRead } from './workloads/change-then-read.mjs';
import { directory } from './workloads/directory.mjs';
import { fairness } from './workloads/fairness.mjs';
import { importing } from './workloads/importing.mjs';
import { listCosts } from './workloads/list-costs.mjs';
import { mixed } from './workloads/mixed.mjs';
import { postgres } from './workloads/postgres.mjs';
import { read } from './workloads/read.mjs';
import { signIns } from './workloads/sign-ins.mjs';
import { startUp } from './workloads/start-up.mjs';
import { transfers } from './workloads/transfers.mjs';
import { waiting } from './workloads/waiting.mjs';

const WORKLOADS: Record<string, () => Promise<void>> = {
  read,
  add,
  size,
  mixed,
  book,
  carddav,
  cards,
  directory,
  listCosts,
  backlog,
  changeThenRead,
  fairness,
  transfers,
  importing,
  waiting,
  signIns,
  startUp,
  postgres,
};

const named = process.argv.slice(2);
const unknown = named.find((name) => !(name in WORKLOADS));
if (unknown) throw new Error(`There is no workload ${unknown}. Choose from ${Object.keys(WORKLOADS).join(', ')}.`);

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0]?.model ?? ''}`);
console.log(`${CONNECTIONS} connections; the median of ${ROUNDS} rounds of ${SECONDS} s, after one to warm up`);
for (const [name, workload] of Object.entries(WORKLOADS)) {
  if (named.length > 0 && !named.includes(name)) continue;
  console.log(`\n${name}`);
  await workload();
}
