import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { startServer } from '../../../dist/index.js';
import { Caller, PASSWORD, send } from '../../support/caller.mjs';
import { makeCertificate, serverCertificate } from '../../support/certificates.mjs';
import { scratchFolder, serve, ucsOk } from '../../support/command.mjs';
import { answerDigest } from '../../support/digest.mjs';
import { basic, envelope, impersonation } from '../../support/envelope.mjs';
import { VERIFIERS } from '../../support/internals.mjs';
import { until } from '../../support/load.mjs';
import { answerChallenge, NEGOTIATE } from '../../support/ntlm.mjs';
import { changeEverything, OPEN_CALLS, waitingRequest } from '../../support/open-calls.mjs';
import { engine, newStore } from '../../support/stores.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';

const SHORT_LIFE_MS = 4000;
/** What a reply to an open call holds once it has delivered one of the changes. */
const A_CHANGE = /changed|CreatedEvent|Subscriber Address/;

describe('calls that stay open @slow', () => {
  // The calls go to `server`. All that ends them happens in other processes: `ucs`, or `otherNode` in this one.
  let db, server, otherNode, ca, own, signingKey, jwks;
  let people = 0;
  const ucs = async (...args) => JSON.parse(await ucsOk([...args, '--json', '--db', db]));
  const sql = (statement) => engine.sql(db, statement);
  const ofUser = ({ address }) => `mailbox_id = (SELECT id FROM mailboxes WHERE address = '${address}')`;
  const post = (body, options, url = server.url) => send(url, { body, ca: own.cert, ...options });
  const withHeader = (authorization) => (body) => post(body, { headers: { authorization } });
  const expiry = (user) => sleep(user.expiresAt - Date.now() + 50);

  before(async () => {
    db = await newStore();
    otherNode = await startServer({ db, cheapPasswords: true });
    ca = await makeCertificate('Test CA', { extensions: [{ name: 'basicConstraints', cA: true }] });
    own = await serverCertificate();
    const { privateKey, publicKey } = await generateKeyPair('ES256');
    [signingKey, jwks] = [privateKey, join(scratchFolder(), 'jwks.json')];
    writeFileSync(jwks, JSON.stringify({ keys: [await exportJWK(publicKey)] }));
    const tls = ['--tls-cert', own.certFile, '--tls-key', own.keyFile, '--tls-client-ca', ca.certFile];
    server = await serve(['--db', db, '--ntlm', '--digest', ...tls]);
  });
  after(() => Promise.all([server.stop(), otherNode.close()]));

  /** A user in a tenant of their own. */
  async function newUser() {
    const domain = `firm${++people}.example`;
    const [address, colleague, bridge] = ['ann', 'bob', 'bridge'].map((name) => `${name}@${domain}`);
    const users = [address, colleague, bridge].map((one) => ({ address: one, password: PASSWORD, impersonate: true }));
    await otherNode.seed({ users });
    return { domain, address, colleague, bridge: new Caller(otherNode.url, bridge) };
  }

  function lifetime(user) {
    return (user.expiresAt = Math.ceil((Date.now() + (user.expiresSoon ? SHORT_LIFE_MS : 600_000)) / 1000) * 1000);
  }

  /**
   * `signIn` resolves to a function that posts an envelope. `ends` has the ways in which only this credential ends.
   * `erase` ends it in the store with no signal, as when a node dies just after its commit.
   */
  const CREDENTIALS = {
    'a password': {
      kind: 'password',
      signIn: ({ address }) => withHeader(basic(address, PASSWORD)),
      ends: { 'is changed': ({ address }) => otherNode.seed({ users: [{ address, password: 'another' }] }) },
      erase: ({ address }) => sql(`UPDATE mailboxes SET password_hash = NULL WHERE address = '${address}'`),
    },
    'a token': {
      kind: 'token',
      async signIn(user) {
        user.made = await ucs('token', 'create', user.address);
        return withHeader(`Bearer ${user.made.token}`);
      },
      ends: { 'is revoked': ({ made }) => ucs('token', 'revoke', made.id) },
      erase: (user) => sql(`DELETE FROM tokens WHERE ${ofUser(user)}`),
    },
    'a JWT': {
      kind: 'token',
      async signIn(user) {
        const iss = `https://id.${user.domain}`;
        await ucs('jwt', 'set', user.domain, '--issuer', iss, '--audience', 'ucs', '--keys', jwks);
        const claims = { iss, aud: 'ucs', email: user.address, exp: lifetime(user) / 1000 };
        return withHeader(`Bearer ${await new SignJWT(claims).setProtectedHeader({ alg: 'ES256' }).sign(signingKey)}`);
      },
      ends: { expires: expiry, 'loses its provider': ({ domain }) => ucs('jwt', 'remove', domain) },
      erase: ({ domain }) => sql(`DELETE FROM identity_providers WHERE issuer = 'https://id.${domain}'`),
    },
    'a certificate': {
      kind: 'certificate',
      async signIn(user) {
        const { cert, key, certFile } = await makeCertificate(user.address, {
          ca,
          extensions: [{ name: 'extKeyUsage', clientAuth: true }],
          notAfterDate: new Date(lifetime(user)),
        });
        user.made = await ucs('cert', 'add', user.address, certFile);
        return (body) => post(body, { cert, key });
      },
      ends: { 'is revoked': ({ made }) => ucs('cert', 'revoke', made.id), expires: expiry },
      erase: (user) => sql(`DELETE FROM tokens WHERE ${ofUser(user)}`),
    },
    'an application password by NTLM': {
      kind: 'ntlm',
      async signIn(user) {
        user.made = await ucs('app-password', 'create', user.address);
        const withMessage = (message) => withHeader(`NTLM ${message.toString('base64')}`);
        const secret = { user: user.address, password: user.made.password };
        return async (body) => withMessage(await answerChallenge(await withMessage(NEGOTIATE)(''), secret))(body);
      },
      ends: { 'is revoked': ({ made }) => ucs('app-password', 'revoke', made.id) },
      erase: (user) => sql(`DELETE FROM tokens WHERE ${ofUser(user)}`),
    },
    'an application password by Digest': {
      kind: 'digest',
      async signIn(user) {
        user.made = await ucs('app-password', 'create', user.address);
        const secret = { user: user.address, password: user.made.password };
        return async (body) => withHeader(answerDigest(await post(''), secret))(body);
      },
      ends: { 'is revoked': ({ made }) => ucs('app-password', 'revoke', made.id) },
      erase: (user) => sql(`DELETE FROM tokens WHERE ${ofUser(user)}`),
    },
    'a console session': {
      kind: 'session',
      async signIn(user) {
        user.consoleClient = await ConsoleClient.signedIn(otherNode.url, user.address);
        await sql(`UPDATE sessions SET expires_at = ${lifetime(user)} WHERE ${ofUser(user)}`);
        const headers = { cookie: user.consoleClient.cookie, 'x-requested-with': 'test' };
        return (body) => post(body, { headers }, new URL('/console/send', server.url));
      },
      ends: {
        'is signed out': ({ consoleClient }) => consoleClient.ask('DELETE', 'session'),
        expires: expiry,
        'loses its password': ({ address }) => otherNode.seed({ users: [{ address, password: 'another' }] }),
      },
      erase: (user) => sql(`DELETE FROM sessions WHERE ${ofUser(user)}`),
    },
  };

  /** These end access whatever the credential is. */
  const ACCOUNT_ENDS = {
    'has its user disabled': ({ address }) => ucs('user', 'set', address, '--disable'),
    async 'has its user replaced by a namesake'({ address }) {
      await ucs('user', 'remove', address);
      await otherNode.seed({ users: [{ address, password: PASSWORD }] });
    },
    'may no longer impersonate': ({ address }) => otherNode.seed({ users: [{ address, impersonate: false }] }),
  };

  /** Opens every call on a mailbox, and resolves once they are waiting. */
  async function openAll(credential, user, mailbox) {
    const bodies = await Promise.all(OPEN_CALLS.map((name) => waitingRequest(name, user.bridge, mailbox)));
    const postAsUser = await credential.signIn(user);
    expect((await postAsUser(envelope('<m:GetImItemList/>'))).status).to.equal(200);
    let answered = 0;
    const replies = bodies.map((body) => postAsUser(envelope(body, impersonation(mailbox))).finally(() => answered++));
    await sleep(300);
    // On a slow machine a short-lived credential may have expired by now, which the test then sees just the same.
    if (!user.expiresSoon) expect(answered, 'calls that did not wait').to.equal(0);
    return replies;
  }

  /** Changes the user's mailbox, and resolves once its stream has sent the event. */
  async function deliverChanges(user) {
    const watermarks = async () =>
      JSON.stringify(await sql(`SELECT watermark FROM subscriptions WHERE ${ofUser(user)}`));
    const before = await watermarks();
    await changeEverything(user.bridge, user.address);
    await until(async () => (await watermarks()) !== before);
  }

  async function expectRefused(replies, code) {
    for (const [index, { text }] of (await Promise.all(replies)).entries())
      expect(text, OPEN_CALLS[index]).to.include(code).and.not.match(A_CHANGE);
  }

  it('are all in this table, and so is every kind of credential', () => {
    expect(OPEN_CALLS).to.include.members(['GetImListChanges', 'GetCategories', 'GetStreamingEvents']);
    expect(new Set(Object.values(CREDENTIALS).map(({ kind }) => kind))).to.have.keys(Object.keys(VERIFIERS));
  });

  for (const [name, credential] of Object.entries(CREDENTIALS)) {
    it(`with ${name} deliver changes, also after something else about the user has changed`, async () => {
      const user = await newUser();
      const replies = await openAll(credential, user, user.address);
      await otherNode.seed({ users: [{ address: user.address, admin: true, impersonate: false }] });
      await deliverChanges(user);
      // A stream goes on after an event, until a change finds its subscription gone.
      await sql(`DELETE FROM subscriptions WHERE ${ofUser(user)}`);
      await user.bridge.succeed('AddImGroup', { DisplayName: 'Team' }, impersonation(user.address));
      for (const [index, { text }] of (await Promise.all(replies)).entries())
        expect(text, OPEN_CALLS[index]).to.match(A_CHANGE);
    });

    for (const [ending, end] of Object.entries({ ...credential.ends, ...ACCOUNT_ENDS })) {
      it(`end by themselves when ${name} ${ending}`, async () => {
        const user = { ...(await newUser()), expiresSoon: end === expiry };
        const forAnother = ending.includes('impersonate');
        const replies = await openAll(credential, user, forAnother ? user.colleague : user.address);
        await end(user);
        await expectRefused(replies, forAnother ? 'ErrorImpersonateUserDenied' : 'ErrorAccessDenied');
      });
    }

    it(`deliver no later change when ${name} ends and no node is told`, async () => {
      const user = await newUser();
      const replies = await openAll(credential, user, user.address);
      await credential.erase(user);
      await changeEverything(user.bridge, user.address);
      await expectRefused(replies, 'ErrorAccessDenied');
    });
  }

  for (const [ending, change, code] of [
    ['is disabled', 'is_disabled = 1', 'ErrorAccessDenied'],
    ['may no longer impersonate', 'may_impersonate = 0', 'ErrorImpersonateUserDenied'],
  ]) {
    it(`deliver no later change when their user ${ending} and no node is told`, async () => {
      const user = await newUser();
      const replies = await openAll(CREDENTIALS['a password'], user, user.colleague);
      await sql(`UPDATE mailboxes SET ${change} WHERE address = '${user.address}'`);
      await changeEverything(user.bridge, user.colleague);
      await expectRefused(replies, code);
    });
  }

  it('in Try it keep back the events that were gathered before the session ended', async () => {
    const user = await newUser();
    const body = await waitingRequest('GetStreamingEvents', user.bridge, user.address);
    const postAsUser = await CREDENTIALS['a console session'].signIn(user);
    const reply = postAsUser(envelope(body));
    await deliverChanges(user);
    await user.consoleClient.ask('DELETE', 'session');
    await expectRefused([reply], 'ErrorAccessDenied');
  });

  it('take no upload whose session ends while it arrives', async () => {
    const user = await newUser();
    const consoleClient = await ConsoleClient.signedIn(otherNode.url, user.address);
    const headers = { cookie: consoleClient.cookie, 'x-requested-with': 'test', expect: '100-continue' };
    const upload = request(new URL('/console/import', otherNode.url), { method: 'POST', headers });
    await once(upload, 'continue');
    await consoleClient.ask('DELETE', 'session');
    const [response] = await once(
      upload.end('BEGIN:VCARD\nVERSION:3.0\nIMPP:sip:late@example.org\nEND:VCARD\n'),
      'response',
    );
    expect(response.resume().statusCode).to.equal(401);
    expect(await user.bridge.addresses(impersonation(user.address))).to.deep.equal([]);
  });

  it('end when an administrator revokes the token in the console, or the tenant is removed', async () => {
    for (const end of [
      async ({ address, colleague, made }) => {
        await otherNode.seed({ users: [{ address: colleague, admin: true }] });
        await (
          await ConsoleClient.signedIn(otherNode.url, colleague)
        ).ok('admin/revoke-token', { address, id: made.id });
      },
      ({ domain }) => ucs('tenant', 'remove', domain, '--force'),
    ]) {
      const user = await newUser();
      await otherNode.seed({ users: [{ address: user.address, impersonate: false }] });
      const replies = await openAll(CREDENTIALS['a token'], user, user.address);
      await end(user);
      await expectRefused(replies, 'ErrorAccessDenied');
    }
  });
});
