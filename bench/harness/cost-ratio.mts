import { median } from './load.mjs';

const CALLS = 24;
const ROUNDS = 3;
/** How often `costRatio` runs each step. */
export const STEP_RUNS = CALLS * (ROUNDS + 1);

/** Does the work once, and resolves to the milliseconds that count. */
export type Step = () => Promise<number>;

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The cost of the second step in times that of the first. They alternate, after a round to warm up. */
export async function costRatio(...steps: Step[]): Promise<number> {
  const ratios: number[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const costs: number[] = [];
    for (const step of steps) {
      let total = 0;
      for (let count = 0; count < CALLS; count++) total += await step();
      costs.push(total);
    }
    ratios.push((costs[1] ?? NaN) / (costs[0] ?? NaN));
  }
  return median(ratios.slice(1));
}
