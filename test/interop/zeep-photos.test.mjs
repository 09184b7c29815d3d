import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { ROOT } from '../support/command.mjs';
import { needs, PYTHON, pythonModule, succeed } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';

describe("zeep, which reads only the schema's form of a reply", () => {
  needs(pythonModule('zeep'));
  const world = useWorld();

  it('sets and reads a photo', async () => {
    const script = join(ROOT, 'test/interop/zeep_photos.py');
    const { stdout } = await succeed(PYTHON, [script, `${world.url}?wsdl`, world.ann.address, PASSWORD]);
    expect(stdout).to.equal('NoError\nGIF89a\n');
  });
});
