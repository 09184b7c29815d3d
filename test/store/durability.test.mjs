import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { AddressBookClient } from '../support/book.mjs';
import { all, textOf } from '../support/caller.mjs';
import { serve, ucsOk } from '../support/command.mjs';
import { envelope } from '../support/envelope.mjs';
import { OPERATIONS } from '../support/internals.mjs';
import { Load, seedWriters, statusAt, until, writer } from '../support/load.mjs';
import { populateMailbox, sampleRequest } from '../support/sample-requests.mjs';
import { useStatements } from '../support/statements.mjs';
import { engine, newStore } from '../support/stores.mjs';
import { startWorld } from '../support/world.mjs';

const KILLS = Number(process.env.KILLS ?? 20);
/** The change log forgets old versions, so a gap in it has to be looked for before it is cut off. */
const KILLS_PER_CHECK = 50;

/** Counted in acknowledged writes first, so that a slow machine too is killed with shared commits under way. */
const MOMENT = fc.record({ writes: fc.integer({ min: 1, max: 50 }), thenMs: fc.nat(20) });

/** Starts and kills the server of one store, once for each moment. */
async function expectNothingLostToKills(moments) {
  const db = await seedWriters(await newStore());
  const load = new Load();
  for (const [index, { writes, thenMs }] of moments.entries()) {
    const server = await serve(['--db', db, '--log-level', 'warn', '--rate-limit', 'off']);
    load.start(server.url);
    await load.progress(writes);
    await sleep(thenMs);
    await Promise.all([server.stop('SIGKILL'), load.stop()]);
    if ((index + 1) % KILLS_PER_CHECK === 0 || index === moments.length - 1) {
      expect(load.failures).to.have.keys('no reply');
      await load.expectNothingLost(db);
    }
  }
}

describe('nothing is lost @slow', () => {
  it(`to ${KILLS} kills at random moments under write load`, async function () {
    this.timeout(KILLS * 10_000);
    const moments = fc.sample(MOMENT, { numRuns: KILLS, seed: 4, unbiased: true });
    // Most of the time goes on starting servers, so each core gets a store of its own.
    const stores = Math.min(availableParallelism(), Math.ceil(KILLS / 10));
    await Promise.all(
      Array.from({ length: stores }, (_, store) =>
        expectNothingLostToKills(moments.filter((_, index) => index % stores === store)),
      ),
    );
  });

  it('while another process holds a lock: writers get a transient fault, and the server recovers', async () => {
    const db = await seedWriters(await newStore());
    const server = await serve(['--db', db, '--sqlite-lock-seconds', '1']);
    const load = new Load();
    load.start(server.url);
    await load.progress();
    const unlock = await engine.lock(db);
    await until(() => load.failures.size > 0);
    expect([await statusAt(server.url, '/readyz'), await statusAt(server.url, '/livez')]).to.deep.equal([503, 200]);
    await unlock();
    await load.progress();
    await load.stop();
    await until(async () => (await statusAt(server.url, '/readyz')) === 200);
    await writer(server.url).list();
    await server.stop();
    expect(load.failures).to.have.keys('500 ErrorInternalServerTransientError');
    await load.expectNothingLost(db);
  });

  describe('to a failure at the Nth statement, for every N,', () => {
    const statements = useStatements();

    // Each write is tried from one list, and Tagged is the one group that populateMailbox leaves empty.
    const PREPARE = { UntagImContact: 'TagImContact', RemoveContactFromImList: 'TagImContact' };
    /** These leave the list and its version alone. */
    const BESIDE_THE_LIST = /^(Acknowledge|Publish|SetContainer|SetPrivacy)|Endpoint$/;
    const WRITES = OPERATIONS.map(({ name }) => name).filter(
      (name) =>
        /^(Add|Remove|SetIm|Tag|Untag|UpdateIm|(Create|Update|Delete|Move)Item|EmptyFolder)/.test(name) ||
        BESIDE_THE_LIST.test(name),
    );
    async function privacyOf(caller) {
      const { root } = await caller.post(envelope('<u:GetProvisioning/>'));
      const rows = ['Container', 'Member', 'Instance', 'Endpoint', 'Subscriber'].flatMap((name) => all(root, name));
      return [
        { PrivacyMode: textOf(root, 'PrivacyMode') },
        ...rows.map(({ attributes }) => Object.fromEntries(attributes.map(({ name, value }) => [name, value]))),
      ];
    }
    /** Without what differs from one round to the next. */
    const timeless = ({ Id, ExpiresAt, ...row }) => ({
      ...row,
      Id: ExpiresAt ? undefined : Id,
      hoursLeft: ExpiresAt && Math.round((Date.parse(ExpiresAt) - Date.now()) / 3_600_000),
      EndpointId: undefined,
      PublishedTime: undefined,
    });
    const stateOf = async (caller) => ({
      ...(await caller.list()),
      cards: (await new AddressBookClient(caller).find()).RootFolder.Items.Contact ?? [],
      privacy: await privacyOf(caller),
    });
    const shape = ({ groups, contacts, cards, privacy }) => [
      groups.map(({ name, members }) => [name, members.length]),
      contacts.map(({ name }) => name),
      cards.map(({ DisplayName }) => DisplayName),
      privacy.map(timeless),
    ];

    for (const name of WRITES) {
      it(`of ${name} and of a call that may share its commit`, async function () {
        this.timeout(120_000);
        const db = await newStore();
        const { server, ann, bob } = await startWorld({ db });
        const versions = async () => Number((await engine.sql(db, 'SELECT sum(version) AS sum FROM lists'))[0].sum);
        let done;
        let nth = 0;
        let failed;
        do {
          await server.reset();
          const ids = await populateMailbox(ann);
          if (PREPARE[name]) await ann.post(envelope(sampleRequest(PREPARE[name], ids)));
          // A card that is on the IM list too has more to change.
          if (name.endsWith('Item')) await ann.succeed('AddImContactToGroup', { ContactId: ids('card') });
          const { groups } = await ann.list();
          const idFor = (path) => (path === 'AddImContactToGroup/GroupId' ? groups[2].id : ids(path));
          const [before, versionsBefore] = [await stateOf(ann), await versions()];
          let replies;
          // The first round fails nothing, and shows what the whole change looks like.
          failed = await statements.failing(nth, async () => {
            replies = await Promise.all([
              ann.post(envelope(sampleRequest(name, idFor))),
              bob.call('AddNewImContactToGroup', { ImAddress: 'cy@example.com' }),
            ]);
          });
          const [hers, his] = replies.map(({ code }) => code === 'NoError');
          const after = await stateOf(ann);
          done ??= shape(after);

          const context = `statement ${nth}: ${failed}`;
          if (BESIDE_THE_LIST.test(name)) expect(done, context).not.to.deep.equal(shape(before));
          expect(hers || his, context).to.equal(true);
          expect(replies.map(({ code }) => code).join(), context).to.match(
            /^((NoError|ErrorInternalServerTransientError),?)+$/,
          );
          expect(hers ? shape(after) : after, context).to.deep.equal(hers ? done : before);
          expect(await bob.addresses(), context).to.have.length(Number(his));
          expect(await versions(), context).to.equal(versionsBefore + (hers && !BESIDE_THE_LIST.test(name)) + his);
        } while (nth++ === 0 || failed !== undefined);
        await server.close();
        expect(nth).to.be.above(15);
        await ucsOk(['check', '--db', db]);
      });
    }
  });
});
