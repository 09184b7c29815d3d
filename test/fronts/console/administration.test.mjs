import { expect } from 'chai';
import { Caller, PASSWORD } from '../../support/caller.mjs';
import { contentsOf } from '../../support/contents.mjs';
import { seededStore, useNodes } from '../../support/node.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';

const SEED = {
  tenants: [{ name: 'Example', domains: ['example.com'], maxContacts: 7 }],
  users: [
    { address: 'boss@example.com', password: PASSWORD, admin: true },
    { address: 'e@example.com', name: 'Émile 100%', token: 'of-emile' },
    { address: 'robot@example.com', token: 'of-robot', impersonate: true },
    { address: 'yves@other.example', token: 'of-yves' },
  ],
  distributionLists: [{ address: 'team@example.com' }, { address: 'team@other.example' }],
};

const onUser = (address, id = 'none') => [
  ['reset-password', { address }],
  ['set-disabled', { address, disabled: true }],
  ['set-disabled', { address, disabled: false }],
  ['revoke-token', { address, id }],
];
const onDomain = (address) => [
  ['add-user', { address }],
  ['save-list', { address, name: '', members: [], isNew: true }],
  ['save-list', { address, name: '', members: [], isNew: false }],
  ['edit-list', { address, add: ['ann@example.com'], remove: [] }],
  ['remove-list', { address }],
];

