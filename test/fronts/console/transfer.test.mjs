import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import yazl from 'yazl';
import { ROOT, scratchFolder } from '../../support/command.mjs';
import { contentsOf } from '../../support/contents.mjs';
import { newStore } from '../../support/stores.mjs';
import { ConsoleClient } from '../../support/console-client.mjs';
import { useWorld } from '../../support/world.mjs';

const sample = (name) => readFileSync(join(ROOT, 'test/formats/files/samples', name));
const user = (name, ...friends) =>
  `<user name="${name}"><query xmlns="jabber:iq:roster">${friends.map((jid) => `<item jid="${jid}"/>`).join('')}</query></user>`;
const xep = (content) => `<server-data xmlns="urn:xmpp:pie:0"><host jid="example.com">${content}</host></server-data>`;

function zipOf(content) {
  const zip = new yazl.ZipFile();
  zip.addBuffer(content, 'DocItemSet.xml');
  zip.end();
  return buffer(zip.outputStream);
}

describe("the console's import and export", () => {
  let db, ann;
  const world = useWorld(async () => ({
    db: (db = await newStore()),
    tenants: [{ name: 'Small', domains: ['example.com'], maxContacts: 20 }],
  }));
  beforeEach(async () => (ann = await ConsoleClient.signedIn(world.url)));

  async function writesNothing(work) {
    const before = await contentsOf(db);
    const result = await work();
    expect(await contentsOf(db)).to.deep.equal(before);
    return result;
  }

  for (const name of ['cards.vcf', 'cisco.csv', 'outlook.csv', 'roaming.xml', 'xep0227.xml', 'DocItemSet.xml']) {
    it(`previews ${name} with no write, and then adds just that`, async () => {
      const preview = await writesNothing(() => ann.ok('import?preview', sample(name)));
      const { newcomers, ...foretold } = preview.outcomes[0];
      expect(await ann.ok('import', sample(name))).to.deep.equal({ ...preview, outcomes: [foretold] });
      expect(newcomers).to.have.length(foretold.added.contacts).and.not.be.empty;
      expect(await world.ann.addresses()).to.have.length(foretold.newOnImList);
    });
  }

  it('tells what it skips, and can fill the address book alone', async () => {
    const csv = 'Name,IM Address\nBob,bob@example.com\nBad,no address\n';
    expect(JSON.stringify(await ann.ok('import?preview', csv))).to.include('no address');
    const { outcomes } = await ann.ok('import?addressBook', sample('cards.vcf'));
    expect([outcomes[0].newInAddressBook > 0, await world.ann.addresses()]).to.deep.equal([true, []]);
  });

  it("takes only the caller's own list, even from one who may impersonate", async () => {
    const bridge = await ConsoleClient.signedIn(world.url, 'bridge@example.com');
    const others = user('ann', 'a@example.com') + user('nobody', 'b@example.com');
    const refused = await writesNothing(() =>
      bridge.post('import?mailbox=ann@example.com', xep(others), { 'x-mailbox': 'ann@example.com' }),
    );
    expect([refused.status, refused.json.MessageText]).to.deep.equal([
      400,
      'The file has no contact list of bridge@example.com, only 2 of others.',
    ]);
    const { skipped } = await bridge.ok('import', xep(others + user('bridge', 'c@example.com')));
    expect(skipped.map(({ what }) => what)).to.deep.equal(['2 list(s) of others']);
    expect([await world.bridge.addresses(), await world.ann.addresses()]).to.deep.equal([['c@example.com'], []]);
    expect((await contentsOf(db)).mailboxes).to.have.length(4);
  });

  it('includes no other file, whatever name the upload has', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'other.xml');
    writeFileSync(path, user('ann', 'secret@example.com').replace('<user', '<user xmlns="urn:xmpp:pie:0"'));
    for (const href of [path, `file://${path}`, 'other.xml']) {
      const file = xep(`<include xmlns="http://www.w3.org/2001/XInclude" href="${href}"/>`);
      const { status, text } = await writesNothing(() => ann.post(`import?name=${join(folder, 'main.xml')}`, file));
      expect([status, text.includes('only a file on disk may include')]).to.deep.equal([400, true]);
    }
  });

  it('takes nothing from a file that it refuses', async () => {
    const own = user('ann', 'a@example.com');
    for (const [file, cause] of [
      ['', 'is empty'],
      ['Dear diary', 'is not a roaming contact list'],
      [`<!DOCTYPE a [<!ENTITY e "x">]>${xep(own)}`, 'DOCTYPE'],
      [xep(`${own}${' '.repeat(200_000)}<user>`), 'Line 1'],
      [xep(own.repeat(1000)), 'more than 20 lists'],
      [await zipOf(Buffer.alloc(2 ** 26 + 1, ' ')), 'too large once unpacked'],
    ]) {
      const { status, json } = await writesNothing(() => ann.post('import?name=mine', file));
      expect([status, json.MessageText?.slice(0, 4)], cause).to.deep.equal([400, 'mine']);
      expect(json.MessageText).to.include(cause);
    }
    const many = xep(user('ann', ...Array.from({ length: 21 }, (_, n) => `u${n}@example.com`)));
    expect((await writesNothing(() => ann.ok('import', many))).outcomes[0].refused).to.include('20');
  });

  it('takes a zip file, and 16 MiB but no more', async () => {
    expect((await ann.ok('import', await zipOf(sample('DocItemSet.xml')))).outcomes[0].added.contacts).to.be.above(0);
    const padded = (size) => gzipSync(xep(user('ann')).padEnd(size));
    const upload = async (size) => (await ann.post('import', padded(size), { 'content-encoding': 'gzip' })).status;
    expect([await upload(2 ** 24), await upload(2 ** 24 + 1)]).to.deep.equal([200, 413]);
  });

  it("exports the caller's list in each format, which it reads again", async () => {
    await world.ann.addContact('sip:carol@example.com', 'Carol', await world.ann.addGroup('Équipe'));
    await world.bob.addContact('sip:hidden@example.com');
    for (const format of ['roaming', 'vcard', 'csv', 'xep0227']) {
      const { text } = await ann.ok(`export?format=${format}&mailbox=bob@example.com`);
      expect(text).to.include('carol@example.com').and.include('Équipe').and.not.include('hidden');
      expect((await ann.ok('import?preview', text)).outcomes[0].added, format).to.deep.equal({
        contacts: 0,
        groups: 0,
      });
    }
    expect((await ann.get('export?format=pdf')).status).to.equal(400);
  });
});
