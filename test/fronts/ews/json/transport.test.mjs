import { expect } from 'chai';
import { Caller, PASSWORD } from '../../../support/caller.mjs';
import { envelope } from '../../../support/envelope.mjs';
import { callJson, jsonOk, sendJson } from '../../../support/json.mjs';
import { until } from '../../../support/load.mjs';
import { seededStore, useNodes } from '../../../support/node.mjs';
import { useWorld } from '../../../support/world.mjs';

const BOB = { ImAddress: 'bob@example.com' };

describe('the JSON API', () => {
  const world = useWorld({
    tenants: [{ name: 'Small', domains: ['example.com'], maxContacts: 1 }],
    users: [{ address: 'josé@example.com', token: 'a-token' }],
  });
  const call = (...args) => callJson(world.ann, ...args);

  it('asks for credentials before it looks at the body', async () => {
    for (const caller of [{ url: world.url }, new Caller(world.url, 'ann@example.com', 'wrong')])
      for (const body of [{}, '{']) {
        const { outcome, headers } = await callJson(caller, 'GetImItemList', body);
        expect(outcome).to.equal('401 ErrorAccessDenied');
        expect(headers['www-authenticate']).to.match(/^Basic/);
      }
    await jsonOk({ url: world.url, authorization: 'Bearer a-token' }, 'GetImItemList');
  });

  it('has a status for a wrong path, method, size and encoding, and for a limit', async () => {
    for (const name of ['Nothing', 'Subscribe', ''])
      expect((await call(name)).outcome).to.equal('404 ErrorInvalidOperation');
    const got = await sendJson(new URL('/api/v1/GetImItemList', world.url), { method: 'GET' });
    expect([got.status, got.headers.allow]).to.deep.equal([405, 'POST']);
    expect((await call('AddImGroup', { DisplayName: 'x'.repeat(2 ** 20) })).outcome).to.equal(
      '413 ErrorRequestStreamTooBig',
    );
    expect((await call('GetImItemList', {}, { 'content-encoding': 'br' })).status).to.equal(415);
    await world.ann.addContact('carol@example.com');
    expect((await call('AddNewImContactToGroup', BOB)).outcome).to.equal('409 ErrorImContactLimitReached');
  });

  it('has a status for a server that is busy, unable or broken', async () => {
    world.server.misbehave({ backOffMs: 1500 });
    const { outcome, headers, json } = await call('GetImItemList');
    expect([outcome, headers['retry-after'], json.BackOffMilliseconds]).to.deep.equal([
      '429 ErrorServerBusy',
      '2',
      1500,
    ]);
    for (const [responseCode, status] of [
      ['ErrorInternalServerTransientError', 503],
      ['ErrorInternalServerError', 500],
    ]) {
      world.server.misbehave({ responseCode });
      expect((await call('GetImItemList')).outcome).to.equal(`${status} ${responseCode}`);
    }
  });

  it("refuses another site's page", async () => {
    for (const origin of ['https://evil.example', 'null', 'http://127.0.0.1:1'])
      expect((await call('AddNewImContactToGroup', BOB, { origin })).outcome).to.equal('403 ErrorAccessDenied');
    expect(await world.ann.addresses()).to.deep.equal([]);
    expect((await call('AddNewImContactToGroup', BOB, { origin: new URL(world.url).origin })).status).to.equal(200);
  });

  it('acts for the mailbox in X-Mailbox, with the right and within the tenant', async () => {
    const actFor = async (caller, mailbox) =>
      (await callJson(caller, 'AddNewImContactToGroup', BOB, { 'x-mailbox': mailbox })).outcome;
    expect(await actFor(world.bob, 'ann@example.com')).to.equal('403 ErrorImpersonateUserDenied X-Mailbox');
    for (const mailbox of ['zoe@other.example', 'no@example.com', 'a%3C%2Fu:Mailbox%3E@b', 'a</u:Mailbox>@b'])
      expect(await actFor(world.bridge, mailbox), mailbox).to.equal('404 ErrorNonExistentMailbox X-Mailbox');
    expect(await world.ann.addresses()).to.deep.equal([]);
    expect(await actFor(world.bridge, 'ann@example.com')).to.equal('200 NoError');
    expect([await world.ann.addresses(), await world.bridge.addresses()]).to.deep.equal([['bob@example.com'], []]);
    const jose = 'josé@example.com';
    for (const spelling of [encodeURI(jose), encodeURIComponent(jose), jose, Buffer.from(jose).toString('latin1')]) {
      expect(await actFor(world.bridge, spelling), spelling).to.equal('200 NoError');
      expect(world.server.calls().at(-1).mailbox).to.equal(jose);
    }
  });

  it('names the built-in groups in the culture of X-Culture', async () => {
    const { ImItemList } = await jsonOk(world.ann, 'GetImItemList', {}, { 'x-culture': 'de-DE' });
    expect(ImItemList.Groups.ImGroup.map(({ DisplayName }) => DisplayName)).to.include('Favoriten');
  });

  it('changes a list only at the version in X-If-List-Version, and tells the next', async () => {
    const add = (DisplayName, version) => call('AddImGroup', { DisplayName }, { 'x-if-list-version': version });
    const left = (await add('A', '1')).headers['x-list-version'];
    const { Version, Stamp } = await jsonOk(world.ann, 'GetImListChanges');
    expect(left).to.equal(`${Version} ${Stamp}`);
    for (const stale of ['1', `${Version} other`])
      expect((await add('B', stale)).outcome).to.equal('409 ErrorIrresolvableConflict X-If-List-Version');
    expect((await add('B', left)).status).to.equal(200);
  });

  it('names a header that it cannot read', async () => {
    for (const [name, value] of [
      ['X-Mailbox', ''],
      ['X-Mailbox', 'a%00@example.com'],
      ['X-Mailbox', 'a%EF%BF%BE@example.com'],
      ['X-Culture', 'de_DE<'],
      ['X-If-List-Version', 'latest'],
    ])
      expect((await callJson(world.bridge, 'GetImItemList', {}, { [name]: value })).outcome, value).to.equal(
        `400 ErrorSchemaValidation ${name}`,
      );
  });

  it('waits for a change of the list, and for a publication', async () => {
    const waiting = (name) =>
      until(() => world.server.calls().some((one) => one.operation === name && one.request?.WaitSeconds));
    const changes = jsonOk(world.ann, 'GetImListChanges', { SinceVersion: 1, WaitSeconds: 60 });
    await waiting('GetImListChanges');
    await world.ann.addContact('bob@example.com', '007');
    const { Version, contactDelta } = await changes;
    expect([Version, contactDelta.addedContact.map(({ name }) => name)]).to.deep.equal([2, ['007']]);

    const asked = { Publisher: ['ann@example.com'], Category: ['note'] };
    const { Token } = await jsonOk(world.bob, 'GetCategories', asked);
    const news = jsonOk(world.bob, 'GetCategories', { ...asked, Token, WaitSeconds: 60 });
    await waiting('GetCategories');
    const Publication = [{ Category: 'note', Instance: 0, Container: 200, Version: 0, $xml: '<a/>' }];
    await jsonOk(world.ann, 'PublishCategories', { Publication });
    expect((await news).Publisher[0].Instance[0].$xml).to.equal('<a/>');
  });
});

