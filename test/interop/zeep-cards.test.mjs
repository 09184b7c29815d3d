import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { ROOT } from '../support/command.mjs';
import { needs, PYTHON, pythonModule, succeed } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';

describe('zeep, generated from the WSDL of our own operations', () => {
  needs(pythonModule('zeep'));
  const world = useWorld();

  it('publishes a card, reads it as a friend, and learns of a stale version', async () => {
    const wsdl = new URL('/EWS/Extensions.wsdl', world.url).href;
    const script = join(ROOT, 'test/interop/zeep_cards.py');
    const { stdout } = await succeed(PYTHON, [script, wsdl, world.ann.address, world.bob.address, PASSWORD]);
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).to.deep.equal([['NoError', [1]], [], [['R & D', 'tel:+15550199']], ['ErrorIrresolvableConflict', [1]]]);
  });
});
