import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import { Caller, PASSWORD, send } from '../../support/caller.mjs';
import { serve, ucsOk } from '../../support/command.mjs';
import { autodiscoverUrl, envelope, operation } from '../../support/envelope.mjs';
import { consoleFront } from '../../support/internals.mjs';
import { seededStore, useNodes } from '../../support/node.mjs';
import { engine } from '../../support/stores.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';

const ANN = { user: 'ann@example.com', password: PASSWORD };
const BOSS = { address: 'boss@example.com', password: PASSWORD, admin: true };

/** Every method and path of the real table. Its handlers are never run. */
const ROUTES = consoleFront({}, {}, { console: 'on' }).routes.flatMap(([path, handlers]) =>
  Object.keys(handlers).map((method) => ({ method, path })),
);
const isFile = ({ path }) => path === '' || path.includes('.');
const GUARDED = ROUTES.filter(
  (route) => !isFile(route) && `${route.method} ${route.path}` !== 'GET /console/session',
).map(({ method, path }) => [method, path.replace('/console/', '')]);

describe("the console's session", () => {
  const startNode = useNodes();
  let db, node;
  beforeEach(async () => (node = await startNode((db = await seededStore({ users: [BOSS] })))));

  async function isIn(consoleClient) {
    const [{ user }, { status }] = [await consoleClient.ok('session'), await consoleClient.post('call/GetImItemList')];
    expect(status).to.equal(user ? 200 : 401);
    return user !== null;
  }

  it('is a cookie that scripts and other sites cannot use, and is stored only as a digest', async () => {
    const { headers, json } = await new ConsoleClient(node.url).post('session', ANN);
    const [, value] = /^ucs_session=([\w-]{43}); Max-Age=43200; HttpOnly; SameSite=Strict$/.exec(headers['set-cookie']);
    expect(json).to.deep.equal({
      user: { address: ANN.user, name: null, isAdmin: false },
      endpoint: node.url,
      keepsBodies: false,
    });
    const rows = await engine.sql(db, 'SELECT * FROM sessions');
    expect(Number(rows[0].expires_at)).to.be.closeTo(Date.now() + 43_200_000, 600_000);
    expect(JSON.stringify(rows) + node.logged.join(''))
      .to.not.include(value)
      .and.not.include(PASSWORD);
  });

  it('is Secure behind a proxy that ends TLS', async () => {
    const { url } = await startNode(db, { behindProxy: true });
    const forwarded = {
      origin: 'https://ucs.example',
      'x-forwarded-proto': 'https',
      'x-forwarded-host': 'ucs.example',
    };
    expect((await new ConsoleClient(url).post('session', ANN, forwarded)).headers['set-cookie'][0]).to.match(
      /; Secure$/,
    );
  });

  it('is refused alike for a wrong password and an unknown user, with no challenge for a browser to show', async () => {
    for (const wrong of [{ password: 'wrong' }, { password: '' }, { user: 'no@example.com' }, { user: 'a\0\uD800' }]) {
      const { status, json, headers } = await new ConsoleClient(node.url).post('session', { ...ANN, ...wrong });
      expect([status, json.MessageText]).to.deep.equal([401, 'The credentials are not valid.']);
      expect(headers).not.to.have.any.keys('set-cookie', 'www-authenticate');
    }
    expect((await new ConsoleClient(node.url).post('session', { user: 1 })).outcome).to.equal(
      '400 ErrorSchemaValidation user',
    );
  });

  it('works on another node, and a sign-out there ends it and no other', async () => {
    const [one, other] = [await ConsoleClient.signedIn(node.url), await ConsoleClient.signedIn(node.url)];
    const elsewhere = new ConsoleClient((await startNode(db)).url, one.cookie);
    expect(await isIn(elsewhere)).to.equal(true);
    expect((await elsewhere.ask('DELETE', 'session')).headers['set-cookie'][0]).to.match(/^ucs_session=; Max-Age=0;/);
    expect([await isIn(one), await isIn(other)]).to.deep.equal([false, true]);
  });

  const ENDS = {
    'its time': () => engine.sql(db, `UPDATE sessions SET expires_at = ${Date.now() - 1}`),
    'a change of password, even to the same one': () =>
      ucsOk(['user', 'set', ANN.user, '--password-stdin', '--db', db], { input: PASSWORD }),
    'disabling, and does not come back with enabling': async () => {
      for (const isDisabled of [true, false]) await node.store.accounts.update(ANN.user, { isDisabled });
    },
    'the removal of its user, whoever gets the address next': async () => {
      const { passwordHash } = await node.store.accounts.remove(ANN.user, { name: 'operator', operation: 'test' });
      await node.store.accounts.add(ANN.user, { passwordHash });
    },
  };
  for (const [name, end] of Object.entries(ENDS)) {
    it(`ends with ${name}`, async () => {
      const ann = await ConsoleClient.signedIn(node.url);
      expect(await isIn(ann)).to.equal(true);
      await end();
      expect(await isIn(ann)).to.equal(false);
    });
  }

  it('is one of at most 20', async () => {
    const all = [];
    while (all.length < 22) all.push(await ConsoleClient.signedIn(node.url));
    expect(await engine.sql(db, 'SELECT digest FROM sessions')).to.have.length(20);
    expect([await isIn(all[0]), await isIn(all.at(-1))]).to.deep.equal([false, true]);
  });

  it('counts for nothing at SOAP, Autodiscover and the JSON API', async () => {
    const { cookie } = await ConsoleClient.signedIn(node.url);
    const body = envelope(operation('GetImItemList'));
    const urls = [node.url, ...['plain', 'soap'].map((form) => autodiscoverUrl(node.url, form))];
    for (const headers of [
      { cookie, 'x-requested-with': 'test' },
      { authorization: `Bearer ${cookie.split('=')[1]}` },
    ]) {
      for (const url of urls) expect((await send(url, { body, headers })).status, url).to.equal(401);
      expect((await send(new URL('/api/v1/GetImItemList', node.url), { headers })).status).to.equal(401);
    }
  });

  it('is needed by every route, where a password will not do', async () => {
    const { authorization } = new Caller(node.url, BOSS.address);
    for (const [method, path] of GUARDED.filter(([, path]) => path !== 'session'))
      for (const cookie of [undefined, 'ucs_session=made-up'])
        expect(
          (await new ConsoleClient(node.url, cookie).ask(method, path, undefined, { authorization })).status,
          path,
        ).to.equal(401);
  });

  it('is of no use to another site, on any route', async () => {
    const boss = await ConsoleClient.signedIn(node.url, BOSS.address);
    expect(GUARDED.map(([, path]) => path)).to.include.members(['session', 'send', 'import', 'admin/add-user']);
    for (const [method, path] of GUARDED)
      for (const headers of [
        { origin: 'https://evil.example' },
        { origin: 'null' },
        { 'sec-fetch-site': 'same-site' },
        { origin: undefined, 'sec-fetch-site': undefined, 'x-requested-with': undefined },
      ]) {
        const reply = await boss.ask(method, path, undefined, headers);
        expect(reply.outcome, `${method} ${path}`).to.equal('403 ErrorAccessDenied');
      }
    const preflight = await boss.ask('OPTIONS', 'send', undefined, { origin: 'https://evil.example' });
    expect(preflight.headers).not.to.have.property('access-control-allow-origin');
    expect(await isIn(boss)).to.equal(true);
  });
});

