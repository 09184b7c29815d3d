import { expect } from 'chai';
import { ANN, BLOCKED, BOB, mobile, note, NOTES, range, user, useClock, useUsers, valuesIn, waiting } from './user.mjs';

describe('containers and categories on several servers', () => {
  const world = useUsers({ lasting: true });
  const pass = useClock();

  it('each expiry holds on a second server, and across a restart', async () => {
    const { ann } = world;
    await ann.register('desk', { LeaseSeconds: 200 });
    await ann.register('phone', { LeaseSeconds: 300 });
    const expiries = [
      { ExpireType: 'time', Expires: 100 },
      { ExpireType: 'endpoint', EndpointId: 'desk' },
      { ExpireType: 'user' },
      { ExpireType: 'static' },
    ];
    await ann.publish(...expiries.map((expiry, Instance) => note(200, expiry.ExpireType, { Instance, ...expiry })));
    const second = await world.another();
    let restarted = world;
    for (const gone of range(4)) {
      await restarted.server.close();
      if (gone > 0) pass(100);
      restarted = await world.another();
      const left = expiries.slice(gone).map(({ ExpireType }) => ExpireType);
      expect([await second.bob.notes(), await restarted.bob.notes()]).to.deep.equal([left, left]);
    }
  });

  it('of those who race on one version, one wins and the others learn its value', async () => {
    const nodes = [world, await world.another()];
    for (const Version of range(3)) {
      const results = await Promise.allSettled(
        range(8).map((n) => nodes[n % 2].ann.publish(note(200, n, { Version }))),
      );
      const [winner] = await world.bob.instances(ANN, 'note');
      const losers = results.flatMap(({ reason }) => reason?.response.Current ?? []);
      expect(losers.map((lost) => [lost.Version, lost.$xml])).to.deep.equal(Array(7).fill([Version + 1, winner.$xml]));
    }
  });

  it('a change on one ends a wait on the other, and the cached list there', async () => {
    const { ann } = world;
    const { bob } = await world.another();
    await bob.caller.addContact(ANN);
    for (const [change, notes, number] of [
      [() => ann.publish(note(200, 'here'), mobile(200, '+200')), ['<note>here</note>'], '+200'],
      [() => ann.put(BLOCKED, user(BOB)), [], undefined],
    ]) {
      await bob.listedMobile();
      const wait = await waiting(bob, 'GetCategories', NOTES);
      await change();
      expect([await bob.listedMobile(), valuesIn(await wait.reply)]).to.deep.equal([number, notes]);
    }
  });

  it('users who watch and block each other at once all succeed', async () => {
    const nodes = [world, await world.another()];
    const people = nodes.flatMap(({ ann, bob, cat }) => [ann, bob, cat]);
    const Publisher = people.slice(0, 3).map(({ address }) => address);
    await Promise.all(
      people.flatMap((person, Instance) => [
        person.client.GetCategories({ Publisher }),
        person.publish(mobile(200, '+200', { Instance })),
        person.put(BLOCKED, ...Publisher.map(user)),
      ]),
    );
    for (const { client } of people)
      expect((await client.GetSubscribers()).Subscriber.map(({ Container }) => Container)).to.deep.equal([
        BLOCKED,
        BLOCKED,
      ]);
  });
});
