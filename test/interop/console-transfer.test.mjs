import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect } from 'chai';
import { scratchFolder, ucsOk } from '../support/command.mjs';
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

  async function dropBesideTheZone(tab, name, text) {
    const dataTransfer = await tab.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new globalThis.DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await tab.page.getByRole('heading', { name: 'Export', exact: true }).dispatchEvent('drop', { dataTransfer });
  }

  test('takes a file dropped anywhere, and keeps a slow import apart from the next file', async () => {
    const tab = await signedIn(NEWCOMER, 'transfer');
    await tab.inspect('transfer-empty');
    const release = await tab.hold('import?name=first.vcf');
    await dropBesideTheZone(tab, 'first.vcf', FILE);
    await tab.press('Import');
    await dropBesideTheZone(tab, 'second.vcf', vcard('FN:Bo Second', 'EMAIL:bo@example.org'));
    await tab.see('Bo Second');
    release();
    await tab.see('Imported first.vcf');
    await tab.press('Import');
    await tab.see('See your contacts');
    expect(await tab.page.evaluate('document.activeElement.tagName')).to.equal('H2');
  });

  test('says when a file cannot be read or is too large', async () => {
    const tab = await signedIn(NEWCOMER, 'transfer');
    const path = `${scratchFolder()}/people.vcf`;
    writeFileSync(path, FILE);
    await tab.page.getByLabel('Drop a file here').setInputFiles(path);
    await tab.see('Nothing has changed yet');
    rmSync(path);
    await tab.press('Import');
    await tab.see('That cannot be read');
    await tab.press('Choose another file');
    writeFileSync(path, Buffer.alloc(2 ** 24 + 1));
    await tab.page.getByLabel('Drop a file here').setInputFiles(path);
    await tab.see('over 16 MiB');
  });
});
