import { expect } from 'chai';
import { PASSWORD } from '../../support/caller.mjs';
import { contentsOf } from '../../support/contents.mjs';
import { seededStore, useNodes } from '../../support/node.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';

const address = 'team@example.com';
const at = (...names) => names.map((name) => `${name}@example.com`);
const LOADED = { name: 'Team', members: at('ann', 'bob') };
const SEED = {
  users: at('one', 'two').map((admin) => ({ address: admin, password: PASSWORD, admin: true })),
  distributionLists: [{ address, ...LOADED }],
};

describe('two administrators of one distribution list', () => {
  const startNode = useNodes();
  let db, one, two;
  beforeEach(async () => {
    db = await seededStore(SEED);
    one = await ConsoleClient.signedIn((await startNode(db)).url, 'one@example.com');
    two = await ConsoleClient.signedIn((await startNode(db)).url, 'two@example.com');
  });
  const body = (changes) => ({ address, add: [], remove: [], ...changes });
  const edit = (admin, changes) => admin.ok('admin/edit-list', body(changes));
  const stored = async () => (await one.ok('admin')).lists;
  const rename = (to) => ({ name: { from: 'Team', to } });

  /** Expects nothing in the store to change. */
  async function refusal(act, given) {
    const before = await contentsOf(db);
    const { status, json } = await two.post(`admin/${act}`, given);
    expect(await contentsOf(db)).to.deep.equal(before);
    return `${status} ${json.MessageText}`;
  }

  it('keep the changes of both', async () => {
    await edit(one, { ...rename('Crew'), add: at('cy'), remove: at('ann') });
    await edit(two, { add: at('dee') });
    expect(await stored()).to.deep.equal([{ address, name: 'Crew', members: at('bob', 'cy', 'dee') }]);
  });

  it('may both make the same change', async () => {
    for (const admin of [one, two]) await edit(admin, { ...rename(''), add: at('cy'), remove: at('ANN') });
    expect(await stored()).to.deep.equal([{ address, name: null, members: at('bob', 'cy') }]);
  });

  it('lose no member when they save at once', async () => {
    const added = at(...'cdefghij');
    await Promise.all(added.map((member, index) => edit(index % 2 ? one : two, { add: [member] })));
    expect((await stored())[0].members).to.deep.equal([...LOADED.members, ...added]);
  });

  it('can respell a member, which brings back none that the other has removed', async () => {
    await edit(one, { remove: at('ann') });
    await edit(two, { add: at('Ann', 'Bob'), remove: at('ann', 'bob') });
    expect((await stored())[0].members).to.deep.equal(at('Bob'));
  });

  it('are refused a second, different name until they have seen the first', async () => {
    await edit(one, rename('Crew'));
    expect(await refusal('edit-list', body({ ...rename('Squad'), add: at('cy'), remove: at('ann') }))).to.equal(
      '409 team@example.com has changed since you opened it: it is now named "Crew". Nothing was saved.',
    );
    await edit(two, { name: { from: 'Crew', to: 'Squad' } });
    expect((await stored())[0].name).to.equal('Squad');
  });

  it('are told of a list that the other has removed', async () => {
    await one.ok('admin/remove-list', { address, expected: LOADED });
    expect(await refusal('edit-list', body({ add: at('cy') }))).to.match(/^409 team@example.com has been removed/);
  });

  it('are refused an edit whole if one address is bad', async () => {
    expect(await refusal('edit-list', body({ ...rename('Crew'), add: ['no address'], remove: at('ann') }))).to.match(
      /^400 "no address" is not an address/,
    );
  });

  it('cannot remove a list that has changed since they loaded it', async () => {
    await edit(one, { ...rename('Crew'), add: at(...'cdefghi'), remove: at('ann') });
    expect(await refusal('remove-list', { address, expected: LOADED })).to.equal(
      '409 team@example.com has changed since you loaded it: it is now named "Crew"; ' +
        `${at(...'cdefg').join(', ')} and 2 more joined; ann@example.com left. It was not removed.`,
    );
    const [{ name, members }] = await stored();
    await two.ok('admin/remove-list', { address, expected: { name, members } });
    expect(await stored()).to.deep.equal([]);
  });
});
