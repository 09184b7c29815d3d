import { expect } from 'chai';
import { BLOCKED, BOB, CAT, domain, everyOf, publication, user, useUsers, ZOE } from '../../domain/privacy/user.mjs';
import { AddressBook, Store } from '../../support/internals.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { ANN, fileOf, operatorOf, vcard } from '../../support/transfers.mjs';
import { item, pendingRequest, roster, statesIn } from './xmpp-roster.mjs';

/** Every state of RFC 6121's appendix A, and the pre-approvals of its section 3.4. */
const STATES = [
  ...['none', 'none ask', 'none pending', 'none ask pending', 'to', 'to pending', 'from', 'from ask', 'both'],
  ...['none approved', 'none ask approved', 'to approved'],
];
const EVERY_STATE = Object.fromEntries(STATES.map((state, n) => [`c${n}@x.example`, state]));
const all = (state, ...jids) => Object.fromEntries(jids.map((jid) => [jid, state]));

describe('XMPP subscriptions', () => {
  const world = useUsers({ lasting: true });
  let operator, consoleClient;
  beforeEach(async () => {
    operator = await operatorOf(world.db);
    consoleClient = await ConsoleClient.signedIn(world.server.url);
  });

  const upload = (file, query = '') => consoleClient.ok(`import${query}`, file);
  const take = async (...parts) => (await upload(roster(...parts))).outcomes[0];
  const download = (format = 'xep0227') => consoleClient.ok(`export?format=${format}`);
  const states = async () => statesIn((await download()).text);
  const subjects = (notes) => notes.map(({ what }) => what);
  const update = (ImAddress, fields) => world.ann.client.UpdateImContact({ ImAddress, ...fields });

  async function changeContact(address, work) {
    const store = await Store.open(world.db);
    await store
      .mailbox(await store.accounts.get(ANN), { name: ANN, operation: 'test' })
      .change(async (list) => work(list, await list.idOf(address)))
      .finally(() => store.close());
  }

  it('leave as they came, from the command line, the console, a copy, a backup and a second store', async () => {
    await operator.import(roster(EVERY_STATE));
    const exported = await operator.export('xep0227');
    expect(statesIn(exported)).to.deep.equal(EVERY_STATE);
    expect(await download()).to.deep.equal({ text: exported, leftOut: [] });
    expect(await take(EVERY_STATE)).to.deep.include({ kept: [], alreadyThere: { contacts: 12, groups: 0 } });

    const [copy, backup, second] = [await operatorOf(), await operatorOf(`${fileOf('')}.db`), await operatorOf()];
    await operator.ok(['copy', '--to', copy.db]);
    await operator.ok(['backup', backup.db]);
    await second.import(exported);
    for (const other of [copy, backup, second]) expect(await other.export('xep0227')).to.equal(exported);
  });

  for (const [attributes, state, skipped] of [
    ['', 'none', []],
    ['subscription=" to " approved="1"', 'to approved', []],
    ['subscription="none" approved="false"', 'none', []],
    ['subscription="both" ask="subscribe" approved="true"', 'both', []],
    ['subscription="remove"', 'none', ['subscription="remove"']],
    ['subscription="BOTH" ask="in" approved="yes"', 'none', ['subscription="BOTH"', 'ask="in"', 'approved="yes"']],
  ]) {
    it(`are "${state}" for an item with ${attributes || 'no subscription'}`, async () => {
      const outcome = await take({}, { items: `<item jid="${BOB}" ${attributes}/>` });
      expect(subjects(outcome.skipped)).to.deep.equal(skipped.map((what) => `${what} of ${BOB}`));
      expect(await states()).to.deep.equal({ [BOB]: state });
    });
  }

  it('put no stranger on the list for having asked, and make no mailbox for requests alone', async () => {
    const { skipped } = await take(
      { [BOB]: 'to' },
      { after: pendingRequest(ZOE) + pendingRequest('Bob@example.com/a') },
    );
    expect(subjects(skipped)).to.deep.equal([`the subscription request of ${ZOE}`]);
    expect(await states()).to.deep.equal({ [BOB]: 'to pending' });
    const file = roster({}).replace('</host>', `<user name="new">${pendingRequest(ZOE)}</user>$&`);
    const report = await operator.json(['import', fileOf(file)]);
    expect([report.totals.mailboxes, subjects(report.skipped)]).to.deep.equal([1, ['<presence> of new@example.com']]);
  });

  for (const [first, second, result] of [
    ['both', 'to', 'to'],
    ['both', 'from', 'from'],
    ['to', 'both', 'to'],
    ['to', 'from', 'none'],
    ['none approved', 'none', 'none'],
    ['both', 'none ask approved', 'none ask approved'],
  ]) {
    it(`are "${result}" after imports of "${first}" and "${second}", and after a file with both`, async () => {
      await take({ [BOB]: first });
      const { kept } = await take({ [BOB]: second }, { items: item(CAT, first) + item(CAT, second) });
      expect(await states()).to.deep.equal(all(result, BOB, CAT));
      expect(subjects(kept).includes(`the XMPP subscription of ${BOB}`)).to.equal(result !== second);
    });
  }

  it('grant nothing to a contact that came from no roster, until one names it', async () => {
    await world.ann.caller.addContact(`sip:${BOB}`);
    await world.ann.put(400, user(BOB));
    await upload(vcard('FN:Cat', `IMPP:xmpp:${CAT}`));
    await upload(`IM Address\n${ZOE}\n`);
    await update(ZOE, { Subscribed: false });
    expect(await states()).to.deep.equal({ [BOB]: 'none ask', [CAT]: 'none ask', [ZOE]: 'none' });
    await take(all('both', BOB, CAT, ZOE), { name: 'Zz' });
    expect(await states()).to.deep.equal({ [BOB]: 'both', [CAT]: 'both', [ZOE]: 'from' });
  });

  it('are taken back by a rollback, also from a contact that stays', async () => {
    await world.ann.caller.addContact(BOB);
    await take(all('both', BOB, CAT, ZOE, 'dan@x.example'));
    await take(all('to', CAT, 'dan@x.example'));
    for (const address of [CAT, ZOE]) await update(address, { DisplayName: 'Kept' });
    await operator.ok(['migration', 'rollback', ANN]);
    expect(await states()).to.deep.equal(all('none ask', BOB, CAT, ZOE));
  });

  it('lose their outgoing half when the user unsubscribes, and gain none when the user subscribes', async () => {
    await take({ [BOB]: 'both', [CAT]: 'none ask', [ZOE]: 'from' });
    for (const address of [BOB, CAT, ZOE]) await update(address, { Subscribed: address === ZOE });
    expect(await states()).to.deep.equal({ [BOB]: 'from', [CAT]: 'none', [ZOE]: 'from' });
  });

  it('do not pass to another address, or outlast a removal from the list', async () => {
    await upload(vcard('FN:Cat', 'ORG:Example', `IMPP:sip:${CAT}`));
    await take(all('both', BOB, CAT, ZOE));
    const readdress = (from, ImAddress1) =>
      changeContact(from, (list, id) =>
        new AddressBook(list).update(id, (card) => ({ ...card, ImAddress1 }), { resolution: 'AlwaysOverwrite' }),
      );
    await readdress(BOB, 'eve@x.example');
    await readdress(ZOE, `sip:${ZOE}`);
    await changeContact(CAT, async (list, id) => {
      await list.removeContact(id);
      await list.addToGroup(id);
    });
    expect(await states()).to.deep.equal({ 'eve@x.example': 'none ask', [CAT]: 'none ask', [ZOE]: 'both' });
  });

  it('go with a removed user, under each spelling, and do not pass to the next one at the address', async () => {
    await take({ 'Bob@example.com': 'both', [`${BOB}/desk`]: 'from', [`${CAT}/desk`]: 'both', [CAT]: 'to approved' });
    expect(await operator.ok(['user', 'remove', BOB])).to.include('2 XMPP subscriptions');
    await operator.ok(['user', 'add', BOB]);
    expect(await states()).to.deep.equal({
      'Bob@example.com': 'none ask',
      [`${BOB}/desk`]: 'none',
      [`${CAT}/desk`]: 'both',
      [CAT]: 'to approved',
    });
    expect(await operator.ok(['audit', 'list', ANN])).to.include(`ended the XMPP subscription of sip:${BOB}`);
    await operator.ok(['check']);
  });

  it('leave the replies of a server that has read the list, when another process removes the user', async () => {
    const details = async () => JSON.stringify(await world.ann.client.GetImContactDetails({}));
    await take({ [BOB]: 'both' });
    expect(await details()).to.include('XmppSubscription');
    await operator.ok(['user', 'remove', BOB]);
    expect(await details()).to.not.include('XmppSubscription');
  });

  it('go with a removed tenant', async () => {
    await take(all('both', BOB, ZOE));
    expect((await operator.json(['tenant', 'remove', 'Other', '--force'])).withdrawn.xmppSubscriptions).to.equal(1);
    expect(await states()).to.deep.equal({ [BOB]: 'both', [ZOE]: 'none ask' });
  });

  const OFFLINE = publication('state', 305, '<state><availability>18500</availability></state>');
  for (const [choice, hidden, choose] of [
    ['a block', [BOB], (ann) => ann.put(BLOCKED, user(BOB))],
    ['a block of the xmpp: address', [BOB], (ann) => ann.put(BLOCKED, user(`xmpp:${BOB}`))],
    ['a block of a domain', [CAT], (ann) => ann.put(BLOCKED, domain('example.net'))],
    ['a block of colleagues', [BOB, CAT], (ann) => ann.put(BLOCKED, everyOf('sameEnterprise'))],
    ['no container for outsiders', [ZOE], (ann) => ann.takeOut(100, everyOf('federated'))],
    ['privacy mode', [CAT, ZOE], (ann) => ann.put(300, user(BOB)).then(() => ann.privacyMode(true))],
    ['a container with its own state', [BOB], (ann) => ann.put(305, user(BOB)).then(() => ann.publish(OFFLINE))],
    ['a container with no state', [], (ann) => ann.put(305, user(BOB))],
  ]) {
    it(`show presence only to those who still see it here after ${choice}`, async () => {
      await take(all('both', BOB, CAT, ZOE));
      await choose(world.ann);
      const { text, leftOut } = await download();
      expect(statesIn(text)).to.deep.equal({ ...all('both', BOB, CAT, ZOE), ...all('to', ...hidden) });
      expect(subjects(leftOut).filter((what) => what.includes('incoming'))).to.deep.equal(
        hidden.length > 0 ? [`the incoming subscription of ${hidden.join(', ')}`] : [],
      );
    });
  }

  it('hold no request or approval for someone who is blocked, until the block ends', async () => {
    const imported = { ...EVERY_STATE, 'x.example': 'both', 'r@x.example/desk': 'both' };
    await take(imported);
    await world.ann.put(BLOCKED, domain('x.example'));
    expect([...new Set(Object.values(await states()))]).to.have.members(['none', 'to']);
    await world.ann.takeOut(BLOCKED, domain('x.example'));
    expect(await states()).to.deep.equal(imported);
  });

  for (const [rules, hidden] of [
    ['<item type="group" value="Work" action="deny" order="1"><presence-out/></item>', [CAT]],
    ['<item type="group" value="Work" action="deny" order="1"><message/></item>', []],
    ['<item type="subscription" value="both" action="deny" order="1"/>', [BOB, CAT]],
    [`<item action="deny" order="10"/><item type="jid" value="${BOB}" action="allow" order="9"/>`, [CAT]],
    ['<item action="deny" order="2"/><item type="jid" value="example.net" action="allow" order="1"/>', [BOB]],
    [`<item action="deny" order="2"/><item type="jid" value="${BOB}/a" action="allow" order="1"/>`, [BOB, CAT]],
  ]) {
    it(`show no presence that was hidden by the privacy list ${rules}`, async () => {
      const items = `<item jid="${CAT}" subscription="both"><group>Work</group></item>`;
      const after = `<query xmlns="jabber:iq:privacy"><default name="a"/><list name="a">${rules}</list></query>`;
      await take({ [BOB]: 'both' }, { items, after });
      expect(await states()).to.deep.equal({ ...all('both', BOB, CAT), ...all('to', ...hidden) });
    });
  }

  for (const format of ['roaming', 'vcard', 'csv']) {
    it(`are named as left out of ${format}, and do not come back from it`, async () => {
      await take({ [BOB]: 'both' });
      const { text, leftOut } = await download(format);
      expect(subjects(leftOut)).to.deep.equal([`the XMPP subscription of ${BOB}`]);
      await operator.ok(['migration', 'rollback', ANN]);
      await upload(text);
      expect(await states()).to.deep.equal({ [BOB]: 'none ask' });
    });
  }

  it('are named as skipped by an import into the address book', async () => {
    const { outcomes } = await upload(roster({ [BOB]: 'both' }), '?addressBook');
    expect(subjects(outcomes[0].skipped)).to.deep.equal([`the XMPP subscription of ${BOB}`]);
  });
});
