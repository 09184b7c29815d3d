import { join } from 'node:path';
import { expect } from 'chai';
import { scratchFolder, ucsOk } from '../support/command.mjs';
import { Store } from '../support/internals.mjs';
import { engine, newStore } from '../support/stores.mjs';

const [ANN, BOB, TEAM] = ['ann@example.com', 'bob@example.com', 'team@example.com'];
const ACTOR = { name: 'operator', operation: 'test' };
const gif = (text) => Buffer.from(`GIF89a${text}`);

describe("a directory's versions", () => {
  let db, store, ann, bob, directory;
  beforeEach(async () => {
    store = await Store.open((db = await newStore()));
    [ann, bob] = [await store.accounts.add(ANN), await store.accounts.add(BOB)];
    directory = store.directory(ann.tenantId);
  });
  afterEach(() => store.close());

  const head = () => directory.withView(async (view) => view.head);
  const logHas = (version) => directory.withView((view) => view.logHas(version));
  const entries = () => directory.withView((view) => view.entries.pageAfter('', 100));
  const changesAfter = async ({ version }, limit = 100) =>
    (await directory.withView((view) => view.changesAfter(version, limit))).map(({ id, isRemoved }) => [id, isRemoved]);

  it('rise with each change of an entry or a photo, and with nothing else', async () => {
    const changesOf = async (work) => {
      const before = await head();
      await work();
      return changesAfter(before);
    };
    for (const change of [
      () => store.accounts.update(ANN, { name: 'Ann' }),
      () => store.accounts.update(ANN, { profile: { JobTitle: 'Pilot' } }),
      () => store.accounts.update(ANN, { photo: gif('a') }),
      () => store.mailbox(ann, ACTOR).setPhoto(gif('b')),
      () => store.mailbox(ann, ACTOR).setPhoto(null),
    ]) {
      const [annBefore, bobBefore] = await entries();
      expect(await changesOf(change)).to.deep.equal([[ann.id, false]]);
      const [annAfter, bobAfter] = await entries();
      expect([annAfter.stamp === annBefore.stamp, bobAfter.stamp === bobBefore.stamp]).to.deep.equal([false, true]);
      expect(await changesOf(change), 'the same again').to.deep.equal([]);
    }
    expect(await changesOf(() => store.accounts.update(ANN, { isAdmin: true }))).to.deep.equal([]);
    expect(await changesOf(() => store.accounts.add('zoe@other.example'))).to.deep.equal([]);
    const [[teamId]] = await changesOf(() => store.distributionLists.add(TEAM, 'Team', []));
    expect(await changesOf(() => store.distributionLists.update(TEAM, { name: 'Crew' }))).to.deep.equal([
      [teamId, false],
    ]);
    expect(await changesOf(() => store.distributionLists.remove(TEAM, ACTOR))).to.deep.equal([[teamId, true]]);
    expect(await changesOf(() => store.accounts.remove(BOB, ACTOR))).to.deep.equal([[bob.id, true]]);
  });

  it('give each entry with its photo, and each change once, in pages', async () => {
    await store.accounts.update(ANN, { photo: gif('a') });
    const [annEntry, bobEntry] = await entries();
    expect([annEntry.hasPhoto, bobEntry.hasPhoto]).to.deep.equal([true, false]);
    expect(await directory.withView((view) => view.photoOf(annEntry))).to.deep.equal(gif('a'));
    expect(await store.directory('other').withView((view) => view.photoOf(annEntry))).to.equal(undefined);
    const [first] = await directory.withView((view) => view.changesAfter(0, 1));
    expect([first.id, await logHas(first)]).to.deep.equal([bob.id, true]);
    expect(await changesAfter(first)).to.deep.equal([[ann.id, false]]);
  });

  it('number concurrent changes one by one', async () => {
    const before = await head();
    await Promise.all(
      ['a', 'b', 'c'].flatMap((text) => [
        ...[ann, bob].map((user) => store.mailbox(user, ACTOR).setPhoto(gif(text))),
        store.accounts.update(ANN, { photo: gif(`other ${text}`) }),
      ]),
    );
    expect((await head()).version).to.equal(before.version + 9);
  });

  it('refuse a version that a restored backup has lost', async () => {
    const [backup, shared] = [join(scratchFolder(), 'backup.db'), await head()];
    await store.backUp(backup);
    await store.accounts.update(ANN, { name: 'Lost' });
    const lost = await head();
    await store.close();
    directory = (store = await Store.open(backup)).directory(ann.tenantId);
    await store.accounts.update(BOB, { name: 'New' });
    expect((await head()).version).to.equal(lost.version);
    expect([await logHas(shared), await logHas(lost), await logHas({ ...lost, version: 1e30 })]).to.deep.equal([
      true,
      false,
      false,
    ]);
  });

  for (const [days, isKept] of [
    [91, true],
    [101, false],
  ]) {
    it(`${isKept ? 'keep' : 'forget'} a removal after ${days} days and 2,000 versions`, async () => {
      const before = await head();
      await store.accounts.remove(BOB, ACTOR);
      await store.accounts.update(ANN, { name: 'Ann' });
      await engine.sql(db, `UPDATE directory_versions SET logged_at = ${Date.now() - days * 86_400_000}`);
      await engine.sql(db, `INSERT INTO directory_versions VALUES ('${ann.tenantId}', 2099, 'stamp', ${Date.now()})`);
      await store.accounts.update(ANN, { name: 'Anne' });
      expect(await logHas(before)).to.equal(isKept);
      expect(await changesAfter(before)).to.deep.equal([...(isKept ? [[bob.id, true]] : []), [ann.id, false]]);
    });
  }

  it('start with the entries of an older store', async () => {
    await engine.sql(
      (db = await newStore()),
      `${engine.schemaScript(4)}
       INSERT INTO tenants VALUES ('t', 'T', 't', 1, 1);
       INSERT INTO mailboxes VALUES ('a', 't', '${ANN}', '${ANN}', NULL, NULL, 0, 0, 0, 0), ('b', 't', '${BOB}', '${BOB}', NULL, NULL, 0, 0, 0, 0);
       INSERT INTO distribution_lists VALUES ('t', '${TEAM}', '${TEAM}', NULL);`,
    );
    await store.close();
    directory = (store = await Store.open(db)).directory('t');
    const found = await entries();
    expect(new Set(found.map(({ stamp }) => stamp).filter(Boolean)).size).to.equal(3);
    expect(await changesAfter({ version: 0 })).to.have.deep.members(found.map(({ id }) => [id, false]));
    expect([await logHas(await head()), await directory.isListed()]).to.deep.equal([true, true]);
  });

  it('come with a setting that keeps the directory out of listings', async () => {
    const tenant = async (...args) => JSON.parse(await ucsOk(['tenant', ...args, '--json', '--db', db])).listDirectory;
    expect(await tenant('add', 'Acme', '--domain', 'acme.example', '--no-list-directory')).to.equal(false);
    expect([await tenant('set', 'Acme', '--max-groups', '5'), await directory.isListed()]).to.deep.equal([false, true]);
    await tenant('set', 'example.com', '--no-list-directory');
    expect([await tenant('set', 'Acme', '--list-directory'), await directory.isListed()]).to.deep.equal([true, false]);
  });
});
