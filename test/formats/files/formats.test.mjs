import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect } from 'chai';
import yazl from 'yazl';
import { scratchFolder } from '../../support/command.mjs';
import { bufferInput, fileInput, importFile, Store } from '../../support/internals.mjs';
import { ANN, sample } from '../../support/transfers.mjs';

const actor = { name: 'operator', operation: 'test' };

/** Imports into a new store in this process, which spares each of the many cases a process of its own. */
async function imported(content) {
  const store = await Store.open(':memory:');
  try {
    const owner = await store.accounts.add(ANN);
    const skipped = [];
    const input = content.bytes ? content : bufferInput('file', Buffer.from(content));
    for await (const entry of importFile(store, input, { mailbox: ANN, actor })) skipped.push(entry.skipped);
    const { contacts, groups, memberships } = await store.mailbox(owner, actor).read();
    const groupsOf = ({ id }) =>
      memberships
        .filter(({ contactId }) => contactId === id)
        .map(({ groupNumber }) => groups.find(({ number }) => number === groupNumber).name);
    return {
      contacts: contacts.map((contact) => `${contact.name} <${contact.address}> ${groupsOf(contact).sort()}`).sort(),
      skipped: skipped.flat(),
    };
  } finally {
    await store.close();
  }
}

const causeOf = (content) =>
  imported(content).then(
    () => expect.fail('It was imported.'),
    ({ message }) => message,
  );

async function zipOf(files) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  await once(zip.outputStream, 'readable');
  return buffer(zip.outputStream);
}