describe("the console's administration", () => {
  const startNode = useNodes();
  let db, node, boss;
  beforeEach(async () => {
    node = await startNode((db = await seededStore(SEED)));
    boss = await ConsoleClient.signedIn(node.url, 'boss@example.com');
  });
  const statusOf = async (caller) => (await caller.call('GetImItemList')).status;
  const tokenOf = async (address) => (await node.store.tokens.list(address))[0].id;

  /** Expects nothing in the store to change. */
  async function refusals(consoleClient, acts) {
    const before = await contentsOf(db);
    const replies = [];
    for (const [act, body] of acts) replies.push(await consoleClient.post(`admin/${act}`, body));
    expect(await contentsOf(db)).to.deep.equal(before);
    return replies;
  }
  const statuses = (replies) => [...new Set(replies.map(({ status }) => status))];

  it('shows the tenant, its limits and its migration, and nothing of another or of any secret', async () => {
    await new Caller(node.url, 'ann@example.com').succeed('SetImListMigrationCompleted', {
      ImListMigrationCompleted: true,
    });
    const { json, text } = await boss.get('admin');
    expect(json).to.deep.include({ name: 'Example', domains: ['example.com'], hasMoreUsers: false });
    expect([json.limits.maxContacts, json.migration.migrated, json.users.length]).to.deep.equal([7, 1, 6]);
    expect(json.lists).to.deep.equal([{ address: 'team@example.com', name: null, members: [] }]);
    expect(json.users.filter(({ tokens }) => tokens.length > 0).map(({ address }) => address)).to.deep.equal([
      'e@example.com',
    ]);
    expect(text).not.to.match(/other\.example|scrypt|digest/);
  });

  it('searches names and addresses, in any case and with no wildcards', async () => {
    const found = async (search) =>
      (await boss.ok(`admin?${new URLSearchParams({ search })}`)).users.map(({ address }) => address);
    for (const search of ['émile', 'ÉMILE', ' Émile ', '%'])
      expect(await found(search), search).to.deep.equal(['e@example.com']);
    expect(await found('BO')).to.deep.equal(['bob@example.com', 'boss@example.com', 'robot@example.com']);
    for (const search of ['_', '!', '\0', 'ümile', 'yves']) expect(await found(search), search).to.deep.equal([]);
  });

  it('gives a hundred users at a time', async () => {
    for (let n = 0; n < 101; n++) await node.store.accounts.add(`user${n}@example.com`);
    for (const [search, count, hasMore] of [
      ['', 100, true],
      ['user', 100, true],
      ['user100', 1, false],
    ]) {
      const { users, hasMoreUsers } = await boss.ok(`admin?search=${search}`);
      expect([users.length, hasMoreUsers]).to.deep.equal([count, hasMore]);
    }
  });

  it('carries out each act and audits it, and no password reaches the store or the log', async () => {
    const address = 'new@example.com';
    const { password: first } = await boss.ok('admin/add-user', { address, name: 'New' });
    const consoleClient = await ConsoleClient.signedIn(node.url, address, first);
    const { password } = await boss.ok('admin/reset-password', { address });
    const [stale, user] = [first, password].map((one) => new Caller(node.url, address, one));
    expect([await statusOf(stale), await statusOf(user), (await consoleClient.get('calls')).status]).to.deep.equal([
      401, 200, 401,
    ]);
    for (const disabled of [true, false]) {
      await boss.ok('admin/set-disabled', { address, disabled });
      expect(await statusOf(user)).to.equal(disabled ? 401 : 200);
    }
    const emile = Object.assign(new Caller(node.url, ''), { authorization: 'Bearer of-emile' });
    expect(await statusOf(emile)).to.equal(200);
    await boss.ok('admin/revoke-token', { address: 'e@example.com', id: await tokenOf('e@example.com') });
    expect(await statusOf(emile)).to.equal(401);
    const list = { address: 'all@example.com', name: 'All', members: [address] };
    await boss.ok('admin/save-list', { ...list, name: 'Old', members: ['ann@example.com'], isNew: true });
    await boss.ok('admin/save-list', { ...list, isNew: false });
    await boss.ok('admin/remove-list', { address: 'team@example.com' });
    expect((await boss.ok('admin')).lists).to.deep.equal([list]);

    const audit = await node.store.audit.list({ actor: 'boss@example.com', limit: 100 });
    expect(audit.map(({ operation, subject }) => `${operation} ${subject}`)).to.deep.equal([
      ...['AddUser', 'ResetPassword', 'DisableUser', 'EnableUser'].map((act) => `console ${act} ${address}`),
      'console RevokeToken e@example.com',
      'console AddDistributionList all@example.com',
      'console SetDistributionList all@example.com',
      'console RemoveDistributionList team@example.com',
    ]);
    const log = node.logged.join('');
    for (const { requestId } of audit) expect(log).to.include(requestId);
    expect(log + JSON.stringify(await contentsOf(db)))
      .to.not.include(first)
      .and.not.include(password);
  });

  it('is for administrators alone, and only while they are', async () => {
    await node.store.accounts.update('boss@example.com', { isAdmin: false });
    for (const consoleClient of [boss, await ConsoleClient.signedIn(node.url, 'bridge@example.com')]) {
      const replies = await refusals(consoleClient, [...onUser('bob@example.com'), ...onDomain('team@example.com')]);
      expect(statuses([...replies, await consoleClient.get('admin')])).to.deep.equal([403]);
    }
  });

  it("cannot tell another tenant's users, lists and domains from none", async () => {
    const told = async (acts) =>
      (await refusals(boss, acts)).map(({ status, text }) => `${status} ${text.replace(/\w+\.example/, '')}`);
    const id = await tokenOf('yves@other.example');
    expect(await told(onUser('yves@other.example', id))).to.deep.equal(await told(onUser('no@none.example')));
    for (const name of ['yves', 'team', 'new'])
      expect(await told(onDomain(`${name}@other.example`))).to.deep.equal(await told(onDomain('no@none.example')));
    expect(statuses(await refusals(boss, [['revoke-token', { address: 'e@example.com', id }]]))).to.deep.equal([404]);
  });

  it('does not reach an account that may impersonate, however it is spelled', async () => {
    const id = await tokenOf('robot@example.com');
    for (const address of ['robot@example.com', ' SIP:Robot@Example.com'])
      expect(statuses(await refusals(boss, onUser(address, id)))).to.deep.equal([403]);
    expect(statuses(await refusals(boss, onDomain('robot@example.com')))).to.deep.equal([400, 409]);
  });

  it('refuses bad input whole, and grants no rights', async () => {
    const list = (more) => [
      'save-list',
      { address: 'team@example.com', name: 'T', members: [], isNew: false, ...more },
    ];
    const replies = await refusals(boss, [
      ['add-user', { address: 'new@example.com', isAdmin: true }],
      ['add-user', { address: 'no address' }],
      ['add-user', { address: 'ANN@example.com' }],
      ['add-user', { address: 'new@example.com', name: 'a\0' }],
      ['add-user', '{'],
      ['set-disabled', { address: 'ann@example.com', disabled: 'yes' }],
      list({ members: ['ann@example.com', 'no address'] }),
      list({ name: 'x'.repeat(300) }),
      list({ isNew: true }),
    ]);
    expect(statuses(replies)).to.deep.equal([400]);
    const absent = [...onUser('a\0@example.com'), ['revoke-token', { address: 'e@example.com', id: '\0' }]];
    expect(statuses(await refusals(boss, absent))).to.deep.equal([404]);
    expect(
      statuses(await refusals(boss, [['set-disabled', { address: 'boss@example.com', disabled: true }]])),
    ).to.deep.equal([403]);
  });
});
