import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { addContact, bearer, call, envelope, expectCount, range, seededStore } from '../harness/calls.mjs';
import { median, printGoal } from '../harness/load.mjs';
import { startUcs } from '../harness/processes.mjs';

const CALLERS = 5000;
const IDLE_SECONDS = 5;
const WAIT = envelope('u:GetImListChanges', '<u:SinceVersion>1</u:SinceVersion><u:WaitSeconds>300</u:WaitSeconds>');

/** In hundredths of a second. */
function cpuTicks(pid: number): number {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15);
  return Number(user) + Number(system);
}

/** 5,000 callers long-poll one worker, each for its own list, while another node changes 100 of the lists. */
export async function waiting(): Promise<void> {
  const db = await seededStore(CALLERS, 0);
  const [server, other] = [await startUcs(db), await startUcs(db)];
  const answers: Promise<{ reply: Buffer; at: number }>[] = [];
  for (const user of range(CALLERS)) {
    answers.push(call(server.url, bearer(user), WAIT).then((reply) => ({ reply, at: performance.now() })));
    if (user % 100 === 0) await sleep(100);
  }
  await sleep(3000);
  const ticks = cpuTicks(server.pid);
  await sleep(IDLE_SECONDS * 1000);
  console.log(`  ${((cpuTicks(server.pid) - ticks) / IDLE_SECONDS).toFixed(1)}% of a core while they wait`);

  const delays: number[] = [];
  for (const [user, answer] of answers.slice(0, 100).entries()) {
    await sleep(Math.random() * 20);
    await call(other.url, bearer(user), addContact('new@example.org', 'New'));
    const changed = performance.now();
    const { reply, at } = await answer;
    expectCount(reply, 'addedContact', 1);
    delays.push(at - changed);
  }
  console.log(`  a change is heard after ${median(delays).toFixed(0)} ms (median of 100)`);
  printGoal('ms until the slowest heard', Math.max(...delays), { atMost: 100 });
  printGoal('MB of the worker', server.peakMb(), { atMost: 300 });
  await Promise.all([server.stop(), other.stop(), ...answers]);
}
