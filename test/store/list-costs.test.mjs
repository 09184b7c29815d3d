// Costs are counted in the statements that the store runs, and the rows that it gets back.
import { expect } from 'chai';
import {
  ANN,
  BLOCKED,
  BOB,
  mobile,
  note,
  range,
  state,
  useClock,
  user,
  useUsers,
  ZOE,
} from '../domain/privacy/user.mjs';
import { Store } from '../support/internals.mjs';
import { rowsDuring, useStatements } from '../support/statements.mjs';
import { engine } from '../support/stores.mjs';

describe('the cost of lists and presence', () => {
  const world = useUsers({ lasting: true });
  const statements = useStatements();

  describe('a list of 300 contacts', () => {
    beforeEach(async () => {
      const contacts = range(300).map((n) => ({ address: `contact${n}@example.org` }));
      await world.server.seed({ users: [{ address: BOB, list: { contacts } }] });
    });

    it('gives a delta of one change from a few rows', async () => {
      const { client, caller } = world.bob;
      const { Version, Stamp } = await client.GetImListChanges({});
      await caller.addContact('new@example.org');
      const rows = await rowsDuring(async () => {
        const { contactDelta } = await client.GetImListChanges({ SinceVersion: Version, Stamp });
        expect(contactDelta.addedContact.map(({ uri, groups }) => [uri, groups])).to.deep.equal([
          ['new@example.org', '1'],
        ]);
      });
      expect(rows).to.be.within(1, 20);
    });

    it('gives one contact and one small group from a few rows, as the whole list has them', async () => {
      const { client, caller } = world.bob;
      const group = await caller.addGroup('Team');
      await caller.addContact('member@example.org', 'Member', group);
      const contact = await caller.addContact('new@example.org', 'New');
      const { Groups, Personas } = (await client.GetImItemList()).ImItemList;
      const rows = await rowsDuring(async () => {
        const ids = { ContactIds: { ItemId: [{ Id: contact }] }, GroupIds: { ItemId: [{ Id: group }] } };
        expect((await client.GetImItems(ids)).ImItemList).to.deep.equal({
          Groups: { ImGroup: Groups.ImGroup.filter(({ DisplayName }) => DisplayName === 'Team') },
          Personas: { Persona: Personas.Persona.filter(({ DisplayName }) => DisplayName === 'New') },
        });
      });
      expect(rows).to.be.within(1, 20);
    });

    it('is read after a change from a few rows', async () => {
      const { caller } = world.bob;
      await caller.list();
      await (await world.another()).bob.caller.addContact('new@example.org');
      const rows = await rowsDuring(async () => expect((await caller.list()).contacts).to.have.length(301));
      expect(rows).to.be.within(1, 30);
    });

    it('is read whole after more changes than are worth following', async () => {
      const { caller } = world.bob;
      await caller.list();
      for (const n of range(60)) await caller.addContact(`new${n}@example.org`);
      expect((await caller.list()).contacts).to.have.length(360);
    });
  });

  describe('a presence card', () => {
    const statementsOfRead = async () => (await statements.during(() => world.bob.personas())).length;

    for (const federation of [
      [false, false],
      [true, false],
      [false, true],
    ]) {
      it(`in another tenant costs a read nothing, with federation ${federation.join(' and ')}`, async () => {
        await world.federate(...federation);
        for (const address of [ANN, ZOE]) await world.bob.caller.addContact(address);
        await world.bob.personas();
        const unchanged = await statementsOfRead();
        await world.zoe.publish(mobile(100, '+1'));
        expect(await statementsOfRead()).to.equal(unchanged);
      });
    }

    it('is shown if it is the first, and is published after its tenant began to federate', async () => {
      await world.federate(false, true);
      await world.bob.caller.addContact(ZOE);
      await world.federate(true, true);
      expect(await world.bob.listedMobile()).to.equal(undefined);
      await world.zoe.publish(mobile(100, '+1'));
      expect(await world.bob.listedMobile()).to.equal('+1');
    });

    it('is shown and kept current in a store that has only the store-wide stamp', async () => {
      await world.federate(true, true);
      await world.zoe.publish(mobile(100, '+1'));
      await world.bob.caller.addContact(ZOE);
      for (const [change, number] of [
        [() => world.zoe.publish(mobile(100, '+2', { Version: 1 })), '+2'],
        [() => world.federate(true, false), undefined],
      ]) {
        await engine.sql(world.db, "DELETE FROM stamps WHERE name LIKE 'cards%'");
        await engine.sql(world.db, `INSERT INTO stamps VALUES ('cards', 'before ${number}')`);
        expect(await world.bob.listedMobile()).to.be.a('string');
        await change();
        expect(await world.bob.listedMobile()).to.equal(number);
      }
    });
  });

  describe('a watcher', () => {
    const pass = useClock();
    let store;
    beforeEach(async () => (store = await Store.open(world.db)));
    afterEach(() => store.close());

    /** Whether a change by Ann calls back a watch of her. Cat's later signal shows that Ann's has been delivered. */
    async function isWokenBy(change, categories, viewer = BOB) {
      const account = await store.accounts.find(viewer);
      const [privacy, control] = range(2).map(() => store.privacy(account, { name: viewer, operation: 'watch' }));
      let isWoken = false;
      let delivered = () => {};
      const stopControl = await control.watch([world.cat.address])(() => delivered());
      let isPrivate = false;
      const flush = () =>
        Promise.all([new Promise((resolve) => (delivered = resolve)), world.cat.privacyMode((isPrivate = !isPrivate))]);
      await flush();
      const stop = await privacy.watch([ANN])(() => (isWoken = true));
      await privacy.readPresence([ANN], categories);
      await change();
      await flush();
      stop();
      stopControl();
      return isWoken;
    }
    const publishing = (one) => () => world.ann.publish(one);
    const expiring = (Expires, Version) => ({ ExpireType: 'time', Expires, Version });

    it('is woken only for its own categories and containers', async () => {
      expect(await isWokenBy(publishing(note(400, 'hidden')), [])).to.equal(false);
      expect(await isWokenBy(publishing(note(200, 'not asked for')), ['state'])).to.equal(false);
      expect(await isWokenBy(publishing(note(200, 'shown', { Version: 1 })), [])).to.equal(true);
      await world.ann.put(400, user(BOB));
      expect(await isWokenBy(publishing(note(200, 'overridden', { Version: 2 })), [])).to.equal(false);
      await world.ann.put(BLOCKED, user(BOB));
      expect(await isWokenBy(publishing(state(3500)), [])).to.equal(false);
    });

    it('is woken by a move between containers only if that may be its own', async () => {
      const moving = (container, member) => () => world.ann.put(container, member);
      expect(await isWokenBy(moving(400, user(ZOE)), [])).to.equal(false);
      expect(await isWokenBy(moving(300, { Type: 'federated' }), [])).to.equal(false);
      expect(await isWokenBy(moving(300, { Type: 'domain', Value: 'other.example' }), [])).to.equal(false);
      expect(await isWokenBy(moving(300, user(ZOE)), [], ANN)).to.equal(true);
      expect(await isWokenBy(moving(300, { Type: 'sameEnterprise' }), [])).to.equal(true);
      expect(await isWokenBy(moving(400, { Type: 'domain', Value: 'example.com' }), [])).to.equal(true);
      expect(await isWokenBy(moving(BLOCKED, user(`sip:${BOB.toUpperCase()}`)), [])).to.equal(true);
      expect(await isWokenBy(() => world.ann.privacyMode(true), [])).to.equal(true);
    });

    it('is not woken by a state that leaves the aggregate as it is, unless it is the owner', async () => {
      expect(await isWokenBy(publishing(state(6500, { manual: true })), ['state'])).to.equal(true);
      const ofDevice = (Instance) => publishing(state(3500, { Instance, ...expiring(600, 0) }));
      expect(await isWokenBy(ofDevice(1), ['state'])).to.equal(false);
      expect(await isWokenBy(ofDevice(2), ['state'], ANN)).to.equal(true);
    });

    it('is woken by an earlier expiry, and by a later one only if the old one was near', async () => {
      await world.ann.publish(state(3500, expiring(600, 0)));
      expect(await isWokenBy(publishing(state(3500, expiring(900, 1))), ['state'])).to.equal(false);
      expect(await isWokenBy(publishing(state(3500, expiring(300, 2))), ['state'])).to.equal(true);
      pass(280);
      expect(await isWokenBy(publishing(state(3500, expiring(900, 3))), ['state'])).to.equal(true);
    });
  });
});
