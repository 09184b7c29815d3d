import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { startServer } from '../../../dist/index.js';
import { Caller, idOf, PASSWORD, send, textOf } from '../../support/caller.mjs';
import { serve, ucsOk } from '../../support/command.mjs';
import { basic, envelope, operation } from '../../support/envelope.mjs';
import { seedWriters, statusAt, until, writer } from '../../support/load.mjs';
import { engine, newStore } from '../../support/stores.mjs';

const LIST = envelope(operation('GetImItemList'));
const times = (count, call) => Promise.all(Array.from({ length: count }, (_, n) => call(n)));
const BUSY = '500 ErrorServerBusy';

describe('guards @slow', () => {
  let db;
  let server;
  beforeEach(async () => (db = await seedWriters(await newStore())));
  afterEach(() => server.stop('SIGKILL'));
  const serveWith = async (args, options) => (server = await serve(['--db', db, ...args], options)).url;

  it('hold one caller to its rate, with a back-off that is enough, and let others through', async () => {
    const url = await serveWith(['--rate-limit', '2']);
    let reply;
    let served = -1;
    do served++;
    while ((reply = await writer(url).post(LIST)).code === 'NoError');
    expect([reply.outcome, served >= 4]).to.deep.equal([BUSY, true]);
    const backOff = Number(textOf(reply.root, 'Value'));
    expect(backOff).to.be.within(1, 502);
    await writer(url, 'b@example.com').list();
    await sleep(backOff);
    await writer(url).list();
  });

  it('hold one caller to its number of calls under way', async () => {
    const url = await serveWith(['--max-concurrent', '3']);
    const unlock = await engine.lock(db);
    const calls = Array.from({ length: 4 }, (_, n) => writer(url).call('AddImGroup', { DisplayName: `${n}` }));
    const refused = await Promise.race(calls);
    expect([refused.outcome, Number(textOf(refused.root, 'Value')) > 0]).to.deep.equal([BUSY, true]);
    await writer(url, 'b@example.com').list();
    await unlock();
    expect((await Promise.all(calls)).filter(({ code }) => code === 'NoError')).to.have.length(3);
  });

  it('by default leave alone a bridge that sends a whole list at once, and serve others before it is done', async () => {
    const url = await serveWith(['--log-level', 'warn']);
    const unlock = await engine.lock(db);
    let answered = 0;
    const loading = times(1000, (n) =>
      writer(url)
        .addContact(`${n}@example.org`)
        .then(() => answered++),
    );
    await statusAt(url, '/livez');
    const other = writer(url, 'b@example.com')
      .addGroup('Team')
      .then(() => answered);
    await statusAt(url, '/livez');
    await unlock();
    expect(await other).to.be.below(500);
    await loading;
  });

  describe('against guessing', () => {
    beforeEach(async () =>
      (await startServer({ db, users: [{ address: 'ann@example.com', password: PASSWORD }] })).close(),
    );
    const signIn = (password, from, user = 'ann@example.com') =>
      send(server.url, { body: LIST, headers: { authorization: basic(user, password), 'x-forwarded-for': from } });
    /** Resolves once one guess has been turned away, and leaves the rest waiting. */
    const flood = (from, user) =>
      Promise.any(
        Array.from({ length: 40 }, async (_, n) =>
          expect((await signIn(`guess ${n}`, from(n), user)).outcome).to.equal(BUSY),
        ),
      );

    it('slow a source down, for known and unknown users alike, and let the owner in from elsewhere', async () => {
      await serveWith(['--behind-proxy']);
      await flood((n) => `192.0.2.${n}, 198.51.100.1`);
      await flood((n) => `2001:db8::${n}`, 'nobody@example.com');
      expect((await signIn(PASSWORD, '198.51.100.2')).outcome).to.equal('200 NoError');
    });

    it('do not believe a forwarded address unless behind a proxy', async () => {
      await serveWith([]);
      await flood((n) => `192.0.2.${n}`);
      expect((await server.output(/"source":"([^"]*)"/, 'stderr'))[1]).to.equal('127.0.0.1');
    });

    it('let in neighbours of an address at which many sign-ins have failed', async () => {
      const users = Array.from({ length: 8 }, (_, n) => ({ address: `user${n}@example.com`, password: PASSWORD }));
      await (await startServer({ db, users, cheapPasswords: true })).close();
      await serveWith([]);
      await times(55, (n) => signIn('wrong', '', `stranger${n}@example.com`));
      await times(8, (n) => new Caller(server.url, users[n].address).list());
    });

    it('let in an owner who mistyped, and a first burst of calls with the right password', async () => {
      await serveWith([]);
      for (let n = 0; n < 7; n++) expect((await signIn(`typo ${n}`, '')).status).to.equal(401);
      await times(50, () => new Caller(server.url, 'ann@example.com').list());
    });
  });

  describe('time out', () => {
    const HEAD = 'POST /EWS/Exchange.asmx HTTP/1.1\r\nHost: x\r\n';
    it('a connection that says nothing, drips its request, or sits idle', async () => {
      const { port } = new URL(await serveWith(['--request-seconds', '1', '--idle-seconds', '1']));
      const closeOf = async (start, drip) => {
        const socket = connect(port, '127.0.0.1').on('error', () => {});
        socket.resume().write(start);
        const timer = setInterval(() => drip && socket.write(drip), 100);
        await new Promise((resolve) => socket.on('close', resolve));
        clearInterval(timer);
        return socket.destroyed;
      };
      const closed = [
        closeOf(''),
        closeOf(HEAD, 'X: y\r\n'),
        closeOf(`${HEAD}Content-Length: 9999\r\n\r\n`, ' '),
        closeOf('GET /livez HTTP/1.1\r\nHost: x\r\n\r\n'),
      ];
      expect(await Promise.all(closed)).to.deep.equal([true, true, true, true]);
    });

    it('a client that asks and never reads', async () => {
      const { port } = new URL(await serveWith(['--idle-seconds', '1', '--shutdown-seconds', '3600']));
      const socket = connect(port, '127.0.0.1').on('error', () => {});
      await once(socket, 'connect');
      socket.pause().write('GET /EWS/types.xsd HTTP/1.1\r\nHost: x\r\n\r\n'.repeat(1000));
      await server.output(/types.xsd/, 'stderr');
      expect((await server.stop()).status).to.equal(0);
    });
  });

  it('refuse oversized input with a heap of 64 MiB', async () => {
    const url = await serveWith([], { env: { NODE_OPTIONS: '--max-old-space-size=64' } });
    const bomb = Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));
    const inputs = [
      [bomb, { 'content-encoding': 'gzip' }],
      [Buffer.alloc(2 ** 26, ' '), { 'transfer-encoding': 'chunked' }],
      ['<a>'.repeat(300_000)],
      [envelope('<a/>'.repeat(250_000))],
      [envelope(`<a xmlns="urn:${'a'.repeat(200_000)}">${'<b/>'.repeat(40_000)}</a>`)],
    ];
    const replies = await times(20, (n) => writer(url).post(...inputs[n % inputs.length]));
    expect(new Set(replies.map(({ status }) => status))).to.have.keys(413);
    await writer(url).list();
  });

  it('keep no tree of a queued or waiting call, and at most 64 MiB of requests, with a heap of 128 MiB', async function () {
    this.timeout(120_000);
    const url = await serveWith([], { env: { NODE_OPTIONS: '--max-old-space-size=128' } });
    const { root } = await writer(url).post(envelope('<u:GetImListChanges/>'));
    const wait = `<u:GetImListChanges><u:SinceVersion>${textOf(root, 'Version')}</u:SinceVersion><u:WaitSeconds>100</u:WaitSeconds></u:GetImListChanges>`;
    const body = envelope(wait, `<ignored>${'<a/>'.repeat(10_000)}</ignored>`).padEnd(2 ** 20);
    const replies = Array.from({ length: 65 }, () => writer(url).post(body));
    const refused = await Promise.race(replies);
    expect([refused.outcome, refused.message]).to.deep.equal([
      BUSY,
      "The caller's open calls have 64 MiB of requests.",
    ]);
    await writer(url, 'b@example.com').list();
    await ucsOk(['user', 'set', writer(url).address, '--disable', '--db', db]);
    await Promise.all(replies);
    await ucsOk(['user', 'set', writer(url).address, '--enable', '--db', db]);
    await writer(url).list();
  });

  it('keep no large request as the key of a cached reply, with a heap of 110 MiB', async function () {
    this.timeout(120_000);
    const url = await serveWith(['--reply-cache-bytes', '1000'], { env: { NODE_OPTIONS: '--max-old-space-size=110' } });
    for (let n = 0; n < 45; n++) {
      const path = `DistinguishedPropertySetId="Address" PropertyName="€${`${n}`.padEnd(10 ** 6)}" PropertyType="String"`;
      const request = `<m:GetImItemList><m:ExtendedProperties><t:ExtendedProperty ${path}/></m:ExtendedProperties></m:GetImItemList>`;
      expect((await writer(url).post(envelope(request))).code).to.equal('NoError');
    }
  });

  it('refuse the reads of a caller who leaves small replies unread, and serve others', async function () {
    this.timeout(120_000);
    const url = new URL(await serveWith(['--rate-limit', 'off']));
    const ann = writer(url.href);
    const notes = `<t:Body BodyType="Text">${'n'.repeat(27_000)}</t:Body>`;
    const created = await ann.post(
      envelope(`<m:CreateItem><m:Items><t:Contact>${notes}</t:Contact></m:Items></m:CreateItem>`),
    );
    const get = `<m:GetItem><m:ItemShape><t:BaseShape>Default</t:BaseShape></m:ItemShape><m:ItemIds><t:ItemId Id="${idOf(created.root, 'ItemId')}"/></m:ItemIds></m:GetItem>`;
    const version = textOf((await ann.post(envelope('<u:GetImListChanges/>'))).root, 'Version');
    const wait = `<u:GetImListChanges><u:SinceVersion>${version}</u:SinceVersion><u:WaitSeconds>100</u:WaitSeconds></u:GetImListChanges>`;
    const http = (body) =>
      `POST ${url.pathname} HTTP/1.1\r\nHost: x\r\nAuthorization: ${ann.authorization}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
    // The replies on each connection queue behind that of its first call.
    const sockets = Array.from({ length: 25 }, () => connect(Number(url.port), url.hostname).on('error', () => {}));
    for (const socket of sockets) socket.write(http(envelope(wait)) + http(envelope(get)).repeat(60));
    await until(async () => (await ann.post(LIST)).outcome === BUSY);
    await writer(url.href, 'b@example.com').list();
    for (const socket of sockets) socket.destroy();
    await until(async () => (await ann.post(LIST)).code === 'NoError');
  });

  it("answer another's call before most of a caller's large requests", async () => {
    const url = await serveWith([]);
    await writer(url, 'b@example.com').list();
    const properties = '<t:ExtendedProperty PropertyTag="0x3001" PropertyType="String"/>'.repeat(900);
    const large = envelope(
      `<m:GetImItemList><m:ExtendedProperties>${properties}</m:ExtendedProperties></m:GetImItemList>`,
    );
    let answered = 0;
    const replies = Array.from({ length: 30 }, () =>
      writer(url)
        .post(large)
        .then(() => answered++),
    );
    await Promise.race(replies);
    await writer(url, 'b@example.com').addGroup('Team');
    expect(answered).to.be.below(25);
    await Promise.all(replies);
  });

  it('name an operation that is not served in the log, once the caller has signed in', async () => {
    const url = await serveWith([]);
    await send(url, { body: envelope('<m:GetRooms/>') });
    await writer(url).post(envelope('<m:GetMailTips/>'));
    await server.output(/"unservedOperation":"GetMailTips"/, 'stderr');
    expect(server.stderr).to.not.include('GetRooms');
  });

  it('keep the metrics off the public port, and put a request id in each reply and its log line', async () => {
    const url = await serveWith(['--metrics-port', '0']);
    const { headers } = await writer(url).post(LIST);
    await server.output(new RegExp(`"requestId":"${headers['x-request-id']}".*GetImItemList`), 'stderr');
    const { text } = await send((await server.output(/^Metrics: (http:\/\/127\.0\.0\.1\S+)/m))[1], { method: 'GET' });
    expect(text)
      .to.include('ucs_calls_total{operation="GetImItemList",code="NoError",status="200"} 1')
      .and.not.include('example.com');
    const broken = await send(url, { headers: { long: 'a'.repeat(20_000) } });
    await server.output(new RegExp(`${broken.headers['x-request-id']}.*"status":431`), 'stderr');
    expect(await statusAt(url, '/metrics')).to.equal(404);
  });
});
