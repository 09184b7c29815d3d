import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { createClient, startServer } from '../../dist/index.js';
import { Caller, PASSWORD } from '../support/caller.mjs';
import { scratchFolder, serve, ucsOk } from '../support/command.mjs';
import { envelope } from '../support/envelope.mjs';
import { succeed } from '../support/tools.mjs';
import { eventually, useBrowser } from './browser.mjs';
import { SEED } from './console-seed.mjs';

const MARKUP = '<img src=x onerror=alert(1)>';
const MAYA = 'maya@example.com';
const NEWCOMER = 'new@example.com';
const vcard = (...lines) => ['BEGIN:VCARD', 'VERSION:3.0', ...lines, 'END:VCARD', ''].join('\r\n');

describe('the console in Chromium', () => {
  const { open, test } = useBrowser();
  let server, db;
  beforeEach(async () => {
    db = `${scratchFolder()}/ucs.db`;
    server = await startServer({ ...SEED, db, cheapPasswords: true });
  });
  afterEach(() => server.close());

  const clientOf = (user, password = PASSWORD) => createClient({ url: server.url, user, password });
  const namesIn = (tab) => tab.page.getByRole('list', { name: 'Contacts' }).locator('strong').allTextContents();
  async function signedIn(address, path, url = server.url) {
    const tab = await open(url);
    await tab.signIn(address, path);
    await tab.page.getByRole('navigation', { name: 'Pages' }).waitFor();
    return tab;
  }
  async function groupsOf(user) {
    const { groups, contacts } = await new Caller(server.url, user).list();
    const nameOf = (member) => contacts.find(({ id }) => id === member).name;
    return Object.fromEntries(
      groups.filter(({ members }) => members.length > 0).map(({ name, members }) => [name, members.map(nameOf)]),
    );
  }
  async function membersOf(user, id) {
    const { Member = [] } = (await clientOf(user).GetContainers()).Container.find(({ Id }) => Id === id);
    return Member.map(({ Value }) => Value);
  }

  test('signs in and out, and says what is wrong with a password', async () => {
    const tab = await open(server.url);
    await tab.signIn(NEWCOMER, '', 'a wrong one');
    await tab.see('do not match');
    await tab.forgive(/401/);
    await tab.inspect('sign-in');
    await tab.fill({ Password: PASSWORD }, 'Sign in');
    await tab.see('No contacts yet');
    expect(await tab.page.evaluate('document.cookie')).to.equal('');
    expect(await tab.page.getByRole('link', { name: 'Administration' }).count()).to.equal(0);
    await tab.page.reload();
    await tab.see('No contacts yet');
    await tab.press('Sign out');
    await tab.see('New here?');
    await tab.page.reload();
    await tab.see('New here?');
  });

  test('returns to the sign-in when the password changes', async () => {
    const tab = await signedIn(NEWCOMER, 'calls');
    await tab.see('No calls yet');
    await ucsOk(['user', 'set', NEWCOMER, '--generate-password', '--db', db]);
    await tab.press('Refresh');
    await tab.see('Your session has ended');
    await tab.forgive(/401/);
  });

  test('keeps the choice of dark across a reload', async () => {
    const tab = await signedIn(NEWCOMER);
    const background = () => tab.page.evaluate('getComputedStyle(document.body).backgroundColor');
    const light = await background();
    await tab.press('Switch between light and dark');
    await tab.page.reload();
    await tab.see('No contacts yet');
    expect(await background()).not.to.equal(light);
  });

  describe('Contacts', () => {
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
      await server.seed({ users: [{ address: NEWCOMER, list: { contacts } }] });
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
      const tab = await open(server.url);
      const { keyboard } = tab.page;
      const focused = () => tab.page.evaluate('document.activeElement.textContent');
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
      await server.close();
      await tab.see('cannot be reached');
      await tab.inspect('contacts-offline');
      server = await startServer({ db, port: Number(new URL(tab.site).port) });
      await clientOf(MAYA).AddNewImContactToGroup({ ImAddress: 'late@example.org' });
      await tab.see('10 contacts');
      await tab.page.getByRole('alert').waitFor({ state: 'detached' });
      await tab.forgive(/net::ERR_/);
    });
  });

  describe('Import and export', () => {
    const FILE =
      vcard('FN:Ada Example', 'IMPP:sip:ada@example.org', 'CATEGORIES:Imported') +
      vcard('FN:No Address') +
      vcard(`FN:${MARKUP}`, 'EMAIL:eve@example.org');

    test('previews a dropped file, and imports it only when that is confirmed', async () => {
      const tab = await signedIn(NEWCOMER, 'transfer');
      await tab.inspect('transfer-empty');
      const dataTransfer = await tab.page.evaluateHandle((text) => {
        const transfer = new globalThis.DataTransfer();
        transfer.items.add(new File([text], 'people.vcf'));
        return transfer;
      }, FILE);
      await tab.page.getByText('Drop a file here').dispatchEvent('drop', { dataTransfer });
      await tab.see(`Ada Example, ${MARKUP}`);
      await tab.see('Skipped (1)');
      await tab.inspect('transfer-preview');
      expect(await groupsOf(NEWCOMER)).to.deep.equal({});
      await tab.press('Import');
      await tab.see('Imported.');
      await tab.inspect('transfer-done');
      expect(await groupsOf(NEWCOMER)).to.deep.equal({ Imported: ['Ada Example'], 'Other Contacts': [MARKUP] });

      await tab.press('Import another file');
      const choose = (name, text) =>
        tab.page
          .getByLabel('Drop a file here')
          .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
      await choose('people.vcf', FILE);
      await tab.see('nothing to add');
      await tab.press('Choose another file');
      await choose('notes.txt', 'Buy milk');
      await tab.see('notes.txt: It is not');
      await tab.forgive(/400/);
    });

    test('downloads what ucs export writes, and names what is left out', async () => {
      const tab = await signedIn(MAYA, 'transfer');
      const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.press('Download vCard')]);
      expect(download.suggestedFilename()).to.equal('contacts.vcf');
      expect(readFileSync(await download.path(), 'utf8')).to.equal(
        await ucsOk(['export', '--mailbox', MAYA, '--format', 'vcard', '--db', db]),
      );
      await tab.see('the group Sales team');
    });
  });

  describe('Try it', () => {
    test('fills in real ids, marks the line at fault, sends, and gives a curl line that works', async () => {
      const tab = await signedIn(MAYA, 'try');
      const editor = tab.page.getByLabel('Request envelope');
      await tab.see('Valid under the schema');
      await tab.inspect('try-empty');
      await tab.page.getByLabel('Operation').selectOption('SetImGroup');
      await eventually(async () => (await editor.inputValue()).includes('SetImGroup'), true);
      const example = await editor.inputValue();
      await editor.fill(example.replaceAll('NewDisplayName', 'Name'));
      const line = example.split('\n').findIndex((text) => text.includes('NewDisplayName')) + 1;
      await tab.see(`Line ${line}`);
      expect(await tab.page.locator('.line.wrong').getAttribute('data-text')).to.contain('<m:Name>');
      await tab.inspect('try-invalid');

      await editor.fill(example);
      await tab.press('Send');
      await tab.see('SetImGroupResponse');
      await tab.inspect('try-full');
      expect(await groupsOf(MAYA)).to.have.property('Renamed group');

      await editor.fill(example.replace('Renamed group', () => "Ann's $HOME `id`"));
      await tab.press('Copy as curl');
      await tab.press('Copy');
      await tab.see('Copied');
      await tab.inspect('try-curl');
      const command = await tab.page.evaluate('navigator.clipboard.readText()');
      await succeed('sh', ['-c', command.replace(MAYA, `${MAYA}:${PASSWORD}`)], { env: { no_proxy: '127.0.0.1' } });
      expect(await groupsOf(MAYA)).to.have.property("Ann's $HOME `id`");
    });

    test('says what an empty mailbox lacks, and links to the contracts', async () => {
      const tab = await signedIn(NEWCOMER, 'try');
      await tab.page.getByLabel('Operation').selectOption('TagImContact');
      await tab.see('This call needs a contact');
      await tab.press('Send');
      await tab.see('ErrorInvalidIdMalformed');
      for (const name of ['Services.wsdl', 'Extensions.wsdl', 'openapi.json']) {
        const href = await tab.page.getByRole('link', { name }).getAttribute('href');
        expect((await fetch(new URL(href, tab.site))).status, name).to.equal(200);
      }
    });
  });

  describe('Calls', () => {
    async function makeCalls(url) {
      const caller = new Caller(url, NEWCOMER);
      await caller.addGroup('Team');
      await caller.addContact('bob@example.org', 'Bob');
      await caller.call('AddImGroup', { DisplayName: 'team' });
      await caller.post(envelope('<m:AddImGroup/>'));
      await caller.list();
    }

    test('lists calls with their outcome, and the cause of a refusal', async () => {
      const tab = await signedIn(NEWCOMER, 'calls');
      await tab.see('No calls yet');
      await tab.inspect('calls-empty');
      await makeCalls(server.url);
      await tab.press('Refresh');
      await tab.see('5 calls, 2 refused');
      await tab.inspect('calls-full');
      await tab.page.getByLabel('Only refused').check();
      await eventually(() => tab.page.getByRole('list', { name: 'Calls' }).getByRole('listitem').count(), 2);
      await tab.press(/Another group has the name "team"/);
      await tab.see('Requests and replies are not kept');
    });

    test('shows bodies where the operator keeps them', async () => {
      const keeping = await serve(['--db', db, '--keep-bodies']);
      try {
        await makeCalls(keeping.url);
        const tab = await signedIn(NEWCOMER, 'calls', keeping.url);
        await tab.press(/AddNewImContactToGroup/);
        expect(await tab.page.getByLabel('Request', { exact: true }).textContent()).to.contain('bob@example.org');
        await tab.inspect('calls-bodies');
      } finally {
        await keeping.stop();
      }
    });
  });

  describe('Administration', () => {
    test('adds, resets and disables a user, and revokes a token', async () => {
      await ucsOk(['migration', 'set', 'chen@example.com', 'migrated', '--db', db]);
      const tab = await signedIn(MAYA, 'admin');
      await tab.see('1 of 8 users migrated');
      await tab.see('1,000 a list');
      await tab.inspect('admin-full');
      const outcomeWith = async (password) =>
        (await new Caller(server.url, 'kim@example.com', password).call('GetImItemList')).status;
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
      expect(await ucsOk(['token', 'list', 'chen@example.com', '--db', db])).to.equal('');
      await tab.press('Close');
      await tab.press(/^XMPP bridge/);
      await tab.see('only the operator can change it');
      expect(await tab.page.getByRole('button', { name: 'Reset password' }).count()).to.equal(0);
    });

    test('edits distribution lists', async () => {
      const tab = await signedIn('solo@other.example', 'admin');
      const stored = async () =>
        JSON.parse(await ucsOk(['dl', 'list', '--json', '--db', db])).filter(({ address }) =>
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
  });
});
