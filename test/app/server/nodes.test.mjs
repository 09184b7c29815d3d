import { expect } from 'chai';
import { Caller, send } from '../../support/caller.mjs';
import { serve, ucs, ucsOk } from '../../support/command.mjs';
import { callContext, envelope, NS, operation } from '../../support/envelope.mjs';
import { Load, seedWriters, statusAt, until, writer } from '../../support/load.mjs';
import { newStore } from '../../support/stores.mjs';

describe('several nodes on one store @slow', () => {
  let db;
  let nodes = [];
  beforeEach(async () => (db = await newStore()));
  afterEach(() => Promise.all(nodes.map((node) => node.stop('SIGKILL'))));
  const startNodes = async (count, ...args) =>
    (nodes = await Promise.all(Array.from({ length: count }, () => serve(['--db', db, ...args]))));
  const logOf = (node) =>
    node.stderr
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));

  it('migrate an empty store, and make its first account, once', async () => {
    await startNodes(3, '--first-account');
    const passwords = nodes.flatMap(({ stdout }) => /Password: (\S+)/.exec(stdout)?.[1] ?? []);
    expect(passwords).to.have.length(1);
    for (const { url } of nodes) await new Caller(url, 'admin@example.com', passwords[0]).list();
  });

  it('give the place of a cached reply only to one that is asked for again', async () => {
    await seedWriters(db);
    await startNodes(1, '--reply-cache-bytes', '4000');
    const [a, b] = [writer(nodes[0].url), writer(nodes[0].url, 'b@example.com')];
    for (const caller of [a, b, a, b, b]) await caller.list();
    await nodes[0].output(/(GetImItemList[^]*){5}/, 'stderr');
    const reads = logOf(nodes[0]).filter(({ operation }) => operation === 'GetImItemList');
    expect(reads.map(({ cached }) => cached === true)).to.deep.equal([false, false, true, false, true]);
  });

  it('keep limits, unique names and versions when they race on one list', async () => {
    await seedWriters(db, { maxContacts: 25, maxGroups: 10 });
    await startNodes(2);
    const race = async (count, name, fields) => {
      const replies = await Promise.all(
        Array.from({ length: count }, (_, n) => writer(nodes[n % 2].url).call(name, fields(n))),
      );
      return [
        replies.filter(({ code }) => code === 'NoError').length,
        ...new Set(replies.map(({ code }) => code).filter((code) => code !== 'NoError')),
      ];
    };
    expect(await race(30, 'AddImGroup', () => ({ DisplayName: 'Team' }))).to.deep.equal([
      1,
      'ErrorImGroupDisplayNameAlreadyExists',
    ]);
    expect(await race(30, 'AddImGroup', (n) => ({ DisplayName: `${n}` }))).to.deep.equal([
      9,
      'ErrorImGroupLimitReached',
    ]);
    expect(await race(30, 'AddNewImContactToGroup', () => ({ ImAddress: 'same@example.org' }))).to.deep.equal([30]);
    expect(await race(60, 'AddNewImContactToGroup', (n) => ({ ImAddress: `${n}@example.org` }))).to.deep.equal([
      24,
      'ErrorImContactLimitReached',
    ]);
    expect(JSON.parse(await ucsOk(['list', 'a@example.com', '--json', '--db', db])).version).to.equal(1 + 10 + 25);
    await ucsOk(['check', '--db', db]);
  });

  it("never send a cached reply that is stale, another's, or for another request", async () => {
    await startNodes(2, '--db', await seedWriters(db));
    const [here, there] = nodes.map(({ url }) => writer(url));
    for (let n = 1; n <= 5; n++) {
      await there.addContact(`${n}@example.org`);
      for (let again = 0; again < 2; again++) expect(await here.addresses()).to.have.length(n);
    }
    expect(await writer(here.url, 'b@example.com').addresses()).to.deep.equal([]);
    expect((await here.list(callContext({ Culture: 'de' }))).groups[0].name).to.equal('Andere Kontakte');
    expect((await here.post(envelope(operation('GetImItemList'), '', NS.soap12))).root.namespace).to.equal(NS.soap12);
    const ExtendedProperties = { xml: '<t:ExtendedProperty PropertyTag="0x3001" PropertyType="String"/>' };
    expect((await here.call('GetImItemList', { ExtendedProperties })).text).to.include('0x3001');
    await ucsOk(['user', 'set', here.address, '--disable', '--db', db]);
    expect((await here.call('GetImItemList')).status).to.equal(401);
    await nodes[0].stop();
    expect(logOf(nodes[0]).filter(({ cached }) => cached)).to.have.length(5);
  });

  it('serve one list while one of them is killed under load', async () => {
    await startNodes(2, '--db', await seedWriters(db), '--log-level', 'warn');
    const load = new Load();
    load.start(...nodes.map(({ url }) => url));
    await load.progress(200);
    await nodes[0].stop('SIGKILL');
    await load.progress(100);
    await load.stop();
    expect(load.failures).to.have.keys('no reply');
    await load.expectNothingLost(db);
  });

  describe('--workers', () => {
    it('shares the port, gathers the metrics, replaces a worker that dies, and stops them all', async () => {
      const [node] = await startNodes(1, '--db', await seedWriters(db), '--workers', '2', '--metrics-port', '0');
      const workers = () => new Set(logOf(node).flatMap(({ operation, pid }) => (operation ? [pid] : [])));
      const load = new Load();
      load.start(node.url);
      await load.progress(100);
      await load.stop();
      const { text } = await send((await node.output(/^Metrics: (\S+)/m))[1], { method: 'GET' });
      expect(
        [...text.matchAll(/^ucs_calls_total{.*} (\d+)/gm)].reduce((sum, [, count]) => sum + Number(count), 0),
      ).to.equal(load.successes);
      expect(workers().size).to.equal(2);

      load.start(node.url);
      process.kill([...workers()][0], 'SIGKILL');
      await node.output(/worker replaced/, 'stderr');
      await load.progress();
      const { status } = await node.stop();
      await load.stop();
      expect(status).to.equal(0);
      await load.expectNothingLost(db);
    });

    it('leaves no worker behind when the first process is killed', async () => {
      const [node] = await startNodes(1, '--workers', '2');
      await node.stop('SIGKILL');
      await until(() =>
        statusAt(node.url, '/livez').then(
          () => false,
          ({ code }) => code === 'ECONNREFUSED',
        ),
      );
    });

    it('says once why it cannot start', async () => {
      const [node] = await startNodes(1);
      const taken = await ucs(['serve', '--db', db, '--workers', '2', '--port', new URL(node.url).port]);
      expect([taken.status, taken.stderr.match(/is in use/g).length]).to.deep.equal([1, 1]);
      expect((await ucs(['serve', '--db', ':memory:', '--workers', '2'])).status).to.equal(2);
    });
  });
});
