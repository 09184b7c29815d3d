import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { ROOT } from '../support/command.mjs';
import { needs, PYTHON, pythonModule, succeed } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';
import { SCHEMA } from './microsoft.mjs';

describe("zeep, generated from Microsoft's WSDL", () => {
  needs(SCHEMA, pythonModule('zeep'));
  const world = useWorld();

  it('builds, reads, changes and empties a list', async () => {
    const script = join(ROOT, 'test/interop/zeep_from_microsoft.py');
    const { stdout } = await succeed(PYTHON, [
      script,
      join(SCHEMA.path, 'services.wsdl'),
      world.url,
      world.ann.address,
      PASSWORD,
    ]);
    const empty = { 'Other Contacts': [], Tagged: [], Favorites: [] };
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).to.deep.equal([
      { ...empty, 'Other Contacts': ['555 0100'], Team: ['Zoë'], Sales: [] },
      { Équipe: ['555 0100'] },
      empty,
    ]);
  });
});
