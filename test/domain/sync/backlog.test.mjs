import { expect } from 'chai';
import { AddressBookClient, changesIn, eventsIn } from '../../support/book.mjs';
import { charactersDuring, useStatements } from '../../support/statements.mjs';
import { engine, newStore } from '../../support/stores.mjs';
import { operatorOf, vcard } from '../../support/transfers.mjs';
import { useWorld } from '../../support/world.mjs';

const named = (count) => Array.from({ length: count }, (_, n) => ({ DisplayName: `Contact ${n}` }));

describe('a backlog of changes', () => {
  let db;
  let book;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  useStatements();
  beforeEach(() => (book = new AddressBookClient(world.ann)));
  const eventsAfter = async (SubscriptionId, Watermark) =>
    eventsIn((await book.first('GetEvents', { SubscriptionId, Watermark })).Notification);

  it('is not read for a page of a sync, the last events or an update by an old ChangeKey', async () => {
    const [old] = await book.add({ DisplayName: 'Old' });
    const [{ SyncState }, { SubscriptionId, Watermark }] = [await book.sync(), await book.subscribe()];
    await book.set(old, 'JobTitle', 'first');
    await book.add(...named(1000));
    await book.add(...named(1000));
    const events = await eventsAfter(SubscriptionId, Watermark);
    const calls = {
      page: async () => expect(changesIn(await book.sync(SyncState, 10))).to.have.length(10),
      events: async () =>
        expect(await eventsAfter(SubscriptionId, events.at(-11)[1].Watermark)).to.deep.equal(events.slice(-10)),
      update: async () => expect((await book.set(old, 'Manager', 'M', 'AutoResolve')).ResponseCode).to.equal('NoError'),
    };
    // The log has about 130,000.
    for (const [name, call] of Object.entries(calls)) expect(await charactersDuring(call), name).to.be.below(40_000);
  });

  it('gives the events of one long version from any place in it', async () => {
    const { SubscriptionId, Watermark } = await book.subscribe();
    const ids = [...(await book.add(...named(401))), ...(await book.add(...named(1)))];
    const events = await eventsAfter(SubscriptionId, Watermark);
    expect(events.map(([, { ItemId }]) => ItemId)).to.deep.equal(ids);
    for (const done of [1, 199, 200, 201, 400, 401])
      expect(await eventsAfter(SubscriptionId, events[done - 1][1].Watermark)).to.deep.equal(events.slice(done));
  });

  it('gives one update for a contact that left its folder and came back @slow', async () => {
    const operator = await operatorOf(db);
    await world.ann.addContact('quinn@example.org', 'Quinn');
    const actions = async ({ SyncState }, folder = 'quickcontacts') =>
      changesIn(await book.sync(SyncState, 512, folder)).map(([action]) => action);
    const [before, bookBefore] = [await book.sync(undefined, 512, 'quickcontacts'), await book.sync()];
    await operator.import(vcard('FN:Quinn', 'IMPP:sip:quinn@example.org', 'TITLE:Smith'));
    const [away, bookBetween] = [await book.sync(undefined, 512, 'quickcontacts'), await book.sync()];
    expect([await actions(before), await actions(bookBefore, 'contacts')]).to.deep.equal([['Delete'], ['Create']]);
    await operator.ok(['migration', 'rollback', world.ann.address]);
    expect([await actions(before), await actions(away)]).to.deep.equal([['Update'], ['Create']]);
    expect([await actions(bookBefore, 'contacts'), await actions(bookBetween, 'contacts')]).to.deep.equal([
      [],
      ['Delete'],
    ]);
  });

  describe('beyond 2,000 versions', () => {
    const TABLES = ['change_parts', 'tombstones', 'replaced_stamps', 'field_versions', 'former_parents'];
    const counts = () =>
      Promise.all(TABLES.map(async (name) => (await engine.sql(db, `SELECT * FROM ${name}`)).length));
    let kept, state;

    /** Makes the log so far some days old, and then makes the version at which it is cut back. */
    async function afterDays(days) {
      state = (await book.sync()).SyncState;
      const ids = await book.add(...named(300));
      await book.set((kept = ids[0]), 'JobTitle', 'x');
      await book.delete(ids[1]);
      await book.deleteBook(await book.addBook('Gone'));
      await book.add(...named(1));
      expect(await counts()).to.deep.equal([1, 1, 1, 1, 1]);
      await engine.sql(db, `UPDATE changes SET logged_at = ${Date.now() - days * 86_400_000}`);
      await engine.sql(db, 'UPDATE lists SET version = 2099');
      await book.add(...named(1));
    }

    it('is kept for a device that was off for 90 days', async () => {
      await afterDays(91);
      expect(changesIn(await book.sync(state))).to.have.length(301);
      expect((await book.set(kept, 'Manager', 'y', 'AutoResolve')).ResponseCode).to.equal('NoError');
    });

    it('is forgotten after 100 days, with its tombstones and ChangeKeys', async () => {
      await afterDays(101);
      expect(await counts()).to.deep.equal([0, 0, 0, 0, 0]);
      expect((await book.sync(state)).ResponseCode).to.equal('ErrorInvalidSyncStateData');
      expect((await book.set(kept, 'JobTitle', 'y', 'AutoResolve')).ResponseCode).to.equal('ErrorIrresolvableConflict');
    });
  });
});
