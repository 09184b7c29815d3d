import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { StateFeed } from '../../support/internals.mjs';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

describe('a wait for a change of state', () => {
  for (const [length, isKept] of [
    [1000, true],
    [100_000, false],
  ]) {
    it(`${isKept ? 'keeps' : 'lets go of'} a state of ${length} characters, and can still answer`, async () => {
      let last;
      const read = async () => {
        const state = { text: 'x'.repeat(length) };
        last = new WeakRef(state);
        return { state };
      };
      const feed = new StateFeed(undefined, read);
      await feed.take();
      expect(await feed.hasChanges()).to.equal(false);
      await setImmediate();
      collectGarbage();
      expect(last.deref() !== undefined).to.equal(isKept);
      expect((await feed.take()).state.text).to.have.lengthOf(length);
    });
  }
});
