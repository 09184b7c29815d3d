import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { envelope, operation } from '../../support/envelope.mjs';

describe('ucs validate', () => {
  it('passes every reply among our fixtures', async () => {
    const cwd = join(ROOT, 'fixtures');
    const files = readdirSync(cwd, { recursive: true }).filter((name) => name.endsWith('.response.xml'));
    expect((await ucsOk(['validate', ...files], { cwd })).match(/: valid$/gm)).to.have.length(files.length);
  });

  it('gives the line and the cause for each file, and exits 1', async () => {
    const cwd = scratchFolder();
    const files = {
      'good.xml': Buffer.from(`\uFEFF${envelope(operation('GetImItemList'))}`, 'utf16le'),
      'invalid.xml': envelope('\n\n  <m:AddImGroup/>'),
      'broken.xml': envelope('\n<m:AddImGroup>'),
      'unserved.xml': envelope('\n<m:SendItem/>'),
      'old.xml': envelope('<m:GetImItemList/>', '<t:RequestServerVersion Version="Exchange2010"/>'),
      'large.xml': envelope('<m:GetImItemList/>').padEnd(2 ** 20 + 1),
      'fault.xml': envelope('<s:Fault><junk/></s:Fault>'),
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    const { status, stdout } = await ucs(['validate', ...Object.keys(files), 'absent.xml'], { cwd });
    const expected = [
      /^good.xml: valid$/,
      /^invalid.xml:3:4: .*m:DisplayName/,
      /^broken.xml:2:\d+: .*mismatch/,
      /^unserved.xml:2:2: .*SendItem/,
      /^old.xml:.*Exchange2013 or later/,
      /^large.xml:.*over the limit/,
      /^fault.xml:.*no faultcode/,
      /^absent.xml: Cannot read/,
    ];
    expected.forEach((pattern, index) => expect(stdout.split('\n')[index]).to.match(pattern));
    expect(status).to.equal(1);
  });

  it('says how to get Xerces where there is no Java', async () => {
    const file = join(ROOT, 'fixtures/contacts/01-new-list.request.xml');
    const { status, stderr } = await ucs(['validate', file, '--xerces'], { env: { PATH: '', JAVA_HOME: '' } });
    expect([status, /Install a JDK/.test(stderr)]).to.deep.equal([1, true]);
  });
});
