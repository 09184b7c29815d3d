import { expect } from 'chai';
import { ANN, BOB, CAT, mobile, range, startNode as startSeededNode, User } from '../domain/privacy/user.mjs';
import { PASSWORD } from '../support/caller.mjs';
import { cachedLists } from '../support/internals.mjs';
import { useNodes } from '../support/node.mjs';
import { POSTGRES, startPostgres } from '../support/postgres.mjs';
import { startRoundTripProxy } from '../support/round-trips.mjs';
import { needs } from '../support/tools.mjs';

describe('round trips to PostgreSQL, authentication included', () => {
  needs(POSTGRES);
  let postgres, proxy, bob;
  /** A node whose statements are not counted. */
  let other;
  const startNode = useNodes();
  before(async () => (postgres = await startPostgres()));
  after(() => postgres?.remove());

  beforeEach(async () => {
    const db = await postgres.newStore();
    // Nobody has a directory entry with fields, so the tenant starts with no presence card.
    const contacts = range(20).map((n) => ({ address: `contact${n}@example.org` }));
    const users = [{ address: ANN }, { address: CAT }, { address: BOB, token: 'token-of-bob', list: { contacts } }];
    other = await startSeededNode(db, {
      tenants: [{ name: 'Example', domains: ['example.com', 'example.net'] }],
      users: users.map((user) => ({ ...user, password: PASSWORD })),
    });
    proxy = await startRoundTripProxy(db);
    // The console's call history would be written at times of its own. One connection is set up only once.
    bob = new User((await startNode(proxy.db, { console: 'off', dbConnections: 1 })).url, BOB);
    await bob.caller.addContact(ANN);
  });
  afterEach(async () => {
    await other?.server.close();
    await proxy?.close();
  });

  const roundTripsOfRead = () => proxy.during(() => bob.caller.list());

  for (const hasCards of [false, true]) {
    describe(hasCards ? 'with presence cards' : 'without presence cards', () => {
      beforeEach(async () => {
        if (hasCards) for (const user of [other.ann, other.cat]) await user.publish(mobile(200, '+1'));
        await bob.caller.list();
      });

      it('a cached read makes 1, with a password or a token', async () => {
        expect(await roundTripsOfRead()).to.equal(1);
        bob.caller.authorization = 'Bearer token-of-bob';
        expect(await roundTripsOfRead()).to.equal(1);
      });

      it('an add makes at most 6, of a colleague or a stranger, to a group or to none', async () => {
        const group = await bob.caller.addGroup('Team');
        for (const add of [
          [CAT, 'Cat'],
          ['new@example.org', 'New', group],
          [ANN, 'Renamed'],
        ])
          expect(await proxy.during(() => bob.caller.addContact(...add)), add[0]).to.be.at.most(6);
      });

      it('a read after changes of contacts and groups makes at most 3', async () => {
        await bob.caller.addContact(CAT, 'Cat', await bob.caller.addGroup('Team'));
        expect(await roundTripsOfRead()).to.be.at.most(3);
        await other.bob.caller.addContact(ANN, 'Renamed', await other.bob.caller.addGroup('Friends'));
        expect(await roundTripsOfRead()).to.be.at.most(3);
        expect(await roundTripsOfRead()).to.equal(1);
      });

      it('a read after a change makes at most 3 when the rows are no longer in memory', async () => {
        await bob.caller.addContact(CAT);
        cachedLists.clear();
        expect(await roundTripsOfRead()).to.be.at.most(3);
      });

      it('a read after a card was published makes 2', async () => {
        await other.ann.publish(mobile(200, '+2', { Version: Number(hasCards) }));
        expect(await proxy.during(async () => expect(await bob.personas()).to.have.length(21))).to.equal(2);
      });
    });
  }
});
