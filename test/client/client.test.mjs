import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { expect } from 'chai';
import {
  AuthenticationError,
  createClient,
  FaultError,
  RefusalError,
  ServerBusyError,
  UnavailableError,
} from '../../dist/index.js';
import { PASSWORD } from '../support/caller.mjs';
import { until } from '../support/load.mjs';
import { newStore } from '../support/stores.mjs';
import { startWorld, useWorld } from '../support/world.mjs';

const failureOf = (promise) =>
  promise.then(
    () => expect.fail('It did not fail.'),
    (error) => error,
  );
const BOB = { ImAddress: 'bob@example.com' };

describe('the client', () => {
  let db;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  const client = (options) => createClient({ url: world.url, user: 'ann@example.com', password: PASSWORD, ...options });

  it('gives replies in the shape of their types, with text as it was sent', async () => {
    const bridge = client({ user: 'bridge@example.com', mailbox: 'ann@example.com', culture: 'de' });
    const { Persona } = await bridge.AddNewImContactToGroup({ ...BOB, DisplayName: ' 007 & <Zoë> ' });
    const { ImItemList } = await bridge.GetImItems({
      ContactIds: { ItemId: [Persona.Attributions.Attribution[0].SourceId] },
    });
    expect(ImItemList.Personas.Persona).to.deep.equal([Persona]);
    expect(Persona).to.include({ DisplayName: ' 007 & <Zoë> ', RelevanceScore: 2 ** 31 - 1 });
    expect((await bridge.GetImItemList()).ImItemList.Groups.ImGroup[0].DisplayName).to.equal('Andere Kontakte');
    expect(await world.ann.addresses()).to.have.length(1);
  });

  it('has a class for each kind of failure, and none holds a credential', async () => {
    const failures = [
      await failureOf(client().AddImGroup({ DisplayName: 'Tagged' })),
      await failureOf(client().AddImGroup({ DisplayName: '' })),
    ];
    failures.push(await failureOf(client({ user: 'nobody@example.com' }).GetImItemList()));
    world.server.misbehave({ backOffMs: 7, times: 2 });
    failures.push(await failureOf(client({ attempts: 2 }).GetImItemList()));
    world.server.misbehave({ delayMs: 60_000 });
    failures.push(await failureOf(client({ attempts: 1, timeoutMs: 200 }).GetImItemList()));
    expect(failures.map(({ constructor }) => constructor)).to.deep.equal([
      RefusalError,
      FaultError,
      AuthenticationError,
      ServerBusyError,
      UnavailableError,
    ]);
    expect([failures[0].code, failures[3].backOffMs]).to.deep.equal(['ErrorImGroupDisplayNameAlreadyExists', 7]);
    expect(inspect(failures, { depth: 9 })).not.to.match(new RegExp(`${PASSWORD}|Basic `));
  });

  it('gives a stale publisher the instance as it is now', async () => {
    const publish = (text) =>
      client().PublishCategories({
        Publication: [{ Category: 'note', Instance: 0, Container: 200, Version: 0, $xml: `<note>${text}</note>` }],
      });
    await publish('First');
    const { code, response } = await failureOf(publish('Second'));
    expect([code, response.Current[0].Version]).to.deep.equal(['ErrorIrresolvableConflict', 1]);
    expect(response.Current[0].$xml).to.include('>First</note>');
  });

  it('repeats a write only where that is safe', async () => {
    world.server.misbehave({ drop: 'after-commit' });
    await client().AddNewImContactToGroup(BOB);
    world.server.misbehave({ backOffMs: 5 });
    await client().AddImGroup({ DisplayName: 'Busy' });
    for (const write of [
      () => client().AddImGroup({ DisplayName: 'Lost' }),
      () => client().AddNewImContactToGroup(BOB, { ifVersion: { Version: 4 } }),
    ]) {
      world.server.misbehave({ drop: 'after-commit' });
      expect(await failureOf(write()))
        .to.be.instanceOf(UnavailableError)
        .and.include({ outcomeUnknown: true });
    }
    expect(world.server.calls()).to.have.length(6);
  });

  it('remembers that an earlier attempt may have gone through', async () => {
    const down = await startWorld({ db });
    await down.server.close();
    world.server.misbehave({ drop: 'after-commit' });
    expect(await failureOf(client({ url: [world.url, down.url], attempts: 1 }).AddNewImContactToGroup(BOB))).to.include(
      { outcomeUnknown: true },
    );
  });

  it('fails over to the next URL, and stays there', async () => {
    const [down, failing] = [await startWorld({ db }), await startWorld({ db })];
    await down.server.close();
    await client({ url: [down.url, world.url], attempts: 1 }).AddImGroup({ DisplayName: 'Team' });
    failing.server.misbehave({ httpStatus: 503 });
    const both = client({ url: [failing.url, world.url] });
    for (let call = 0; call < 2; call++) await both.GetImItemList();
    await failing.server.close();
    expect([failing.server.calls().length, world.server.calls().length]).to.deep.equal([1, 3]);
  });

  describe("'s subscription", () => {
    let subscription;
    let states;
    let notifications;
    function subscribe(options, clientOptions) {
      [states, notifications] = [[], []];
      const listeners = {
        onStateChange: (state) => states.push(state),
        onNotification: (notification) => notifications.push(notification),
      };
      subscription = client(clientOptions).contactListSubscription({ ...listeners, ...options });
      return subscription.subscribe();
    }
    afterEach(() => subscription.unsubscribe());
    const told = (count) => until(() => notifications.length >= count);
    const summaries = () =>
      notifications.map(({ isFull, contacts }) =>
        [isFull, ...contacts.map(({ operation, item }) => `${operation} ${item.uri}`)].join(' '),
      );
    const fullReads = () =>
      world.server
        .calls()
        .filter(({ operation, request }) => operation === 'GetImListChanges' && request && !request.SinceVersion)
        .length;

    it('gives a full notification, then deltas, and a full one again on refresh', async () => {
      const ContactId = await world.ann.addContact('bob@example.com');
      await subscribe();
      await world.ann.addContact('bob@example.com', 'Bob');
      await told(2);
      expect((await subscription.getContact('sip:Bob@example.com')).name).to.equal('Bob');
      await subscription.refresh();
      await world.ann.succeed('RemoveContactFromImList', { ContactId });
      await told(4);
      await subscription.unsubscribe();
      expect(summaries()).to.deep.equal([
        'true add bob@example.com',
        'false update bob@example.com',
        'true add bob@example.com',
        'false remove bob@example.com',
      ]);
      expect(states).to.deep.equal(['Subscribing', 'Subscribed', 'Terminating', 'Idle']);
      await subscription.subscribe();
      expect(fullReads()).to.equal(3);
    });

    it('lets its cache lapse unused, goes on notifying, and refills on use', async () => {
      await subscribe({ cacheMs: 200 });
      await subscription.getList();
      expect(fullReads()).to.equal(1);
      await sleep(250);
      await world.ann.addContact('bob@example.com');
      await told(2);
      expect([(await subscription.getList()).contact.length, fullReads()]).to.deep.equal([1, 2]);
    });

    it('recovers by itself from a restart, and misses nothing', async () => {
      const first = await startWorld({ db });
      await subscribe({}, { url: first.url });
      await first.server.close();
      await until(() => states.includes('WaitingForRetry'));
      await world.ann.addContact('bob@example.com');
      const second = await startWorld({ db, port: Number(new URL(first.url).port) });
      await told(2);
      expect([subscription.state, summaries()[1]]).to.deep.equal(['Subscribed', 'false add bob@example.com']);
      await subscription.unsubscribe();
      await second.server.close();
    });

    it('terminates on a failure that waiting will not mend', async () => {
      expect(await failureOf(subscribe({}, { password: 'wrong' }))).to.be.instanceOf(AuthenticationError);
      expect(states).to.deep.equal(['Subscribing', 'Terminating', 'Idle']);
    });
  });
});
