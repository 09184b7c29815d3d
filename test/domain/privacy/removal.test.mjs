import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { PASSWORD } from '../../support/caller.mjs';
import { scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { contentsOf } from '../../support/contents.mjs';
import { engine } from '../../support/stores.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { ANN, BLOCKED, BOB, CAT, domain, mobile, note, user, User, useUsers, waiting, ZOE } from './user.mjs';

const [SALES, STAFF, PARTNERS] = ['sales@example.com', 'staff@example.com', 'partners@other.example'];
const DEFAULT_MEMBERS = { 100: ['federated'], 200: ['sameEnterprise'] };

describe('what was granted to someone who is removed @slow', () => {
  const world = useUsers({ lasting: true });
  const run = (...args) => ucsOk([...args, '--db', world.db]);
  const json = async (...args) => JSON.parse(await run(...args, '--json'));
  const addUser = (address) => world.server.seed({ users: [{ address, password: PASSWORD }] });
  const addList = (address, ...members) => world.server.seed({ distributionLists: [{ address, members }] });
  const lists = async () =>
    Object.fromEntries((await json('dl', 'list')).map(({ address, members }) => [address, members]));

  beforeEach(async () => {
    await world.federate(true, true);
    for (const publisher of [world.ann, world.zoe])
      await publisher.publish(note(100, 'public'), note(200, 'ours'), note(400, 'secret'), mobile(400, '+400'));
  });

  it('goes with the user, in every tenant and spelling, and a block stays', async () => {
    const { ann, bob, cat, zoe } = world;
    await ann.put(400, user('SIP:Bob@Example.com:5061;transport=tls'), user(CAT));
    await ann.put(300, domain('example.com'), user(`xmpp:${BOB}`));
    await zoe.put(400, user(`mailto:${BOB}`));
    await cat.put(BLOCKED, user(BOB));
    await addList(SALES, 'BOB@example.com', ANN);
    await addList(PARTNERS, BOB);
    await bob.caller.addContact(ANN);
    expect([await bob.notes(), await bob.notes(ZOE), await bob.listedMobile()]).to.deep.equal([
      ['secret'],
      ['secret'],
      '+400',
    ]);
    await world.federate(true, false);

    expect(await run('user', 'remove', `sip:${BOB}`)).to.include(
      'Withdrew what others had granted to the user: 2 container memberships and 2 distribution list memberships.',
    );
    await world.federate(true, true);
    await addUser(BOB);
    await bob.caller.addContact(ANN);
    expect([await bob.notes(), await bob.notes(ZOE), await bob.listedMobile()]).to.deep.equal([
      ['ours'],
      ['public'],
      undefined,
    ]);
    expect(await ann.members()).to.deep.equal({ ...DEFAULT_MEMBERS, 300: ['example.com', `xmpp:${BOB}`], 400: [CAT] });
    expect((await cat.members())[BLOCKED]).to.deep.equal([BOB]);
    expect(await lists()).to.deep.equal({ [SALES]: [ANN], [PARTNERS]: [] });
  });

  it('includes a container that gave less than the default', async () => {
    await world.ann.put(100, user(BOB));
    await run('user', 'remove', BOB);
    expect(await world.ann.members()).to.deep.equal(DEFAULT_MEMBERS);
  });

  it('includes the entry that privacy mode made, while the contact stays on the list', async () => {
    const { ann, bob } = world;
    await ann.privacyMode(true);
    await ann.caller.addContact(BOB);
    expect(await bob.notes()).to.deep.equal(['ours']);
    await run('user', 'remove', BOB);
    await addUser(BOB);
    expect([await bob.notes(), await ann.caller.addresses()]).to.deep.equal([[], [BOB]]);
  });

  it('is withdrawn with an audit entry for each grantor, and wakes those who wait', async () => {
    const { ann, bob, cat } = world;
    await ann.put(400, user(BOB));
    await addList(SALES, BOB);
    await bob.notes(CAT);
    const [containers, subscribers] = [await waiting(ann, 'GetContainers'), await waiting(cat, 'GetSubscribers')];
    await run('user', 'remove', BOB);
    expect(JSON.stringify(await containers.reply)).not.to.include(BOB);
    expect(JSON.stringify(await subscribers.reply)).not.to.include(BOB);
    const entries = (await json('audit', 'list')).filter(({ operation }) => operation === 'ucs user remove');
    expect(entries.map(({ actor, subject, detail }) => [actor, subject, detail])).to.deep.equal([
      ['operator', ANN, `took user ${BOB} out of 400`],
      ['operator', SALES, `took ${BOB} out of the distribution list`],
      ['operator', BOB, 'removed the user and the list'],
    ]);
  });

  it('loses no change that the grantors make meanwhile', async () => {
    const { ann, cat, zoe } = world;
    let isRemoved = false;
    const write = async (grantor) => {
      let count = 0;
      while (!isRemoved || count === 0) await grantor.publish(mobile(300, '+300', { Version: count++ }));
      return count;
    };
    for (const grantor of [ann, cat, zoe]) await grantor.put(400, user(BOB));
    const [, ...counts] = await Promise.all([
      run('user', 'remove', BOB).finally(() => (isRemoved = true)),
      ...[ann, cat, zoe].map(write),
    ]);
    for (const [index, grantor] of [ann, cat, zoe].entries()) {
      const own = await grantor.instances(grantor.address, 'contactCard');
      expect(own.find(({ Container }) => Container === 300).Version).to.equal(counts[index]);
      expect(await grantor.members()).to.deep.equal(DEFAULT_MEMBERS);
    }
  });

  it('does not include what is granted to an address before its user is added', async () => {
    const { ann } = world;
    await run('user', 'remove', BOB);
    await ann.put(400, user(BOB), user('dee@example.com'));
    await addList(SALES, BOB, 'dee@example.com');
    for (const address of [BOB, 'dee@example.com']) await addUser(address);
    expect((await ann.members())[400]).to.deep.equal([BOB, 'dee@example.com']);
    expect(await lists()).to.deep.equal({ [SALES]: [BOB, 'dee@example.com'] });
  });

  it('goes with a tenant, for its users, its distribution lists and its domains', async () => {
    const { ann, bob, zoe } = world;
    await addList(SALES, BOB);
    await addList(PARTNERS, BOB, SALES, ZOE);
    await ann.put(400, user(BOB));
    await zoe.put(400, user(BOB), user(SALES), domain('example.com'), domain('third.example'));
    await zoe.put(BLOCKED, user(CAT), domain('example.net'));
    const grants = '3 container memberships and 2 distribution list memberships';
    const before = await contentsOf(world.db);
    expect((await ucs(['tenant', 'remove', 'Example', '--db', world.db])).stderr).to.include(grants);
    expect(await contentsOf(world.db)).to.deep.equal(before);

    expect(await run('tenant', 'remove', 'Example', '--force')).to.include(grants);
    await world.federate(true, true);
    await addUser(BOB);
    expect(await bob.notes(ZOE)).to.deep.equal(['public']);
    expect(await zoe.members()).to.deep.equal({
      ...DEFAULT_MEMBERS,
      400: ['third.example'],
      [BLOCKED]: ['example.net', CAT],
    });
    expect(await lists()).to.deep.equal({ [PARTNERS]: [ZOE] });
  });

  it('goes with a domain that its tenant gives up, and stays if that is refused', async () => {
    const { zoe } = world;
    await zoe.put(400, domain('example.net'));
    const giveUp = ['tenant', 'set', 'Example', '--remove-domain', 'Example.net'];
    expect((await ucs([...giveUp, '--db', world.db])).stderr).to.include('still in use');
    await run('user', 'remove', CAT);
    expect((await zoe.members())[400]).to.deep.equal(['example.net']);
    expect(await run(...giveUp)).to.include('granted to Example.net: 1 container membership.');
    expect(await zoe.members()).to.deep.equal(DEFAULT_MEMBERS);
  });

  for (const [front, removeList] of Object.entries({
    'the command line': async () =>
      expect(await run('dl', 'remove', SALES)).to.include('1 container membership and 2 distribution list memberships'),
    'the console': async () => {
      await run('user', 'set', ANN, '--admin');
      await (await ConsoleClient.signedIn(world.server.url)).ok('admin/remove-list', { address: SALES });
    },
  })) {
    it(`goes with a distribution list that is removed in ${front}`, async () => {
      await addList(SALES, BOB, SALES);
      await addList(STAFF, SALES, ANN);
      await addList(PARTNERS, SALES);
      await world.ann.put(400, user(SALES));
      await removeList();
      await addUser(SALES);
      expect(await new User(world.server.url, SALES).notes()).to.deep.equal(['ours']);
      expect(await lists()).to.deep.equal({ [STAFF]: [ANN], [PARTNERS]: [] });
    });
  }

  it('does not come back with the rollback of an import', async () => {
    const { ann, bob } = world;
    const file = join(scratchFolder(), 'bob.vcf');
    writeFileSync(file, `BEGIN:VCARD\r\nVERSION:4.0\r\nFN:Bob\r\nIMPP:sip:${BOB}\r\nORG:Acme\r\nEND:VCARD\r\n`);
    await ann.privacyMode(true);
    await ann.caller.addContact(`sip:${BOB}`);
    await run('import', file, '--mailbox', ANN);
    await run('user', 'remove', BOB);
    await addUser(BOB);
    await run('migration', 'rollback', ANN);
    expect(await bob.notes()).to.deep.equal([]);
  });

  it("leaves the next user none of the last one's calls, not even one that was still waiting", async () => {
    const { bob, server } = world;
    const { reply } = await waiting(bob, 'GetCategories', { Publisher: [ANN], Category: ['note'] });
    await run('user', 'remove', BOB);
    await addUser(BOB);
    await world.ann.publish(note(200, 'news', { Version: 1 }));
    await reply.catch(() => {});
    await bob.personas();
    const calls = await (await ConsoleClient.signedIn(server.url, BOB)).ok('calls');
    expect(calls.map(({ operation }) => operation)).to.deep.equal(['GetImItemList']);
  });

  describe('by a release that left the grants', () => {
    /** What `ucs user remove` did at schema 8. */
    const removeLeavingGrants = () =>
      engine.sql(
        world.db,
        `INSERT INTO audit (tenant_id, at, id, actor, subject, operation, detail)
           SELECT tenant_id, (SELECT max(at) + 1 FROM audit), 'removal', 'operator', address_key, 'ucs user remove',
             'removed the user and the list' FROM mailboxes WHERE address_key = '${BOB}';
         DELETE FROM directory_keys WHERE id IN (SELECT id FROM mailboxes WHERE address_key = '${BOB}');
         DELETE FROM mailboxes WHERE address_key = '${BOB}'`,
      );

    beforeEach(async () => {
      await world.ann.put(400, user(BOB));
      await world.zoe.put(400, user(BOB));
      await world.cat.put(BLOCKED, user(BOB));
      await addList(SALES, BOB);
      await removeLeavingGrants();
    });

    it('is withdrawn when a user takes the address, unless it was granted again', async () => {
      const { bob, cat, zoe } = world;
      await addUser('dee@example.com');
      await run('user', 'remove', 'dee@example.com');
      await zoe.takeOut(400, user(BOB));
      await zoe.put(400, user(BOB));
      const { stderr } = await ucs(['user', 'add', BOB, '--password-stdin', '--db', world.db], { input: PASSWORD });
      expect(stderr).to.include(
        'last owner of the address: 1 container membership and 1 distribution list membership.',
      );
      expect([await bob.notes(), await bob.notes(ZOE)]).to.deep.equal([['ours'], ['secret']]);
      expect((await cat.members())[BLOCKED]).to.deep.equal([BOB]);
      expect(await lists()).to.deep.equal({ [SALES]: [] });
    });

    it('is withdrawn when a distribution list takes the address', async () => {
      await run('dl', 'add', BOB, CAT);
      expect(await lists()).to.deep.equal({ [BOB]: [CAT], [SALES]: [] });
    });

    it('is withdrawn only once', async () => {
      await addUser(BOB);
      await run('user', 'remove', BOB);
      await addList(STAFF, BOB);
      await addUser(BOB);
      expect(await lists()).to.deep.equal({ [SALES]: [], [STAFF]: [BOB] });
    });

    it('is withdrawn when the audit entry of the removal is pruned', async () => {
      expect(await json('audit', 'prune', '--keep-days', '1')).to.deep.equal({ removed: 0 });
      const { withdrawn } = await json('audit', 'prune', '--keep-days', '0');
      expect(withdrawn).to.deep.equal({
        containerMemberships: 2,
        distributionListMemberships: 1,
        xmppSubscriptions: 0,
      });
      await addUser(BOB);
      expect(await world.bob.notes()).to.deep.equal(['ours']);
    });

    it("is not confused with what the address's next user is granted", async () => {
      await addUser(BOB);
      await addList(STAFF, BOB);
      await run('audit', 'prune', '--keep-days', '0');
      expect(await lists()).to.deep.equal({ [SALES]: [], [STAFF]: [BOB] });
    });

    it('is withdrawn when the audit entry goes with its tenant', async () => {
      await run('tenant', 'remove', 'Example', '--force');
      expect(await world.zoe.members()).to.deep.equal(DEFAULT_MEMBERS);
    });
  });
});
