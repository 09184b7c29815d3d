import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ANN, BLOCKED, BOB, CAT, note, user, useUsers, ZOE } from '../../domain/privacy/user.mjs';
import { entries } from '../../support/book.mjs';
import { makeCertificate } from '../../support/certificates.mjs';
import { scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { fileOf, operatorOf } from '../../support/transfers.mjs';

describe('what a command destroys @slow', () => {
  const world = useUsers({ lasting: true });
  const run = (line) => ucsOk([...line.split(' '), '--db', world.db]);
  const json = async (line) => JSON.parse(await run(`${line} --json`));

  /** Three contacts: one only on the IM list, one only in the address book, and one in both. */
  async function addContacts({ ann }) {
    const [, ContactId] = await ann.add({ Surname: 'Roy' }, { ImAddresses: entries({ ImAddress1: `sip:${CAT}` }) });
    await ann.client.AddImContactToGroup({ ContactId });
    await ann.caller.addContact(BOB, 'Bob', await ann.caller.addGroup('Team'));
  }

  it('ucs user remove counts the address book', async () => {
    await world.ann.add({ Surname: 'Roy' }, { Surname: 'Poe' });
    expect(await run(`user remove ${ANN}`)).to.include(
      `Removed ${ANN}, with 2 contacts (0 on the IM list, 2 only in the address book)`,
    );
    expect(await run(`user remove ${BOB}`)).to.equal(`Removed ${BOB}, with 0 contacts.\n`);
  });

  it("ucs user remove counts each kind of the user's things once, and nobody else's", async () => {
    const { ann, bob, server } = world;
    const file = join(scratchFolder(), 'card.vcf');
    writeFileSync(file, 'BEGIN:VCARD\r\nVERSION:3.0\r\nN:Poe;Ida\r\nFN:Ida Poe\r\nORG:Acme\r\nEND:VCARD\r\n');
    await addContacts(world);
    await bob.caller.addContact(ANN);
    await ann.put(305, user(BOB), user(ANN));
    await ann.put(BLOCKED, user(CAT));
    await bob.put(400, user(ANN));
    await ann.register('desk');
    await ann.publish(note(200, 'ours'), note(305, 'yours'));
    await bob.notes();
    await ann.client.SetUserPhoto({ Email: ANN, Content: btoa('GIF89a') });
    await world.ann.setPhoto((await world.ann.find()).RootFolder.Items.Contact[0].ItemId, 'face');
    await world.ann.share('contacts', { Default: 'Reviewer' });
    await ConsoleClient.signedIn(server.url);
    await run(`import ${file} --mailbox ${ANN}`);
    await run(`token create ${ANN}`);
    await run(`app-password create ${ANN}`);
    await run(`cert add ${ANN} ${(await makeCertificate('ann')).certFile}`);

    const { removed, withdrawn, ...account } = await json(`user remove ${ANN}`);
    expect(account).to.have.keys('address', 'name', 'tenant', 'hasPassword', 'impersonate', 'admin', 'disabled');
    expect(withdrawn).to.deep.equal({ containerMemberships: 1, distributionListMemberships: 0, xmppSubscriptions: 0 });
    expect(removed).to.deep.equal({
      contacts: 4,
      imContacts: 2,
      addressBookOnlyContacts: 2,
      groups: 1,
      photos: 1,
      contactPhotos: 1,
      bookGrants: 1,
      earlierVersions: 2,
      publications: 2,
      containers: 1,
      containerMembers: 3,
      tokens: 1,
      certificates: 1,
      appPasswords: 1,
      consoleSessions: 1,
      endpoints: 1,
      subscribers: 1,
      subscriptions: 0,
      importReceipts: 1,
      // They are written on a timer.
      pastCalls: removed.pastCalls,
    });
  });

  it('ucs tenant remove counts the same when it refuses and when it removes', async () => {
    await addContacts(world);
    await world.bob.add({ Surname: 'Poe' });
    await world.zoe.add({ Surname: 'Poe' });
    await run(`dl add sales@example.com ${ANN} ${BOB}`);
    const audited = (await json('audit list')).filter(({ subject }) => subject !== ZOE);
    const { stderr } = await ucs(['tenant', 'remove', 'Example', '--db', world.db]);
    for (const text of [stderr, await run('tenant remove Example --force')]) {
      expect(text)
        .to.include('3 users, 4 contacts (2 on the IM list, 2 only in the address book), 1 group, ')
        .and.include(
          `2 domains, 1 distribution list, 2 distribution list members and ${audited.length} audit entries.`,
        );
    }
    const { removed, ...tenant } = await json('tenant remove Other --force');
    expect(tenant).to.deep.include({ name: 'Other', users: 1, domains: ['other.example'] });
    expect(removed).to.include({ users: 1, contacts: 1, domains: 1, auditEntries: 1, identityProviders: 0 });
  });

  it('ucs tenant remove counts what a tenant without users has', async () => {
    await run(`dl add board@third.example ${ANN}`);
    expect(await run('tenant remove third.example')).to.equal(
      'Removed the tenant third.example, with 0 users, 0 contacts, 1 domain, 1 distribution list and 1 distribution list member.\n',
    );
  });

  it('ucs migration rollback counts what it takes from the contacts that stay', async () => {
    const { ann } = world;
    await ann.caller.addContact(`sip:${BOB}`, 'Bob');
    await ann.add({ DisplayName: 'Cat', ImAddresses: entries({ ImAddress1: `sip:${CAT}` }) });
    await ann.privacyMode(true);
    const csv = [
      'Name,IM Address,Group,Company,Job Title',
      `Bob,sip:${BOB},Team,Acme,Chemist`,
      `Cat,sip:${CAT},Team,,`,
    ];
    const importing = `import ${fileOf([...csv, `Zoe,sip:${ZOE},Team,,`].join('\n'))} --mailbox ${ANN}`;
    await run(importing);
    // Bob's fields are his company, his job title and the category Team.
    expect(await run(`migration rollback ${ANN}`)).to.include(
      'took back 1 contact, 1 group and 2 container members, and from those that stay ' +
        '3 fields, 2 group memberships and 1 place on the IM list;',
    );
    await run(importing);
    const [{ removed }] = await json(`migration rollback ${ANN}`);
    expect(removed).to.include({
      contacts: 1,
      groups: 1,
      members: 2,
      fields: 3,
      groupMemberships: 2,
      imListEntries: 1,
    });
  });

  it('ucs copy fills a store from which the same user was removed', async () => {
    const target = await operatorOf();
    await target.ok(['user', 'add', BOB]);
    await target.ok(['tenant', 'remove', 'example.com', '--force']);
    await run(`user remove ${BOB}`);
    await run(`copy --to ${target.db}`);
    expect(await target.ok(['user', 'list'])).to.include(ANN);
  });

  it('ucs dl set names the members that it replaces', async () => {
    await run(`dl add sales@example.com ${ANN} ${BOB} ${CAT}`);
    expect(await run('dl set sales@example.com ANN@example.com')).to.include(`Took out 2 members: ${BOB}, ${CAT}.`);
    expect((await json(`dl set sales@example.com ${BOB}`)).removedMembers).to.deep.equal(['ANN@example.com']);
  });
});
