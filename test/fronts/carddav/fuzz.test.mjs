import { expect } from 'chai';
import fc from 'fast-check';
import { DavClient, groupCard, jpeg, lines, photoLine, prop, vcard, xml } from '../../support/carddav.mjs';
import { EFFORT, mutationOf, SEED } from '../../support/mutations.mjs';
import { useWorld } from '../../support/world.mjs';

const FILTER = `<c:filter test="allof">
<c:prop-filter name="EMAIL">
<c:text-match collation="i;unicode-casemap" match-type="contains">a</c:text-match>
<c:param-filter name="TYPE"><c:is-not-defined/></c:param-filter>
</c:prop-filter>
</c:filter>
<c:limit><c:nresults>1</c:nresults></c:limit>`;
const DATA = prop('d:getetag', '<c:address-data version="4.0"><c:prop name="FN" novalue="no"/></c:address-data>');
const SET = `<d:set>${prop('<d:displayname>Name</d:displayname>', '<x:a b="c">d<d:href>/carddav/</d:href></x:a>')}</d:set>`;
const BOOK_TYPE = prop('<d:resourcetype><d:collection/><c:addressbook/></d:resourcetype>');

const REQUESTS = [
  ['PROPFIND', '', xml('d:propfind', prop('d:displayname', 'd:acl', 'x:a'))],
  ['PROPPATCH', 'book/', xml('d:propertyupdate', `${SET}\n<d:remove>${prop('x:b')}</d:remove>`)],
  ['MKCOL', 'new/', xml('d:mkcol', `<d:set>${BOOK_TYPE}</d:set>\n${SET}`)],
  ['REPORT', 'book/', xml('c:addressbook-query', DATA + FILTER)],
  ['REPORT', '/carddav/directory/', xml('c:addressbook-query', DATA + FILTER)],
  ['REPORT', 'book/', xml('c:addressbook-multiget', `${DATA}\n<d:href>a.vcf</d:href>\n<d:href>/x</d:href>`)],
  ['REPORT', 'book/', xml('d:sync-collection', `<d:sync-token> </d:sync-token><d:sync-level>1</d:sync-level>${DATA}`)],
  [
    'REPORT',
    'book/',
    xml('d:expand-property', '<d:property name="a" namespace="urn:test"><d:property name="owner"/></d:property>'),
  ],
];

const CARDS = [
  vcard(
    'a',
    'Ann',
    'item1.EMAIL;TYPE=INTERNET,pref:a@example.org',
    'item1.X-ABLabel:Boat',
    'ADR;TYPE=HOME:;;1 Main\\, St;Town;;1;US',
    'BDAY:1990-05-01',
    'URL:http://example.org',
    photoLine(jpeg(30)),
  ),
  lines(
    'BEGIN:VCARD',
    'VERSION:4.0',
    'UID:a',
    'FN:Ann',
    'TEL;VALUE=uri;TYPE="voice,home";PREF=1:tel:+1-555',
    'IMPP:xmpp:a@example.org',
    'BDAY:--0501',
    'GEO:geo:1,2',
    'NOTE:one\\ntwo',
    'END:VCARD',
  ),
  lines(
    'BEGIN:VCARD',
    'VERSION:2.1',
    'UID:a',
    'N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:=C3=89;A',
    'TEL;CELL:1',
    'END:VCARD',
  ),
  groupCard('a', 'b', 'c'),
];

describe('CardDAV under fuzzing', function () {
  this.timeout(60_000 * EFFORT);
  const world = useWorld();
  let ann;
  beforeEach(async () => {
    ann = new DavClient(world.ann);
    await ann.mkcol('book/');
  });

  // The client parses each reply, and so fails on one that is not well-formed.
  it('answers damaged XML with a result or a refusal, and can still list the home', async () => {
    await ann.add('book/', CARDS[0]);
    const request = fc.oneof(
      ...REQUESTS.map(([method, path, body]) => fc.tuple(fc.constant(method), fc.constant(path), mutationOf([body]))),
    );
    const run = async ([method, path, body]) => {
      const { status } = await ann.send(method, path, Buffer.from(body, 'latin1'));
      expect(status).to.be.oneOf([201, 207, 400, 403, 409, 413, 415, 507]);
      if (!['MKCOL', 'PROPPATCH'].includes(method) || status > 207) return;
      expect((await ann.send('PROPFIND', '')).status).to.equal(207);
      await ann.delete('new/');
    };
    await fc.assert(fc.asyncProperty(request, run), { seed: SEED, numRuns: 400 * EFFORT });
  });

  it('refuses a damaged card and stores nothing, or gives back one that it takes again', async () => {
    const run = async (card) => {
      const { status } = await ann.put('book/a.vcf', Buffer.from(card, 'latin1'));
      expect(status).to.be.oneOf([201, 403, 409]);
      const responses = await ann.query('book/', '', '<c:address-data version="4.0"/>');
      expect(responses.map(({ statuses }) => statuses['address-data'])).to.eql(status === 201 ? [200] : []);
      if (status !== 201) return;
      expect((await ann.put('book/a.vcf', (await ann.get('book/a.vcf')).bytes)).status).to.equal(204);
      await ann.delete('book/a.vcf');
    };
    await fc.assert(fc.asyncProperty(mutationOf(CARDS), run), { seed: SEED, numRuns: 200 * EFFORT });
  });

  it('refuses a DOCTYPE, deep nesting and a body over the limit', async () => {
    const cases = [
      [`<!DOCTYPE a [<!ENTITY e "e">]>${xml('d:propfind', '<d:allprop/>')}`, 400],
      [xml('d:propfind', '<d:prop><y:a/></d:prop>'), 400],
      [xml('d:propfind', '<a>'.repeat(100) + '</a>'.repeat(100)), 413],
      [xml('d:propfind', ' '.repeat(2 ** 20)), 413],
    ];
    for (const [body, status] of cases) expect((await ann.send('PROPFIND', '', body)).status).to.equal(status);
  });
});