const TWO = ['007 <bob@example.com> Other Contacts', 'Zoë Müller <zoe@example.com> Équipe'];
const SAVED = {
  'as it is': (text) => text,
  'with a byte-order mark and CRLF': (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  'with CR alone': (text) => text.replaceAll('\n', '\r'),
  'as UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'as Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'between blank lines': (text) => `\n\n${text}\n\n`,
};
const SPREADSHEET = {
  'with semicolons': (text) => text.replaceAll(',', ';'),
  'with tabs': (text) => text.replaceAll(',', '\t'),
  'with a sep line': (text) => `sep=|\n${text.replaceAll(',', '|')}`,
  'with a title and empty rows': (text) => `"Contacts, all",,\n\n${text.replaceAll('\n', '\n,,,,\n')}`,
  'quoted and padded': (text) => text.replace(/[^,\n]+/g, ' "$&" '),
  'with its columns reversed, in capitals': (text) =>
    text.replace(/.+/g, (row) => row.split(',').reverse().join()).replace(/.+/, (header) => header.toUpperCase()),
};

describe('files', () => {
  for (const name of ['DocItemSet.xml', 'dbimpexp.xml', 'xep0227.xml', 'cisco.csv', 'outlook.csv', 'cards.vcf']) {
    for (const [how, save] of Object.entries({ ...SAVED, ...(name.endsWith('.csv') && SPREADSHEET) })) {
      it(`reads ${name} ${how}`, async () => expect((await imported(save(sample(name)))).contacts).to.deep.equal(TWO));
    }
  }

  const OTHERS = {
    "Cisco's CSV with no header": sample('cisco.csv').replace(/.*\n/, ''),
    "Cisco's CSV with no header, and no domain in its first row": sample('cisco.csv').replace(
      /.*\n.*/,
      'ann@example.com,,zoe@example.com,,Zoë Müller,Équipe',
    ),
    'a padded soft line break': sample('cards.vcf').replace('=\n', '= \n'),
    'German titles': sample('outlook.csv').replace(/.*/, 'Vorname,Name,E-Mail-Adresse,IM-Adresse,Kategorien'),
    'French titles': sample('outlook.csv').replace(
      /.*/,
      'Prénom,Nom,Adresse de messagerie,Adresse de messagerie instantanée,Catégories',
    ),
    'the older namespace of XEP-0227': sample('xep0227.xml').replace(
      'urn:xmpp:pie:0"',
      'http://www.xmpp.org/extensions/xep-0227.html#ns"',
    ),
    'a roaming list in no namespace':
      '<contactList><group id="5" name="Équipe"/><contact uri="zoe@example.com" name="Zo&#235; M&#xFC;ller" groups="5"/><contact uri="bob@example.com" name="007"/></contactList>',
    'a large file in Windows-1252': Buffer.from(
      sample('xep0227.xml').replace('<host', `${`<a>${' '.repeat(2 ** 20)}</a>`.repeat(17)}$&`),
      'latin1',
    ),
  };
  for (const [name, content] of Object.entries(OTHERS))
    it(`reads ${name}`, async () => expect((await imported(content)).contacts).to.deep.equal(TWO));

  it("reads Lync's zip", async () => {
    expect(
      (await imported(await zipOf({ '[Content_Types].xml': '<Types/>', 'DocItemSet.xml': sample('DocItemSet.xml') })))
        .contacts,
    ).to.deep.equal(TWO);
  });

  it('falls back from the IM address to e-mail and to a phone number, and says what it passed over', async () => {
    const card = (lines) => `BEGIN:VCARD\nVERSION:3.0\n${lines}\nEND:VCARD\n`;
    const { contacts, skipped } = await imported(
      card('FN:A\nX-MS-IMADDRESS:nick\nEMAIL:a@x.example') + card('FN:B\\, Jr.\nTEL:(555) 010-0') + card('FN:C'),
    );
    expect(contacts).to.deep.equal(['A <a@x.example> Other Contacts', 'B, Jr. <tel:(555)010-0> Other Contacts']);
    expect(skipped.map(({ line, what }) => `${line} ${what}`)).to.have.members(['1 "nick"', '12 C']);
  });

  it('reports a user with no roster, a stray element and a repeated id', async () => {
    const files = [
      sample('xep0227.xml').replace('</host>', '<user name="cy"/>$&'),
      '<contactList><group id="4" name="a"/><group id="4" name="b"/><contact uri="a@b"><note/></contact></contactList>',
    ];
    const skipped = (await Promise.all(files.map(imported))).flatMap((each) => each.skipped.map(({ what }) => what));
    expect(skipped).to.include.members(['<user> cy', '<note>', 'the id of the group b']);
  });

  const BROKEN = {
    nothing: ['', /is empty/],
    prose: ['Dear Bob,\nhow are you?\n', /It is not a roaming contact list/],
    'a picture': [Buffer.from('89504e470d0a1a0a0000000d', 'hex'), /It is not/],
    'other XML': ['<html><body/></html>', /root <html>/],
    'cut-off XML': [sample('roaming.xml').slice(0, -60), /cut off.*Line 15/],
    'ill-formed XML': [sample('roaming.xml').replace('name="007"', 'name=007'), /not well-formed.*Line 14/],
    'a DOCTYPE': ['<!DOCTYPE a [<!ENTITY b "c">]><contactList/>', /DOCTYPE/],
    'deep nesting': [`<contactList>${'<a>'.repeat(10_000)}`, /100 levels/],
    'a cut-off card': [sample('cards.vcf').slice(0, -12), /card at line 9 has no END/],
    'a cut-off row': [`${sample('outlook.csv')}"Cy,`, /line 4.*cut off/],
  };
  for (const [name, [content, cause]] of Object.entries(BROKEN))
    it(`names the cause for ${name}`, async () => expect(await causeOf(content)).to.match(cause));

  it('names the cause for a zip that is cut off, is no export, or is a bomb', async () => {
    expect(await causeOf((await zipOf({ 'DocItemSet.xml': sample('DocItemSet.xml') })).subarray(0, 200))).to.match(
      /cut off or damaged/,
    );
    expect(await causeOf(await zipOf({ 'sheet1.xml': '<a/>' }))).to.match(/no DocItemSet.xml/);
    expect(await causeOf(await zipOf({ 'DocItemSet.xml': Buffer.alloc(2 ** 26 + 1, ' ') }))).to.match(
      /expands more than 500 times/,
    );
  });

  describe('joined by xi:include', () => {
    const including = (href, root = 'server-data') =>
      `<${root} xmlns="urn:xmpp:pie:0" jid="example.com"><include xmlns="http://www.w3.org/2001/XInclude" href="${href}"/></${root}>`;
    async function main(href) {
      const [outer, user] = [scratchFolder(), /<user[^]*<\/user>/.exec(sample('xep0227.xml'))[0]];
      mkdirSync(join(outer, 'export/hosts'), { recursive: true });
      const files = {
        'outside.xml': user,
        'export/main.xml': including(href),
        'export/hosts/host.xml': including('ann.xml', 'host'),
        'export/hosts/ann.xml': user,
      };
      for (const [name, content] of Object.entries(files)) writeFileSync(join(outer, name), content);
      symlinkSync(join(outer, 'outside.xml'), join(outer, 'export/link.xml'));
      return fileInput(join(outer, 'export/main.xml'));
    }

    it("are followed inside the file's own folder", async () =>
      expect((await imported(await main('hosts/host.xml'))).contacts).to.deep.equal(TWO));

    it('are followed nowhere else', async () => {
      for (const href of ['../outside.xml', 'link.xml', 'http://127.0.0.1:1/a.xml'])
        expect(await causeOf(await main(href))).to.match(/outside the file's own folder/);
      expect(await causeOf(await main('main.xml'))).to.match(/second time/);
      expect(await causeOf(including('main.xml'))).to.match(/only a file on disk/);
    });
  });
});
