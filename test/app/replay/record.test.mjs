import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { Caller, PASSWORD, send } from '../../support/caller.mjs';
import { ucs, ucsOk } from '../../support/command.mjs';
import { callContext, envelope, impersonation, NS, operation } from '../../support/envelope.mjs';
import { record } from '../../support/recorder.mjs';
import { useWorld } from '../../support/world.mjs';

const TOKEN = 'a.token.ForTheRecorder';
const LIST = {
  groups: [{ name: 'Empty' }, { name: 'Board', smtpAddress: 'board@example.com' }],
  contacts: [
    { address: 'sip:bob@example.com', name: 'Bob', groups: ['Team', 'Favorites'], tagged: true },
    { address: 'tel:+1-555-0100', name: 'Desk', phone: { number: '555 0100', sipAddress: 'sip:desk@example.com' } },
  ],
};

describe('ucs record @slow', () => {
  const world = useWorld({
    users: [{ address: 'cy@example.com', password: PASSWORD, token: TOKEN, list: LIST }],
    distributionLists: [{ address: 'sales@example.com', name: 'Sales' }],
  });
  let recorder;
  beforeEach(async () => (recorder = await record(world.url)));
  afterEach(() => recorder.stop());
  const through = (name) => new Caller(recorder.url, `${name}@example.com`);

  it('writes a scenario that replays, from the lists that its callers had', async () => {
    const { contacts, groups } = await new Caller(world.url, 'cy@example.com').list();
    const cy = through('cy');
    await cy.succeed('RemoveImContactFromGroup', { ContactId: contacts[0].id, GroupId: groups.at(-1).id });
    await cy.addDistributionGroup('sales@example.com');
    await cy.list(callContext({ Culture: 'fr' }));
    await through('bridge').succeed('AddImGroup', { DisplayName: 'Zoë' }, impersonation('ann@example.com'));
    await through('bridge').call('GetImItemList', {}, impersonation('nobody@example.com'));
    await through('bob').call('GetImItemList', {}, impersonation('ann@example.com'));
    await through('ann').post(gzipSync(envelope(operation('GetImItemList'))), {
      'content-encoding': 'gzip',
      'accept-encoding': 'gzip',
    });
    await cy.call('AddImGroup');

    expect((await recorder.stop()).stderr).to.include('Recorded 8 calls');
    expect(await ucsOk(['replay', recorder.out])).to.include('8 matched');
  });

  it('keeps passwords and tokens out of the files, and knows one user by all of them', async () => {
    const list = (header, headers) =>
      send(recorder.url, { body: envelope(operation('GetImItemList'), header), headers });
    await list(callContext({ Token: TOKEN }));
    await list('', { authorization: `Bearer ${TOKEN}` });
    await list(
      `${callContext({ User: 'cy@example.com', Password: PASSWORD, Culture: 'de' })}<!-- ${PASSWORD} --><?debug hunter2?>`,
    );
    await list(
      `<Security xmlns="${NS.wsse}"><UsernameToken><Username>cy@example.com</Username><Password>${PASSWORD}</Password></UsernameToken></Security>`,
    );
    await through('cy').call(
      'GetImItemList',
      {},
      `<x:Other xmlns:x="urn:x" key="${TOKEN}">${PASSWORD}<x:ApiKey>hunter2</x:ApiKey></x:Other>`,
    );
    expect((await list('')).headers['www-authenticate']).to.match(/^Basic/);
    expect((await list(`<u:CallContext><u:Password>${PASSWORD}&</u:Password></u:CallContext>`)).status).to.equal(500);

    const { stderr } = await recorder.stop();
    const written = Object.values(recorder.files()).join('') + stderr;
    for (const secret of [PASSWORD, TOKEN, 'hunter2', through('cy').authorization.slice(6)])
      expect(written).not.to.include(secret);
    expect(stderr).to.include('Not recorded: a request that is not well-formed');
    expect(JSON.parse(recorder.files()['scenario.json']).users.map(({ address }) => address)).to.deep.equal([
      'cy@example.com',
    ]);
    expect(await ucsOk(['replay', recorder.out])).to.include('5 matched');
  });

  it('hides a password that stands in a list, says so, and still replays', async () => {
    await world.ann.addGroup(`My ${PASSWORD}`);
    await through('ann').list();
    expect((await recorder.stop()).stderr).to.include('is now REDACTED');
    expect(Object.values(recorder.files()).join()).not.to.include(PASSWORD);
    await ucsOk(['replay', recorder.out]);
  });

  it('serves a WSDL that points at itself', async () => {
    const get = (path) => send(new URL(path, recorder.url), { method: 'GET' });
    expect((await get('Services.wsdl')).text).to.include(`location="${recorder.url}"`);
    expect((await get('types.xsd')).root.name).to.equal('schema');
  });

  it('answers 502 while the target is down', async () => {
    await world.server.close();
    expect((await through('ann').call('GetImItemList')).outcome).to.equal('502 ErrorInternalServerTransientError');
  });

  it('does not write over a scenario', async () => {
    await through('ann').list();
    const { status, stderr } = await ucs(['record', '--target', world.url, '--out', recorder.out, '--port', '0']);
    expect([status, /holds a scenario already/.test(stderr)]).to.deep.equal([1, true]);
  });
});
