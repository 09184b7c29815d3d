import { expect } from 'chai';
import { PASSWORD, send } from '../../support/caller.mjs';
import { serve, ucsOk } from '../../support/command.mjs';
import { basic, envelope, operation } from '../../support/envelope.mjs';
import { answerChallenge, authenticateMessage, NEGOTIATE, utf16 } from '../../support/ntlm.mjs';
import { record } from '../../support/recorder.mjs';
import { newStore } from '../../support/stores.mjs';

describe('NTLM @slow', () => {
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

  const answer = async (changes) =>
    answerChallenge(await call(NEGOTIATE), { password: created.password, user: 'ann@example.com', ...changes });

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

  it("takes a tenant's short domain name, and no other", async () => {
    expect(await statusOf(answer({ user: 'ann', domain: 'EXAMPLE' }))).to.equal(200);
    expect(await statusOf(answer({ user: 'ann', domain: 'OTHER' }))).to.equal(401);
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
