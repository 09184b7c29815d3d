import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { PASSWORD } from '../../support/caller.mjs';
import {
  ANN,
  BLOCKED,
  BOB,
  CAT,
  failureOf,
  note,
  NOTES,
  publication,
  range,
  state,
  user,
  User,
  useClock,
  useUsers,
  valuesIn,
  waiting,
  ZOE,
} from './user.mjs';

describe('watching', () => {
  const world = useUsers();
  const pass = useClock();

  it('one call answers for each publisher, in order and as spelled', async () => {
    await world.ann.publish(note(200, 'a'), state(3500));
    await world.cat.publish(note(200, 'c'));
    const asked = [CAT, 'nobody', 'SIP:Ann@Example.com', ZOE];
    const reply = await world.bob.client.GetCategories({ Publisher: asked, Category: ['note', 'note'] });
    expect(reply.Publisher.map(({ Address, Exists }) => [Address, Exists])).to.deep.equal(
      asked.map((address, n) => [address, n % 2 === 0]),
    );
    expect(valuesIn(reply)).to.deep.equal(['<note>c</note>', '<note>a</note>']);
    expect((await world.bob.instances(ANN)).map(({ Category }) => Category)).to.deep.equal([
      'contactCard',
      'note',
      'state',
    ]);
  });

  it('a reply takes 16,777,216 characters of what its viewer may see, and not one more', async function () {
    this.timeout(120_000);
    const { server, ann, bob, cat } = world;
    // With the 200 for each instance, one of these counts as 16,384, and 64 publishers of 16 fill a reply.
    const long = (Instance, more = 0) => note(200, 'x'.repeat(16_184 - '<note></note>'.length + more), { Instance });
    const others = range(53).map((n) => new User(server.url, `user${n}@example.com`));
    await server.seed({ users: others.map(({ address }) => ({ address, password: PASSWORD })) });
    for (const publisher of [ann, ...others]) await publisher.publish(...range(16).map((n) => long(n)));
    const nobodies = range(300).map((n) => `nobody${n}@example.com`);
    const Publisher = [...others.map(({ address }) => address), ...nobodies, ...Array(11).fill(ANN)];
    const ask = ({ client }) => client.GetCategories({ Publisher, Category: ['note'] });

    await others[0].publish(note(400, 'hidden'));
    expect(valuesIn(await ask(bob))).to.have.length(1024);
    await others[0].publish({ ...long(0, 1), Version: 1 });
    const { code, message } = await failureOf(ask(cat));
    expect(code).to.equal('ErrorQuotaExceeded');
    expect(message).to.match(/over 16777216 characters\. Ask for fewer publishers/);
    expect((await ann.client.GetSubscribers()).Subscriber.map(({ Address }) => Address)).to.deep.equal([BOB]);
    await ann.put(BLOCKED, user(CAT));
    expect(valuesIn(await ask(cat))).to.have.length(53 * 16);
  });

  it('the longest services that endpoints can make fit in a reply, also for their owner', async function () {
    this.timeout(120_000);
    for (const endpoint of range(32)) {
      const Capability = range(64).map((n) => ({
        Name: 'contentSharedNotes',
        Uri: String.fromCodePoint(0x4e00 + endpoint * 64 + n).padEnd(256, '"'),
        Version: 2 ** 32 - 1,
      }));
      await world.ann.register(`${endpoint}`.padEnd(64, 'x'), { Capability });
    }
    await world.ann.publish(...range(500).map((Instance) => note(200, 'x'.repeat(511), { Instance })));
    expect((await world.ann.instances(ANN)).filter(({ Category }) => Category === 'services')).to.have.length(4);
  });

  it('takes 1,000 publishers, 100 categories and 10 repeats, and no more', async () => {
    const requests = (more) => [
      { Publisher: range(1000 + more).map((n) => `${n}@example.com`) },
      { Publisher: [ANN], Category: range(100 + more).map((n) => `c${n}`) },
      { Publisher: Array(11 + more).fill(ANN) },
    ];
    for (const request of requests(0))
      expect((await world.bob.client.GetCategories(request)).Publisher).to.have.length(request.Publisher.length);
    for (const request of requests(1))
      expect((await failureOf(world.bob.client.GetCategories(request))).message).to.match(/publishers|categories/);
  });

  const WAKERS = {
    'a publication': [({ ann }) => ann.publish(note(200, 'new', { Version: 1 })), ['<note>new</note>']],
    'a block': [({ ann }) => ann.put(BLOCKED, user(BOB)), []],
    'a move': [({ ann }) => ann.put(400, user(BOB)), ['<note>close</note>']],
    'privacy mode': [({ ann }) => ann.privacyMode(true), []],
    'the end of an endpoint': [({ ann }) => ann.client.EndEndpoint({ EndpointId: 'desk' }), []],
    'a lease that is cut short and lapses': [
      ({ ann }) => ann.client.RenewEndpoint({ EndpointId: 'desk', LeaseSeconds: 1 }),
      [],
    ],
  };
  for (const [name, [change, values]] of Object.entries(WAKERS)) {
    it(`a wait is ended by ${name}`, async () => {
      await world.ann.register('desk');
      await world.ann.publish(note(200, 'old', { ExpireType: 'user' }), note(400, 'close'));
      const wait = await waiting(world.bob, 'GetCategories', NOTES);
      expect(wait.isWaiting()).to.equal(true);
      await change(world);
      expect(valuesIn(await wait.reply)).to.deep.equal(values);
    });
  }

  it('a wait is ended by an expiry, with no write', async () => {
    await world.ann.publish(note(200, 'brief', { ExpireType: 'time', Expires: 60 }));
    const reply = await world.bob.client.GetCategories(NOTES);
    pass(59.5);
    const next = await world.bob.client.GetCategories({ ...NOTES, Token: reply.Token, WaitSeconds: 120 });
    expect([reply, next].map(valuesIn)).to.deep.equal([['<note>brief</note>'], []]);
  });

  it('a wait is ended by federation, and by a user who comes to exist', async () => {
    const [federated, unborn] = [
      await waiting(world.zoe, 'GetCategories', NOTES),
      await waiting(world.bob, 'GetCategories', { Publisher: ['new@example.com'] }),
    ];
    await world.federate(true, true);
    await world.server.seed({ users: [{ address: 'new@example.com', password: PASSWORD }] });
    for (const { reply } of [federated, unborn]) expect((await reply).Publisher[0].Exists).to.equal(true);
  });

  it('no hidden change ends a wait or moves its token, nor does a hidden expiry', async () => {
    const { ann, bob } = world;
    const wait = await waiting(bob, 'GetCategories', { Publisher: [ANN], Category: ['note', 'state'] });
    await ann.publish(
      note(2, 'mine'),
      note(400, 'close', { ExpireType: 'time', Expires: 1 }),
      publication('mood', 200, '<good/>'),
    );
    await ann.put(BLOCKED, user(BOB));
    await ann.publish(state(3500), note(200, 'ours'));
    await sleep(1300);
    const { Token } = await bob.client.GetCategories({ Publisher: [ANN], Category: ['note', 'state'] });
    expect([wait.isWaiting(), Token]).to.deep.equal([true, wait.Token]);
    await ann.publish(note(BLOCKED, 'go away'));
    expect(valuesIn(await wait.reply)).to.include('<note>go away</note>');
  });

  it('a wait that runs out keeps its token, and a stale token does not wait', async () => {
    const { client } = world.bob;
    const reply = await client.GetCategories(NOTES);
    expect(await client.GetCategories({ ...NOTES, Token: reply.Token, WaitSeconds: 1 })).to.deep.equal(reply);
    expect(await client.GetCategories({ ...NOTES, Token: 'stale', WaitSeconds: 120 })).to.deep.equal(reply);
  });

  it("a user's other client hears of a change of containers", async () => {
    const wait = await waiting(world.ann, 'GetContainers');
    await world.ann.put(305);
    expect((await wait.reply).Container.map(({ Id }) => Id)).to.include(305);
  });

  describe('subscribers', () => {
    const subscribers = async () =>
      ((await world.ann.client.GetSubscribers()).Subscriber ?? []).map((one) => Object.values(one).join(' '));

    it('are those who have asked and can reach the user, with their containers', async () => {
      const { ann, bob, cat, zoe } = world;
      await cat.caller.addContact(ANN);
      await ann.put(BLOCKED, user(BOB));
      for (const viewer of [ann, bob, zoe]) await viewer.notes();
      await world.federate(true, true);
      expect(await subscribers()).to.deep.equal([`${BOB} false sameEnterprise 32000`]);
      await zoe.notes();
      expect(await subscribers())
        .to.have.length(2)
        .and.include(`${ZOE} false federated 100`);
      await world.federate(true, false);
      expect(await subscribers()).to.have.length(1);
    });

    it('are acknowledged all or none, stay so while they watch, and lapse after 30 days', async () => {
      const { ann, bob, cat } = world;
      for (const viewer of [bob, cat]) await viewer.notes();
      await ann.refused(
        () => ann.client.AcknowledgeSubscribers({ Subscriber: [BOB, ZOE] }),
        'ErrorItemNotFound',
        /zoe@other.example is not a subscriber/,
      );
      await ann.client.AcknowledgeSubscribers({ Subscriber: ['sip:BOB@example.com', CAT] });
      pass(29 * 86_400);
      await bob.notes();
      expect(await subscribers()).to.have.length(2);
      pass(86_400);
      expect(await subscribers()).to.deep.equal([`${BOB} true sameEnterprise 200`]);
      await cat.notes();
      expect(await subscribers()).to.include(`${CAT} false sameEnterprise 200`);
    });

    it('end the wait of the user whom they start to watch', async () => {
      const wait = await waiting(world.ann, 'GetSubscribers');
      await world.bob.notes();
      expect((await wait.reply).Subscriber.map(({ Address }) => Address)).to.deep.equal([BOB]);
    });
  });
});
