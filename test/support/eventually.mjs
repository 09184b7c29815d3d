import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';

/** Waits for a reading to become what is expected, and fails with the last one if it does not. */
export async function eventually(read, expected) {
  for (const deadline = Date.now() + 30_000; ; await sleep(50)) {
    try {
      return expect(await read()).to.deep.equal(expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
