import { createHmac } from 'node:crypto';
import { expect } from 'chai';
import { md4 } from 'hash-wasm';
import { PASSWORD, send } from '../support/caller.mjs';
import { serve, ucsOk } from '../support/command.mjs';
import { basic, envelope, operation } from '../support/envelope.mjs';
import { record } from '../support/recorder.mjs';
import { newStore } from '../support/stores.mjs';

const NEGOTIATE = Buffer.from('4e544c4d53535000010000000582080000000000000000000000000000000000', 'hex');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const hmac = (key, ...parts) => createHmac('md5', key).update(Buffer.concat(parts)).digest();

function authenticateMessage(response, domain, user) {
  const header = Buffer.alloc(64);
  header.write('NTLMSSP\0\x03', 'latin1');
  const fields = [Buffer.alloc(0), response, utf16(domain), utf16(user)];
  fields.reduce((offset, { length }, index) => {
    header.writeUInt16LE(length, 12 + index * 8);
    header.writeUInt32LE(offset, 16 + index * 8);
    return offset + length;
  }, header.length);
  header.writeUInt32LE(1, 60);
  return Buffer.concat([header, ...fields]);
}

describe('NTLM', () => {
  let db;
  let nodes;
  let created;
  before(async () => {
    db = await newStore();
    await ucsOk(['user', 'add', 'ann@example.com', '--password-stdin', '--db', db], { input: PASSWORD });
    created = JSON.parse(await ucsOk(['app-password', 'create', 'ann@example.com', '--json', '--db', db]));
    nodes = await Promise.all([['--ntlm'], ['--ntlm'], []].map((flags) => serve(['--db', db, ...flags])));
  });
  after(() => Promise.all(nodes.map((node) => node.stop())));

  const call = (message, node = 0) =>
    send(nodes[node].url, {
      body: envelope(operation('GetImItemList')),
      headers: message ? { authorization: `NTLM ${message.toString('base64')}` } : {},
    });
  const statusOf = async (message, node) => (await call(await message, node)).status;

  async function answer({
    password = created.password,
    user = 'ann@example.com',
    domain = '',
    alter = (pairs) => pairs,
  } = {}) {
    const challenge = Buffer.from((await call(NEGOTIATE)).headers['www-authenticate'].slice('NTLM '.length), 'base64');
    const blob = Buffer.concat([
      Buffer.from([1, 1]),
      Buffer.alloc(26),
      alter(challenge.subarray(challenge.readUInt32LE(44))),
    ]);
    const key = hmac(Buffer.from(await md4(utf16(password)), 'hex'), utf16(user.toUpperCase() + domain));
    return authenticateMessage(Buffer.concat([hmac(key, challenge.subarray(24, 32), blob), blob]), domain, user);
  }

  it('is offered only where it is turned on', async () => {
    expect((await call()).headers['www-authenticate']).to.match(/^NTLM, Basic/);
    expect((await call(NEGOTIATE, 2)).headers['www-authenticate']).to.match(/^Basic/);
    expect(await statusOf(answer(), 2)).to.equal(401);
  });

  it('turned off, answers a first message that has no body with 401 and Basic', async () => {
    const headers = { authorization: `NTLM ${NEGOTIATE.toString('base64')}` };
    for (const url of [nodes[2].url, new URL('/api/v1/GetImItemList', nodes[2].url)]) {
      const reply = await send(url, { headers });
      expect([reply.status, reply.headers['www-authenticate'].split(' ')[0]]).to.deep.equal([401, 'Basic']);
      expect(reply.text).to.include('NTLM is turned off.');
    }
  });

  it('takes an answer on any node, once, and for that request alone', async () => {
    const message = await answer({ user: 'Ann', domain: 'example.com' });
    expect(await statusOf(message, 1)).to.equal(200);
    expect([await statusOf(undefined, 1), await statusOf(message, 1), await statusOf(message, 0)]).to.deep.equal([
      401, 401, 401,
    ]);
    const raced = await answer();
    expect(await Promise.all([statusOf(raced, 0), statusOf(raced, 1)])).to.have.members([200, 401]);
  });

  it("refuses the user's own password, another user, a changed ticket, version 1 and cut-off messages", async () => {
    const prolonged = (pairs) => utf16(pairs.toString('utf16le').replace(/\d(?=\d{12}\.)/, '9'));
    for (const wrong of [{ password: PASSWORD }, { user: 'nobody@example.com' }, { alter: prolonged }])
      expect(await statusOf(answer(wrong))).to.equal(401);
    expect((await call(authenticateMessage(Buffer.alloc(24), '', 'ann@example.com'))).message).to.include('version 2');
    const whole = await answer();
    for (let length = 1; length < whole.length; length += 7)
      expect(await statusOf(whole.subarray(0, length))).to.equal(401);
  });

  it('does not keep a store from being copied into one that has only issued a challenge', async () => {
    const target = await newStore();
    const empty = await serve(['--db', target, '--ntlm']);
    for (const url of [empty.url, nodes[0].url])
      await send(url, { body: '', headers: { authorization: `NTLM ${NEGOTIATE.toString('base64')}` } });
    await empty.stop();
    await ucsOk(['copy', '--db', db, '--to', target]);
    expect(await ucsOk(['app-password', 'list', '--db', target])).to.include(created.id);
  });

  it('is recorded under the name of each caller', async () => {
    await ucsOk(['user', 'add', 'bob@example.com', '--password-stdin', '--db', db], { input: PASSWORD });
    const password = (await ucsOk(['app-password', 'create', 'bob@example.com', '--db', db])).trim();
    const recorder = await record(nodes[0].url);
    for (const caller of [{}, { user: 'bob@example.com', password }]) {
      const headers = { authorization: `NTLM ${(await answer(caller)).toString('base64')}` };
      await send(recorder.url, { body: envelope(operation('AddImGroup', { DisplayName: 'Team' })), headers });
    }
    await recorder.stop();
    expect(await ucsOk(['replay', recorder.out])).to.include('2 matched');
  });

  it('has passwords that work for nothing else, and end when they are revoked', async () => {
    const headers = { authorization: basic('ann@example.com', created.password) };
    expect((await send(nodes[0].url, { body: envelope(operation('GetImItemList')), headers })).status).to.equal(401);
    await ucsOk(['app-password', 'revoke', created.id, '--db', db]);
    expect(await statusOf(answer())).to.equal(401);
  });
});
