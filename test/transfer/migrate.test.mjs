import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { createClient, startServer } from '../../dist/index.js';
import { PASSWORD } from '../support/caller.mjs';
import { MAIN, scratchFolder, serve, start } from '../support/command.mjs';
import { until } from '../support/load.mjs';
import { newStore } from '../support/stores.mjs';
import { startWorld, useWorld } from '../support/world.mjs';
import { ANN, comparable, operatorOf, samplePath } from './store.mjs';

const BRIDGE = ['--user', 'bridge@example.com', '--password-stdin'];

describe('ucs migrate', () => {
  let a;
  let b;
  const source = useWorld(async () => ({ db: (a = await operatorOf(await newStore())).db }));
  beforeEach(async () => {
    b = await operatorOf();
    await a.ok(['import', samplePath('roaming.xml'), '--mailbox', ANN]);
  });
  const migrating = (...args) => ['migrate', '--from', source.url, ...BRIDGE, ...args];
  const stateOf = async (mailbox) => (await b.json(['migration', 'status', mailbox]))[0].state;

  it('moves a pool export from A to B, where a mirror follows changes through a restart: equal at every step', async () => {
    await a.ok(['import', samplePath('DocItemSet.xml')]);
    await b.ok(migrating(ANN), PASSWORD);
    expect(comparable(await b.export())).to.equal(comparable(await a.export()));
    expect(await b.export()).to.include('ucsMode="migrated"');

    await b.ok(['user', 'set', ANN, '--password-stdin'], PASSWORD);
    let server = await serve(['--db', b.db]);
    const out = join(scratchFolder(), 'ann.xml');
    const mirroring = ['mirror', '--url', server.url, '--user', ANN, '--password-stdin', '--out', out];
    const mirror = start(process.execPath, [MAIN, ...mirroring], { input: PASSWORD });
    const client = createClient({ url: server.url, user: ANN, password: PASSWORD });
    async function expectMirrorToFollow() {
      const exported = await b.export();
      await until(() => existsSync(out) && readFileSync(out, 'utf8') === exported);
    }
    await expectMirrorToFollow();
    const { ImGroup } = await client.AddImGroup({ DisplayName: 'New' });
    await client.AddNewImContactToGroup({ ImAddress: 'Cy@example.com', GroupId: ImGroup.ExchangeStoreId });
    await expectMirrorToFollow();

    await server.stop('SIGKILL');
    await mirror.output(/Trying again/, 'stderr');
    server = await serve(['--db', b.db, '--port', new URL(server.url).port]);
    await client.UpdateImContact({ ImAddress: 'zoe@example.com', DisplayName: 'Zoé', Subscribed: true });
    await client.RemoveImGroup({ GroupId: ImGroup.ExchangeStoreId });
    await expectMirrorToFollow();
    expect((await mirror.stop()).status).to.equal(0);

    await client.AddImGroup({ DisplayName: 'Last' });
    chmodSync(out, 0o666);
    await b.ok([...mirroring, '--once'], PASSWORD);
    expect(statSync(out).mode & 0o777).to.equal(0o666);
    expect(readFileSync(out, 'utf8')).to.equal(await b.export());
    expect((await b.run(mirroring, 'wrong')).stderr).to.include('credentials are not valid');
    await server.stop();
  });

  it('says what a source with no change feed cannot carry, and can empty it too', async () => {
    const exchange = await startWorld({ db: a.db, strict: true });
    const printed = await b.ok(['migrate', '--from', exchange.url, ...BRIDGE, ANN, '--remove-from-source'], PASSWORD);
    await exchange.server.close();
    expect(printed)
      .to.include('added 3 contacts and 3 groups')
      .and.include('do not carry subscribed')
      .and.include('removed 3 contacts and 3 groups');
    expect(await b.export())
      .to.include('tag="true"')
      .and.include('phoneSipAddress="sip:desk@example.com"');
  });

  it('waits out a busy or failing source, and goes on past a mailbox that is not there or is disabled', async () => {
    for (const misbehaviour of [{ backOffMs: 300 }, { httpStatus: 503 }, { drop: 'before-commit' }])
      source.server.misbehave(misbehaviour);
    await b.ok(['user', 'add', 'bob@example.com']);
    await b.ok(['migration', 'set', 'bob@example.com', 'disabled']);
    const { status, stdout } = await b.run(migrating('nobody@example.com', 'bob@example.com', ANN), PASSWORD);
    expect(stdout).to.match(
      /nobody@example.com: REFUSED.*does not exist.*\nbob@example.com: REFUSED.*disabled.*\nann@example.com: new mailbox/,
    );
    expect([status, await stateOf(ANN)]).to.deep.equal([1, 'migrated']);
    await source.ann.addContact('later@example.com');
    expect(await b.ok(migrating(ANN), PASSWORD)).to.include('added 1 contact');
  });

  it('does not take a bare HTTP 500 for a source with no change feed', async () => {
    let failures = 2;
    const proxy = createServer(async (request, response) => {
      const body = await text(request);
      if (body.includes('GetImListChanges') && failures-- > 0) return response.writeHead(500).end('Oops');
      const reply = await source.bridge.post(body);
      response.writeHead(reply.status).end(reply.bytes);
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    await b.ok(['migrate', '--from', `http://127.0.0.1:${proxy.address().port}`, ...BRIDGE, ANN], PASSWORD);
    proxy.close();
    expect(comparable(await b.export())).to.equal(comparable(await a.export()));
  });

  it('resumes after being killed, and then holds the only copy', async () => {
    const before = await a.export();
    const args = migrating('bob@example.com', ANN, '--remove-from-source', '--db', b.db);
    source.server.misbehave({ operation: 'RemoveImGroup', delayMs: 60_000 });
    const killed = start(process.execPath, [MAIN, ...args], { input: PASSWORD });
    await until(() => source.server.calls().some(({ operation }) => operation === 'RemoveImGroup'));
    await until(async () => (await stateOf('bob@example.com')) === 'migrated');
    await killed.stop('SIGKILL');
    expect(await stateOf(ANN)).to.equal('migrating');
    expect(await b.export()).to.include('ucsMode="allowed"');

    source.server.misbehave({ operation: 'RemoveImGroup', drop: 'after-commit' });
    expect(await b.ok(args, PASSWORD)).to.include('bob@example.com: done in the last run');
    expect(comparable(await b.export())).to.equal(comparable(before));
    expect((await source.ann.list()).groups.map(({ members }) => members.length)).to.deep.equal([0, 0, 0]);

    const refused = await b.run(['migration', 'rollback', ANN]);
    expect([refused.status, /only copy/.test(refused.stderr)]).to.deep.equal([1, true]);
    await b.ok(['migration', 'rollback', ANN, '--force']);
    expect((await b.json(['migration', 'status', ANN]))[0]).to.include({
      state: 'allowed',
      contacts: 0,
      holdsOnlyCopy: false,
    });
  });

  it('leaves at the source what our store does not hold in full', async () => {
    await (
      await startServer({
        db: b.db,
        users: [{ address: ANN, list: { contacts: [{ address: 'zoe@example.com', name: 'Another name' }] } }],
      })
    ).close();
    expect(await b.ok(migrating(ANN, '--remove-from-source'), PASSWORD))
      .to.include('left sip:zoe@example.com at the source')
      .and.include('left the group Équipe');
    expect(await source.ann.addresses()).to.deep.equal(['sip:zoe@example.com']);
  });

  it('refuses to remove from a source that is this same store', async () => {
    const before = await a.export();
    const { status, stderr } = await a.run(migrating(ANN, '--remove-from-source'), PASSWORD);
    expect([status, /this same store/.test(stderr), await a.export()]).to.deep.equal([1, true, before]);
  });
});
