import Database from 'better-sqlite3';
import { expect } from 'chai';
import pino from 'pino';
import { AddressBookClient, folder } from '../../support/book.mjs';
import { all, PASSWORD, textOf } from '../../support/caller.mjs';
import { basic, DavClient, namesIn, outcomeOf, prop, responsesIn, vcard, xml } from '../../support/carddav.mjs';
import { ucsOk } from '../../support/command.mjs';
import { launch, resolveSettings } from '../../support/internals.mjs';
import { newSqliteStore, newStore } from '../../support/stores.mjs';
import { startWorld, useWorld } from '../../support/world.mjs';

const ANN = 'ann@example.com';
const hrefIn = (element) => textOf(element, 'href');

describe('CardDAV discovery', () => {
  let db, ann, log;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  const others = [];
  beforeEach(() => (ann = new DavClient(world.ann)));
  afterEach(() => Promise.all(others.splice(0).map((server) => server.close())));

  /** Ann's client of another server on the same store. */
  async function served(settings) {
    log = [];
    const logger = pino({}, { write: (line) => log.push(line) });
    others.push(await launch(resolveSettings({ db, port: 0, shutdownSeconds: 1, ...settings }, {}), logger));
    return new DavClient({ url: `http://127.0.0.1:${new URL(others.at(-1).url).port}`, address: ANN });
  }

  it('leads from the host to the books', async () => {
    for (const method of ['GET', 'PROPFIND', 'OPTIONS']) {
      const { status, headers } = await ann.send(method, '/.well-known/carddav', '', { Authorization: undefined });
      expect([status, headers.location]).to.eql([301, '/carddav/']);
    }
    for (const start of ['/', '/carddav', '/carddav/'])
      expect(hrefIn(await ann.property(start, 'd:current-user-principal'))).to.equal(ann.principal);
    expect(hrefIn(await ann.property(ann.principal, 'c:addressbook-home-set'))).to.equal(ann.home);
    const [, ...books] = await ann.propfind('', 1, 'd:resourcetype');
    expect(books.map(({ name }) => name)).to.eql(['contacts', 'quick-contacts', 'directory']);
    for (const { found } of books) expect(namesIn(found.resourcetype)).to.eql(['collection', 'addressbook']);
  });

  it('challenges with Basic alone, and takes no other scheme', async () => {
    const client = await served({ ntlm: true, digest: true });
    for (const Authorization of [undefined, basic(ANN, 'wrong'), 'Bearer x', 'NTLM TlRMTVNTUAABAAAAB4IIAA=='])
      for (const path of ['/', client.home]) {
        const { status, headers } = await client.send('PROPFIND', path, '', { Authorization });
        expect([status, headers['www-authenticate']]).to.eql([
          401,
          'Basic realm="Unified Contact Store", charset="UTF-8"',
        ]);
      }
  });

  it("takes a token in the password's place", async () => {
    await world.server.seed({
      users: [{ address: 'eve@example.com', token: 'a-token-for-the-phone-of-eve-0123456789' }],
    });
    const eve = new DavClient({ url: world.url, address: 'eve@example.com' });
    const Authorization = basic('eve@example.com', 'a-token-for-the-phone-of-eve-0123456789');
    expect((await eve.send('PROPFIND', '', '', { Authorization })).status).to.equal(207);
  });

  it("refuses another's home and principal alike, whether they exist or not", async () => {
    for (const address of ['bob@example.com', 'nobody@example.com', 'zoe@other.example'])
      for (const path of [`principals/${address}/`, `books/${address}/`, `books/${address}/contacts/a.vcf`])
        for (const method of ['PROPFIND', 'PUT', 'DELETE', 'OPTIONS'])
          expect(outcomeOf(await ann.send(method, `/carddav/${path}`))).to.equal('403 need-privileges');
    expect(await ann.list('/carddav/books/ANN%40example.com')).to.include('contacts');
  });

  it('puts the path of the public URL in each href, and reads it from those of the client', async () => {
    const client = await served({ publicUrl: 'https://example.com/ucs/EWS/Exchange.asmx' });
    await client.add('contacts/', vcard('a'));
    expect((await client.get('/.well-known/carddav')).headers.location).to.equal('https://example.com/ucs/carddav/');
    const href = `/ucs${client.home}contacts/a.vcf`;
    const body = xml('c:addressbook-multiget', `${prop('d:getetag')}<d:href>https://example.com${href}</d:href>`);
    expect(await client.multistatus('REPORT', 'contacts/', body)).to.containSubset([
      { href, statuses: { getetag: 200 } },
    ]);
  });

  it('can be turned off', async () => {
    const client = await served({ carddav: 'off' });
    for (const path of ['/.well-known/carddav', client.home]) expect((await client.get(path)).status).to.equal(404);
  });

  it('logs the operation but no path, and tells a caller over the limit when to try again', async () => {
    const client = await served({ rateLimit: 1 });
    await client.add('contacts/', vcard('secret-name'));
    let reply;
    while ((reply = await client.sendSync('contacts/')).status === 207);
    expect(reply.status).to.equal(429);
    expect(Number(reply.headers['retry-after'])).to.be.at.least(1);
    expect(log.join()).to.include('"operation":"PUT"').and.include('"operation":"sync-collection"');
    expect(log.join()).not.to.include('secret-name').and.not.include(PASSWORD);
  });

  it('tells a caller when to try again if the store is locked', async () => {
    db = await newSqliteStore();
    await (await startWorld({ db })).server.close();
    const client = await served({ sqliteLockSeconds: 1 });
    const other = new Database(db);
    other.exec('BEGIN IMMEDIATE');
    const { status, headers } = await client.put('contacts/a.vcf', vcard('a')).finally(() => other.close());
    expect([status, headers['retry-after']]).to.eql([503, '5']);
  });

  it('names the caller and the method in the audit', async () => {
    await ann.add('contacts/', vcard('a'));
    const [entry] = JSON.parse(await ucsOk(['audit', 'list', '--json', '--db', db]));
    expect(entry).to.include({ actor: ANN, operation: 'PUT' });
  });

  describe('of properties', () => {
    it('gives allprop and propname', async () => {
      await ann.add('contacts/', vcard('a'));
      const [book, card] = await ann.multistatus('PROPFIND', 'contacts/', '', { Depth: 1 });
      expect(book.statuses).to.eql({ resourcetype: 200, displayname: 200 });
      expect(card.found).to.have.keys(
        'resourcetype',
        'getetag',
        'getcontenttype',
        'getcontentlength',
        'getlastmodified',
      );
      expect(Number(card.found.getcontentlength.text)).to.equal((await ann.get('contacts/a.vcf')).bytes.length);
      const included = xml('d:propfind', '<d:allprop/><d:include><cs:getctag/></d:include>');
      expect((await ann.multistatus('PROPFIND', 'contacts/', included))[0].found).to.have.property('getctag');
      const named = await ann.multistatus('PROPFIND', 'contacts/', xml('d:propfind', '<d:propname/>'));
      expect(named[0].found).to.include.keys('sync-token', 'acl', 'supported-address-data');
      expect(named[1].found.getetag).to.include({ text: '' });
    });

    it('refuses an infinite depth above the books', async () => {
      expect(outcomeOf(await ann.send('PROPFIND', '', '', { Depth: 'infinity' }))).to.equal(
        '403 propfind-finite-depth',
      );
      expect((await ann.send('PROPFIND', 'contacts/', '', { Depth: 'infinity' })).status).to.equal(207);
      expect((await ann.send('PROPFIND', 'contacts/', '', { Depth: '2' })).status).to.equal(400);
    });

    it('expands properties, within a bound', async () => {
      const home =
        '<d:property name="addressbook-home-set" namespace="urn:ietf:params:xml:ns:carddav"><d:property name="resourcetype"/></d:property>';
      const body = xml(
        'd:expand-property',
        `<d:property name="current-user-principal">${home}<d:property name="none"/></d:property>`,
      );
      const [{ found }] = await ann.multistatus('REPORT', '/carddav/', body);
      const [principal] = responsesIn(found['current-user-principal']);
      expect(principal).to.deep.include({ href: ann.principal, statuses: { 'addressbook-home-set': 200, none: 404 } });
      expect(responsesIn(principal.found['addressbook-home-set'])[0].href).to.equal(ann.home);

      await ann.proppatch('', [`<x:links>${`<d:href>${ann.home}</d:href>`.repeat(20)}</x:links>`]);
      const loop = `${'<d:property name="links" namespace="urn:test">'.repeat(9)}${'</d:property>'.repeat(9)}`;
      expect((await ann.send('REPORT', '', xml('d:expand-property', loop))).status).to.equal(507);
    });

    it('answers the reports on principals', async () => {
      const hrefs = async (path, root, content) =>
        (await ann.multistatus('REPORT', path, xml(root, content))).map(({ href }) => href);
      const search = (text) =>
        `<d:property-search>${prop('d:displayname')}<d:match>${text}</d:match></d:property-search>`;
      expect(await hrefs('/carddav/principals/', 'd:principal-match', '<d:self/>')).to.eql([ann.principal]);
      expect(await hrefs('', 'd:principal-match', '<d:principal-property><d:owner/></d:principal-property>')).to.eql([
        `${ann.home}contacts/`,
        `${ann.home}quick-contacts/`,
      ]);
      expect(await hrefs('contacts/', 'd:acl-principal-prop-set', prop('d:displayname'))).to.eql([ann.principal]);
      expect(await hrefs('/carddav/principals/', 'd:principal-property-search', search('ANN'))).to.eql([ann.principal]);
      expect(await hrefs('/carddav/principals/', 'd:principal-property-search', search('zoe'))).to.eql([]);
      const { root } = await ann.send('REPORT', '/carddav/principals/', xml('d:principal-search-property-set'));
      expect(all(root, 'displayname')).to.have.length(1);
      expect(outcomeOf(await ann.send('REPORT', '', xml('d:sync-collection')))).to.equal('403 supported-report');
    });
  });

  describe('of books', () => {
    const nameAt = async (path) => (await ann.property(path, 'd:displayname')).text;
    const titled = (name) => `<d:displayname>${name}</d:displayname>`;

    it('makes a book at the URL that was chosen, which a rename keeps and a copy does not take', async () => {
      const ews = new AddressBookClient(world.ann);
      const description = '<c:addressbook-description xml:lang="de">A &amp; B</c:addressbook-description>';
      expect((await ann.mkcol('A%20b/', titled('Work'), description)).status).to.equal(201);
      const stored = await ann.property('A%20b/', 'c:addressbook-description');
      expect([stored.text, stored.attributes[0].value]).to.eql(['A & B', 'de']);
      const { FolderId } = (await ews.tree('contacts')).find(({ DisplayName }) => DisplayName === 'Work');
      await ews.renameBook(FolderId, 'Job');
      await ews.transferBook('CopyFolder', FolderId, 'msgfolderroot');
      expect(await nameAt('A%20b/')).to.equal('Job');
      expect((await ann.list('')).map((name) => name.replace(/^own-.*/, 'own'))).to.eql([
        'contacts',
        'A b',
        'own',
        'quick-contacts',
        'directory',
      ]);
      expect((await ann.mkcol('A%20b/')).status).to.equal(405);
    });

    it('reads back a display name that is blank or taken', async () => {
      for (const [path, name] of [
        ['a/', 'Work'],
        ['b/', 'Work'],
        ['c/', ''],
      ]) {
        await ann.mkcol(path, titled(name));
        expect(await nameAt(path)).to.equal(name);
      }
    });

    it('makes nothing if a property is refused, or if it is no address book in the home', async () => {
      for (const [refused, status] of [
        ['<d:getetag>x</d:getetag>', 403],
        [`<x:big>${'x'.repeat(5000)}</x:big>`, 507],
        [titled('x'.repeat(300)), 409],
      ]) {
        const reply = await ann.mkcol('a/', '<x:color>red</x:color>', refused);
        expect([reply.status, reply.root.name]).to.eql([status, 'mkcol-response']);
        expect(reply.text).to.include('424 Failed Dependency');
      }
      expect(outcomeOf(await ann.send('MKCOL', 'a/'))).to.equal('403 valid-resourcetype');
      expect(outcomeOf(await ann.mkcol('a/', '<d:resourcetype><d:collection/></d:resourcetype>'))).to.equal(
        '403 valid-resourcetype',
      );
      expect(outcomeOf(await ann.mkcol('contacts/a/'))).to.equal('403 addressbook-collection-location-ok');
      expect(await ann.list('')).to.have.length(3);
    });

    it('patches all properties or none', async () => {
      await ann.mkcol('a/', titled('Old'), '<x:gone>1</x:gone>');
      expect(await ann.proppatch('a/', [titled('New'), '<cs:getctag>1</cs:getctag>'])).to.eql({
        displayname: 424,
        getctag: 403,
      });
      expect(await ann.proppatch('a/', [titled('New'), `<x:big>${'x'.repeat(5000)}</x:big>`])).to.eql({
        displayname: 424,
        big: 507,
      });
      expect(await nameAt('a/')).to.equal('Old');
      const mixed = '<x:mixed a="1">one <y:b xmlns:y="urn:y">two</y:b></x:mixed>';
      expect(await ann.proppatch('a/', [titled('New'), mixed], ['x:gone'])).to.eql({
        displayname: 200,
        mixed: 200,
        gone: 200,
      });
      const [{ found, statuses }] = await ann.propfind('a/', 0, 'd:displayname', 'x:mixed', 'x:gone');
      expect([found.displayname.text, found.mixed.text, statuses.gone]).to.eql(['New', 'one ', 404]);
      expect(found.mixed.children[0]).to.include({ namespace: 'urn:y', text: 'two' });
      expect(await ann.proppatch('contacts/', [titled('Other')])).to.eql({ displayname: 403 });
    });

    it('leaves out a stored property that was spoiled over EWS', async () => {
      const ExtendedFieldURI = {
        PropertySetId: '7d1c5f0e-3b52-4c8e-9a41-6352da7a0001',
        PropertyName: 'book {urn:test}a',
        PropertyType: 'String',
      };
      const SetFolderField = [
        { ExtendedFieldURI, Folder: { ExtendedProperty: [{ ExtendedFieldURI, Value: '</d:prop><' }] } },
      ];
      const FolderChange = [{ ...folder('contacts'), Updates: { SetFolderField } }];
      const ews = new AddressBookClient(world.ann);
      expect((await ews.first('UpdateFolder', { FolderChanges: { FolderChange } })).ResponseCode).to.equal('NoError');
      expect((await ann.multistatus('PROPFIND', 'contacts/', ''))[0].found).to.have.keys('resourcetype', 'displayname');
    });

    it('deletes a book to the trash, but not the books that are shown beside it', async () => {
      const ews = new AddressBookClient(world.ann);
      await ann.mkcol('outer/', titled('Clients'));
      await ann.add('outer/', vcard('a'));
      const [{ FolderId }] = await ews.tree('contacts');
      await ews.addBook('Clients', FolderId);
      expect((await ann.delete('outer/')).status).to.equal(204);
      expect(await ews.tree('deleteditems')).to.containSubset([{ DisplayName: 'Clients', TotalCount: 1 }]);
      const [, inner, next] = await ann.list('');
      expect([await nameAt(`${inner}/`), next]).to.eql(['Clients', 'quick-contacts']);
      for (const path of ['contacts/', 'directory/', ''])
        expect(outcomeOf(await ann.delete(path))).to.equal('403 need-privileges');

      await ann.mkcol('outer/', titled('Newer'));
      await ews.transferBook('MoveFolder', FolderId, 'contacts');
      expect([await nameAt('outer/'), new Set(await ann.list('')).size]).to.eql(['Newer', 6]);
    });

    it('moves a book to another URL', async () => {
      await ann.mkcol('a/');
      await ann.add('a/', vcard('one'));
      expect((await ann.transfer('MOVE', 'a/', 'contacts/')).status).to.equal(403);
      expect((await ann.transfer('MOVE', 'a/', 'b/')).status).to.equal(201);
      expect([(await ann.get('a/')).status, await ann.list('b/')]).to.eql([404, ['one.vcf']]);
    });
  });
});
