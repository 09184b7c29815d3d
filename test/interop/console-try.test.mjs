import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { envelope } from '../support/envelope.mjs';
import { succeed } from '../support/tools.mjs';
import { eventually } from './browser.mjs';
import { MAYA, NEWCOMER, useSite } from './console-site.mjs';

describe('the console in Chromium: Try it', () => {
  const { test, signedIn, groupsOf } = useSite();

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
