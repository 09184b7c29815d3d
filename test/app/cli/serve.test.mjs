import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { expect } from 'chai';
import { Caller, PASSWORD, send } from '../../support/caller.mjs';
import { serverCertificate } from '../../support/certificates.mjs';
import { serve, ucs, ucsOk } from '../../support/command.mjs';
import { callContext, envelope, operation } from '../../support/envelope.mjs';
import { newStore } from '../../support/stores.mjs';

const ADD = envelope(operation('AddNewImContactToGroup', { ImAddress: 'bob@example.com' }));

describe('ucs serve @slow', () => {
  let db;
  let server;
  beforeEach(async () => (db = await newStore()));
  afterEach(() => server?.stop('SIGKILL'));

  async function serveAnn(...args) {
    await ucsOk(['user', 'add', 'ann@example.com', '--password-stdin', '--db', db], { input: `${PASSWORD}\n` });
    server = await serve(['--db', db, ...args]);
    return new Caller(server.url, 'ann@example.com');
  }

  it('creates the first account once, and keeps its list across a restart', async () => {
    server = await serve(['--db', db, '--first-account']);
    const [, user, password] = await server.output(/^curl -u (\S+):(\S+)/m);
    await new Caller(server.url, user, password).addContact('bob@example.com');
    expect((await server.stop()).stderr).not.to.include(password);
    expect(JSON.parse(await ucsOk(['user', 'list', '--json', '--db', db]))).to.have.nested.property('[0].admin', true);

    server = await serve(['--db', db, '--first-account']);
    expect(await new Caller(server.url, user, password).addresses()).to.deep.equal(['bob@example.com']);
    expect(server.stdout).not.to.match(/password/i);
  });

  it('prints a curl line for the public address, which a certificate would name', async () => {
    server = await serve(['--db', db, '--first-account', '--public-url', 'https://ucs.example']);
    expect((await server.output(/^curl -u \S+ (\S+)/m))[1]).to.equal('https://ucs.example/EWS/Exchange.asmx');
  });

  it('creates no account unasked, and answers /healthz', async () => {
    server = await serve(['--db', db]);
    expect((await send(new URL('/healthz', server.url), { method: 'GET' })).status).to.equal(200);
    expect(server.stdout).to.include('ucs user add');
    expect(await ucsOk(['user', 'list', '--db', db])).to.equal('');
  });

  it('finishes a call under way after SIGTERM, and waits for no idle connection', async () => {
    const ann = await serveAnn('--shutdown-seconds', '3600');
    connect(new URL(server.url).port, '127.0.0.1').on('error', () => {});
    const call = request(server.url, {
      method: 'POST',
      headers: { authorization: ann.authorization, expect: '100-continue' },
    });
    await once(call, 'continue');
    const stopped = server.stop();
    await server.output(/"stopping"/, 'stderr');
    const [response] = await once(call.end(ADD), 'response');
    expect([response.resume().statusCode, (await stopped).status]).to.deep.equal([200, 0]);
    expect(await ucsOk(['list', 'ann@example.com', '--db', db])).to.include('bob@example.com');
  });

  it('gives up on a stalled call when the time to shut down is over', async () => {
    await serveAnn('--shutdown-seconds', '0');
    await once(
      request(server.url, { method: 'POST', headers: { expect: '100-continue' } }).on('error', () => {}),
      'continue',
    );
    expect((await server.stop()).status).to.equal(0);
  });

  it('logs each call as one line of JSON, with no secret', async () => {
    const ann = await serveAnn();
    await ann.post(ADD);
    await send(`${server.url}?password=hunter2`, {
      body: envelope('<m:GetImItemList/>', callContext({ User: 'hunter2', Password: 'hunter2' })),
    });
    const { stderr } = await server.stop();
    const calls = stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter(({ msg }) => msg === 'request');
    expect(calls[0]).to.include({
      operation: 'AddNewImContactToGroup',
      caller: ann.address,
      responseCode: 'NoError',
      status: 200,
    });
    expect(calls[1]).to.include({ status: 401 });
    for (const secret of ['hunter2', PASSWORD, ann.authorization.slice(6)]) expect(stderr).not.to.include(secret);
  });

  it('serves TLS, and names https in its WSDL', async () => {
    const { cert, certFile, keyFile } = await serverCertificate();
    const { authorization, url } = await serveAnn('--tls-cert', certFile, '--tls-key', keyFile);
    expect((await send(url, { body: ADD, headers: { authorization }, ca: cert })).outcome).to.equal('200 NoError');
    expect((await send(`${url}?wsdl`, { method: 'GET', ca: cert })).text).to.include('location="https://127.0.0.1');
  });

  it('believes forwarded headers behind a proxy, and --public-url above them', async () => {
    const wsdl = async () =>
      (
        await send(`${server.url}?wsdl`, {
          method: 'GET',
          headers: { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'proxy.example' },
        })
      ).text;
    server = await serve(['--db', db, '--behind-proxy']);
    expect(await wsdl()).to.include('location="https://proxy.example/EWS/Exchange.asmx"');
    await server.stop();
    server = await serve(['--db', db, '--behind-proxy'], { env: { UCS_PUBLIC_URL: 'https://ucs.example/im/' } });
    expect(await wsdl()).to.include('location="https://ucs.example/im/EWS/Exchange.asmx"');
  });

  it('lets a flag outrank its variable', async () => {
    server = await serve(['--max-request-bytes', '1024'], { env: { UCS_DB: db, UCS_MAX_REQUEST_BYTES: '4096' } });
    expect((await send(server.url, { body: ADD.padEnd(2000) })).status).to.equal(413);
  });

  it('says so when its port is taken, before it makes any account', async () => {
    server = await serve(['--db', db]);
    const { status, stderr } = await ucs(['serve', '--db', db, '--first-account', '--port', new URL(server.url).port]);
    expect([status, /is in use/.test(stderr)]).to.deep.equal([1, true]);
    expect(await ucsOk(['user', 'list', '--db', db])).to.equal('');
  });

  const REFUSED = [
    [['--host', '0.0.0.0'], {}, 2, /without TLS: every call carries a password.*--behind-proxy/],
    [['--host', '::'], { UCS_BEHIND_PROXY: 'false' }, 2, /without TLS/],
    [['--tls-cert', 'cert.pem'], {}, 2, /both --tls-cert and --tls-key/],
    [['--tls-cert', 'absent.pem', '--tls-key', 'absent.pem'], {}, 1, /Cannot serve TLS.*no such file/],
    [['--port', '80x'], {}, 2, /--port.*whole number/],
    [[], { UCS_LOG_LEVEL: 'loud' }, 2, /UCS_LOG_LEVEL.*one of/],
  ];
  for (const [args, env, exitCode, cause] of REFUSED) {
    it(`refuses to start with ${[...Object.keys(env), ...args].join(' ')}`, async () => {
      const { status, stderr } = await ucs(['serve', '--db', db, ...args], { env });
      expect(stderr).to.match(cause);
      expect(status).to.equal(exitCode);
    });
  }
});
