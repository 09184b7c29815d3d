import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../../support/command.mjs';
import { findScenarios, loadScenario, OPERATIONS, replayScenario } from '../../support/internals.mjs';
import { engine } from '../../support/stores.mjs';

const folders = findScenarios(join(ROOT, 'fixtures'));

describe('fixtures', () => {
  for (const folder of folders) {
    it(`replays ${basename(folder)}`, async () => {
      const { steps, error } = await replayScenario(folder, { db: await engine.newThrowawayStore() });
      expect(error).to.equal(undefined);
      expect(steps.filter(({ outcome }) => outcome !== 'passed')).to.deep.equal([]);
    });
  }

  const pairs = folders
    .flatMap((folder) => loadScenario(folder, false).steps)
    .map(({ requestFile, responseFile }) => [requestFile, responseFile].map((file) => readFileSync(file, 'utf8')));
  for (const { name } of OPERATIONS) {
    it(`has a success and a refusal of ${name}`, () => {
      const replies = pairs
        .filter(([request]) => new RegExp(`<\\w+:${name}[ />]`).test(request))
        .map(([, reply]) => reply);
      expect(new Set(replies.map((reply) => reply.includes('>NoError<')))).to.have.keys(true, false);
    });
  }
});
