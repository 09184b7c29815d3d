import { expect } from 'chai';
import { entries } from '../../support/book.mjs';
import {
  ANN,
  BLOCKED,
  BOB,
  CAT,
  domain,
  everyOf,
  mobile,
  note,
  publication,
  range,
  state,
  user,
  useUsers,
  ZOE,
} from './user.mjs';

const DEFAULTS = { 100: ['federated'], 200: ['sameEnterprise'] };
const INVALID = 'ErrorInvalidArgument';
const ASK = (address) => `<u:Publisher>${address}</u:Publisher>`;

describe('containers', () => {
  const world = useUsers();
  const change = (...Container) => world.ann.client.SetContainerMembers({ Container });
  const noteEverywhere = () => world.ann.publish(...[2, 100, 200, 300, 400, BLOCKED].map((id) => note(id, id)));

  it('a new mailbox has the standard ones, with colleagues in 200 and the federated in 100', async () => {
    const { Container, PrivacyMode } = await world.ann.client.GetContainers();
    expect([Container.map(({ Id }) => Id), PrivacyMode]).to.deep.equal([[2, 100, 200, 300, 400, BLOCKED], false]);
    expect(await world.ann.members()).to.deep.equal(DEFAULTS);
  });

  it('adding a member of any type to another container moves it', async () => {
    const members = [
      user(BOB),
      domain('example.org'),
      ...['sameEnterprise', 'federated', 'publicCloud', 'everyone'].map(everyOf),
    ];
    await world.ann.put(300, ...members);
    await world.ann.put(305, ...members);
    expect(await world.ann.members()).to.deep.equal({
      305: ['example.org', 'everyone', 'federated', 'publicCloud', 'sameEnterprise', BOB],
    });
  });

  it('changes apply in their order, and removing from the wrong container does nothing', async () => {
    const [add, remove] = ['Add', 'Remove'].map((verb) => (address) => `<u:${verb} Type="user" Value="${address}"/>`);
    const changes = add(BOB) + remove(BOB) + remove(CAT) + add(CAT);
    await world.ann.raw('SetContainerMembers', `<u:Container Id="300">${changes}</u:Container>`);
    await world.ann.takeOut(400, user(CAT));
    expect(await world.ann.members()).to.deep.equal({ ...DEFAULTS, 300: [CAT] });
  });

  it('the most specific membership wins, whatever the ids', async () => {
    const { ann, bob } = world;
    await noteEverywhere();
    const ranks = [
      [100, user(BOB)],
      [200, domain('example.com')],
      [300, everyOf('sameEnterprise')],
      [400, everyOf('everyone')],
    ];
    for (const [id, member] of ranks) await ann.put(id, member);
    await ann.put(400, everyOf('publicCloud'));
    for (const [id, member] of ranks) {
      expect(await bob.notes()).to.deep.equal([`${id}`]);
      await ann.takeOut(id, member);
    }
    expect(await bob.notes()).to.deep.equal([]);
  });

  it('an exception container replaces only the categories that it holds', async () => {
    const { ann, bob, cat } = world;
    await ann.put(305, user(BOB));
    await ann.publish(
      note(200, 'a'),
      note(200, 'b', { Instance: 1 }),
      note(305, 'c'),
      publication('mood', 200, '<good/>'),
    );
    expect([await bob.notes(), await cat.notes()]).to.deep.equal([['c'], ['a', 'b']]);
    expect(await bob.instances(ANN, 'mood')).to.have.length(1);
    await change({ Id: 305, Delete: true });
    expect([await bob.notes(), await ann.notes(), await ann.members()]).to.deep.equal([
      ['a', 'b'],
      ['a', 'b'],
      DEFAULTS,
    ]);
  });

  it('only the owner sees container 2, and learns in which container an instance is', async () => {
    await world.ann.publish(note(2, 'mine'), note(200, 'ours'));
    expect((await world.ann.instances(ANN, 'note')).map(({ Container }) => Container)).to.deep.equal([2, 200]);
    const [seen, ...more] = await world.bob.instances(ANN, 'note');
    expect([seen.$xml, more]).to.deep.equal(['<note>ours</note>', []]);
    expect(seen).to.have.all.keys('Category', 'Instance', 'Version', 'PublishedTime', '$xml');
  });

  it('the blocked get only what is in 32000, unless they are named elsewhere', async () => {
    const { ann, bob, cat } = world;
    await noteEverywhere();
    await ann.publish(publication('mood', 200, '<good/>'));
    await ann.put(BLOCKED, domain('example.com'), domain('@Example.NET'));
    await ann.put(300, user(CAT));
    expect([await bob.notes(), await bob.instances(ANN, 'mood')]).to.deep.equal([['32000'], []]);
    expect([await cat.notes(), (await cat.instances(ANN, 'mood')).length]).to.deep.equal([['300'], 1]);
  });

  it('a block holds however the address was spelled', async () => {
    await noteEverywhere();
    for (const spelling of [
      ' SIP:Bob@Example.COM ',
      `sips:${BOB}`,
      `smtp:${BOB}`,
      `mailto:${BOB}`,
      `sip:${BOB}:5061;transport=tls`,
    ]) {
      await world.ann.put(BLOCKED, user(spelling));
      expect(await world.bob.notes(), spelling).to.deep.equal(['32000']);
      await world.ann.takeOut(BLOCKED, user(BOB));
    }
  });

  it("a blocked viewer's replies are, to the byte, those for someone who is offline", async () => {
    const { ann, bob } = world;
    await bob.caller.addContact(ANN);
    const replies = async () => [
      (await bob.raw('GetCategories', ASK(ANN))).text,
      (await bob.caller.call('GetImItemList')).text,
    ];
    const offline = await replies();
    await ann.register('desk', { Capability: [{ Name: 'text', Render: true }] });
    await ann.publish(state(3500), note(200, 'here'), mobile(200, '+15550199'));
    for (const [index, reply] of (await replies()).entries()) expect(reply).not.to.equal(offline[index]);
    await ann.put(BLOCKED, user(BOB));
    expect(await replies()).to.deep.equal(offline);
  });

  it('another tenant sees a user only while both federate, and otherwise as nobody', async () => {
    const { ann, zoe } = world;
    await noteEverywhere();
    await ann.put(400, everyOf('everyone'));
    const nobody = (await zoe.raw('GetCategories', ASK('nil@example.com'))).text.replace('nil@', 'ann@');
    for (const switches of [
      [false, false],
      [true, false],
      [false, true],
    ]) {
      await world.federate(true, true);
      expect(await zoe.notes()).to.deep.equal(['100']);
      await ann.put(300, user(ZOE));
      await world.federate(...switches);
      expect((await zoe.raw('GetCategories', ASK(ANN))).text).to.equal(nobody);
      await ann.takeOut(300, user(ZOE));
    }
  });

  const REFUSED = {
    'a member of container 2': [{ Id: 2, Add: [user(BOB)] }, INVALID, /Container 2 takes no members/],
    'container 1': [{ Id: 1, Add: [user(BOB)] }, INVALID, /no container 1\b/],
    'container 32001': [{ Id: 32001 }, INVALID, /no container 32001/],
    'removing from an unknown container': [{ Id: 305, Remove: [user(BOB)] }, INVALID, /no container 305/],
    'deleting an unknown container': [{ Id: 305, Delete: true }, INVALID, /no container 305/],
    'deleting a standard container': [{ Id: 400, Delete: true }, 'ErrorCannotDeleteObject', /standard container 400/],
    'deleting and changing at once': [{ Id: 301, Delete: true, Add: [user(BOB)] }, INVALID, /both deleted and changed/],
    'an unknown member type': [{ Id: 300, Add: [everyOf('friends')] }, 'ErrorSchemaValidation', /friends/],
    'a user with no address': [{ Id: 300, Add: [everyOf('user')] }, INVALID, /needs a Value/],
    'a user who is no address': [{ Id: 300, Add: [user('bob')] }, INVALID, /"bob" is not an address/],
    'a domain that is none': [{ Id: 300, Add: [domain(BOB)] }, INVALID, /is not a domain/],
    'a network with a value': [{ Id: 300, Add: [{ Type: 'federated', Value: 'x' }] }, INVALID, /takes no Value/],
  };
  it('refuses a bad change by its cause, and with it the whole call', async () => {
    for (const [bad, code, cause] of Object.values(REFUSED))
      await world.ann.refused(() => change({ Id: 301, Add: [user(CAT)] }, bad), code, cause);
  });

  it('takes 32 added containers, with ids from 3 to 31999, and refuses the next', async () => {
    await change(...[3, 31999, ...range(30).map((n) => 500 + n)].map((Id) => ({ Id })));
    await world.ann.refused(() => change({ Id: 600 }), 'ErrorQuotaExceeded', /32 added containers/);
    await change({ Id: 3, Delete: true }, { Id: 600 });
  });

  it('takes 5,000 members and refuses the next, but still moves and swaps them', async () => {
    const { ann } = world;
    await ann.put(300, ...range(4998).map((n) => user(`${n}@example.org`)));
    await ann.refused(() => ann.put(BLOCKED, user(BOB)), 'ErrorQuotaExceeded', /5000 members/);
    await change(
      { Id: 400, Add: [user('0@example.org')] },
      { Id: 300, Remove: [user('1@example.org')] },
      { Id: BLOCKED, Add: [user(BOB)] },
    );
    expect(await ann.members()).to.deep.include({ 400: ['0@example.org'], [BLOCKED]: [BOB] });
  });
});

