import { expect } from 'chai';
import { Caller } from '../support/caller.mjs';
import { ucsOk } from '../support/command.mjs';
import { MAYA, useSite } from './console-site.mjs';

describe('the console in Chromium: Administration', () => {
  const { site, test, signedIn } = useSite();

  test('adds, resets and disables a user, and revokes a token', async () => {
    await ucsOk(['migration', 'set', 'chen@example.com', 'migrated', '--db', site.db]);
    const tab = await signedIn(MAYA, 'admin');
    await tab.see('1 of 8 users migrated');
    await tab.see('1,000 a list');
    await tab.inspect('admin-full');
    const outcomeWith = async (password) =>
      (await new Caller(site.server.url, 'kim@example.com', password).call('GetImItemList')).status;
    async function shownPassword() {
      const password = await tab.page.getByLabel('Password', { exact: true }).textContent();
      await tab.press('Close');
      return password;
    }
    await tab.press('Add user');
    await tab.fill({ Address: 'kim@example.com', Name: 'Kim' }, 'Add');
    await tab.see('shown only this once');
    await tab.inspect('admin-password');
    const first = await shownPassword();
    expect(await outcomeWith(first)).to.equal(200);

    await tab.fill({ 'Search users': 'kim' });
    await tab.see(/^1 user$/);
    await tab.press(/^Kim/);
    await tab.press('Reset password');
    await tab.press('Reset');
    const second = await shownPassword();
    expect([await outcomeWith(second), await outcomeWith(first)]).to.deep.equal([200, 401]);
    await tab.press('Disable');
    await tab.see('Enable');
    expect(await outcomeWith(second)).to.equal(401);
    await tab.press('Close');

    await tab.fill({ 'Search users': '' });
    await tab.press(/^Chen Wei/);
    await tab.inspect('admin-user');
    await tab.press(/^Revoke /);
    await tab.press('Revoke');
    await tab.see('ucs token create');
    expect(await ucsOk(['token', 'list', 'chen@example.com', '--db', site.db])).to.equal('');
    await tab.press('Close');
    await tab.press(/^XMPP bridge/);
    await tab.see('only the operator can change it');
    expect(await tab.page.getByRole('button', { name: 'Reset password' }).count()).to.equal(0);
  });

  test('edits distribution lists', async () => {
    const tab = await signedIn('solo@other.example', 'admin');
    const stored = async () =>
      JSON.parse(await ucsOk(['dl', 'list', '--json', '--db', site.db])).filter(({ address }) =>
        address.endsWith('other.example'),
      );
    await tab.see('No lists yet');
    await tab.inspect('admin-empty');
    await tab.press('Add list');
    await tab.fill({ Address: 'all@other.example', Name: 'All', Members: 'solo@other.example\nguest@example.org' });
    await tab.inspect('admin-list');
    await tab.press('Save');
    await tab.dialogs(0);
    await tab.press('Edit all@other.example');
    expect(await tab.page.getByLabel('Members').inputValue()).to.equal('guest@example.org\nsolo@other.example');
    await tab.fill({ Members: 'solo@other.example' }, 'Save');
    await tab.see('1 member');
    expect(await stored()).to.deep.equal([
      { address: 'all@other.example', name: 'All', members: ['solo@other.example'] },
    ]);
    await tab.press('Remove all@other.example');
    await tab.press('Remove');
    await tab.see('No lists yet');
    expect(await stored()).to.deep.equal([]);
  });

  const SALES = 'sales@example.com';
  const dl = (...words) => ucsOk(['dl', ...words, '--db', site.db]);
  const storedLists = async () => JSON.parse(await dl('list', '--json'));
  async function editingSales() {
    const tab = await signedIn(MAYA, 'admin');
    await tab.press(`Edit ${SALES}`);
    return tab;
  }
  async function save(tab, fields, verb = 'Save') {
    await tab.fill(fields, verb);
    await tab.dialogs(0);
  }

  test('merges the edits of two administrators', async () => {
    const [first, second] = [await editingSales(), await editingSales()];
    await save(first, { Name: 'Revenue', Members: 'amara@example.com jonas@example.com chen@example.com' });
    await save(second, { Members: 'amara@example.com dara@supplier.example hana@example.com' });
    expect(await storedLists()).to.deep.equal([
      { address: SALES, name: 'Revenue', members: ['amara@example.com', 'chen@example.com', 'hana@example.com'] },
    ]);
  });

  test('refuses a second name once, and keeps what was typed', async () => {
    const tab = await editingSales();
    await dl('set', SALES, '--name', 'Revenue', '--add', 'chen@example.com');
    await tab.fill({ Name: 'Deals', Members: 'hana@example.com' }, 'Save');
    await tab.see('it is now named "Revenue". Nothing was saved');
    await tab.see('Save replaces theirs with yours');
    await tab.forgive(/409/);
    await tab.inspect('admin-list-renamed');
    await save(tab, {});
    expect(await storedLists()).to.deep.equal([
      { address: SALES, name: 'Deals', members: ['chen@example.com', 'hana@example.com'] },
    ]);
  });

  test('offers to add a list again that was removed while it was edited', async () => {
    const tab = await editingSales();
    await dl('remove', SALES);
    await tab.fill({ Members: 'amara@example.com hana@example.com' }, 'Save');
    await tab.see('has been removed since you opened it');
    await tab.see('Add it again');
    await tab.forgive(/409/);
    await tab.inspect('admin-list-removed');
    expect(await storedLists()).to.deep.equal([]);
    await save(tab, {}, 'Add it again');
    expect(await storedLists()).to.deep.equal([
      { address: SALES, name: 'Sales', members: ['amara@example.com', 'hana@example.com'] },
    ]);
  });

  test('asks again before it removes a list that has changed', async () => {
    const tab = await signedIn(MAYA, 'admin');
    await tab.press(`Remove ${SALES}`);
    await dl('set', SALES, '--add', 'chen@example.com');
    await tab.press('Remove');
    await tab.see('chen@example.com joined. It was not removed');
    await tab.see('with 4 members');
    await tab.forgive(/409/);
    await tab.inspect('admin-list-changed');
    await save(tab, {}, 'Remove');
    expect(await storedLists()).to.deep.equal([]);
  });

  test('shows administrators their own new password before it signs them out', async () => {
    const tab = await signedIn(MAYA, 'admin');
    await tab.press(/^Maya/);
    await tab.press('Reset password');
    await tab.press('Reset');
    const Password = await tab.page.getByLabel('Password', { exact: true }).textContent();
    await tab.press('Close');
    await tab.see('Your session has ended');
    await tab.forgive(/401/);
    await tab.fill({ Address: MAYA, Password }, 'Sign in');
    await tab.see('8 users');
  });
});
