import { basic, call, GET_LIST, range, seededStore } from '../rig/calls.mjs';
import { printFigures, runOnce } from '../rig/load.mjs';
import { startOurs } from '../rig/processes.mjs';
import { reading } from './read.mjs';

const NEWCOMERS = 60;

/** Reads by one who is in, alone and then during a burst of first sign-ins. */
export async function signIns(): Promise<void> {
  const load = await reading(await startOurs(await seededStore(NEWCOMERS + 1, 100, NEWCOMERS + 1)), 100);
  const { server } = load;
  await runOnce(load);
  const alone = await runOnce(load);
  const started = performance.now();
  const burst = Promise.all(range(NEWCOMERS).map((n) => call(server.url, basic(n + 1), GET_LIST))).then(
    () => performance.now() - started,
  );
  const during = await runOnce(load);
  printFigures('alone', alone, server);
  printFigures('during the burst', during, server);
  console.log(
    `  ${((100 * during.perSecond) / alone.perSecond).toFixed(0)}% of the calls a second; ${NEWCOMERS} sign-ins took ${((await burst) / 1000).toFixed(1)} s`,
  );
  await server.stop();
}
