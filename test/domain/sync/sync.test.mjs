import { expect } from 'chai';
import fc from 'fast-check';
import { startServer } from '../../../dist/index.js';
import {
  AddressBookClient,
  changesIn,
  entries,
  eventsIn,
  EventTypes,
  folders,
  resultsOf,
  WHOLE,
} from '../../support/book.mjs';
import { Caller, openStream, PASSWORD } from '../../support/caller.mjs';
import { ucsOk } from '../../support/command.mjs';
import { envelope } from '../../support/envelope.mjs';
import { until } from '../../support/load.mjs';
import { engine, newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

describe('sync and notifications', () => {
  let db;
  let book;
  let other;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  beforeEach(() => (book = new AddressBookClient(world.ann)));
  afterEach(() => other?.close());

  /** Ann on a second server of the same store, which knows nothing but what is stored. */
  async function elsewhere() {
    other = await startServer({ db });
    return new Caller(other.url, world.ann.address, PASSWORD);
  }
  const subscribe = (request) => book.first('Subscribe', request);
  const pull = (more) =>
    subscribe({ PullSubscriptionRequest: { FolderIds: folders('contacts'), EventTypes, Timeout: 5, ...more } });
  const streaming = async () =>
    (await subscribe({ StreamingSubscriptionRequest: { SubscribeToAllFolders: true, EventTypes } })).SubscriptionId;
  const stream = (caller, ...ids) =>
    openStream(
      caller,
      envelope(
        `<m:GetStreamingEvents><m:SubscriptionIds>${ids.map((id) => `<t:SubscriptionId>${id}</t:SubscriptionId>`).join('')}</m:SubscriptionIds><m:ConnectionTimeout>1</m:ConnectionTimeout></m:GetStreamingEvents>`,
      ),
    );

  /** How to add an item to each folder, and how to change one. */
  const EDITS = {
    contacts: {
      add: async (n) => (await book.add({ ImAddresses: entries({ ImAddress1: `${n}@example.org` }) }))[0],
      set: (id, n) => book.set(id, 'JobTitle', `${n}`),
      join: ({ Id }) => world.ann.call('AddImContactToGroup', { ContactId: Id }),
    },
    quickcontacts: {
      add: async (n) => ({ Id: await world.ann.addContact(`${n}@example.org`) }),
      set: (id, n) => book.set(id, 'JobTitle', `${n}`),
      join: ({ Id }) => world.ann.call('TagImContact', { ContactId: Id }),
    },
    imcontactlist: {
      add: async (n) => ({ Id: await world.ann.addGroup(`Group ${n}`) }),
      set: ({ Id }, n) => world.ann.call('SetImGroup', { GroupId: Id, NewDisplayName: `Renamed ${n}` }),
      join: ({ Id }, n) => world.ann.call('AddNewImContactToGroup', { ImAddress: `${n}@example.org`, GroupId: Id }),
    },
  };

  for (const [folder, edits] of Object.entries(EDITS)) {
    it(`brings a copy of ${folder} up to date in small pages, while the folder changes under it`, async () => {
      const step = fc.tuple(fc.constantFrom('add', 'add', 'set', 'join', 'delete', 'sync', 'sync'), fc.nat(50));
      const property = fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 40 }), async (steps) => {
        await world.server.reset();
        const ids = [];
        for (const name of 'abc') ids.push(await edits.add(name));
        const copy = new Map();
        let state;
        async function page(size) {
          const reply = await book.sync(state, size, folder);
          for (const [action, item] of changesIn(reply)) {
            if (action !== 'Delete') expect(copy.has(item.ItemId.Id), action).to.equal(action === 'Update');
            copy[action === 'Delete' ? 'delete' : 'set'](item.ItemId.Id, item);
          }
          state = reply.SyncState;
          return reply.IncludesLastItemInRange;
        }
        for (const [index, [action, n]] of steps.entries()) {
          const id = ids[n % ids.length];
          if (action === 'add') ids.push(await edits.add(index));
          else if (action === 'sync') await page(1 + (n % 3));
          else await (action === 'delete' ? book.delete(id) : edits[action](id, index));
        }
        while (!(await page(3)));
        const { Items } = (await book.find({}, folder)).RootFolder;
        expect([...copy.values()]).to.have.deep.members(Object.values(Items).flat());
      });
      await fc.assert(property, { seed: 6, numRuns: 10 });
    });
  }

  it('syncs quick contacts, groups and folders from the same log, on any node', async () => {
    const names = ['quickcontacts', 'imcontactlist', 'contacts'];
    const states = await Promise.all(names.map(async (name) => (await book.sync(undefined, 512, name)).SyncState));
    const tree = await book.first('SyncFolderHierarchy', { FolderShape: WHOLE });
    await world.ann.addContact('bob@example.com', 'Bob');
    const there = new AddressBookClient(await elsewhere());
    const changes = await Promise.all(
      names.map(async (name, index) => eventsIn((await there.sync(states[index], 512, name)).Changes)),
    );
    expect(
      changes.map((list) => list.map(([action, item]) => `${action} ${Object.values(item)[0].DisplayName}`)),
    ).to.deep.equal([['Create Bob'], ['Update Other Contacts'], []]);
    const { Changes } = await there.first('SyncFolderHierarchy', { FolderShape: WHOLE, SyncState: tree.SyncState });
    expect([
      tree.Changes.Create.length,
      Changes.Update.map(({ ContactsFolder }) => ContactsFolder.DisplayName),
    ]).to.deep.equal([11, ['Quick Contacts']]);
  });

  it('leaves out what the caller says it has, unless that has changed again', async () => {
    const { SyncState } = await book.sync();
    const ItemId = await book.add({ DisplayName: 'Mine' }, { DisplayName: 'Changed since' });
    await book.set(ItemId[1], 'JobTitle', 'x');
    const { Changes } = await book.sync(SyncState, 512, 'contacts', { Ignore: { ItemId } });
    expect(Changes.Create.map(({ Contact }) => Contact.DisplayName)).to.deep.equal(['Changed since']);
  });

  it("refuses a state or a watermark that is malformed, another's or too old", async () => {
    const [{ SyncState }, { SubscriptionId, Watermark }] = [await book.sync(), await pull()];
    const events = async (mark) => (await book.first('GetEvents', { SubscriptionId, Watermark: mark })).ResponseCode;
    const refused = [
      await book.sync('garbage'),
      await book.sync(SyncState, 1, 'quickcontacts'),
      await new AddressBookClient(world.bob).sync(SyncState),
    ];
    expect(await events('garbage')).to.equal('ErrorInvalidWatermark');
    const id = await streaming();
    await book.add({ DisplayName: 'A' });
    await engine.sql(db, 'DELETE FROM changes WHERE version = 1');
    refused.push(await book.sync(SyncState));
    expect(refused.map(({ ResponseCode }) => ResponseCode)).to.deep.equal(Array(4).fill('ErrorInvalidSyncStateData'));
    expect(await events(Watermark)).to.equal('ErrorInvalidWatermark');
    expect(await (await stream(world.ann, id)).next())
      .to.include('ErrorMissedNotificationEvents')
      .and.include(id);
  });

  it('gives pull events in order, from any of their watermarks, on any node', async () => {
    const { SubscriptionId, Watermark } = await pull();
    const [a, b] = await book.add({ DisplayName: 'A' }, { DisplayName: 'B' });
    await world.ann.addContact('unwatched@example.com');
    await book.delete(a);
    await book.set(b, 'JobTitle', 'x');
    const there = new AddressBookClient(await elsewhere());
    const after = async (mark) =>
      eventsIn((await there.first('GetEvents', { SubscriptionId, Watermark: mark })).Notification);
    const events = await after(Watermark);
    expect(events.map(([type, { ItemId }]) => [type, ItemId.Id])).to.deep.equal([
      ['CreatedEvent', a.Id],
      ['CreatedEvent', b.Id],
      ['DeletedEvent', a.Id],
      ['ModifiedEvent', b.Id],
    ]);
    expect(await after(events[0][1].Watermark)).to.deep.equal(events.slice(1));
    expect((await after(events[3][1].Watermark))[0][0]).to.equal('StatusEvent');
  });

  it('ends a subscription on request or with time, and keeps at most 100', async () => {
    const [ended, expired] = [await pull(), await pull()];
    const code = async (request, reader = book) => (await reader.first('GetEvents', request)).ResponseCode;
    expect(await code(ended, new AddressBookClient(world.bob))).to.equal('ErrorSubscriptionNotFound');
    await book.client.Unsubscribe(ended);
    await engine.sql(db, 'UPDATE subscriptions SET expires_at = 1');
    expect([await code(ended), await code(expired)]).to.deep.equal([
      'ErrorSubscriptionNotFound',
      'ErrorExpiredSubscription',
    ]);
    const codes = (await Promise.all(Array.from({ length: 101 }, () => pull()))).map(
      ({ ResponseCode }) => ResponseCode,
    );
    expect(codes.filter((each) => each !== 'NoError')).to.deep.equal(['ErrorExceededSubscriptionCount']);
  });

  it('streams what happened before the connection and during it, from another node, until it is unsubscribed', async () => {
    const SubscriptionId = await streaming();
    const [id] = await book.add({ DisplayName: 'Early' });
    const { next } = await stream(await elsewhere(), SubscriptionId);
    expect(await next()).to.match(/^<Envelope .*CreatedEvent/);
    await book.delete(id);
    expect(await next())
      .to.include('DeletedEvent')
      .and.not.include('CreatedEvent');
    await book.client.Unsubscribe({ SubscriptionId });
    expect(await next())
      .to.include('ErrorSubscriptionNotFound')
      .and.include('>Closed<');
  });

  it('streams a backlog of many subscriptions in bounded parts', async () => {
    const SubscriptionId = [];
    while (SubscriptionId.length < 12) SubscriptionId.push(await streaming());
    await book.add(...Array.from({ length: 90 }, (_, n) => ({ DisplayName: `Contact ${n}` })));
    const { next, close } = await stream(world.ann, ...SubscriptionId);
    const counts = [await next(), await next()].map((part) => part.split('<t:CreatedEvent>').length - 1);
    await close();
    expect(counts).to.deep.equal([990, 90]);
  });

  it('does not repeat the events of a client that disconnects as soon as it has them', async () => {
    const SubscriptionId = await streaming();
    await book.add({ DisplayName: 'A' });
    const watermark = async () => (await engine.sql(db, 'SELECT watermark FROM subscriptions'))[0].watermark;
    const before = await watermark();
    const first = await stream(world.ann, SubscriptionId);
    expect(await first.next()).to.include('CreatedEvent');
    await first.close();
    await until(async () => (await watermark()) !== before);
    expect(await (await stream(world.ann, SubscriptionId)).next()).to.not.include('CreatedEvent');
  });

  it('sends nothing more to a caller who has been disabled', async () => {
    const { next } = await stream(world.ann, await streaming());
    expect(await next()).to.include('>OK<');
    await ucsOk(['user', 'set', world.ann.address, '--disable', '--db', db]);
    await new AddressBookClient(world.bridge, { mailbox: world.ann.address }).add({ DisplayName: 'A' });
    expect(await next())
      .to.include('ErrorAccessDenied')
      .and.not.match(/CreatedEvent|<\?xml/);
  });

  it('closes a stream in good order when the server stops, and the typed client reads all of it', async () => {
    const SubscriptionId = [await streaming()];
    await book.add({ DisplayName: 'A' });
    const [{ watermark }] = await engine.sql(db, 'SELECT watermark FROM subscriptions');
    const reading = new AddressBookClient(await elsewhere()).client.GetStreamingEvents({
      SubscriptionIds: { SubscriptionId },
      ConnectionTimeout: 1,
    });
    await until(async () => (await engine.sql(db, 'SELECT watermark FROM subscriptions'))[0].watermark !== watermark);
    await other.close();
    const [first, last] = resultsOf(await reading);
    expect([first.Notifications.Notification[0].CreatedEvent.length, last.ConnectionStatus]).to.deep.equal([
      1,
      'Closed',
    ]);
    expect(first.Notifications.Notification[0].CreatedEvent[0].Watermark).to.be.a('string');
  });
});
