import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect } from 'chai';
import { AuthenticationError, createClient } from '../../../dist/index.js';
import { all, first, PASSWORD, send, textOf } from '../../support/caller.mjs';
import { scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { callContext, envelope, NS } from '../../support/envelope.mjs';
import { usualSites } from '../../support/internals.mjs';
import { useWorld } from '../../support/world.mjs';
import { attributeOf } from '../../support/xml.mjs';
import { operatorOf } from '../../support/transfers.mjs';

const BASE = 'http://schemas.microsoft.com/exchange';
const plain = (address) =>
  `<Autodiscover xmlns="${BASE}/autodiscover/outlook/requestschema/2006"><Request><EMailAddress>${address}</EMailAddress>` +
  `<AcceptableResponseSchema>${BASE}/autodiscover/outlook/responseschema/2006a</AcceptableResponseSchema></Request></Autodiscover>`;
const userSettings = (addresses, settings, ...rest) =>
  envelope(
    `<GetUserSettingsRequestMessage xmlns="${BASE}/2010/Autodiscover"><Request>` +
      `<Users>${addresses.map((address) => `<User><Mailbox>${address}</Mailbox></User>`).join('')}</Users>` +
      `<RequestedSettings>${settings.map((name) => `<Setting>${name}</Setting>`).join('')}</RequestedSettings></Request></GetUserSettingsRequestMessage>`,
    ...rest,
  );

describe('Autodiscover', () => {
  const world = useWorld({ users: [{ address: 'cy@example.com', name: 'Cy & <Co>' }] });
  const ask = (ending, body, url = world.url) =>
    send(new URL(`/Autodiscover/Autodiscover.${ending}`, url), {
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

  it('logs the outcome of the plain form, though its status is always 200', async () => {
    const cy = plain('cy@example.com');
    const codes = [];
    for (const request of [cy, plain('nobody@example.com'), '<a/>', cy.replace('2006a', '2006b')])
      codes.push(textOf((await ask('xml', request)).root, 'ErrorCode'));
    expect(world.server.calls().map(({ responseCode }, index) => [codes[index], responseCode])).to.deep.equal([
      [undefined, 'NoError'],
      ['500', 'ErrorNonExistentMailbox'],
      ['600', 'ErrorSchemaValidation'],
      ['601', 'ErrorIncorrectSchemaVersion'],
    ]);
  });

  it('refuses an envelope that is out of shape, and a reply sent as a request', async () => {
    const request = userSettings(['cy@example.com'], []);
    for (const spoiled of [
      request.replace('</s:Body>', '<more/></s:Body>'),
      request.replace(NS.soap11, 'urn:other'),
      userSettings(
        ['cy@example.com'],
        [],
        `<RequestedServerVersion xmlns="${BASE}/2010/Autodiscover"><a/></RequestedServerVersion>`,
      ),
    ])
      expect((await ask('svc', spoiled)).outcome).to.equal('500 ErrorSchemaValidation');
    const { text } = await ask('xml', plain('cy@example.com'));
    expect(textOf((await ask('xml', text)).root, 'ErrorCode')).to.equal('600');
  });

  for (const path of ['/Autodiscover/Services.wsdl', '/autodiscover/services.WSDL/']) {
    it(`has its WSDL at ${path}, with its XSDs beside it and no credentials`, async () => {
      const url = new URL(path, world.url);
      const { root } = await send(url, { method: 'GET', headers: { host: 'ucs.example:81' } });
      expect(attributeOf(first(root, 'address'), 'location')).to.equal(
        'http://ucs.example:81/autodiscover/autodiscover.svc',
      );
      for (const name of [attributeOf(first(root, 'import'), 'schemaLocation'), 'plain-response.xsd'])
        expect((await send(new URL(name, url), { method: 'GET' })).root.name).to.equal('schema');
    });
  }

  it('gives replies and errors that are valid, and ucs validate finds fault with spoiled ones', async () => {
    const cy = plain('cy@example.com');
    const texts = [];
    for (const request of [cy, plain('nobody@example.com'), '<a', cy.replace('2006a', '2006b')])
      texts.push((await ask('xml', request)).text);
    for (const soap of [NS.soap11, NS.soap12]) {
      for (const users of [['cy@example.com', 'nobody@example.com'], []])
        texts.push((await ask('svc', userSettings(users, ['ExternalEwsUrl', 'UserDisplayName'], '', soap))).text);
    }
    const cwd = scratchFolder();
    const saved = (list) => list.map((text, index) => (writeFileSync(join(cwd, `${index}.xml`), text), `${index}.xml`));
    await ucsOk(['validate', ...saved([...texts, cy, userSettings(['cy@example.com'], [])])], { cwd });

    const spoiled = [
      [texts[0].replaceAll('EwsUrl', 'Url'), /EwsUrl/],
      [texts[1].replace('>500<', '>5<'), /ErrorCode/],
      [texts[4].replace(' i:type="StringSetting"', ''), /Value/],
      [texts[4].replace('>15<', '>x<'), /MajorVersion/],
      [cy.replaceAll('EMail', 'Email'), /EmailAddress/],
      [userSettings([], []), /Users/],
    ];
    const { stdout } = await ucs(['validate', ...saved(spoiled.map(([text]) => text))], { cwd });
    spoiled.forEach(([, cause], index) => expect(stdout.split('\n')[index]).to.match(cause));
  });

  describe('on a strict server', () => {
    const strict = useWorld({ strict: true });

    it('refuses the headers that Exchange lacks, which are otherwise ignored', async () => {
      const token = `<Security xmlns="${NS.wsse}"><UsernameToken/></Security>`;
      for (const header of [callContext({ Culture: 'de' }), token]) {
        const request = userSettings(['ann@example.com'], [], header);
        expect((await ask('svc', request, strict.url)).message).to.match(
          /Exchange has no (header CallContext|UsernameToken)/,
        );
        expect((await ask('svc', request)).status).to.equal(200);
      }
    });
  });

  describe('for calls of the client that start together', () => {
    const discoveries = () => world.server.calls().filter(({ operation }) => operation === 'Autodiscover').length;
    const clientOf = (autodiscover = () => [new URL(world.url).origin]) =>
      createClient({ user: 'ann@example.com', password: PASSWORD, autodiscover });

    it('is asked once, even if the first of them is aborted', async () => {
      const [client, stop] = [clientOf(), new AbortController()];
      const aborted = client.GetImItemList({}, { signal: stop.signal }).catch((error) => error.name);
      const others = [client.GetImItemList(), client.GetImItemList(), client.GetImItemList()];
      stop.abort();
      await Promise.all(others);
      expect([await aborted, discoveries()]).to.deep.equal(['AbortError', 1]);
    });

    it('is asked again for one that has attempts left, and after a failure', async () => {
      const site = createServer((_, response) => void response.writeHead(503).end());
      await once(site.listen(0, '127.0.0.1'), 'listening');
      const sites = [1, 2].map(() => `http://127.0.0.1:${site.address().port}`);
      const client = clientOf(() => [sites.pop() ?? new URL(world.url).origin]);
      const outcome = (attempts) =>
        client.GetImItemList({}, { attempts }).then(
          () => 'found',
          ({ name }) => name,
        );
      try {
        expect(await outcome(1)).to.equal('UnavailableError');
        expect(await Promise.all([outcome(1), outcome(2)])).to.deep.equal(['UnavailableError', 'found']);
      } finally {
        site.close().closeAllConnections();
      }
    });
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