describe("the JSON API under a server's settings", () => {
  const startNode = useNodes();
  const annAt = ({ url }) => new Caller(url, 'ann@example.com', PASSWORD);

  it('shares one rate with SOAP', async () => {
    const ann = annAt(await startNode(await seededStore(), { rateLimit: 1 }));
    await jsonOk(ann, 'GetImItemList');
    await until(async () => (await ann.call('GetImItemList')).code === 'ErrorServerBusy');
    const replies = await Promise.all([1, 2].map(() => callJson(ann, 'GetImItemList')));
    const { outcome, headers } = replies.find(({ status }) => status !== 200);
    expect([outcome, Number(headers['retry-after']) > 0]).to.deep.equal(['429 ErrorServerBusy', true]);
  });

  it('has cached replies of its own, which a change through SOAP ends', async () => {
    const node = await startNode(await seededStore());
    const ann = annAt(node);
    for (const address of ['bob@example.com', 'carol@example.com']) {
      await ann.addContact(address);
      for (let round = 0; round < 2; round++) {
        const { Persona } = (await jsonOk(ann, 'GetImItemList')).ImItemList.Personas;
        expect(Persona.map(({ ImAddress }) => ImAddress))
          .to.deep.equal(await ann.addresses())
          .and.include(address);
      }
    }
    await until(() => node.logged.filter((line) => line.includes('GetImItemList')).length === 8);
    expect(node.logged.filter((line) => JSON.parse(line).cached)).to.have.length(4);
  });

  it('is whole on a strict server, and with the console off', async () => {
    const ann = annAt(await startNode(await seededStore(), { strict: true, console: 'off' }));
    expect((await ann.post(envelope('<u:GetContainers/>'))).code).to.equal('ErrorInvalidOperation');
    await jsonOk(ann, 'GetContainers', {}, { 'x-culture': 'de' });
    expect((await ann.post(envelope('<u:GetContainers/>'))).code).to.equal('ErrorInvalidOperation');
  });
});
