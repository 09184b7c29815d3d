import { expect } from 'chai';
import { contentsOf } from '../../support/contents.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';
import { ANN, comparable, fileOf, operatorOf, sample, samplePath } from '../../support/transfers.mjs';

const ROAMING = ['import', samplePath('roaming.xml'), '--mailbox', ANN];
const POOL = ['import', samplePath('DocItemSet.xml')];

describe('ucs import, export and migration rollback @slow', () => {
  let operator;
  const world = useWorld(async () => ({ db: (operator = await operatorOf(await newStore())).db }));
  async function otherStore() {
    const other = await operatorOf();
    await other.ok(['user', 'add', ANN]);
    return other;
  }

  it('keeps every field of a roaming list, and round-trips it', async () => {
    expect(await operator.ok(ROAMING)).to.include('ann@example.com: added 3 contacts and 3 groups');
    const { groups } = await world.ann.list();
    expect(groups.map(({ type, name, members }) => `${type} ${name} ${members.length}`)).to.deep.equal([
      'OtherContacts Other Contacts 2',
      'Tagged Tagged 1',
      'Favorites Favorites 1',
      'UserGroup Équipe 1',
      'DG Sales 0',
      'UserGroup Empty 0',
    ]);
    await world.ann.addContact('odd@example.com', ' "a"\t<b>\n& ', await world.ann.addGroup('~'));
    const exported = await operator.export();
    expect(exported)
      .to.include('<group id="7" name="Équipe" externalURI="ldap://directory.example/team"/>')
      .and.include(
        '<contact uri="sip:zoe@example.com" name="Zoë Müller" groups="3 7" subscribed="false" externalURI="https://example.com/zoe">',
      )
      .and.include(
        '<contactSettings colour="red" tag="true"/><x:note xmlns:x="urn:example:notes" x:lang="en">Met <x:b>twice</x:b> &amp; liked</x:note>',
      )
      .and.include('phoneNumber="+1 425 555 0100" phoneSipAddress="sip:desk@example.com"');
    const other = await otherStore();
    await other.ok(['import', '-', '--mailbox', ANN], exported);
    expect(comparable(await other.export())).to.equal(comparable(exported));
  });

  it('changes nothing the second time, or in a dry run, which reports the same', async () => {
    const before = await contentsOf(operator.db);
    const dry = await operator.ok([...POOL, '--dry-run']);
    expect(await contentsOf(operator.db)).to.deep.equal(before);
    expect(await operator.ok(POOL))
      .to.equal(dry)
      .and.include('line 3: skipped urn:confdir:7')
      .and.include('cy@pool.example: new mailbox; added 1 contact');
    const after = await contentsOf(operator.db);
    expect(await operator.ok(POOL)).to.include(
      'ann@example.com: added 0 contacts and 0 groups; already there 2 contacts and 2 groups',
    );
    expect(await contentsOf(operator.db)).to.deep.equal(after);
    expect((await operator.json(['user', 'list', '--tenant', 'pool.example']))[0].hasPassword).to.equal(false);
    await operator.ok(['check']);
  });

  it('never overwrites, and says what it did not take', async () => {
    await world.ann.addContact('ZOE@example.com', 'My Zoe', await world.ann.addGroup('Mine'));
    expect(await operator.ok(ROAMING))
      .to.include('filled in 1 contact')
      .and.include('line 8: did not take the name of sip:zoe@example.com');
    expect(await operator.export()).to.include(
      '<contact uri="ZOE@example.com" name="My Zoe" groups="3 4 7" subscribed="true" externalURI=',
    );
  });

  it('reports each thing that it skips, with its line and the reason', async () => {
    const file = fileOf(
      `<contactList>\n<group id="5" name=" "/>\n<contact uri="nobody"/>\n<contact uri="a@x.example" name="${'n'.repeat(257)}"/>\n<other/></contactList>`,
    );
    const { mailboxes } = await operator.json(['import', file, '--mailbox', ANN]);
    expect(mailboxes[0].skipped.map(({ line, reason }) => `${line} ${reason}`).join('\n')).to.match(
      /^2 It has no name.\n3 .*not an address.*\n4 .*longer than 256.*\n5 .*no part/,
    );
    expect(await world.ann.addresses()).to.deep.equal(['a@x.example']);
  });

  it("takes one owner's list with --mailbox, and needs it where the file names none", async () => {
    expect(await operator.ok([...POOL, '--mailbox', 'Cy@pool.example'])).not.to.include(ANN);
    expect((await operator.run([...POOL, '--mailbox', 'bob@example.com'])).stderr).to.include(
      'no contact list of bob@example.com',
    );
    expect((await operator.run(ROAMING.slice(0, 2))).status).to.equal(2);
    expect((await operator.run([...ROAMING.slice(0, 3), 'typo@example.com'])).stderr).to.include(
      'no user typo@example.com',
    );
  });

  it('refuses a list over its limits, whole, and goes on with the others', async () => {
    await operator.ok(['tenant', 'set', 'example.com', '--max-contacts', '1']);
    const file = fileOf(sample('DocItemSet.xml').replace('urn:lcd:ann@', 'urn:lcd:new@'));
    for (const flags of [['--dry-run'], []]) {
      const { status, stdout } = await operator.run(['import', file, ...flags]);
      expect(stdout).to.match(
        /new@example.com: REFUSED.*2 contacts.*limit is 1.*ucs tenant set example.com --max-contacts 2\ncy@pool.example: new mailbox/,
      );
      expect(status).to.equal(1);
    }
    expect(await operator.ok(['user', 'list']))
      .to.include('cy@')
      .and.not.include('new@');
  });

  it('neither stores nor prints a password of an XMPP export', async () => {
    const printed = await operator.ok(['import', samplePath('xep0227.xml')]);
    expect(printed + JSON.stringify(await contentsOf(operator.db))).not.to.include('not-to-be-shown');
  });

  for (const format of ['vcard', 'csv', 'xep0227']) {
    it(`writes ${format} that reads back with its names, groups and tags, and says what it left out`, async () => {
      const names = ['=1+1', "'=1+1", '@a', ' -1', 'a, "b"; \\n\nc', `${'ü😀'.repeat(40)}`];
      const contacts = names.map((name, n) => ({
        address: `c${n}@example.org`,
        name,
        tagged: n === 0,
        groups: n < 2 ? [] : ['+a;b,c\\d', 'Favorites'],
      }));
      await world.server.seed({
        users: [
          {
            address: ANN,
            list: { groups: [{ name: 'Empty' }], contacts: [...contacts, { address: 'plain@example.org' }] },
          },
        ],
      });
      const { stdout, stderr } = await operator.run(['export', '--mailbox', ANN, '--format', format]);
      expect(stderr).to.include('left out the group Empty');
      if (format === 'csv')
        expect(stdout)
          .to.include('"\'=1+1"')
          .and.not.match(/(^|,)"\s*[=+@-]/m);
      const other = await otherStore();
      await other.ok(['import', fileOf(stdout), '--mailbox', ANN]);
      const shown = async (store) => {
        const { contacts, groups } = await store.json(['list', ANN]);
        return [contacts, groups.filter(({ members }) => members.length > 0)];
      };
      expect(await shown(other)).to.deep.equal(await shown(operator));
    });
  }

  it('rolls back to the list as it was', async () => {
    await world.ann.addContact('zoe@example.com');
    const before = await operator.export();
    for (const command of [ROAMING, POOL]) await operator.ok(command);
    expect((await operator.json(['migration', 'status', ANN]))[0]).to.include({
      state: 'allowed',
      imports: 1,
      contacts: 3,
    });
    expect(await operator.ok(['migration', 'rollback', '--all'])).to.include(
      'ann@example.com: took back 2 contacts and 3 groups',
    );
    expect(comparable(await operator.export())).to.equal(comparable(before));
    await operator.ok(['check']);
  });

  it('keeps in a rollback what the user has done since', async () => {
    await operator.ok(ROAMING);
    const { groups } = await world.ann.list();
    await world.ann.addContact('bob@example.com', 'Renamed');
    await world.ann.addContact('mine@example.com', undefined, groups.find(({ name }) => name === 'Équipe').id);
    await operator.ok(['migration', 'rollback', ANN]);
    expect(await world.ann.addresses()).to.have.members(['bob@example.com', 'mine@example.com']);
    expect((await world.ann.list()).groups.slice(3).map(({ name }) => name)).to.deep.equal(['Équipe']);
  });
});
