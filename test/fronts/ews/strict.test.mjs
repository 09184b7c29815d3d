import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../../support/caller.mjs';
import { ROOT, ucs } from '../../support/command.mjs';
import { callContext, envelope, impersonation, NS, operation } from '../../support/envelope.mjs';
import { useWorld } from '../../support/world.mjs';

const LIST = operation('GetImItemList');
const typed = (type) => `<m:GetImItemList xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="m:${type}"/>`;
const usernameToken = `<Security xmlns="${NS.wsse}"><UsernameToken><Username>ann@example.com</Username><Password>${PASSWORD}</Password></UsernameToken></Security>`;

describe('a strict server', () => {
  const strict = useWorld({ strict: true });
  const lenient = useWorld();

  const REFUSED = {
    CallContext: [envelope(LIST, callContext({ Culture: 'de' })), /Exchange has no header CallContext/],
    'another header of ours': [envelope(LIST, '<u:Anything/>'), /Exchange has no header Anything/],
    'a UsernameToken': [envelope(LIST, usernameToken), /Exchange has no UsernameToken/],
    TagImContact: [envelope(operation('TagImContact', { ContactId: 'a' })), /Exchange has no operation TagImContact/],
    UntagImContact: [
      envelope(operation('UntagImContact', { ContactId: 'a' })),
      /Exchange has no operation UntagImContact/,
    ],
    'an operation on containers': [envelope('<u:GetContainers/>'), /Exchange has no operation GetContainers/],
    'a distribution group with no name': [
      envelope(operation('AddDistributionGroupToImList', { SmtpAddress: 'a@b.example' })),
      /m:DisplayName/,
    ],
    "the patent's type name": [envelope(typed('GetImItemListRequestType')), /GetImItemListRequestType/],
  };
  for (const [name, [request, cause]] of Object.entries(REFUSED)) {
    it(`refuses ${name}, which is otherwise taken`, async () => {
      const reply = await strict.ann.post(request);
      expect(reply.message).to.match(cause);
      expect([reply.status, (await lenient.ann.post(request)).status]).to.deep.equal([500, 200]);
    });
  }

  it('takes what real clients send', async () => {
    const exchangelib = `<t:RequestServerVersion Version="Exchange2019"/>${impersonation('ann@example.com')}<t:TimeZoneContext><t:TimeZoneDefinition Id="UTC"/></t:TimeZoneContext>`;
    for (const request of [envelope(LIST), envelope(LIST, exchangelib), envelope(typed('GetImItemListType'))]) {
      expect((await strict.ann.post(request)).outcome).to.equal('200 NoError');
    }
  });

  it('has its like in ucs validate', async () => {
    const { status, stdout } = await ucs(['validate', '--strict', join(ROOT, 'fixtures/tags/03-tag.request.xml')]);
    expect([status, /Exchange has no operation/.test(stdout)]).to.deep.equal([1, true]);
  });
});
