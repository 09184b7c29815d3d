import { expect } from 'chai';
import fc from 'fast-check';
import { ucsOk } from '../../../support/command.mjs';
import { JSON_OPERATIONS } from '../../../support/internals.mjs';
import { callJson, sampleJson } from '../../../support/json.mjs';
import { populateMailbox } from '../../../support/sample-requests.mjs';
import { newStore } from '../../../support/stores.mjs';
import { startWorld } from '../../../support/world.mjs';
import { EFFORT, mutationOf, SEED } from '../../../support/mutations.mjs';

const ODD = [
  ...[null, true, 0, -1, 1.5, 2 ** 31, 2 ** 53 - 1, 1e308, [], [[]], [null], [{}], {}, { Id: '' }, { constructor: 1 }],
  ...['', ' ', '\0', '\uD800', '\uFEFF', '\r', '😀', '<a/>', '</a>', '&', '"', 'a@b', 'sip:', 'a'.repeat(70_000)],
];

/** Every place in a value, as its parent and its key. */
const placesIn = (parent) =>
  Object.entries(parent).flatMap(([key, value]) => [
    [parent, key],
    ...(value && typeof value === 'object' ? placesIn(value) : []),
  ]);

const EDITS = [
  ([parent, key], odd) => (parent[key] = odd),
  ([parent, key], odd) => (parent[key] = typeof odd === 'string' ? odd : parent[key]),
  ([parent, key]) => delete parent[key],
  ([parent, key]) => Array.isArray(parent) && parent.push(structuredClone(parent[key])),
  ([parent, key], _, [donor, name]) => (parent[key] = structuredClone(donor[name])),
  ([parent], _, [donor, name]) => (parent[name] = structuredClone(donor[name])),
];

const operations = fc.constantFrom(...JSON_OPERATIONS);
const edit = fc.record({
  apply: fc.constantFrom(...EDITS),
  at: fc.nat(),
  odd: fc.constantFrom(...ODD),
  from: fc.nat(),
});
const LABEL = /id-of-(\w+\/[\w/]+)/g;

describe('mutations of JSON requests @slow', () => {
  it(`draw no crash, hang or internal error (seed ${SEED})`, async function () {
    this.timeout(120_000 * EFFORT);
    const db = await newStore();
    const { server, ann } = await startWorld({ db });
    const samples = Object.fromEntries(
      JSON_OPERATIONS.map((name) => [name, sampleJson(name, (path) => `id-of-${path}`)]),
    );
    const donors = Object.values(samples).flatMap(placesIn);
    const ofValues = fc.tuple(operations, fc.array(edit, { minLength: 1, maxLength: 2 })).map(([name, edits]) => {
      const holder = { request: structuredClone(samples[name]) };
      for (const { apply, at, odd, from } of edits) {
        const places = placesIn(holder);
        if (places.length > 0) apply(places[at % places.length], structuredClone(odd), donors[from % donors.length]);
      }
      return [name, Buffer.from(JSON.stringify(holder.request) ?? '').toString('latin1')];
    });
    const ofBytes = operations.chain((name) =>
      mutationOf([JSON.stringify(samples[name], null, 1)]).map((text) => [name, text]),
    );
    const statuses = new Set();
    let idFor;
    let calls = 0;
    async function holds([name, text]) {
      if (calls++ % 100 === 0) idFor = await server.reset().then(() => populateMailbox(ann));
      const body = Buffer.from(
        text.replace(LABEL, (_, path) => idFor(path)),
        'latin1',
      );
      const { status, json } = await callJson(ann, name, body);
      statuses.add(status);
      expect(status, json.MessageText).to.be.below(500);
      if (status !== 200) expect(json).to.include.keys('ResponseCode', 'MessageText');
    }
    const property = fc.asyncProperty(fc.noBias(fc.oneof(ofValues, ofValues, ofBytes)), holds);
    await fc
      .assert(property, { seed: SEED, numRuns: 2000 * EFFORT, timeout: 10_000, endOnFailure: true })
      .finally(() => server.close());
    expect([...statuses]).to.include.members([200, 400, 404, 409]);
    await ucsOk(['check', '--db', db]);
  });
});
