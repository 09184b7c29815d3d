import { expect } from 'chai';
import { PASSWORD } from '../../support/caller.mjs';
import { useStatements } from '../../support/statements.mjs';
import { ANN, BLOCKED, BOB, card, everyOf, mobile, range, state, user, User, useClock, useUsers } from './user.mjs';

const WHOLE_CARD =
  '<identity><name><displayName>Annie</displayName></name></identity><company>R &amp; D</company><title>Chief</title>' +
  '<department>Tools</department><office>B 12</office><url>https://example.com/ann</url>' +
  '<phone type="home"><displayString>555 0111</displayString></phone><address type="home"><city>Oslo</city></address>';

describe('cards on the list', () => {
  const world = useUsers();
  const pass = useClock();
  const statements = useStatements();
  beforeEach(() => world.bob.caller.addContact(ANN));
  const listText = async ({ caller } = world.bob) => (await caller.call('GetImItemList')).text;

  it("a persona carries the card's fields, and after a block only the directory's", async () => {
    const before = await listText();
    for (const text of ['Engineer', '+1 555 0100']) expect(before).to.include(`>${text}<`);
    await world.ann.publish(card(200, WHOLE_CARD));
    for (const text of [
      'Annie',
      'R &amp; D',
      'Chief',
      'Tools',
      'B 12',
      'https://example.com/ann',
      '555 0111',
      'Oslo',
      '+1 555 0100',
    ])
      expect(await listText()).to.include(`>${text}<`);
    await world.ann.put(BLOCKED, user(BOB));
    expect(await listText()).to.equal(before);
  });

  it('the reply to an add carries the card that the viewer may see', async () => {
    const { ann, cat } = world;
    await ann.publish(mobile(200, '+200'), mobile(400, '+400'));
    const numbers = async () =>
      [
        await cat.client.AddNewImContactToGroup({ ImAddress: 'SIP:Ann@example.com' }),
        await cat.client.AddNewImContactToContainer({ ImAddress: ANN, ContainerId: 400 }),
      ].map(({ Persona }) => Persona.MobilePhones?.PhoneNumberAttributedValue[0].Value.Number);
    expect(await numbers()).to.deep.equal(['+200', '+200']);
    await ann.put(BLOCKED, user(cat.address));
    expect(await numbers()).to.deep.equal([undefined, undefined]);
  });

  it('every spelling of a user has their card and categories, and loses them to a block', async () => {
    const { ann, cat } = world;
    const spellings = [`sips:${ANN}`, `smtp:${ANN}`, `mailto:${ANN}`, `sip:${ANN}:5061;transport=tls`];
    for (const address of [...spellings, `xmpp:${ANN}`]) await cat.caller.addContact(address);
    const counts = async () => {
      const { Publisher } = await cat.client.GetCategories({ Publisher: [...spellings, `xmpp:${ANN}`] });
      return [await cat.personas(), Publisher].map(
        (all) => all.filter((one) => JSON.stringify(one).includes('+200')).length,
      );
    };
    await ann.publish(mobile(200, '+200'));
    expect([await counts(), await counts()]).to.deep.equal(Array(2).fill([4, 4]));
    await ann.client.AcknowledgeSubscribers({ Subscriber: [`sips:${cat.address}`] });
    await ann.put(BLOCKED, user(cat.address));
    expect(await counts()).to.deep.equal([0, 0]);
  });

  it("the viewer's name for a contact, and the directory's entry, come before the card", async () => {
    const { ann, bob } = world;
    await ann.publish(card(200, WHOLE_CARD));
    await bob.caller.addContact(ANN, 'Boss');
    expect((await bob.personas())[0].DisplayName).to.equal('Boss');
    const { Persona } = await world.cat.client.GetPersona({ EmailAddress: { EmailAddress: ANN } });
    expect(Persona).to.include({ DisplayName: 'Ann Lee', Title: 'Engineer', CompanyName: 'R & D' });
  });

  it("a federated viewer gets the card of their container, and nothing of the directory's", async () => {
    const { ann, zoe } = world;
    await zoe.caller.addContact(ANN);
    await ann.publish(mobile(100, '+100'), mobile(200, '+200'));
    const unfederated = await listText(zoe);
    await world.federate(true, true);
    expect([await zoe.listedMobile(), await world.bob.listedMobile()]).to.deep.equal(['+100', '+200']);
    expect(await listText(zoe)).not.to.match(/Engineer|0100/);
    await world.federate(false, true);
    expect(await listText(zoe)).to.equal(unfederated);
  });

  it('a cached list follows a card that expires, by time or with a lease that was cut short', async () => {
    const { ann, bob } = world;
    await ann.register('desk');
    await ann.put(300, user(BOB));
    await ann.put(100, everyOf('everyone'));
    await ann.publish(
      mobile(300, '+300', { ExpireType: 'time', Expires: 100 }),
      mobile(200, '+200', { ExpireType: 'endpoint', EndpointId: 'desk' }),
      mobile(100, '+100'),
    );
    const twice = async () => [await bob.listedMobile(), await bob.listedMobile()];
    expect(await twice()).to.deep.equal(['+300', '+300']);
    pass(100);
    expect(await twice()).to.deep.equal(['+200', '+200']);
    await ann.client.RenewEndpoint({ EndpointId: 'desk', LeaseSeconds: 50 });
    expect(await twice()).to.deep.equal(['+200', '+200']);
    pass(50);
    expect(await twice()).to.deep.equal(['+100', '+100']);
  });

  it("a cached list follows the operator's changes to the directory", async () => {
    await listText();
    await world.server.seed({ users: [{ address: ANN, password: PASSWORD, title: 'Director' }] });
    expect((await world.bob.personas())[0].Title).to.equal('Director');
  });

  it("no change of a card or container moves a viewer's version or change keys", async () => {
    const { ann, bob } = world;
    const feed = async () => [(await bob.raw('GetImListChanges')).text, await bob.caller.list()];
    const before = await feed();
    await ann.publish(mobile(200, '+200'), mobile(400, '+400'));
    await ann.put(BLOCKED, user(BOB));
    expect(await feed()).to.deep.equal(before);
  });

  it('250 publishers take as many queries as 5', async function () {
    this.timeout(120_000);
    const addresses = range(250).map((n) => `user${n}@example.com`);
    await world.server.seed({ users: addresses.map((address) => ({ address, password: PASSWORD })) });
    for (const address of addresses)
      await new User(world.server.url, address).publish(mobile(200, '+200'), state(3500));
    const counts = [];
    for (const size of [5, 250]) {
      const [address, Publisher] = [`viewer${size}@example.com`, addresses.slice(0, size)];
      const contacts = Publisher.map((contact) => ({ address: contact }));
      await world.server.seed({ users: [{ address, password: PASSWORD, list: { contacts } }] });
      const viewer = new User(world.server.url, address);
      await viewer.members();
      const run = await statements.during(async () => {
        const reply = await viewer.client.GetCategories({ Publisher });
        expect(reply.Publisher.flatMap(({ Instance }) => Instance)).to.have.length(3 * size);
        expect((await viewer.personas()).filter(({ MobilePhones }) => MobilePhones)).to.have.length(size);
      });
      counts.push(run.length);
    }
    expect(counts[1]).to.equal(counts[0]).and.be.within(3, 50);
  });
});
