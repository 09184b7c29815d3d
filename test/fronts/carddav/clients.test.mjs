import { expect } from 'chai';
import { AddressBookClient } from '../../support/book.mjs';
import { all, textOf } from '../../support/caller.mjs';
import {
  DavClient,
  groupCard,
  jpeg,
  lines,
  namesIn,
  outcomeOf,
  photoLine,
  privilegesIn,
  prop,
  unfolded,
  vcard,
  xml,
} from '../../support/carddav.mjs';
import { useWorld } from '../../support/world.mjs';

const LOST_TOKEN = 'urn:unified-contact-store:sync:bG9zdA';
const PHOTO_URI = `PHOTO:data:image/jpeg;base64,${jpeg(9).toString('base64')}`;
const version4 = (uid, ...more) => lines('BEGIN:VCARD', 'VERSION:4.0', `UID:${uid}`, `FN:${uid}`, ...more, 'END:VCARD');

describe("the habits of CardDAV's clients", () => {
  const world = useWorld();
  let client, ews;
  const as = (agent) =>
    beforeEach(
      () => ([client, ews] = [new DavClient(world.ann, { 'User-Agent': agent }), new AddressBookClient(world.ann)]),
    );
  const dataOf = async (name, data) =>
    unfolded((await client.multiget('contacts/', [name], data))[0].found['address-data'].text);
  async function readOnlyBooks() {
    await new AddressBookClient(world.bob).share('contacts', { Default: 'Reviewer' });
    return [await client.sharedBook(), 'quick-contacts/', 'directory/'];
  }

  describe('iOS and macOS', () => {
    as('Mac+OS+X/10.14.6 (18G87) AddressBookCore/1');

    it('wait for a 401, and call OPTIONS on the principal', async () => {
      expect((await client.send('OPTIONS', client.principal, '', { Authorization: undefined })).status).to.equal(401);
      const { status, headers } = await client.send('OPTIONS', client.principal);
      expect([status, headers.dav.split(', '), headers.allow]).to.containSubset([
        200,
        ['1', '3', 'addressbook', 'access-control'],
      ]);
    });

    it('ask the home for much that is missing', async () => {
      const [home, book] = await client.propfind(
        '',
        1,
        'cs:pushkey',
        'x:bulk-requests',
        'd:quota-used-bytes',
        'c:max-image-size',
        'cs:getctag',
      );
      expect(new Set(Object.values(home.statuses))).to.eql(new Set([404]));
      expect(book.found).to.have.keys('getctag', 'max-image-size');
    });

    it('poll a ctag that every book has, and that changes with its cards', async () => {
      const ctags = async () =>
        (await client.propfind('', 1, 'cs:getctag')).slice(1).map(({ found }) => found.getctag.text);
      const seen = [await ctags()];
      for (const name of ['One', 'Two']) seen.push(await client.add('contacts/', vcard('a', name)).then(ctags));
      seen.push(await client.delete('contacts/a.vcf').then(ctags));
      expect([0, 2].map((index) => new Set(seen.map((each) => each[index])).size)).to.eql([4, 1]);
    });

    it('show only the first book, by order or by name', async () => {
      await readOnlyBooks();
      for (const [index, name] of ['Work', 'Clients', 'contacts', '_old', '  a'].entries()) {
        await client.mkcol(`a${index}/`, `<d:displayname>${name}</d:displayname>`);
        const [, ...books] = await client.propfind('', 1, 'd:displayname');
        const names = books.map(({ found }) => found.displayname.text);
        expect([books[0].name, names[0].endsWith('Contacts'), names[0] === 'Contacts']).to.eql([
          'contacts',
          true,
          index === 0,
        ]);
        for (const order of [undefined, new Intl.Collator('en').compare])
          expect(names.toSorted(order)[0]).to.equal(names[0]);
        expect((await client.property('contacts/', 'd:displayname')).text).to.equal(names[0]);
      }
    });

    it('edit cards of read-only books', async () => {
      for (const book of await readOnlyBooks())
        for (const reply of [await client.put(`${book}a.vcf`, vcard('a')), await client.delete(`${book}a.vcf`)])
          expect(outcomeOf(reply)).to.equal('403 need-privileges');
    });

    it('read only 3.0, with inline photos, groups in their own form and a name in N', async () => {
      await client.add('contacts/', version4('a', PHOTO_URI), version4('g', 'KIND:group', 'MEMBER:urn:uuid:a'));
      expect(await dataOf('a.vcf')).to.include.members(['VERSION:3.0', 'N:a;;;;', photoLine(jpeg(9))]);
      expect(await dataOf('g.vcf')).to.include.members([
        'X-ADDRESSBOOKSERVER-KIND:group',
        'X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:a',
      ]);
    });

    it('get no quoted semicolon in a parameter of ours', async () => {
      await ews.addGroup('Group', [{ Name: 'Lee; Ann', EmailAddress: 'a@example.org' }]);
      expect((await dataOf((await client.list())[0])).join())
        .to.include('mailto:a@example.org')
        .and.not.include('"');
    });

    it('keep labels beside their lines, and make no group of CATEGORIES', async () => {
      const card = vcard('a', 'A', 'item1.TEL:1', 'item1.X-ABLabel:_$!<Other>!$_', 'CATEGORIES:Friends');
      await client.add('contacts/', card);
      expect([await dataOf('a.vcf'), await client.list()]).to.eql([unfolded(card), ['a.vcf']]);
    });

    it('set me-card on the home', async () => {
      const href = `${client.home}contacts/a.vcf`;
      expect(await client.proppatch('', [`<cs:me-card><d:href>${href}</d:href></cs:me-card>`])).to.eql({
        'me-card': 200,
      });
      expect(textOf(await client.property('', 'cs:me-card'), 'href')).to.equal(href);
      expect(await client.property('contacts/', 'cs:me-card')).to.equal(undefined);
    });

    it('send tokens that we never issued, in macOS 10.14', async () => {
      await client.add('contacts/', vcard('a'));
      expect((await client.sync('contacts/', '0B2D5A6E-1')).changed).to.eql(['a.vcf']);
      expect(outcomeOf(await client.sendSync('contacts/', LOST_TOKEN))).to.equal('403 valid-sync-token');
    });

    it('search the gateway, whose UIDs are stable, and which old iOS lists', async () => {
      const gateway = textOf(await client.property(client.principal, 'c:directory-gateway'), 'href');
      expect(namesIn(await client.property(gateway, 'd:resourcetype'))).to.eql([
        'collection',
        'addressbook',
        'directory',
      ]);
      expect(await client.list(gateway)).to.eql([]);
      const uids = async () =>
        (await client.query(gateway, '')).map(({ found }) => /^UID:.+/m.exec(found['address-data'].text)[0]);
      expect(await uids())
        .to.have.length(3)
        .and.eql(await uids());
      expect(outcomeOf(await client.sendSync(gateway))).to.equal('403 supported-report');
    });
  });

  describe('DAVx5', () => {
    as('DAVx5/4.5 (dav4jvm; okhttp/5.1.0) Android/15');

    it('starts each sync with five properties', async () => {
      const [{ found }] = await client.propfind(
        'contacts/',
        0,
        'd:supported-report-set',
        'd:sync-token',
        'cs:getctag',
        'c:max-resource-size',
        'c:supported-address-data',
      );
      expect(Object.keys(found)).to.have.length(5);
      expect(all(found['supported-report-set'], 'report').flatMap(namesIn)).to.include('sync-collection');
      expect(found['supported-address-data'].children.map(({ attributes }) => attributes[1].value)).to.eql([
        '3.0',
        '4.0',
      ]);
    });

    it('asks for 4.0, with groups and photos in that form', async () => {
      await client.add('contacts/', groupCard('g', 'a'), vcard('a', 'A', photoLine(jpeg(9))));
      const data = '<c:address-data content-type="text/vcard" version="4.0"/>';
      expect(await dataOf('g.vcf', data)).to.include.members(['VERSION:4.0', 'KIND:group', 'MEMBER:urn:uuid:a']);
      expect(await dataOf('a.vcf', data)).to.include(PHOTO_URI);
    });

    it('follows a 507', async () => {
      await client.add('contacts/', vcard('a'), vcard('b'));
      const first = await client.sync('contacts/', '', { limit: 1 });
      const second = await client.sync('contacts/', first.token);
      expect([first.isCut, second.isCut, [...first.changed, ...second.changed].sort()]).to.eql([
        true,
        false,
        ['a.vcf', 'b.vcf'],
      ]);
    });

    it('goes on after a refused card only if that is no plain 403', async () => {
      await client.add('contacts/', vcard('a'));
      for (const card of [vcard('a'), vcard('b', 'B', 'NOTE:\x0B'), vcard('b', 'B', `NOTE:${'x'.repeat(600_000)}`)])
        expect((await client.put('contacts/b.vcf', card)).status).to.equal(409);
    });

    it('needs write-content to write, and valid-sync-token to start afresh', async () => {
      expect(privilegesIn(await client.property('contacts/', 'd:current-user-privilege-set'))).to.include(
        'write-content',
      );
      expect(outcomeOf(await client.sendSync('contacts/', LOST_TOKEN))).to.equal('403 valid-sync-token');
    });
  });

  describe('Thunderbird', () => {
    as('Mozilla/5.0 (X11; Linux x86_64; rv:153.0) Gecko/20100101 Thunderbird/153.0');

    it('recovers from a lost token only on 400', async () => {
      for (const token of [LOST_TOKEN, 'x'])
        expect(outcomeOf(await client.sendSync('contacts/', token))).to.equal('400 valid-sync-token');
    });

    it('syncs with Depth 1, and asks for the cards in it', async () => {
      await client.add('contacts/', vcard('a'));
      const { responses } = await client.sync('contacts/', '', {
        properties: ['d:getetag', 'c:address-data'],
        headers: { Depth: 1 },
      });
      expect(responses[0].found['address-data'].text).to.equal(vcard('a'));
    });

    it('reads only the first propstat, and its status letter for letter', async () => {
      const { root } = await client.send('PROPFIND', 'contacts/', xml('d:propfind', prop('x:none', 'd:resourcetype')), {
        Depth: 0,
      });
      expect(all(root, 'status').map(({ text }) => text)).to.eql(['HTTP/1.1 200 OK', 'HTTP/1.1 404 Not Found']);
    });

    it('writes 4.0 with no condition, and reads it back among 500 hrefs', async () => {
      await client.add('contacts/', version4('n499'), version4('n499', 'NICKNAME:a,b'));
      const responses = await client.multiget(
        'contacts/',
        Array.from({ length: 500 }, (_, index) => `n${index}.vcf`),
      );
      expect(responses).to.have.length(500);
      expect(unfolded(responses[499].found['address-data'].text)).to.include.members(['VERSION:3.0', 'NICKNAME:a,b']);
    });

    it('takes any privilege of writing for a writable book', async () => {
      for (const book of await readOnlyBooks())
        expect(privilegesIn(await client.property(book, 'd:current-user-privilege-set')).join()).not.to.match(
          /write|all/,
        );
    });
  });

  describe('Evolution', () => {
    as('Evolution/3.46.4');

    it('multigets with no Depth, needs an ETag on GET, and trusts that of a PUT', async () => {
      const { etag } = (await client.put('contacts/a.vcf', vcard('a', 'A', 'X-EVOLUTION-FILE-AS:A'))).headers;
      const { headers } = await client.get('contacts/a.vcf', { 'Accept-Encoding': 'gzip' });
      expect([headers.etag, (await client.multiget('contacts/', ['a.vcf']))[0].found.getetag.text]).to.eql([
        etag,
        etag,
      ]);
      expect((await client.put('contacts/a.vcf', version4('a'))).headers).not.to.have.property('etag');
    });
  });

  describe('vdirsyncer', () => {
    as('vdirsyncer/0.19.0');

    it('starts at the given URL, and skips cards with no ETag or a foreign type', async () => {
      await client.add('contacts/', vcard('a'));
      expect(textOf(await client.property('/', 'd:current-user-principal'), 'href')).to.equal(client.principal);
      for (const book of ['contacts/', 'directory/']) {
        const [, { found }] = await client.propfind(book, 1, 'd:resourcetype', 'd:getcontenttype', 'd:getetag');
        expect([found.resourcetype.children, found.getcontenttype.text]).to.eql([[], 'text/vcard; charset=utf-8']);
        expect(found.getetag.text).to.match(/^".+"$/);
      }
    });
  });
});
