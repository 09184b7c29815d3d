import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { bufferInput, isUnreadableFile, importFile, Store, writeList } from '../../support/internals.mjs';
import { ANN, comparable, samplePath } from '../../support/transfers.mjs';
import { EFFORT, mutationOf, SEED } from '../../support/mutations.mjs';

const SAMPLES = readdirSync(samplePath(''))
  .sort()
  .map((name) => readFileSync(samplePath(name), 'latin1'));
const actor = { name: 'operator', operation: 'fuzz' };

describe('mutations of our sample files @slow', () => {
  it(`are refused with a cause, or give a sound list that round-trips (seed ${SEED})`, async function () {
    this.timeout(120_000 * EFFORT);
    const store = await Store.open(':memory:');
    async function take(bytes) {
      for await (const entry of importFile(store, bufferInput('file', bytes), { mailbox: ANN, actor }))
        expect(entry).to.be.an('object');
      return store.transfers.contents(await store.accounts.get(ANN), true);
    }
    async function exportAfter(bytes) {
      for (const { name } of await store.tenants.list()) await store.tenants.remove(name, { withUsers: true });
      await store.accounts.add(ANN);
      const contents = await take(bytes);
      const { head, containers } = contents;
      expect(await take(bytes), 'after a second import').to.deep.include({ head, containers });
      return [...(await writeList('roaming', contents, ANN)).parts].join('');
    }
    const outcomes = new Set();
    const property = fc.asyncProperty(mutationOf(SAMPLES), async (text) => {
      const exported = await exportAfter(Buffer.from(text, 'latin1')).catch(
        (error) => void expect(error).to.satisfy(isUnreadableFile),
      );
      outcomes.add(typeof exported);
      if (exported === undefined) return;
      expect((await store.check()).problems).to.deep.equal([]);
      expect(comparable(await exportAfter(Buffer.from(exported)))).to.equal(comparable(exported));
    });
    await fc
      .assert(property, { seed: SEED, numRuns: 800 * EFFORT, timeout: 10_000, endOnFailure: true })
      .finally(() => store.close());
    expect(outcomes).to.have.keys('string', 'undefined');
  });
});
