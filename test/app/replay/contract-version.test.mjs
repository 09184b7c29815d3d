import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder } from '../../support/command.mjs';
import { envelope } from '../../support/envelope.mjs';
import { replayScenario } from '../../support/internals.mjs';
import { useWorld } from '../../support/world.mjs';

describe('a scenario of version 1 of the contract', () => {
  const world = useWorld();
  const folder = (name) => `<t:DistinguishedFolderId Id="${name}"/>`;
  const shape = '<m:FolderShape><t:BaseShape>IdOnly</t:BaseShape></m:FolderShape>';
  /** Each request, and a part of the reply that commit 1e41f03 gave. */
  const STEPS = [
    [
      `<m:FindFolder Traversal="Deep">${shape}<m:ParentFolderIds>${folder('root')}</m:ParentFolderIds></m:FindFolder>`,
      'TotalItemsInView="4"',
    ],
    [
      `<m:GetFolder>${shape}<m:FolderIds>${folder('deleteditems')}</m:FolderIds></m:GetFolder>`,
      'There is no folder deleteditems.',
    ],
    ['<m:MoveItem/>', 'The operation MoveItem is not served here.'],
  ];

  it('replays with its folders and its refusals, and still fails on a real difference', async () => {
    const scenario = scratchFolder();
    const save = (name, text) => writeFileSync(join(scenario, name), text);
    const replies = [];
    for (const [index, [request, part]] of STEPS.entries()) {
      const { text } = await world.ann.post(envelope(request), { 'x-ucs-contract': '1' });
      expect(text).to.include(part);
      replies.push(text);
      save(`${index}.request.xml`, envelope(request));
      save(`${index}.response.xml`, text);
    }
    const outcomes = async () => (await replayScenario(scenario)).steps.map(({ outcome }) => outcome);
    expect(await outcomes()).to.deep.equal(['passed', 'passed', 'passed']);
    save('0.response.xml', replies[0].replace('TotalItemsInView="4"', 'TotalItemsInView="5"'));
    expect((await outcomes())[0]).to.equal('failed');
  });
});
