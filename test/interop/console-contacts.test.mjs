import { expect } from 'chai';
import { startServer } from '../../dist/index.js';
import { Caller, PASSWORD } from '../support/caller.mjs';
import { eventually } from '../support/eventually.mjs';
import {} from './browser.mjs';
import { MARKUP, MAYA, namesIn, NEWCOMER, useSite } from './console-site.mjs';

describe('the console in Chromium: Contacts', () => {
  const { site, open, test, clientOf, signedIn, groupsOf, membersOf } = useSite();

  test('shows groups, tags, distribution groups and the card that its user may see', async () => {
    const card =
      '<contactCard xmlns="http://schemas.microsoft.com/2006/09/sip/contactcard"><phone type="mobile"><uri>tel:+14255550199</uri></phone></contactCard>';
    await clientOf('chen@example.com').PublishCategories({
      Publication: [{ Category: 'contactCard', Instance: 0, Container: 200, Version: 0, $xml: card }],
    });
    await clientOf(MAYA).SetContainerMembers({
      Container: [{ Id: 32000, Add: [{ Type: 'user', Value: 'offers@noise.example' }] }],
    });
    const tab = await signedIn(MAYA);
    await tab.see('9 contacts');
    await tab.inspect('contacts-full');
    await tab.press(/^Tagged/);
    await eventually(() => namesIn(tab), ['Chen Wei']);
    await tab.press(/^Chen Wei/);
    await tab.see('+14255550199');
    await tab.inspect('contacts-card');
    await tab.press('Close');
    await tab.press('Sales team');
    await tab.see('Jonas Berg');
    await tab.inspect('contacts-distribution');
    await tab.press(/^Blocked/);
    await tab.see('offers@noise.example');
    await tab.inspect('contacts-blocked');
  });

  test('adds, renames, moves, tags, blocks and removes', async () => {
    const tab = await signedIn(NEWCOMER);
    await tab.see('No contacts yet');
    await tab.inspect('contacts-empty');
    await tab.press('Add group');
    await tab.fill({ Name: 'Team' }, 'Add');
    await tab.see('Nobody is in Team');
    await tab.press('Add contact');
    await tab.fill({ 'IM address': 'no address', Name: 'Bob' }, 'Add');
    await tab.see('is not an address such as');
    await tab.forgive(/400/);
    await tab.inspect('contacts-refused');
    await tab.fill({ 'IM address': 'Bob@example.org' }, 'Add');
    await eventually(() => groupsOf(NEWCOMER), { Team: ['Bob'] });
    await tab.dialogs(0);

    await tab.press(/^Bob/);
    await tab.press('Rename');
    await tab.fill({ Name: 'Robert' }, 'Save');
    await tab.dialogs(1);
    await tab.press('Move');
    await tab.page.getByLabel('Team', { exact: true }).uncheck();
    await tab.page.getByLabel('Favorites').check();
    await tab.inspect('contacts-move');
    await tab.press('Save');
    await tab.dialogs(1);
    await tab.press('Tag');
    await eventually(() => groupsOf(NEWCOMER), { Tagged: ['Robert'], Favorites: ['Robert'] });
    await tab.press('Privacy');
    await tab.page.getByLabel('Privacy level').selectOption('Workgroup');
    await tab.press('Save');
    await eventually(() => membersOf(NEWCOMER, 300), ['bob@example.org']);
    await tab.dialogs(1);
    await tab.press('Block');
    await tab.see('Unblock');
    await tab.press('Remove');
    await tab.see('They stay blocked');
    await tab.press('Remove');
    await tab.dialogs(0);
    expect([await groupsOf(NEWCOMER), await membersOf(NEWCOMER, 32000)]).to.deep.equal([{}, ['bob@example.org']]);

    await tab.press('Rename group');
    await tab.fill({ Name: 'Crew' }, 'Save');
    await tab.see('Nobody is in Crew');
    await tab.press('Remove group');
    await tab.press('Remove');
    await tab.see('No contacts yet');
    await tab.press(/^Blocked/);
    await tab.press('Unblock bob@example.org');
    await tab.see('Nobody is blocked');
    await tab.press('Block someone');
    await tab.fill({ 'Address or domain': 'noise.example' }, 'Block');
    await tab.see('Everyone at noise.example');
  });

  test("shows a SOAP client's changes with no reload, and markup as text", async () => {
    const tab = await signedIn(NEWCOMER);
    await tab.see('No contacts yet');
    const client = clientOf(NEWCOMER);
    await client.AddImGroup({ DisplayName: MARKUP });
    await client.AddNewImContactToGroup({ ImAddress: 'eve@example.org', DisplayName: MARKUP });
    await eventually(() => namesIn(tab), [MARKUP]);
    await client.SetContainerMembers({
      Container: [{ Id: 32000, Add: [{ Type: 'user', Value: 'eve@example.org' }] }],
    });
    await tab.press(/eve@example.org.*Blocked/);
    await tab.page.getByRole('heading', { name: MARKUP }).waitFor();
    expect(await tab.page.locator('main img').count()).to.equal(0);
  });

  test('searches 1,000 contacts without the server, ignoring case and accents', async () => {
    const contacts = Array.from({ length: 1000 }, (_, n) => ({
      address: `p${n}@example.org`,
      name: n === 617 ? 'Zoë Ångström' : `Person ${n}`,
    }));
    await site.server.seed({ users: [{ address: NEWCOMER, list: { contacts } }] });
    const tab = await signedIn(NEWCOMER);
    await tab.see('1,000 contacts');
    const asked = [];
    tab.page.on(
      'request',
      (request) => /GetImListChanges|GetContainers/.test(request.url()) || asked.push(request.url()),
    );
    await tab.page.getByLabel('Search contacts').pressSequentially('ANGSTROM zoe');
    await eventually(() => namesIn(tab), ['Zoë Ångström']);
    await tab.fill({ 'Search contacts': 'nobody at all' });
    await tab.see('Nobody matches');
    expect(asked).to.deep.equal([]);
  });

  test('works by keyboard alone', async () => {
    const tab = await open(site.server.url);
    const { keyboard } = tab.page;
    const focused = () => tab.focused();
    async function tabTo(pattern) {
      for (let presses = 0; presses < 40; presses++) {
        await keyboard.press('Tab');
        if (pattern.test(await focused())) return;
      }
      expect.fail(`Tab never reaches ${pattern}.`);
    }
    async function type(...texts) {
      for (const [index, text] of texts.entries()) {
        await keyboard.type(text);
        await keyboard.press(index === texts.length - 1 ? 'Enter' : 'Tab');
      }
    }
    await tab.page.goto(tab.site);
    await tab.see('New here?');
    await keyboard.press('Tab');
    await type(MAYA, PASSWORD);
    await tab.see('9 contacts');
    await tabTo(/^Add contact$/);
    await keyboard.press('Enter');
    await tab.see('Add a contact');
    await type('aaron@example.org', 'Aaron');
    await tab.see('10 contacts');
    await eventually(focused, 'Add contact');
    await tabTo(/^Aaron/);
    await keyboard.press('ArrowDown');
    await keyboard.press('Enter');
    await tab.see('Privacy level');
    await tabTo(/^Tag$/);
    await keyboard.press('Space');
    await eventually(focused, 'Untag');
    await keyboard.press('Escape');
    await tab.dialogs(0);
    expect(await focused()).to.match(/^Amara Diallo.*Tagged$/);
  });

  test('says when the server is gone, and catches up when it is back', async () => {
    const tab = await signedIn(MAYA);
    await tab.see('9 contacts');
    await site.server.close();
    await tab.see('cannot be reached');
    await tab.inspect('contacts-offline');
    site.server = await startServer({ db: site.db, port: Number(new URL(tab.site).port) });
    await clientOf(MAYA).AddNewImContactToGroup({ ImAddress: 'late@example.org' });
    await tab.see('10 contacts');
    await tab.page.getByRole('alert').waitFor({ state: 'detached' });
    await tab.forgive(/net::ERR_/);
  });

  async function groupId(name) {
    const { ImItemList } = await clientOf(MAYA).GetImItemList();
    return ImItemList.Groups.ImGroup.find(({ DisplayName }) => DisplayName === name).ExchangeStoreId;
  }

  test('closes a dialog for good when another client removes its subject, and says so', async () => {
    const tab = await signedIn(MAYA);
    await tab.press(/^Design/);
    await tab.press('Remove group');
    await clientOf(MAYA).RemoveImGroup({ GroupId: await groupId('Design') });
    await tab.see('Design is no longer on your list');
    await tab.press(/^Suppliers/);
    await tab.see('2 contacts');
    expect(await tab.page.locator('dialog').count()).to.equal(0);

    await tab.press(/^Dara/);
    await tab.press('Rename');
    const { contacts } = await new Caller(site.server.url, MAYA).list();
    await clientOf(MAYA).RemoveContactFromImList({
      ContactId: { Id: contacts.find(({ name }) => name === 'Dara Walsh').id },
    });
    await tab.see('Dara Walsh is no longer on your list');
    await eventually(() => tab.focused(), 'Ivo Novakivo@supplier.example');
  });

  test('moves a contact whose group was removed while the dialog was open', async () => {
    const tab = await signedIn(MAYA);
    await tab.press(/^Dara/);
    await tab.press('Move');
    await clientOf(MAYA).RemoveImGroup({ GroupId: await groupId('Suppliers') });
    await tab.page.getByLabel('Suppliers').waitFor({ state: 'detached' });
    await tab.page.getByLabel('Design').check();
    await tab.press('Save');
    await tab.dialogs(1);
    expect((await groupsOf(MAYA)).Design).to.include('Dara Walsh');
  });

  test('hands the focus on after a removal', async () => {
    const tab = await signedIn(MAYA);
    await tab.press(/^Suppliers/);
    for (const [name, heir] of [
      [/^Ivo/, 'Dara Walshdara@supplier.example'],
      [/^Dara/, 'Suppliers'],
    ]) {
      await tab.press(name);
      await tab.press('Remove');
      await tab.press('Remove');
      await eventually(() => tab.focused(), heir);
    }
  });

  test('makes one change of a double click or a double submit', async () => {
    const Add = ['a@example.org', 'b@example.org'].map((Value) => ({ Type: 'user', Value }));
    await clientOf(MAYA).SetContainerMembers({ Container: [{ Id: 32000, Add }] });
    const tab = await signedIn(MAYA);
    const changes = [];
    tab.page.on('request', (request) => changes.push(...(/(?:Set|Add)\w+$/.exec(request.url()) ?? [])));
    await tab.press(/^Blocked/);
    await tab.press('Unblock a@example.org');
    await tab.page.getByLabel('Unblock a@example.org').waitFor({ state: 'detached' });
    await tab.page.mouse.down({ clickCount: 2 });
    await tab.page.mouse.up({ clickCount: 2 });
    await tab.press('Add group');
    await tab.fill({ Name: 'Team' });
    await tab.page.locator('form').evaluate((form) => [form.requestSubmit(), form.requestSubmit()]);
    await tab.see('Nobody is in Team');
    expect(changes).to.deep.equal(['SetContainerMembers', 'AddImGroup']);
  });

  test('reports a slow change whose dialog was closed, and leaves the next dialog open', async () => {
    const tab = await signedIn(MAYA);
    for (const [Name, outcome] of [
      ['Design', 'That did not go through. Another group'],
      ['Team', 'Nobody is in Team'],
    ]) {
      const release = await tab.hold('AddImGroup');
      await tab.press('Add group');
      await tab.fill({ Name }, 'Add');
      await tab.press('Cancel');
      await tab.press('Add contact');
      release();
      await tab.see(outcome);
      await tab.press('Cancel');
    }
    await tab.forgive(/409/);
  });

  test('holds 64 groups, and names that are long or run from right to left', async () => {
    const [long, arabic] = ['W'.repeat(120), 'فريق المبيعات (2)!'];
    const names = [long, arabic, ...Array.from({ length: 62 }, (_, n) => `Group ${n + 3}`)];
    const contacts = names.map((name, n) => ({ address: `p${n}@example.org`, name, groups: [name] }));
    await site.server.seed({ users: [{ address: NEWCOMER, list: { contacts } }] });
    const tab = await signedIn(NEWCOMER);
    await eventually(async () => (await namesIn(tab)).length, 64);
    await tab.page.getByLabel('Search contacts').focus();
    for (const key of ['Tab', 'End', 'ArrowUp', 'Enter']) await tab.page.keyboard.press(key);
    expect((await tab.page.getByRole('heading', { name: 'Group 64' }).boundingBox()).y).to.be.within(0, 300);
    await tab.page.keyboard.press('Tab');
    expect(await tab.focused()).to.equal('Rename group');
    await tab.inspect('contacts-many-groups');

    await tab.press(/^فريق/);
    await tab.press('Remove group');
    await tab.see(`Remove \u2068${arabic}\u2069?`);
    await tab.press('Cancel');
    await tab.press(/^WWW/);
    await tab.press(/p0@example.org/);
    await tab.press('Move');
    await tab.inspect('contacts-long-names');
  });
});
