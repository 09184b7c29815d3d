import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { OPERATIONS } from '../../dist/operations/table.js';
import { all, first } from '../support/caller.mjs';
import { furnish } from '../support/sample-requests.mjs';
import { needs } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';
import { contentOf, EXAMPLES, NOT_IN_EXCHANGE } from './microsoft.mjs';

const WITHOUT_EXAMPLE = [...NOT_IN_EXCHANGE, 'SetImListMigrationCompleted'];
const example = (file) => readFileSync(join(EXAMPLES.path, file), 'utf8');

describe("Microsoft's example requests, changed only in their ids", () => {
  needs(EXAMPLES);
  const world = useWorld();

  async function sendExample(name) {
    const idFor = await furnish(world.ann);
    const request = example(`${name}.request.xml`).replace(
      /(<m:(ContactId|GroupId)s?\b[^"]*?\bId=")[^"]*/g,
      (_, start, field) => start + idFor(`${name}/${field}`),
    );
    return world.ann.post(request);
  }

  for (const { name } of OPERATIONS.filter(({ name }) => !WITHOUT_EXAMPLE.includes(name))) {
    it(`${name} succeeds`, async () => {
      const reply = await sendExample(name);
      expect(reply.outcome, reply.message).to.equal('200 NoError');
    });
  }

  it('has no example for the other operations', () => {
    expect(WITHOUT_EXAMPLE.filter((name) => existsSync(join(EXAMPLES.path, `${name}.request.xml`)))).to.deep.equal([]);
  });

  for (const name of ['AddNewTelUriContactToGroup', 'GetImItems']) {
    it(`${name} answers with the persona fields of the example's reply`, async () => {
      const outline = ({ name, children }) => [name, ...children.map(outline)];
      const { root } = await sendExample(name);
      expect(all(root, 'Persona').map(outline)).to.deep.equal([
        outline(first(contentOf(example(`${name}.response.xml`)), 'Persona')),
      ]);
    });
  }
});
