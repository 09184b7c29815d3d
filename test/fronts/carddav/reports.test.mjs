import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import { AddressBookClient } from '../../support/book.mjs';
import { DavClient, jpeg, outcomeOf, photoLine, prop, unfolded, vcard, xml } from '../../support/carddav.mjs';
import { SEED } from '../../support/mutations.mjs';
import { rowsDuring, useStatements } from '../../support/statements.mjs';
import { useWorld } from '../../support/world.mjs';

const match = (text, attributes = '') => `<c:text-match ${attributes}>${text}</c:text-match>`;
const property = (name, content = '', attributes = '') =>
  `<c:prop-filter name="${name}" ${attributes}>${content}</c:prop-filter>`;
const parameter = (name, content = '') => `<c:param-filter name="${name}">${content}</c:param-filter>`;
const filter = (content, attributes = '') => `<c:filter ${attributes}>${content}</c:filter>`;
const limit = (count) => `<c:limit><c:nresults>${count}</c:nresults></c:limit>`;
const UNDEFINED = '<c:is-not-defined/>';

describe("CardDAV's reports", () => {
  const world = useWorld();
  let ann, ews;
  beforeEach(() => ([ann, ews] = [new DavClient(world.ann), new AddressBookClient(world.ann)]));
  const addMany = (count) => ews.add(...Array.from({ length: count }, (_, index) => ({ DisplayName: `P${index}` })));

  describe('addressbook-query', () => {
    beforeEach(() =>
      ann.add(
        'contacts/',
        vcard(
          'a',
          'Émile Zola',
          'EMAIL;TYPE=WORK,INTERNET:e@work.example',
          'EMAIL;TYPE=HOME:e@home.example',
          'NOTE:one\\, two',
        ),
        vcard('b', 'Bob Lee', 'item1.TEL:555', 'item1.X-ABLabel:Boat', photoLine(jpeg(9))),
        vcard('c', 'Lee Ann', 'TEL;TYPE=CELL:777', 'EMAIL:lee@work.example'),
      ),
    );

    it('finds by each kind of test', async () => {
      const both = property('FN', match('lee')) + property('EMAIL');
      const cases = [
        [filter(''), 'abc'],
        [filter(property('fn', match('LEE'))), 'bc'],
        [filter(property('FN', match('lee', 'match-type="starts-with"'))), 'c'],
        [filter(property('FN', match('lee', 'match-type="ends-with"'))), 'b'],
        [filter(property('FN', match('lee', 'match-type="equals"'))), ''],
        [filter(property('NOTE', match('one, two', 'match-type="equals"'))), 'a'],
        [filter(property('FN', match('lee', 'negate-condition="yes"'))), 'a'],
        [filter(property('FN', match('e\u0301mile'))), 'a'],
        [filter(property('FN', match('émile', 'collation="i;ascii-casemap"'))), ''],
        [filter(property('FN', match('ÉMILE', 'collation="i;ascii-casemap"'))), 'a'],
        [filter(property('TEL')), 'bc'],
        [filter(property('item1.TEL')), 'b'],
        [filter(property('PHOTO')), 'b'],
        [filter(property('TEL', UNDEFINED)), 'a'],
        [filter(property('EMAIL', parameter('type', match('work', 'match-type="equals"')))), 'a'],
        [filter(property('TEL', parameter('TYPE'))), 'c'],
        [filter(property('TEL', parameter('TYPE', UNDEFINED))), 'b'],
        [filter(property('EMAIL', match('lee@') + parameter('TYPE'))), 'ac'],
        [filter(property('EMAIL', match('@work') + parameter('TYPE', match('home')), 'test="allof"')), ''],
        [filter(both), 'abc'],
        [filter(both, 'test="allof"'), 'c'],
      ];
      for (const [given, found] of cases)
        expect(
          (await ann.query('contacts/', given))
            .map(({ name }) => name[0])
            .sort()
            .join(''),
          given,
        ).to.equal(found);
      expect(await ann.query('contacts/a.vcf', filter(property('EMAIL')))).to.have.length(1);
    });

    it('says when a limit has cut it short', async () => {
      expect((await ann.query('contacts/', filter('') + limit(2))).map(({ status }) => status)).to.eql([
        undefined,
        undefined,
        507,
      ]);
      expect(await ann.query('contacts/', filter('') + limit(3))).to.have.length(3);
    });

    it('gives the chosen properties', async () => {
      const data = '<c:address-data><c:prop name="tel"/><c:prop name="PHOTO" novalue="yes"/></c:address-data>';
      const [{ found }] = await ann.query('contacts/', filter(property('PHOTO')), data);
      expect(unfolded(found['address-data'].text)).to.eql([
        'BEGIN:VCARD',
        'VERSION:3.0',
        'item1.TEL:555',
        'PHOTO;ENCODING=b;TYPE=JPEG:',
        'END:VCARD',
      ]);
    });

    it('refuses what it does not know', async () => {
      const cases = {
        '403 supported-collation': filter(property('FN', match('a', 'collation="i;other"'))),
        '403 supported-filter': filter(property('a b')),
        '403 supported-address-data': prop('<c:address-data version="2.1"/>'),
        400: filter(property('FN', match('a', 'match-type="like"'))),
        413: filter(property('FN').repeat(300)),
      };
      for (const [outcome, content] of Object.entries(cases))
        expect(outcomeOf(await ann.send('REPORT', 'contacts/', xml('c:addressbook-query', content)))).to.equal(outcome);
    });
  });

  it('searches the cards of a book unless the Depth is 0', async () => {
    await ann.add('contacts/', vcard('a'));
    const body = xml('c:addressbook-query', `${prop('d:getetag')}<c:filter/>`);
    const count = async (path, Depth) => (await ann.multistatus('REPORT', path, body, { Depth })).length;
    expect([await count('contacts/', 0), await count('contacts/', 1), await count('contacts/')]).to.eql([0, 1, 1]);
    expect(await count('contacts/a.vcf', 0)).to.equal(1);
  });

  describe('addressbook-multiget', () => {
    it('spells each href as the client did', async () => {
      await ann.put('contacts/a+b;c.vcf', vcard('a'));
      const names = ['a+b;c.vcf', 'gone+=.vcf'];
      const responses = await ann.multiget('contacts/', names);
      expect(responses.map(({ href }) => href)).to.eql(names.map((name) => ann.hrefOf(`contacts/${name}`)));
    });

    it('gives each card exactly, and a 404 for any other href', async () => {
      const card = vcard('a', '<&> ]]> 😀');
      await ann.add('contacts/', card);
      const hrefs = ['a.vcf', `${ann.home}contacts/b.vcf`, '/carddav/books/bob@example.com/contacts/a.vcf', '%'];
      const body = xml(
        'c:addressbook-multiget',
        prop('c:address-data') + hrefs.map((href) => `<d:href>${href}</d:href>`).join(''),
      );
      const responses = await ann.multistatus('REPORT', 'contacts/', body);
      expect(responses.map(({ status, found }) => status ?? found['address-data'].text)).to.have.members([
        card,
        404,
        404,
        404,
      ]);
    });
  });

  describe('sync-collection', () => {
    it('reports each name once, and one that came and went', async () => {
      await ann.add('contacts/', ...['same', 'edited', 'gone', 'back', 'early'].map((uid) => vcard(uid)));
      await ann.delete('contacts/early.vcf');
      const { token, removed } = await ann.sync('contacts/');
      expect([URL.canParse(token), removed]).to.eql([true, []]);
      expect((await ann.property('contacts/', 'd:sync-token')).text).to.equal(token);
      for (const uid of ['brief', 'brief', 'gone', 'back']) {
        await ann.add('contacts/', vcard(uid));
        await ann.delete(`contacts/${uid}.vcf`);
      }
      await ann.add('contacts/', vcard('back'), vcard('edited', 'New'));
      const next = await ann.sync('contacts/', token);
      expect(next).to.deep.include({ changed: ['back.vcf', 'edited.vcf'], removed: ['brief.vcf', 'gone.vcf'] });
      expect((await ann.sync('contacts/', next.token)).responses).to.eql([]);
    });

    it('refuses a token of another book or user, or a damaged one', async () => {
      await ann.mkcol('other/');
      const { token } = await ann.sync('other/');
      await ann.delete('other/');
      await ann.mkcol('other/');
      const own = (await ann.sync('contacts/')).token;
      const bobs = (await new DavClient(world.bob).sync('contacts/')).token;
      for (const [book, given] of [
        ['other/', token],
        ['contacts/', token],
        ['contacts/', bobs],
        ['contacts/', own.slice(0, -4)],
        ['contacts/', 'x'],
      ])
        expect(outcomeOf(await ann.sendSync(book, given))).to.equal('403 valid-sync-token');
    });

    it('leaves a client that pages with the book as it is, whatever changes between the pages', async () => {
      const name = fc.constantFrom('a', 'b', 'c', 'd', 'e').map((letter) => `${letter}.vcf`);
      const step = fc.tuple(fc.constantFrom('put', 'put', 'delete', 'move', 'page'), name, name);
      let edits = 0;
      const run = async (steps, pageSize) => {
        const copy = new Map();
        let token;
        async function page() {
          const reply = await ann.sync('contacts/', token, { limit: pageSize });
          expect(reply.changed.length + reply.removed.length).to.be.at.most(pageSize);
          for (const each of reply.responses)
            if (each.status === undefined) copy.set(each.name, each.found.getetag.text);
          for (const gone of reply.removed) copy.delete(gone);
          ({ token } = reply);
          return reply.isCut;
        }
        for (const [action, one, other] of steps) {
          const path = `contacts/${one}`;
          if (action === 'page') await page();
          else if (action === 'delete') await ann.delete(path);
          else if (action === 'move') await ann.transfer('MOVE', path, `contacts/${other}`);
          else
            await ann.put(
              path,
              vcard(/^UID:(.*)/m.exec((await ann.get(path)).text)?.[1] ?? `u${edits}`, `n${edits++}`),
            );
        }
        while (await page());
        const [, ...listed] = await ann.propfind('contacts/', 1, 'd:getetag');
        expect(copy).to.eql(new Map(listed.map((each) => [each.name, each.found.getetag.text])));
      };
      await fc.assert(
        fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 20 }), fc.integer({ min: 1, max: 3 }), run),
        { seed: SEED, numRuns: 15 },
      );
    });

    it('follows the quick contacts', async () => {
      const { token } = await ann.sync('quick-contacts/');
      await world.ann.addContact('a@example.org', 'A');
      const next = await ann.sync('quick-contacts/', token);
      await ews.delete((await ews.find({}, 'quickcontacts')).RootFolder.Items.Contact[0].ItemId);
      expect(next.changed).to.have.length(1);
      expect((await ann.sync('quick-contacts/', next.token)).removed).to.eql(next.changed);
    });
  });

  describe('on a large book', () => {
    useStatements();

    it('sends a long reply as it is read, with gzip or without', async () => {
      await addMany(300);
      await ann.add('contacts/', ...[1, 2, 3].map((fill) => vcard(`p${fill}`, 'P', photoLine(jpeg(600_000, fill)))));
      const properties = ['d:getetag', 'c:address-data'];
      const plain = await ann.sendSync('contacts/', '', { properties });
      expect(plain.headers['transfer-encoding']).to.equal('chunked');
      expect([plain.text.match(/BEGIN:VCARD/g).length, plain.text.match(/PHOTO;/g).length]).to.eql([303, 3]);
      const packed = await ann.sendSync('contacts/', '', { properties, headers: { 'Accept-Encoding': 'gzip' } });
      expect(gunzipSync(packed.bytes).equals(plain.bytes)).to.equal(true);
      expect(new Set(await ann.list()).size).to.equal(303);
    });

    it('reads no more rows for a PUT and the sync after it', async () => {
      const rows = async (uid) => {
        const { token } = await ann.sync('contacts/');
        return rowsDuring(() => ann.add('contacts/', vcard(uid)).then(() => ann.sync('contacts/', token)));
      };
      await addMany(2);
      const few = await rows('a');
      await addMany(200);
      expect(await rows('b')).to.be.at.most(few + 2);
    });
  });
});
