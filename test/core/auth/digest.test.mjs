import { join } from 'node:path';
import { mock } from 'node:test';
import { expect } from 'chai';
import { pino } from 'pino';
import { PASSWORD, send } from '../../support/caller.mjs';
import { scratchFolder, serve, ucsOk } from '../../support/command.mjs';
import { answerDigest, md5, nonceOf } from '../../support/digest.mjs';
import { basic, envelope, operation } from '../../support/envelope.mjs';
import { launch, resolveSettings } from '../../support/internals.mjs';
import { until } from '../../support/load.mjs';
import { answerChallenge, NEGOTIATE } from '../../support/ntlm.mjs';
import { record } from '../../support/recorder.mjs';
import { engine, newStore } from '../../support/stores.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';

const ANN = 'ann@example.com';
const GET_LIST = envelope(operation('GetImItemList'));
const JSON_PATH = '/api/v1/GetImItemList';

describe('Digest @slow', () => {
  let db, created, node, otherNode, withoutDigest;
  const ucs = async (...args) => JSON.parse(await ucsOk([...args, '--json', '--db', db]));
  const addUser = (address, ...flags) =>
    ucsOk(['user', 'add', address, '--password-stdin', '--db', db, ...flags], { input: PASSWORD });

  before(async () => {
    db = await newStore();
    await addUser(ANN, '--admin');
    created = await ucs('app-password', 'create', ANN);
    [node, otherNode, withoutDigest] = await Promise.all(
      [['--digest', '--ntlm', '--keep-bodies'], ['--digest'], []].map((flags) => serve(['--db', db, ...flags])),
    );
  });
  after(() => Promise.all([node, otherNode, withoutDigest].map((server) => server.stop())));

  // Node writes the headers as UTF-8 if the body is a string, and byte for byte if it is a buffer.
  const call = (authorization, { url } = node, body = GET_LIST) =>
    send(url, { body: Buffer.from(body), headers: authorization ? { authorization } : {} });
  const at = (path, { url } = node) => ({ url: new URL(path, url) });
  const answer = async (changes, challenge) =>
    answerDigest(challenge ?? (await call()), { user: ANN, password: created.password, ...changes });
  const outcomeOf = async (authorization, server, body) => {
    const { status, headers } = await call(await authorization, server, body);
    return /stale=true/.test(headers['www-authenticate']) ? 'stale' : status;
  };
  const responseIn = (authorization) => /response="(\w+)"/.exec(authorization)[1];

  async function withServer(settings, work) {
    const server = await launch(
      resolveSettings({ db, port: 0, digest: true, ...settings }, {}),
      pino({ enabled: false }),
    );
    try {
      await work(server);
    } finally {
      await server.close();
    }
  }

  it('is offered beside the other schemes, and serves SOAP, JSON and Autodiscover', async () => {
    for (const [uri, body] of [
      ['/EWS/Exchange.asmx', GET_LIST],
      [JSON_PATH, '{}'],
      ['/autodiscover/autodiscover.xml', ''],
    ]) {
      const challenge = await call(undefined, at(uri), '');
      expect(challenge.status, uri).to.equal(401);
      expect(challenge.headers['www-authenticate']).to.match(/^NTLM, Digest .*qop="auth".*, Basic /);
      expect(await outcomeOf(answer({ uri }, challenge), at(uri), body), uri).to.equal(200);
    }
  });

  it('challenges an empty body however it is framed', async () => {
    for (const headers of [{ 'content-encoding': 'gzip' }, { 'transfer-encoding': 'chunked' }])
      expect((await send(node.url, { headers })).status).to.equal(401);
  });

  it('turned off, is an unknown scheme, and an empty body is a parse fault', async () => {
    const reply = await call(await answer(), withoutDigest);
    expect([reply.status, reply.headers['www-authenticate']]).to.deep.equal([
      401,
      'Basic realm="Unified Contact Store"',
    ]);
    expect(reply.text).to.include('no scheme that we offer');
    expect((await call(undefined, withoutDigest, '')).outcome).to.equal('500 ErrorSchemaValidation');
  });

  it('takes each count of a nonce once, in any order, on any node', async () => {
    const challenge = await call();
    for (const [index, count] of [1, 2, 11, 4, 3].entries())
      expect(await outcomeOf(answer({ count }, challenge), index % 2 ? node : otherNode)).to.equal(200);
    for (const server of [node, otherNode])
      for (const again of [{ count: 1 }, { count: 11, cnonce: 'another' }])
        expect(await outcomeOf(answer(again, challenge), server)).to.equal('stale');
    const raced = await answer({ count: 5 }, challenge);
    const outcomes = await Promise.all([node, otherNode, node, otherNode].map((server) => outcomeOf(raced, server)));
    expect(outcomes.sort()).to.deep.equal([200, 'stale', 'stale', 'stale']);
  });

  it('calls an expired nonce stale, but only if the password is right', () =>
    withServer({}, async (server) => {
      const clock = mock.method(Date, 'now', () => new Date().getTime() - 301_000);
      const old = await call(undefined, server).finally(() => clock.mock.restore());
      expect(await outcomeOf(answer({ password: 'wrong' }, old))).to.equal(401);
      const refusal = await call(await answer({}, old));
      expect(refusal.headers['www-authenticate']).to.include('stale=true');
      expect(await outcomeOf(answer({ uri: JSON_PATH }, old), at(JSON_PATH), '{}')).to.equal('stale');
      expect(await outcomeOf(answer({}, refusal))).to.equal(200);
    }));

  it('refuses wrong answers and nonces that it did not issue, and stores nothing for them', async () => {
    const spent = () => engine.sql(db, 'SELECT ticket FROM spent_challenges ORDER BY ticket');
    const [before, challenge] = [await spent(), await call()];
    for (const wrong of [{ password: PASSWORD }, { user: 'nobody@example.com' }, { method: 'GET' }])
      expect(await outcomeOf(answer(wrong, challenge))).to.equal(401);
    for (const nonce of ['made up', nonceOf(challenge).replace(/^\d/, '9')])
      expect(await outcomeOf(answer({ nonce }, challenge))).to.equal('stale');
    expect(await spent()).to.deep.equal(before);
    expect(await outcomeOf(answer({}, challenge))).to.equal(200);
  });

  it('does not take the answer that passport-http alone would take for MD5-sess', async () => {
    const challenge = await call();
    const ha1 = md5(`${md5(`${ANN}:Unified Contact Store:[object Object]`)}:${nonceOf(challenge)}:c`);
    expect(await outcomeOf(answer({ ha1, cnonce: 'c', parameters: { algorithm: 'MD5-sess' } }, challenge))).to.equal(
      401,
    );
  });

  it('names what is wrong with a header', async () => {
    for (const [parameters, cause] of [
      [{ qop: undefined }, 'qop=auth'],
      [{ qop: 'auth-int' }, 'qop=auth'],
      [{ algorithm: 'SHA-256' }, 'algorithm MD5'],
      [{ username: '""' }, 'valid username'],
      [{ username: undefined, 'username*': "UTF-8''a%00@example.com" }, 'valid username'],
      [{ nc: '1' }, 'valid nc'],
      [{ cnonce: undefined }, 'valid cnonce'],
      [{ cnonce: String.raw`"a\", qop=\"auth-int"` }, 'valid cnonce'],
      [{ cnonce: `"${','.repeat(8000)}"` }, 'valid cnonce'],
      [{ response: '"0"' }, 'valid response'],
      [{ NC: '00000002' }, 'repeats'],
      [{ opaque: '"open' }, 'malformed'],
    ]) {
      const reply = await call(await answer({ parameters }));
      expect([reply.status, reply.text.includes(cause)], cause).to.deep.equal([401, true]);
    }
    const whole = await answer();
    for (let length = 1; length < whole.length; length += 7)
      expect(await outcomeOf(whole.slice(0, length))).to.equal(401);
  });

  it('takes the ways in which clients write a header', async () => {
    expect(await outcomeOf(answer({ parameters: { qop: '"auth"', nc: '"00000001"', algorithm: '"md5"' } }))).to.equal(
      200,
    );
    expect(
      await outcomeOf((await answer()).replace('Digest username=', 'digest  UserName = ').replaceAll(', ', ',')),
    ).to.equal(200);
  });

  it("takes only the request's own uri", async () => {
    for (const uri of [JSON_PATH, '/EWS/Exchange.asmx?a', '/mail/EWS/Exchange.asmx'])
      expect((await call(await answer({ uri }))).text, uri).to.include('has a uri that is not');
    expect(await outcomeOf(answer({ uri: node.url }))).to.equal(200);
    expect(await outcomeOf(answer({ uri: '/EWS/Exchange.asmx?a=1,2' }), at('?a=1,2'))).to.equal(200);
  });

  for (const [settings, endpoint, withOtherPrefix] of [
    [{ behindProxy: true }, '/mail/EWS/Exchange.asmx', 200],
    [{ publicUrl: 'https://example.com/mail/' }, '/mail/EWS/Exchange.asmx', 401],
    [{ publicUrl: 'https://example.com/mail/contacts.asmx', behindProxy: true }, '/mail/contacts.asmx', 401],
  ]) {
    it(`takes a uri whose prefix a proxy has stripped, with ${JSON.stringify(settings)}`, () =>
      withServer(settings, async (server) => {
        expect(await outcomeOf(answer({ uri: endpoint }), server)).to.equal(200);
        expect(await outcomeOf(answer({ uri: `/mail${JSON_PATH}` }), at(JSON_PATH, server), '{}')).to.equal(200);
        expect(await outcomeOf(answer({ uri: `/mail${JSON_PATH}` }), server)).to.equal(401);
        expect(await outcomeOf(answer({ uri: '/other/EWS/Exchange.asmx' }), server)).to.equal(withOtherPrefix);
      }));
  }

  it('takes the usual spellings and encodings of an address, and has a hint for the others', async () => {
    await addUser('Zoë.Lee@Example.com');
    const { password } = await ucs('app-password', 'create', 'zoë.LEE@example.com');
    const spellings = [
      'Zoë.Lee@Example.com',
      'zoë.LEE@example.com',
      'zoë.lee@example.com',
      'ZOË.LEE@EXAMPLE.COM',
      'Zoë.lee@example.com',
    ];
    const user = 'zoë.lee@example.com';
    for (const form of [
      ...spellings.map((spelling) => ({ user: spelling })),
      { user: user.normalize('NFD') },
      { user, encoding: 'latin1' },
      { user, parameters: { username: `"${user}"` } },
      { user, parameters: { username: undefined, 'username*': `UTF-8''${encodeURIComponent(user)}` } },
    ])
      expect(await outcomeOf(answer({ password, ...form })), JSON.stringify(form)).to.equal(200);
    for (const odd of ['zOë.lee@example.com', 'nObody@example.com'])
      expect((await call(await answer({ password, user: odd }))).text).to.include('in lower case');
    expect(await outcomeOf(answer({ password }))).to.equal(401);
  });

  it('leaves a password without HA1 to NTLM, and lists the schemes of each', async () => {
    const { id, password } = await ucs('app-password', 'create', ANN, '--name', 'old');
    await engine.sql(db, `UPDATE tokens SET ha1_hashes = NULL WHERE id = '${id}'`);
    expect(await outcomeOf(answer({ password }))).to.equal(401);
    const ntlm = (message) => call(`NTLM ${message.toString('base64')}`);
    expect((await ntlm(await answerChallenge(await ntlm(NEGOTIATE), { user: ANN, password }))).status).to.equal(200);

    const schemes = [['NTLM', 'Digest'], ['NTLM']];
    const listed = await ucs('app-password', 'list', ANN);
    expect(listed.map((one) => one.schemes)).to.deep.equal(schemes);
    expect(listed[0]).to.have.keys('id', 'address', 'name', 'created', 'schemes');
    expect(await ucsOk(['app-password', 'list', ANN, '--db', db])).to.match(
      /SCHEMES +NAME\n.* NTLM,Digest\n.* NTLM +old\n/,
    );
    const { users } = await (await ConsoleClient.signedIn(node.url)).ok('admin');
    expect(users[0].tokens.map((one) => one.schemes)).to.deep.equal(schemes);
  });

  it('works in a copy and in a backup', async () => {
    const [copy, backup] = [await newStore(), join(scratchFolder(), 'backup.db')];
    await ucsOk(['copy', '--db', db, '--to', copy]);
    await ucsOk(['backup', backup, '--db', db]);
    for (const store of [copy, backup])
      await withServer({ db: store }, async (server) =>
        expect(await outcomeOf(answer({}, await call(undefined, server)), server)).to.equal(200),
      );
  });

  it('is recorded under the name of each caller, with no response hash in a file, the log or the history', async () => {
    await addUser('bob@example.com');
    const { password } = await ucs('app-password', 'create', 'bob@example.com');
    const recorder = await record(node.url);
    const hashes = [];
    for (const caller of [{}, { user: 'bob@example.com', password }]) {
      const authorization = await answer(caller, await call(undefined, recorder, ''));
      hashes.push(responseIn(authorization));
      const body = envelope(operation('AddImGroup', { DisplayName: `Team ${hashes.at(-1)}` }));
      expect(await outcomeOf(authorization, recorder, body)).to.equal(200);
    }
    await recorder.stop();
    const files = JSON.stringify(recorder.files());
    expect(files).to.include(ANN).and.include('bob@example.com');
    expect(await ucsOk(['replay', recorder.out])).to.include('2 matched');

    const history = async () => JSON.stringify(await engine.sql(db, 'SELECT call FROM past_calls'));
    await until(async () => (await history()).includes('Team [hidden]'));
    const { input: log } = await node.output(/"caller":"bob@example.com"/, 'stderr');
    for (const hash of hashes) expect(files + log + (await history())).not.to.include(hash);
  });

  it('has passwords that do not work with Basic, and end when they are revoked', async () => {
    expect(await outcomeOf(basic(ANN, created.password))).to.equal(401);
    await ucs('app-password', 'revoke', created.id);
    expect(await outcomeOf(answer())).to.equal(401);
  });
});
