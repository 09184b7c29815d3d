import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { loadContract } from '../../dist/contract/contract.js';
import { parseEnvelope } from '../../dist/soap/envelope.js';
import { validateMessage } from '../../dist/soap/validation.js';
import { ROOT, ucsOk } from '../support/command.mjs';
import { furnish } from '../support/sample-requests.mjs';
import { newStore } from '../support/stores.mjs';
import { startWorld } from '../support/world.mjs';
import { EFFORT, mutationOf, SEED } from './mutations.mjs';

const FIXTURES = join(ROOT, 'fixtures');
const SAMPLES = readdirSync(FIXTURES, { recursive: true })
  .filter((name) => name.endsWith('.request.xml'))
  .sort()
  .map((name) => readFileSync(join(FIXTURES, name), 'latin1'));

describe('mutations of our fixtures', () => {
  it(`draw no crash, hang, internal error or invalid reply (seed ${SEED})`, async function () {
    this.timeout(120_000 * EFFORT);
    const contract = await loadContract();
    const db = await newStore();
    const { server, bridge } = await startWorld({ db });
    const codes = new Set();
    let idFor;
    let calls = 0;
    const property = fc.asyncProperty(mutationOf(SAMPLES), async (text) => {
      if (calls++ % 100 === 0) idFor = await server.reset().then(() => furnish(bridge));
      const withIds = text.replace(
        /"(contact|group)-\w+"/g,
        (_, kind) => `"${idFor(kind === 'contact' ? '/ContactId' : '/GroupId')}"`,
      );
      const reply = await bridge.post(Buffer.from(withIds, 'latin1'));
      codes.add(reply.code);
      expect(reply.code).not.to.match(/Internal/);
      const envelope = parseEnvelope(reply.text, 64);
      validateMessage(envelope, contract);
      envelope.document.dispose();
    });
    await fc
      .assert(property, { seed: SEED, numRuns: 2000 * EFFORT, timeout: 10_000, endOnFailure: true })
      .finally(() => server.close());
    expect([...codes]).to.include.members([
      'NoError',
      'ErrorSchemaValidation',
      'ErrorInvalidArgument',
      'ErrorInvalidIdMalformed',
    ]);
    await ucsOk(['check', '--db', db]);
  });
});
