import { basic, call, GET_LIST, range, seededStore } from '../harness/calls.mjs';
import { printGoal, printMeasurement, runOnce } from '../harness/load.mjs';
import { startUcs } from '../harness/processes.mjs';
import { readListLoad } from './read.mjs';

const SIGN_INS = 60;

/** Measures a signed-in user's reads, first alone and then while many other users sign in for the first time. */
export async function signIns(): Promise<void> {
  const load = await readListLoad(await startUcs(await seededStore(SIGN_INS + 1, 100, SIGN_INS + 1)), 100);
  const { server } = load;
  await runOnce(load);
  const alone = await runOnce(load);
  const started = performance.now();
  const burst = Promise.all(range(SIGN_INS).map((n) => call(server.url, basic(n + 1), GET_LIST))).then(
    () => performance.now() - started,
  );
  const during = await runOnce(load);
  printMeasurement('alone', alone, server);
  printMeasurement('during the burst', during, server);
  console.log(`  ${SIGN_INS} sign-ins took ${((await burst) / 1000).toFixed(1)} s`);
  printGoal('percent of the rate that is kept', (100 * during.perSecond) / alone.perSecond, { atLeast: 50 });
  await server.stop();
}
