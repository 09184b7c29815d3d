import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { Caller, textOf } from '../../support/caller.mjs';
import { ROOT, ucsOk } from '../../support/command.mjs';
import { withoutDepartures } from '../../support/departures.mjs';
import { autodiscoverUrl } from '../../support/envelope.mjs';
import { loadContract, parseEnvelope, validateAutodiscoverMessage, validateMessage } from '../../support/internals.mjs';
import { populateMailbox } from '../../support/sample-requests.mjs';
import { newStore } from '../../support/stores.mjs';
import { startWorld } from '../../support/world.mjs';
import { EFFORT, mutationOf, SEED } from '../../support/mutations.mjs';

const FIXTURES = join(ROOT, 'fixtures');
const samplesIn = (folder) =>
  readdirSync(join(FIXTURES, folder), { recursive: true })
    .filter((name) => name.endsWith('.request.xml'))
    .sort()
    .map((name) => readFileSync(join(FIXTURES, folder, name), 'latin1'));

/** Few mutations of these get past the checks of their ids and values, so each has a run of its own too. */
const HARD_TO_REACH = [
  'GetItem',
  'GetStreamingEvents',
  'Unsubscribe',
  'EndEndpoint',
  'PublishCategories',
  'SetContainerMembers',
];

/** The fixtures' labels start with the kind of an item that `populateMailbox` makes. */
const LABEL = /(?<=[">])(card|contact|endpoint|folder|group|persona|pull|stream|watermark)-\w+(?=["<])/g;

describe('mutations of our fixtures @slow', () => {
  it(`draw no crash, hang, internal error or invalid reply (seed ${SEED})`, async function () {
    this.timeout(120_000 * EFFORT);
    const contract = await loadContract();
    const db = await newStore();
    const { server, bridge } = await startWorld({ db });
    const codes = new Set();
    const succeeded = new Set();
    let idFor;
    let calls = 0;
    async function holds(text) {
      if (calls++ % 100 === 0) idFor = await server.reset().then(() => populateMailbox(bridge));
      const withIds = text.replace(LABEL, (_, thing) => idFor(thing));
      const reply = await bridge.postAny(Buffer.from(withIds, 'latin1'));
      codes.add(reply.code);
      if (reply.code === 'NoError') succeeded.add(reply.root.children.at(-1).children[0].name);
      expect(reply.code).not.to.match(/Internal/);
      const envelope = parseEnvelope(withoutDepartures(reply.text), 64);
      validateMessage(envelope, contract);
      envelope.document.dispose();
    }
    const fuzz = (samples, runs) =>
      fc.assert(fc.asyncProperty(mutationOf(samples), holds), {
        seed: SEED,
        numRuns: runs * EFFORT,
        timeout: 10_000,
        endOnFailure: true,
      });
    const samples = samplesIn('.');
    try {
      await fuzz(samples, 4000);
      for (const name of HARD_TO_REACH)
        await fuzz(
          samples.filter((text) => text.includes(`:${name}>`)),
          300,
        );
    } finally {
      await server.close();
    }
    expect([...codes]).to.include.members([
      'NoError',
      'ErrorSchemaValidation',
      'ErrorInvalidArgument',
      'ErrorInvalidIdMalformed',
    ]);
    // Those that need an id get past it, so it is not only the checks before them that are fuzzed.
    expect([...succeeded]).to.include.members(HARD_TO_REACH.map((name) => `${name}Response`));
    await ucsOk(['check', '--db', db]);
  });

  it(`draw none from either form of Autodiscover (seed ${SEED})`, async function () {
    this.timeout(120_000 * EFFORT);
    const contract = await loadContract();
    const { server, ann } = await startWorld();
    const answers = new Set();
    const property = fc.asyncProperty(mutationOf(samplesIn('autodiscover')), async (text) => {
      for (const form of ['plain', 'soap']) {
        const reply = await new Caller(autodiscoverUrl(server.url, form), ann.address).post(
          Buffer.from(text, 'latin1'),
        );
        expect(reply.code ?? '').not.to.match(/Internal/);
        answers.add(`${form} ${reply.code ?? textOf(reply.root, 'ErrorCode') ?? textOf(reply.root, 'Action')}`);
        const envelope = parseEnvelope(reply.text, 64);
        if (reply.status === 200) validateAutodiscoverMessage(envelope, form, false);
        else validateMessage(envelope, contract);
        envelope.document.dispose();
      }
    });
    await fc
      .assert(property, { seed: SEED, numRuns: 500 * EFFORT, timeout: 10_000, endOnFailure: true })
      .finally(() => server.close());
    expect([...answers]).to.include.members([
      'plain settings',
      'plain 600',
      'soap NoError',
      'soap ErrorSchemaValidation',
    ]);
  });
});
