import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { ucsOk } from '../support/command.mjs';
import { MARKUP, MAYA, NEWCOMER, useSite } from './console-site.mjs';

const vcard = (...lines) => ['BEGIN:VCARD', 'VERSION:3.0', ...lines, 'END:VCARD', ''].join('\r\n');

describe('the console in Chromium: Import and export', () => {
  const { site, test, signedIn, groupsOf } = useSite();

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
      await ucsOk(['export', '--mailbox', MAYA, '--format', 'vcard', '--db', site.db]),
    );
    await tab.see('the group Sales team');
  });
});
