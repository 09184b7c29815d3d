import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from 'chai';
import { usualSites } from '../../dist/client/discover.js';
import { AuthenticationError, createClient } from '../../dist/index.js';
import { all, PASSWORD, send, textOf } from '../support/caller.mjs';
import { envelope } from '../support/envelope.mjs';
import { useWorld } from '../support/world.mjs';
import { operatorOf } from '../transfer/store.mjs';

const BASE = 'http://schemas.microsoft.com/exchange';
const plain = (address) =>
  `<Autodiscover xmlns="${BASE}/autodiscover/outlook/requestschema/2006"><Request><EMailAddress>${address}</EMailAddress>` +
  `<AcceptableResponseSchema>${BASE}/autodiscover/outlook/responseschema/2006a</AcceptableResponseSchema></Request></Autodiscover>`;
const userSettings = (addresses, settings) =>
  envelope(
    `<GetUserSettingsRequestMessage xmlns="${BASE}/2010/Autodiscover"><Request>` +
      `<Users>${addresses.map((address) => `<User><Mailbox>${address}</Mailbox></User>`).join('')}</Users>` +
      `<RequestedSettings>${settings.map((name) => `<Setting>${name}</Setting>`).join('')}</RequestedSettings></Request></GetUserSettingsRequestMessage>`,
  );

describe('Autodiscover', () => {
  const world = useWorld({ users: [{ address: 'cy@example.com', name: 'Cy & <Co>' }] });
  const ask = (ending, body) =>
    send(new URL(`/Autodiscover/Autodiscover.${ending}`, world.url), {
      body,
      headers: { authorization: world.ann.authorization },
    });

  it('answers a probe with 401, and says that it has SOAP', async () => {
    const { status, headers } = await send(new URL('/autodiscover/autodiscover.xml', world.url), { method: 'GET' });
    expect([status, headers['x-soap-enabled']]).to.deep.equal([401, 'True']);
  });

  it('names the endpoint in plain XML', async () => {
    const { root, headers } = await ask('xml', plain('CY@example.com'));
    expect(['DisplayName', 'Action', 'EwsUrl'].map((name) => textOf(root, name))).to.deep.equal([
      'Cy & <Co>',
      'settings',
      world.url,
    ]);
    expect(headers['content-type']).to.match(/^text\/xml/);
  });

  it("takes another tenant's user for one who does not exist, and names the cause of a bad request", async () => {
    const unknown = await ask('xml', plain('nobody@example.com'));
    expect([textOf(unknown.root, 'ErrorCode'), (await ask('xml', plain('zoe@other.example'))).text]).to.deep.equal([
      '500',
      unknown.text,
    ]);
    expect((await ask('xml', plain('').replaceAll('EMail', 'Email'))).text).to.match(/>600<.*EmailAddress/);
    expect((await ask('svc', userSettings([], []))).outcome).to.equal('500 ErrorSchemaValidation');
    expect((await ask('svc', envelope('<m:GetImItemList/>'))).outcome).to.equal('500 ErrorInvalidOperation');
  });

  it('gives over SOAP the settings that it has, for each user, with no error for the others', async () => {
    const { root } = await ask(
      'svc',
      userSettings(['cy@example.com', 'zoe@other.example'], ['ExternalEwsUrl', 'PublicFolderServer']),
    );
    expect(
      all(root, 'UserResponse').map((user) => [
        textOf(user, 'ErrorCode'),
        ...all(user, 'Value').map(({ text }) => text),
      ]),
    ).to.deep.equal([['NoError', world.url], ['InvalidUser']]);
    expect(all(root, 'UserSettingError')).to.deep.equal([]);
  });

  it('lets the client start from an address alone', async () => {
    const sites = { 'example.com': ['http://127.0.0.1:1', new URL(world.url).origin] };
    const client = (password) =>
      createClient({ user: 'ann@example.com', password, autodiscover: (domain) => sites[domain] });
    await client(PASSWORD).AddNewImContactToGroup({ ImAddress: 'bob@example.com' });
    expect(await world.ann.addresses()).to.have.length(1);
    expect(
      await client('wrong')
        .GetImItemList()
        .catch((error) => error),
    ).to.be.instanceOf(AuthenticationError);
    expect(usualSites('example.com')).to.deep.equal(['https://autodiscover.example.com', 'https://example.com']);
  });

  it("heeds the client's attempts, time limit and signal, and quotes no password", async () => {
    let asked = 0;
    const site = createServer((_, response) => void (++asked <= 2 && response.writeHead(503).end()));
    await once(site.listen(0, '127.0.0.1'), 'listening');
    const host = `127.0.0.1:${site.address().port}`;
    const failure = (options, given) =>
      createClient({ user: 'ann@example.com', password: PASSWORD, autodiscover: () => [`http://${host}`], ...options })
        .GetImItemList({}, given)
        .catch((error) => error);
    try {
      expect([(await failure({ attempts: 2 })).name, asked]).to.deep.equal(['UnavailableError', 2]);
      expect([(await failure({}, { signal: AbortSignal.abort() })).name, asked]).to.deep.equal(['AbortError', 2]);
      expect((await failure({ attempts: 1, timeoutMs: 50 })).message).to.include('the time ran out');
      expect((await failure({ autodiscover: () => [`http://u:hidden@${host}`] })).message).to.equal(
        'A url must be http or https, and hold no credentials.',
      );
    } finally {
      site.close().closeAllConnections();
    }
  });

  it('faults on a header that it must understand, but knows WS-Addressing', async () => {
    const withHeader = (namespace) =>
      userSettings(['cy@example.com'], []).replace(
        /(<\w+:Header\/>|<\w+:Header><\/\w+:Header>)?<(\w+):Body/,
        `<$2:Header><To xmlns="${namespace}" $2:mustUnderstand="1"/></$2:Header><$2:Body`,
      );
    expect((await ask('svc', withHeader('urn:other'))).text).to.include('MustUnderstand');
    expect((await ask('svc', withHeader('http://www.w3.org/2005/08/addressing'))).status).to.equal(200);
  });

  it('lets ucs migrate start from an address too', async () => {
    await world.ann.addContact('bob@example.com');
    const args = [
      'migrate',
      '--autodiscover-url',
      new URL(world.url).origin,
      '--user',
      'bridge@example.com',
      '--password-stdin',
      'ann@example.com',
    ];
    expect(await (await operatorOf()).ok(args, PASSWORD)).to.include('added 1 contact');
  });
});
