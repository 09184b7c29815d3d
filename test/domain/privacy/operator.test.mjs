import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { contentsOf } from '../../support/contents.mjs';
import { migrationsAfter, SQLITE_DIALECT } from '../../support/internals.mjs';
import { engine, inSchema, newSqliteStore } from '../../support/stores.mjs';
import { ANN, BLOCKED, BOB, CAT, mobile, note, startNode, state, user, useUsers, ZOE } from './user.mjs';

describe('containers and categories, for the operator @slow', () => {
  const world = useUsers({ lasting: true });
  const run = (...args) => ucsOk([...args, '--db', world.db]);
  const json = async (...args) => JSON.parse(await run(...args, '--json'));

  beforeEach(async () => {
    const { ann, bob } = world;
    await bob.caller.addContact(ANN);
    await ann.put(305, user(BOB));
    await ann.put(BLOCKED, user(CAT));
    await ann.register('desk', { Capability: [{ Name: 'text', Render: true }] });
    await ann.publish(
      note(2, 'mine', { Instance: 2 ** 32 - 1, ExpireType: 'time', Expires: 600 }),
      note(200, 'ours', { ExpireType: 'endpoint', EndpointId: 'desk' }),
      mobile(305, '+305'),
      state(3500, { ExpireType: 'user' }),
    );
    await bob.notes();
  });

  it('ucs privacy shows the containers', async () => {
    expect(await run('privacy', ANN))
      .to.include(`${ANN}: privacy mode off, federation off, 1 live endpoint\n`)
      .and.include(`305 Added\n  member: user ${BOB}\n  holds: contactCard 0, version 1, static\n`);
    const { containers, ...rest } = await json('privacy', ANN);
    expect(rest).to.deep.equal({ address: ANN, privacyMode: false, federation: false, endpoints: ['desk'] });
    expect(containers.at(-1)).to.deep.equal({
      id: BLOCKED,
      name: 'Blocked',
      members: [{ type: 'user', value: CAT }],
      instances: [],
    });
  });

  it('with --as, it shows what the viewer gets and the rule, and makes no subscriber', async () => {
    expect(await run('privacy', ANN, '--as', BOB))
      .to.include(`Most specific membership: user ${BOB} is in container 305.`)
      .and.include('note: seen, because sameEnterprise is in container 200\n  0: <note>ours</note>');
    const [named, blocked, stranger] = [
      await json('privacy', ANN, '--as', BOB),
      await json('privacy', ANN, '--as', CAT),
      await json('privacy', ANN, '--as', ZOE),
    ];
    expect((await world.ann.client.GetSubscribers()).Subscriber).to.have.length(1);
    for (const [{ categories }, viewer] of [
      [named, world.bob],
      [blocked, world.cat],
      [stranger, world.zoe],
    ]) {
      const values = categories.flatMap(({ instances }) => instances.map(({ value }) => value.replace(/<.*?>/g, '')));
      expect(values).to.deep.equal((await viewer.instances(ANN)).map(({ $xml }) => $xml.replace(/<.*?>/g, '')));
    }
    expect([named.blocked, blocked.blocked, stranger.reachable]).to.deep.equal([false, true, false]);
  });

  it('it says when the offline state hides the services, and prints no control characters', async () => {
    await world.ann.publish(state(18500, { Instance: 1, manual: true }), note(305, 'a&#x9b;2J\nstate: seen'));
    const shown = await run('privacy', ANN, '--as', BOB);
    expect(shown).to.include('services: not seen, because the state is set to offline');
    expect(shown).not.to.match(/\u009b|2J\n/);
  });

  it('it fails for a user or a viewer who does not exist', async () => {
    for (const args of [['nil@example.com'], [ANN, '--as', 'nil@example.com']]) {
      const { status, stderr } = await ucs(['privacy', ...args, '--db', world.db]);
      expect([status, stderr.includes('nil@example.com')]).to.deep.equal([1, true]);
    }
  });

  it('a running server follows ucs tenant set --federation, and ucs user remove', async () => {
    const { bob, zoe } = world;
    for (const name of ['Example', 'Other']) await run('tenant', 'set', name, '--federation');
    await run('tenant', 'set', 'Other', '--max-groups', '9');
    expect(await zoe.availability()).to.equal(3500);
    await run('tenant', 'set', 'Other', '--no-federation');
    expect([await zoe.availability(), await bob.listedMobile()]).to.deep.equal([undefined, '+305']);
    await run('user', 'remove', ANN);
    expect([await bob.availability(), await bob.listedMobile()]).to.deep.equal([undefined, undefined]);
    expect(await contentsOf(world.db)).to.deep.include({
      instances: [],
      endpoints: [],
      containers: [],
      subscribers: [],
    });
  });

  it('backup and copy keep all of it', async () => {
    await world.federate(true, true);
    await world.ann.privacyMode(true);
    await world.ann.client.AcknowledgeSubscribers({ Subscriber: [BOB] });
    const [backup, copy] = [join(scratchFolder(), 'backup.db'), await engine.newStore()];
    await run('backup', backup);
    await ucsOk(['copy', '--db', backup, '--to', copy]);
    const own = await world.ann.client.GetProvisioning();
    for (const db of [backup, copy]) {
      const { ann, bob } = await world.another(db);
      expect([await ann.client.GetProvisioning(), await bob.listedMobile()]).to.deep.equal([own, '+305']);
    }
  });

  const DAMAGE = {
    'UPDATE container_members SET container = 306 WHERE container = 305': 'has a member of a container that it lacks',
    'UPDATE container_members SET container = 2 WHERE container = 305': 'or of the private one',
    'UPDATE instances SET container = 306 WHERE container = 305': 'has an instance in a container that it lacks',
    "UPDATE instances SET expires_at = NULL WHERE expire_type = 'time'": 'would outlive',
    "UPDATE instances SET endpoint_id = 'gone' WHERE expire_type = 'endpoint'": 'would outlive',
    "UPDATE instances SET expires_at = expires_at + 1 WHERE expire_type = 'user'": 'would outlive',
    "UPDATE instances SET facts = NULL WHERE category = 'contactCard'": 'has a card that no list would show',
    'DELETE FROM stamps': 'has a card that no list would show',
  };
  it('ucs check passes a sound store', async () => expect(await run('check')).not.to.include(ANN));
  for (const [statement, problem] of Object.entries(DAMAGE)) {
    it(`ucs check finds: ${statement}`, async () => {
      await engine.sql(world.db, statement);
      const { status, stdout, stderr } = await ucs(['check', '--db', world.db]);
      expect(status).to.equal(1);
      expect(stdout + stderr)
        .to.include(ANN)
        .and.include(problem);
    });
  }

  it("a store from before containers gains the default members, and its lists the directory's fields", async () => {
    const current = await newSqliteStore();
    const node = await startNode(current);
    await node.bob.caller.addContact(ANN);
    await node.server.close();
    const scripts = migrationsAfter(0, SQLITE_DIALECT, '');
    const version = scripts.findIndex((script) => script.includes('CREATE TABLE containers'));
    const { ann, bob } = await world.another(inSchema(version, current));
    expect(await ann.members()).to.deep.equal({ 100: ['federated'], 200: ['sameEnterprise'] });
    expect((await bob.personas())[0].Title).to.equal('Engineer');
  });
});
