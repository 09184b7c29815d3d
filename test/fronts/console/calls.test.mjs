import { expect } from 'chai';
import { Caller, send } from '../../support/caller.mjs';
import { callContext, envelope, escape, impersonation, NS, operation } from '../../support/envelope.mjs';
import { callJson, jsonOk } from '../../support/json.mjs';
import { until } from '../../support/load.mjs';
import { seededStore, useNodes } from '../../support/node.mjs';
import { engine } from '../../support/stores.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';

const KIM = { address: 'kim@example.com', password: 'p<&"\\ss hunter2', token: 'token-hunter2' };
const addGroup = (DisplayName, headers) => envelope(operation('AddImGroup', { DisplayName }), headers);

describe("the console's recent calls", () => {
  const startNode = useNodes();
  let db;
  beforeEach(async () => (db = await seededStore({ users: [KIM] })));

  /** Oldest first, once there are so many. */
  async function callsOf(consoleClient, count) {
    let calls;
    await until(async () => (calls = await consoleClient.ok('calls')).length >= count);
    expect(calls).to.have.length(count);
    return calls.reverse();
  }

  it("are the user's own, from every node, with the outcome and the cause", async () => {
    const [one, other] = [await startNode(db), await startNode(db)];
    const [ann, bob, bridge] = ['ann', 'bob', 'bridge'].map((name) => new Caller(other.url, `${name}@example.com`));
    const consoleClient = await ConsoleClient.signedIn(one.url);
    await consoleClient.ok('call/GetImItemList', {});
    await bob.list();
    await bridge.list(impersonation(ann.address));
    const { headers } = await ann.post(addGroup('A'));
    await callJson(ann, 'AddImGroup', { DisplayName: 'A' });
    const [added, refused] = await callsOf(consoleClient, 2);
    expect(added).to.include({
      via: 'SOAP',
      operation: 'AddImGroup',
      responseCode: 'NoError',
      status: 200,
      source: '127.0.0.1',
      requestId: headers['x-request-id'],
    });
    expect(added.at).to.be.closeTo(Date.now(), 600_000);
    expect(added).not.to.have.any.keys('cause', 'request', 'reply');
    expect(refused).to.include({ via: 'JSON', status: 409, responseCode: 'ErrorImGroupDisplayNameAlreadyExists' });
    expect(refused.cause).to.include('has the name "A"');
    const [acted] = await callsOf(await ConsoleClient.signedIn(one.url, bridge.address), 1);
    expect(acted.mailbox).to.equal(ann.address);
  });

  it('have the cause of one that never reached an operation', async () => {
    const { url } = await startNode(db);
    const [ann, consoleClient] = [new Caller(url, 'ann@example.com'), await ConsoleClient.signedIn(url)];
    await new Caller(url, ann.address, 'wrong').post('<unparsable');
    const CASES = [
      [() => ann.post('<a>\n<b></a>'), 500, 'Line 2'],
      [() => new Caller(url, 'ANN@example.com', 'wrong').post(addGroup('A')), 401, 'The credentials are not valid.'],
      [() => ann.post(addGroup('')), 500, 'DisplayName'],
      [() => ann.post(' '.repeat(2 ** 20 + 1)), 413, 'over the limit'],
      [() => callJson(ann, 'AddImGroup', '{'), 400, 'is not JSON'],
      [() => consoleClient.ok('send', addGroup('')), 500, 'DisplayName'],
    ];
    for (const [index, [call, status, cause]] of CASES.entries()) {
      await call();
      const last = (await callsOf(consoleClient, index + 1)).at(-1);
      expect([last.status, last.cause.includes(cause)], last.cause).to.deep.equal([status, true]);
    }
  });

  it('are not lost to a made-up name beside them', async () => {
    const { url } = await startNode(db);
    const consoleClient = await ConsoleClient.signedIn(url);
    await Promise.all(['a\0@example.com', 'no@example.com'].map((name) => new Caller(url, name).post(addGroup('A'))));
    await new Caller(url, 'ann@example.com').list();
    await callsOf(consoleClient, 1);
    expect(await engine.sql(db, 'SELECT * FROM past_calls')).to.have.length(1);
  });

  it('are the last hundred of the last day, and outlive a restart', async () => {
    const first = await startNode(db);
    const ann = new Caller(first.url, 'ann@example.com');
    for (let n = 0; n < 110; n++) await callJson(ann, 'AddImGroup', { [`n${n}`]: 0 });
    await first.close();
    const consoleClient = await ConsoleClient.signedIn((await startNode(db)).url);
    expect((await callsOf(consoleClient, 100)).map(({ cause }) => cause.split(' ')[0])).to.deep.equal(
      Array.from({ length: 100 }, (_, n) => `n${n + 10}`),
    );
    await engine.sql(db, 'UPDATE past_calls SET position = position - 86400000000');
    expect(await consoleClient.ok('calls')).to.deep.equal([]);
  });

  it('have their bodies with --keep-bodies, cut to size', async () => {
    const { url } = await startNode(db, { keepBodies: true });
    const [ann, consoleClient] = [new Caller(url, 'ann@example.com'), await ConsoleClient.signedIn(url)];
    await ann.post(addGroup('Group'));
    await jsonOk(ann, 'AddImGroup', { DisplayName: 'Group 2' });
    await consoleClient.ok('send', addGroup('Group 3'));
    await ann.post(addGroup('x'.repeat(100_000)));
    const [soap, json, tried, long] = await callsOf(consoleClient, 4);
    for (const { request, reply } of [soap, json, tried])
      expect([request, reply].join()).to.match(/Group\b[^]*NoError/);
    expect([soap, json, tried].map(({ reply }) => reply[0])).to.deep.equal(['<', '{', '<']);
    expect(long.request.length).to.be.below(17_000);
    expect((await consoleClient.ok('session')).keepsBodies).to.equal(true);
  });

  for (const keepBodies of [true, false]) {
    it(`hold no secret, wherever it was put, ${keepBodies ? 'with' : 'without'} bodies`, async () => {
      const node = await startNode(db, { keepBodies });
      const { address, password, token } = KIM;
      const [kim, consoleClient] = [
        new Caller(node.url, address, password),
        await ConsoleClient.signedIn(node.url, address, password),
      ];
      const anonymous = (body) => send(node.url, { body });
      const security = `<w:Security xmlns:w="${NS.wsse}"><w:UsernameToken><w:Username>${address}</w:Username><w:Password>${escape(password)}</w:Password></w:UsernameToken></w:Security>`;
      const misplaced = (ImAddress, headers) => envelope(operation('AddNewImContactToGroup', { ImAddress }), headers);
      const CALLS = [
        () => anonymous(addGroup('A', callContext({ User: address, Password: password }))),
        () => anonymous(addGroup('B', callContext({ User: address, Password: 'wrong hunter2' }))),
        () => anonymous(addGroup('C', security)),
        () => anonymous(misplaced(token, callContext({ Token: token }))),
        () => kim.post(misplaced(password)),
        () => kim.post(envelope(`<m:AddImGroup>${callContext({ Token: 'other hunter2' })}</m:AddImGroup>`)),
        () => kim.post(addGroup('D', '<u:CallContext><u:Password>a&hunter2</u:Password></u:CallContext>')),
        () => callJson(kim, 'AddNewImContactToGroup', { ImAddress: password }),
        () => callJson(kim, 'AddImGroup', { DisplayName: 'E', Password: 'other hunter2' }),
        () => callJson(kim, 'AddImGroup', '{"Password": hunter2}'),
        () => consoleClient.ok('send', misplaced(password, callContext({ User: address, Password: password }))),
      ];
      for (const call of CALLS) await call();
      await callsOf(consoleClient, CALLS.length);
      const stored = (await engine.sql(db, 'SELECT call FROM past_calls')).map(({ call }) => call);
      expect([...stored, ...node.logged].filter((text) => text.includes('hunter2'))).to.deep.equal([]);
    });
  }
});
