import { expect } from 'chai';
import { all, Caller, PASSWORD, send } from '../../support/caller.mjs';
import { callContext, envelope, impersonation, NS, operation } from '../../support/envelope.mjs';
import { useWorld } from '../../support/world.mjs';

const read = (headers, soap) => envelope(operation('GetImItemList'), headers, soap);
const addressesIn = (reply) => all(reply.root, 'Persona').map((persona) => all(persona, 'ImAddress')[0].text);

describe('a request whose bytes were seen before', () => {
  const world = useWorld();

  it("gets its own caller's list as it is now", async () => {
    await world.ann.addContact('carol@example.org');
    expect(addressesIn(await world.ann.post(read()))).to.deep.equal(['carol@example.org']);
    expect(addressesIn(await world.bob.post(read()))).to.deep.equal([]);
    await world.bob.addContact('dan@example.org');
    expect(addressesIn(await world.bob.post(read()))).to.deep.equal(['dan@example.org']);
  });

  it('is authenticated again, and refused in its own version of SOAP', async () => {
    const body = read('', NS.soap12);
    expect((await world.ann.post(body)).outcome).to.equal('200 NoError');
    for (const refused of [
      await send(world.url, { body }),
      await new Caller(world.url, world.ann.address, 'wrong').post(body),
    ])
      expect([refused.status, refused.root.namespace]).to.deep.equal([401, NS.soap12]);
  });

  it('has its right to impersonate checked again', async () => {
    const body = read(impersonation(world.ann.address));
    expect((await world.bridge.post(body)).code).to.equal('NoError');
    expect((await world.bob.post(body)).code).to.equal('ErrorImpersonateUserDenied');
  });

  it('keeps the credentials of its envelope', async () => {
    const body = read(callContext({ User: world.ann.address, Password: PASSWORD }));
    for (const time of ['first', 'second']) expect((await send(world.url, { body })).code, time).to.equal('NoError');
  });

  it('is refused when its SOAPAction names another operation', async () => {
    expect((await world.ann.post(read())).code).to.equal('NoError');
    expect((await world.ann.post(read(), { soapaction: `"${NS.m}/AddImGroup"` })).status).to.equal(500);
  });
});