describe('the list and its containers', () => {
  const world = useUsers();
  const addInto = (ImAddress, ContainerId) => world.ann.client.AddNewImContactToContainer({ ImAddress, ContainerId });
  const remove = ({ Persona }) =>
    world.ann.client.RemoveContactFromImList({ ContactId: Persona.Attributions.Attribution[0].SourceId });

  it('a contact is added into a container, both or neither', async () => {
    const { ann } = world;
    await ann.refused(() => addInto(BOB, 305), INVALID, /no container 305/);
    await ann.refused(() => addInto(BOB, 2), INVALID, /takes no members/);
    await addInto('SIP:Bob@example.com', 400);
    expect([await ann.caller.addresses(), (await ann.members())[400]]).to.deep.equal([['sip:Bob@example.com'], [BOB]]);
  });

  it('removing a contact removes its entry, unless that blocks it', async () => {
    await remove(await addInto(BOB, 400));
    await remove(await addInto(CAT, BLOCKED));
    expect(await world.ann.members()).to.deep.equal({ ...DEFAULTS, [BLOCKED]: [CAT] });
  });

  it('the entry also goes when the contact leaves its last group, or is deleted as an item', async () => {
    const { ann } = world;
    const GroupId = await ann.caller.addGroup('Team');
    const [bob, cat] = [await ann.caller.addContact(BOB, 'Bob', GroupId), await ann.caller.addContact(CAT)];
    await ann.put(400, user(BOB), user(CAT));
    await ann.caller.succeed('RemoveImContactFromGroup', { ContactId: bob, GroupId });
    await ann.delete({ Id: cat });
    expect(await ann.members()).to.deep.equal(DEFAULTS);
  });

  it('in privacy mode only named members see anything, and a new contact becomes one', async () => {
    const { ann, bob, cat } = world;
    await ann.publish(note(200, 'ours'), state(3500));
    await ann.put(BLOCKED, user('eve@example.com'));
    await ann.privacyMode(true);
    for (const address of [CAT, ZOE, 'eve@example.com']) await ann.caller.addContact(address);
    expect([await bob.instances(ANN, 'note', 'state'), await cat.notes()]).to.deep.equal([[], ['ours']]);
    expect(await ann.members()).to.deep.equal({
      100: ['federated', ZOE],
      200: ['sameEnterprise', CAT],
      [BLOCKED]: ['eve@example.com'],
    });
    await ann.privacyMode(false);
    expect(await bob.notes()).to.deep.equal(['ours']);
  });

  it('a phone contact gains no entry in privacy mode', async () => {
    const { ann } = world;
    await ann.privacyMode(true);
    await ann.caller.addContact('tel:+1 (555) 0100');
    await ann.client.AddNewTelUriContactToGroup({
      TelUriAddress: 'tel:+15550101',
      ImContactSipUriAddress: `sip:${BOB}`,
      ImTelephoneNumber: '555 0101',
    });
    expect([(await ann.personas()).length, await ann.members()]).to.deep.equal([2, DEFAULTS]);
  });

  it('an entry stays until the last spelling of its person leaves the list', async () => {
    const { ann } = world;
    await ann.caller.addContact(`${BOB}.au`);
    for (const other of [`sips:${BOB}`, `smtp:${BOB}`, `mailto:${BOB}?subject=hi`, `sip:${BOB}:5061;transport=tls`]) {
      const [plain, last] = [await addInto(BOB, 400), await addInto(other, 400)];
      await remove(plain);
      expect((await ann.members())[400], other).to.deep.equal([BOB]);
      await remove(last);
      expect(await ann.members(), other).to.deep.equal(DEFAULTS);
    }
  });

  it('a contact of the address book is a member only while it is on the list', async () => {
    const { ann } = world;
    await ann.privacyMode(true);
    const [nameless, bob] = await ann.add(
      { GivenName: 'Nobody' },
      { GivenName: 'Bob', ImAddresses: entries({ ImAddress1: BOB }) },
    );
    expect(await ann.members()).to.deep.equal(DEFAULTS);
    await ann.client.AddImContactToGroup({ ContactId: bob });
    expect((await ann.members())[200]).to.include(BOB);
    for (const id of [nameless, bob]) expect((await ann.delete(id)).ResponseCode).to.equal('NoError');
    expect(await ann.members()).to.deep.equal(DEFAULTS);
  });

  it('any contact that the list takes can gain an entry, lose it by name, and be removed', async () => {
    const { ann } = world;
    await ann.privacyMode(true);
    const longest = (letter) => `${letter.repeat(244)}@example.org`;
    for (const ImAddress of [
      longest('a'),
      longest('İ'),
      'xmpp:a@example.org/Home office',
      'sip:a@[::1]:5060',
      'skype:a',
    ]) {
      const added = await ann.client.AddNewImContactToGroup({ ImAddress });
      expect((await ann.members())[100], ImAddress).to.have.length(2);
      await ann.takeOut(100, user(ImAddress));
      expect(await ann.members(), ImAddress).to.deep.equal(DEFAULTS);
      await addInto(ImAddress, 300);
      await remove(added);
      expect(await ann.members(), ImAddress).to.deep.equal(DEFAULTS);
    }
  });

  it('a member can be named as GetContainers spells it', async () => {
    const { ann } = world;
    for (const address of [
      'sip:a@[::1]:5060',
      'sip:a;b@example.org',
      'mailto:a',
      'mailto:a:b@example.org',
      'smtp:a@b@example.org',
      'xmpp:example.org',
    ]) {
      await ann.put(300, user(address));
      await ann.takeOut(300, user((await ann.members())[300][0]));
      expect(await ann.members(), address).to.deep.equal(DEFAULTS);
    }
  });
});
