import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../../support/caller.mjs';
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

  it('replays with MAPI properties apart from their fields, notes as they were written, and refused fields', async () => {
    const uri = '<t:ExtendedFieldURI PropertyTag="0x3A59" PropertyType="String"/>';
    const create = (fields) => `<m:CreateItem><m:Items><t:Contact>${fields}</t:Contact></m:Items></m:CreateItem>`;
    const requests = [
      create(
        `<t:Body BodyType="Text">a</t:Body><t:ExtendedProperty>${uri}<t:Value>Oslo</t:Value></t:ExtendedProperty>`,
      ),
      create('<t:Gender>x</t:Gender>'),
      create('<t:ItemClass>IPM.Note</t:ItemClass>'),
      '<m:CreateItem><m:Items><t:DistributionList/></m:Items></m:CreateItem>',
      '<m:FindItem Traversal="Shallow"><m:ItemShape><t:BaseShape>AllProperties</t:BaseShape><t:BodyType>HTML</t:BodyType>' +
        `<t:AdditionalProperties>${uri}</t:AdditionalProperties></m:ItemShape><m:ParentFolderIds>${folder('contacts')}</m:ParentFolderIds></m:FindItem>`,
    ];
    const scenario = scratchFolder();
    let replies = '';
    for (const [index, request] of requests.entries()) {
      const { text } = await world.ann.post(envelope(request), { 'x-ucs-contract': '1' });
      replies += text;
      writeFileSync(join(scenario, `${index}.request.xml`), envelope(request));
      writeFileSync(join(scenario, `${index}.response.xml`), text);
    }
    expect(replies).to.include('Gender is not kept here.').and.include('BodyType="Text"').and.include(uri);
    const remote = { url: world.url, user: world.bob.address, password: PASSWORD };
    const outcomes = async (options) => (await replayScenario(scenario, options)).steps.map(({ outcome }) => outcome);
    for (const options of [{}, { remote }]) expect(await outcomes(options)).to.deep.equal(requests.map(() => 'passed'));
    writeFileSync(join(scenario, 'scenario.json'), '{ "contract": 2 }');
    expect(await outcomes()).to.include('failed');
  });
});
