import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, scratchFolder, ucs, ucsOk } from '../support/command.mjs';
import { callContext, envelope, NS } from '../support/envelope.mjs';
import { needs, XERCES } from '../support/tools.mjs';

describe('ucs validate --xerces', () => {
  needs(XERCES);

  it('passes a request, a reply and a fault', async () => {
    const files = [
      'call-context/02-read-in-german.request.xml',
      'items/01-get.response.xml',
      'faults/07-soap-12.response.xml',
    ];
    const output = await ucsOk(['validate', '--xerces', ...files], { cwd: join(ROOT, 'fixtures') });
    expect(output.match(/valid \(libxml2 and Xerces\)/g)).to.have.length(3);
  });

  it("gives each validator's line and cause", async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'body.xml'), envelope('\n<m:AddImGroup/>', '', NS.soap12));
    writeFileSync(
      join(cwd, 'header.xml'),
      envelope('<m:GetImItemList/>', `\n\n${callContext({ Culture: 'no culture' })}`),
    );
    const { status, stdout } = await ucs(['validate', '--xerces', 'body.xml', 'header.xml'], { cwd });
    const expected = [
      /^body.xml:2:.*m:DisplayName/,
      /^body.xml:2:\d+: Xerces: .*DisplayName/,
      /^header.xml:3:.*u:Culture/,
      /^header.xml:3:\d+: Xerces: .*no culture/,
    ];
    expected.forEach((pattern, index) => expect(stdout.split('\n')[index]).to.match(pattern));
    expect(status).to.equal(1);
  });
});
