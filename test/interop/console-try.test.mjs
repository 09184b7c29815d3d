import { expect } from 'chai';
import { Caller, PASSWORD } from '../support/caller.mjs';
import { envelope, impersonation, operation } from '../support/envelope.mjs';
import { succeed } from '../support/tools.mjs';
import { eventually } from '../support/eventually.mjs';
import {} from './browser.mjs';
import { MARKUP, MAYA, NEWCOMER, useSite } from './console-site.mjs';

const namedIn = (scope) =>
  scope.getByRole('list', { name: 'What the call changes' }).getByRole('listitem').allTextContents();

describe('the console in Chromium: Try it', () => {
  const { site, test, signedIn, groupsOf } = useSite();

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
    await tab.see('Send this call?');
    await tab.press('Send');
    await tab.see('SetImGroupResponse');
    await tab.inspect('try-full');
    expect(await groupsOf(MAYA)).to.have.property('Renamed group');

    await editor.fill(example.replace('Renamed group', () => "Ann's $HOME `id`"));
    await tab.press('Copy as curl');
    await eventually(
      () => namedIn(tab.page.getByRole('dialog')),
      ["The group “Renamed group” is renamed “Ann's $HOME `id`”."],
    );
    await tab.press('Copy');
    await tab.see('Copied');
    await tab.inspect('try-curl');
    const command = await tab.page.evaluate('navigator.clipboard.readText()');
    await succeed('sh', ['-c', command.replace(MAYA, `${MAYA}:${PASSWORD}`)], { env: { no_proxy: '127.0.0.1' } });
    expect(await groupsOf(MAYA)).to.have.property("Ann's $HOME `id`");
  });

  async function idOf(name) {
    const { contacts, groups } = await new Caller(site.server.url, MAYA).list();
    return [...contacts, ...groups].find((item) => item.name === name).id;
  }

  test('names the contact that an example deletes, and asks first, by mouse and by keyboard', async () => {
    const maya = new Caller(site.server.url, MAYA);
    const before = await maya.list();
    const tab = await signedIn(MAYA, 'try');
    const editor = tab.page.getByLabel('Request envelope');
    await tab.page.getByLabel('Operation').selectOption('RemoveContactFromImList');
    await tab.see('deletes or overwrites real data in your mailbox');
    const example = await editor.inputValue();
    const { name } = before.contacts.find(({ id }) => example.includes(id));
    const named = await namedIn(tab.page);
    expect(named[0]).to.include(name.replace('sip:', '')).and.include('is deleted');
    await tab.inspect('try-effects');

    await tab.press('Send');
    await eventually(() => namedIn(tab.page.getByRole('dialog')), named);
    await tab.inspect('try-confirm');
    await tab.press('Cancel');
    await editor.press('Control+Enter');
    await tab.see('Send this call?');
    await tab.page.keyboard.press('Enter');
    await tab.dialogs(0);
    expect(await maya.list()).to.deep.equal(before);

    await editor.press('Control+Enter');
    await tab.see('Send this call?');
    await tab.press('Send');
    await tab.see('RemoveContactFromImListResponse');
    expect((await maya.list()).contacts.map((contact) => contact.name))
      .to.have.length(8)
      .and.not.include(name);
    await eventually(() => namedIn(tab.page), []);
  });

  test('asks about an id that was just pasted, and again if the mailbox changes meanwhile', async () => {
    const maya = new Caller(site.server.url, MAYA);
    const GroupId = await idOf('Suppliers');
    const tab = await signedIn(MAYA, 'try');
    const editor = tab.page.getByLabel('Request envelope');
    await tab.see('Valid under the schema');
    await editor.fill(envelope(operation('RemoveImGroup', { GroupId })));
    await editor.press('Control+Enter');
    const moves = (who) => `${who} leaves “Suppliers”, joins “Other Contacts”.`;
    const named = [
      'The group “Suppliers” is deleted.',
      moves('Dara Walsh (dara@supplier.example)'),
      moves('Ivo Novak (ivo@supplier.example)'),
    ];
    await eventually(() => namedIn(tab.page.getByRole('dialog')), named);

    await maya.addContact('late@supplier.example', MARKUP, GroupId);
    await tab.press('Send');
    await tab.see('The mailbox has changed, so nothing was sent');
    expect(await namedIn(tab.page.getByRole('dialog'))).to.have.members([
      ...named,
      moves(`${MARKUP} (late@supplier.example)`),
    ]);
    await tab.inspect('try-confirm-again');
    expect(await groupsOf(MAYA)).to.have.property('Suppliers');
    await tab.press('Send');
    await tab.see('RemoveImGroupResponse');
    expect(await groupsOf(MAYA)).not.to.have.property('Suppliers');
  });

  test('sends nothing if the question is cancelled while its answer is checked, or if there is no preview', async () => {
    const tab = await signedIn(MAYA, 'try');
    await tab.fill(
      { 'Request envelope': envelope(operation('RemoveImGroup', { GroupId: await idOf('Design') })) },
      'Send',
    );
    await tab.see('Send this call?');
    const release = await tab.hold('preview');
    await tab.press('Send');
    await tab.press('Cancel');
    release();
    await tab.see('You cancelled it before it was sent');

    await tab.page.route('**/preview', (route) => route.fulfill({ status: 503 }));
    await tab.press('Send');
    await tab.see('No reply');
    await tab.forgive(/503/);
    expect(await groupsOf(MAYA)).to.have.property('Design');
  });

  test('names the mailbox that it acts for, and sends an addition with no question', async () => {
    await site.server.seed({ users: [{ address: 'agent@example.com', password: PASSWORD, impersonate: true }] });
    const tab = await signedIn('agent@example.com', 'try');
    const ids = { ContactId: await idOf('Chen Wei'), GroupId: await idOf('Design') };
    const fill = (name) => tab.fill({ 'Request envelope': envelope(operation(name, ids), impersonation(MAYA)) });
    await fill('AddImContactToGroup');
    await tab.see(`only adds in the mailbox of ${MAYA}`);
    await tab.inspect('try-addition');
    await tab.press('Send');
    await tab.see('AddImContactToGroupResponse');
    await fill('RemoveImContactFromGroup');
    await tab.press('Send');
    await tab.page.getByRole('dialog').getByText(`the mailbox of ${MAYA}`).waitFor();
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

  test('stops waiting for a stream, and sends again', async () => {
    const tab = await signedIn(MAYA, 'try');
    const folder = '<t:FolderIds><t:DistinguishedFolderId Id="contacts"/></t:FolderIds>';
    const events = '<t:EventTypes><t:EventType>CreatedEvent</t:EventType></t:EventTypes>';
    const send = (body) => tab.fill({ 'Request envelope': envelope(body) }, 'Send');
    await send(
      `<m:Subscribe><m:StreamingSubscriptionRequest>${folder}${events}</m:StreamingSubscriptionRequest></m:Subscribe>`,
    );
    const [, id] = /SubscriptionId>([^<]+)/.exec(await tab.page.getByLabel('Reply envelope').textContent());
    await send(
      `<m:GetStreamingEvents><m:SubscriptionIds><t:SubscriptionId>${id}</t:SubscriptionId></m:SubscriptionIds><m:ConnectionTimeout>30</m:ConnectionTimeout></m:GetStreamingEvents>`,
    );
    await tab.inspect('try-waiting');
    await tab.press('Stop waiting');
    await tab.see('You stopped waiting');
    expect(await tab.page.getByLabel('Reply envelope').count()).to.equal(0);
    await send('<m:GetImItemList/>');
    await tab.see('GetImItemListResponse');
  });
});