describe("the console's page", () => {
  const startNode = useNodes();
  const get = (url, path) => send(new URL(path, url), { method: 'GET', headers: { 'accept-encoding': 'gzip' } });

  it('is under 100 KB gzipped, under a strict policy, and names no other host', async () => {
    const { url } = await startNode(await seededStore());
    const page = await get(url, '/');
    const policy = page.headers['content-security-policy'];
    expect(policy).to.include("default-src 'none'").and.include("frame-ancestors 'none'");
    expect(policy).not.to.match(/unsafe|\*|https?:/);
    const links = [
      ...gunzipSync(page.bytes)
        .toString()
        .matchAll(/(?:src|href)="([^"]*)"/g),
    ].map(([, link]) => link);
    expect(links.filter((link) => !/^(\.\/)?console\/[\w.]+$/.test(link))).to.deep.equal([]);
    const files = [page, ...(await Promise.all(links.map((link) => get(url, `/${link}`))))];
    expect(files.map(({ status }) => status)).to.deep.equal([200, 200, 200, 200]);
    expect(files.reduce((sum, { bytes }) => sum + bytes.length, 0)).to.be.below(100_000);
    const hosts = files.flatMap(
      ({ bytes }) =>
        gunzipSync(bytes)
          .toString()
          .match(/(?<=https?:\/\/)[\w.-]+/g) ?? [],
    );
    // These are names of XML namespaces, which nothing loads.
    expect(hosts.filter((host) => !/^(www\.w3\.org|schemas\.\w+\.(com|org))$/.test(host))).to.deep.equal([]);
  });

  it('tells a SOAP client that was pointed at it where the service is', async () => {
    const { url } = await startNode(await seededStore());
    expect((await new Caller(new URL('/', url), ANN.user).call('GetImItemList')).message).to.include(
      '/EWS/Exchange.asmx',
    );
  });

  it('is gone with --console off, with every route, and no call is kept', async () => {
    const db = await seededStore();
    const node = await startNode(db, { console: 'off', keepBodies: true });
    for (const { method, path } of ROUTES)
      expect((await send(new URL(path || '/', node.url), { method })).status, path).to.equal(404);
    await new Caller(node.url, ANN.user).list();
    await node.close();
    expect(await engine.sql(db, 'SELECT * FROM past_calls')).to.deep.equal([]);
  });

  it('has its address printed by ucs serve, unless it is off', async () => {
    const db = await seededStore();
    const [on, off] = await Promise.all([serve(['--db', db]), serve(['--db', db, '--console', 'off'])]);
    const [, address] = await on.output(/^Console: (\S+)\n/m);
    expect((await get(address, address)).headers['content-type']).to.match(/^text\/html/);
    await on.stop();
    expect((await off.stop()).stdout).not.to.include('Console');
  });
});
