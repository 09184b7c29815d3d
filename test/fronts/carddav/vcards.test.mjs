import { expect } from 'chai';
import { AddressBookClient, entries } from '../../support/book.mjs';
import { textOf } from '../../support/caller.mjs';
import { DavClient, groupCard, jpeg, lines, outcomeOf, photoLine, unfolded, vcard } from '../../support/carddav.mjs';
import { ucsOk } from '../../support/command.mjs';
import { newStore } from '../../support/stores.mjs';
import { fileOf } from '../../support/transfers.mjs';
import { useWorld } from '../../support/world.mjs';

const A = 'contacts/a.vcf';

describe('a vCard over CardDAV', () => {
  let db;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  let ann, ews;
  beforeEach(() => ([ann, ews] = [new DavClient(world.ann), new AddressBookClient(world.ann)]));

  const etagAt = async (path) => (await ann.get(path)).headers.etag;
  const items = async (name) => Object.values((await ews.find({}, name)).RootFolder.Items).flat();
  const onlyPath = async (book = 'contacts/') => book + (await ann.list(book))[0];

  it('has an ETag in the reply to its PUT only if every byte was kept', async () => {
    const card = vcard('a', 'Ann', 'item1.TEL;type=pref:1', 'item1.X-ABLabel:Boat', 'X-ODD;X-P="a:b":c\\,d');
    const exact = await ann.put(A, card);
    expect([exact.status, exact.headers.etag, (await ann.get(A)).text]).to.eql([201, await etagAt(A), card]);
    expect((await ann.property(A, 'd:getetag')).text).to.equal(exact.headers.etag);
    const changed = await ann.put(A, card.replaceAll('\r\n', '\n'));
    expect([changed.status, changed.headers.etag]).to.eql([204, undefined]);
  });

  it('keeps its name when only the parts change, and an empty N', async () => {
    for (const N of ['N:Lee;Ann;;;', 'N:Li;Ann;;;', 'N:;;;;']) {
      await ann.put(A, lines('BEGIN:VCARD', 'VERSION:3.0', 'UID:a', 'FN:Ann Lee', N, 'END:VCARD'));
      expect(await ann.linesAt(A)).to.include.members(['FN:Ann Lee', N]);
    }
  });

  it('may have any file name', async () => {
    for (const [index, name] of ['a b+c@d.vcf', 'é/%?#&<.vcf', 'NO-EXTENSION', 'no-extension'].entries()) {
      expect((await ann.put(`contacts/${encodeURIComponent(name)}`, vcard(`u${index}`))).status).to.equal(201);
      expect(await ann.list()).to.include(name);
      expect((await ann.multiget('contacts/', [encodeURIComponent(name)]))[0].statuses['address-data']).to.equal(200);
    }
    for (const name of ['x'.repeat(257), 'a%00b', '%20'])
      expect((await ann.put(`contacts/${name}`, vcard('b'))).status).to.equal(400);
    expect((await ann.put('nowhere/a.vcf', vcard('b'))).status).to.equal(409);
    expect((await ann.put('contacts/', vcard('b'))).status).to.equal(405);
  });

  it('never shares a name with an item whose name we made', async () => {
    await ews.add({ DisplayName: 'Made' });
    const [[name], book] = [await ann.list(), await ews.addBook('Other')];
    const other = `${(await ann.list(''))[1]}/`;
    expect(outcomeOf(await ann.put(`contacts/${name}`, vcard('b')))).to.equal('409 no-uid-conflict');
    expect((await ann.put(other + name, vcard('b'))).status).to.equal(201);
    await ews.transfer('MoveItem', (await items(book))[0].ItemId, 'contacts');
    expect(new Set(await ann.list()).size).to.equal(2);
  });

  it('is changed only if the conditions hold', async () => {
    const status = async (headers) => (await ann.put(A, vcard('a', String(Math.random())), headers)).status;
    expect([
      await status({ 'If-Match': '*' }),
      await status({ 'If-None-Match': '*' }),
      await status({ 'If-None-Match': '*' }),
    ]).to.eql([412, 201, 412]);
    const old = await etagAt(A);
    expect([
      await status({ 'If-Match': `W/${old}` }),
      await status({ 'If-Match': `"x", ${old}` }),
      await status({ 'If-Match': old }),
    ]).to.eql([412, 204, 412]);
    expect(await status({ 'If-Unmodified-Since': new Date(0).toUTCString() })).to.equal(412);
    expect([
      await status({ If: `([${old}])` }),
      await status({ If: `(Not [${old}])` }),
      await status({ If: 'x' }),
    ]).to.eql([412, 204, 400]);
    const If = `<${ann.home}contacts/> (<${(await ann.sync('contacts/')).token}>)`;
    expect([await status({ If }), await status({ If })]).to.eql([204, 412]);
    const { etag, 'last-modified': time } = (await ann.get(A)).headers;
    for (const headers of [{ 'If-None-Match': etag }, { 'If-Modified-Since': time }])
      expect((await ann.get(A, headers)).status).to.equal(304);
    expect((await ann.delete(A, { 'If-Match': old })).status).to.equal(412);
    const race = await Promise.all([status({ 'If-Match': etag }), status({ 'If-Match': etag })]);
    expect(race.sort()).to.eql([204, 412]);
  });

  it('comes in the version that Accept prefers', async () => {
    await ann.add('contacts/', vcard('a'));
    const cases = {
      '*/*': '3.0',
      'text/vcard': '3.0',
      'text/vcard;version=4.0': '4.0',
      'text/vcard;q=0.9, text/vcard; version="4.0"': '4.0',
      'text/vcard;version=4.0;q=0.5, text/x-vcard': '3.0',
    };
    for (const [Accept, version] of Object.entries(cases))
      expect(await ann.linesAt(A, { Accept })).to.include(`VERSION:${version}`);
    expect(outcomeOf(await ann.get(A, { Accept: 'application/vcard+json' }))).to.equal(
      '406 supported-address-data-conversion',
    );
  });

  it('has a UID that is unique in its book, and cannot change', async () => {
    await ann.add('contacts/', vcard('a'));
    for (const [path, card] of [
      ['contacts/b.vcf', vcard('a')],
      ['contacts/b.vcf', vcard('urn:uuid:a')],
      [A, vcard('b')],
    ]) {
      const reply = await ann.put(path, card);
      expect([outcomeOf(reply), textOf(reply.root, 'href')]).to.eql(['409 no-uid-conflict', ann.hrefOf(A)]);
    }
    await ann.mkcol('other/');
    expect((await ann.put('other/b.vcf', vcard('a'))).status).to.equal(201);
  });

  it('is refused whole if it is bad or too large', async () => {
    await ann.add('contacts/', vcard('a'));
    const etag = await etagAt(A);
    const filler = `X-A:${'x'.repeat(60_000)}`;
    const cases = {
      '409 valid-address-data': [
        ...['', 'hello', vcard('a') + vcard('b'), vcard('a').replace('END:VCARD', ''), `${vcard('a')}more`],
        ...['UID:a', 'VERSION:3.0'].map((line) => vcard('a').replace(`${line}\r\n`, '')),
        ...['no colon', 'NOTE:a\x01b', 'UID:b', 'PHOTO;ENCODING=b:***'].map((line) => vcard('a', 'a', line)),
        Buffer.from(vcard('a', 'é'), 'latin1'),
      ],
      '409 supported-address-data': [vcard('a').replace('3.0', '5.0')],
      '409 max-resource-size': [
        vcard('a', 'a', ...Array(9).fill(filler)),
        vcard('a', 'a', ...Array(20).fill(filler), photoLine(jpeg(9))),
        vcard('a', 'a', photoLine(jpeg(5 * 2 ** 20 + 1))),
        vcard('a', 'a', photoLine(jpeg(7 * 2 ** 20))),
      ],
    };
    for (const [outcome, cards] of Object.entries(cases))
      for (const card of cards) expect(outcomeOf(await ann.put(A, card)), String(card).slice(0, 99)).to.equal(outcome);
    expect(outcomeOf(await ann.put(A, vcard('a'), { 'Content-Type': 'text/calendar' }))).to.equal(
      '409 supported-address-data',
    );
    expect(await etagAt(A)).to.equal(etag);
  });

  it("has the contact's photo, which may take it over the limit on requests", async () => {
    const photo = jpeg(2 * 2 ** 20);
    await ann.add('contacts/', vcard('a', 'a', photoLine(photo)));
    const [{ ItemId }] = await items();
    expect((await ews.photo(ItemId)) === photo.toString('latin1')).to.equal(true);
    await ann.add('contacts/', vcard('a', 'a', photoLine(jpeg(20))));
    expect(await ann.linesAt(A)).to.include(photoLine(jpeg(20)));
    await ann.add('contacts/', vcard('a'));
    expect(await ews.photo(ItemId)).to.equal(undefined);
  });

  it('goes to the trash', async () => {
    await ann.add('contacts/', vcard('a', 'Ann'));
    expect([(await ann.delete(A)).status, (await ann.delete(A)).status, (await ann.get(A)).status]).to.eql([
      204, 404, 404,
    ]);
    await ews.transfer('MoveItem', (await items('deleteditems'))[0].ItemId, 'contacts');
    expect((await ann.get(A)).text).to.equal(vcard('a', 'Ann'));
  });

  it('keeps what only EWS can see, and its own lines through an edit over EWS', async () => {
    const [id] = await ews.add({ DisplayName: 'Ann', Mileage: '12', Importance: 'High' });
    const path = await onlyPath();
    await ann.put(path, (await ann.get(path)).text.replace('END:VCARD', 'X-ODD:1\r\nTITLE:Cook\r\nEND:VCARD'));
    expect(await ews.get(id)).to.include({ Mileage: '12', Importance: 'High', JobTitle: 'Cook' });
    const before = await ann.linesAt(path);
    await ews.set(id, 'JobTitle', 'Chef');
    expect(await ann.linesAt(path)).to.eql(before.map((line) => line.replace('Cook', 'Chef')));
  });

  describe('on the IM list', () => {
    let path, card;
    const listed = async () =>
      (await ews.client.GetImItemList({})).ImItemList.Personas.Persona.map(({ ImAddress }) => ImAddress).sort();
    beforeEach(async () => {
      const [ContactId] = await ews.add({
        DisplayName: 'Ada',
        EmailAddresses: entries({ EmailAddress1: 'ada@example.org' }),
      });
      await ews.client.AddImContactToGroup({ ContactId });
      await world.ann.addContact('taken@example.org', 'Taken');
      path = await onlyPath();
      card = (await ann.get(path)).text;
    });

    it('keeps its place there', async () => {
      await ann.put(path, card.replace('ada@', 'new@'));
      expect((await listed()).join()).to.match(/new@.*taken@/);
      expect(await ann.list('quick-contacts/')).to.have.length(1);
    });

    it('keeps its address there when it gains other chat addresses', async () => {
      const [before, chat] = [await listed(), 'IMPP;X-SERVICE-TYPE=WhatsApp:x-apple:15551234'];
      for (const added of [[chat], [chat, 'IMPP:xmpp:ada@chat.example']]) {
        await ann.put(path, card.replace('END:', `${added.join('\r\n')}\r\nEND:`));
        await ann.put(path, (await ann.get(path)).text);
        expect(await ann.linesAt(path)).to.include.members(added);
        expect(await listed()).to.eql(before);
        expect(await ann.list('quick-contacts/')).to.have.length(1);
      }
    });

    for (const [what, email] of [
      ['no address', 'NOTE:none'],
      ['a bad one', 'EMAIL:not an address'],
      ["another entry's", 'EMAIL:taken@example.org'],
    ])
      it(`is stored with ${what}, and the list keeps its entry`, async () => {
        const before = await listed();
        expect((await ann.put(path, card.replace(/EMAIL.*/, email))).status).to.equal(204);
        expect(await ann.linesAt(path)).to.include(email);
        expect(await listed()).to.eql(before);
      });

    it('gets a name and a UID of its own if an import puts it in the book beside its copy', async () => {
      const [name] = await ann.list('quick-contacts/');
      await ann.put(`contacts/${name}`, vcard(name.replace('.vcf', ''), 'Copy'));
      const file = fileOf(vcard('imported', 'Taken', 'IMPP:sip:taken@example.org', 'TITLE:Cook', 'TEL:1'));
      await ucsOk(['import', file, '--mailbox', 'ann@example.com', '--db', db]);
      const cards = await ann.query('contacts/', '');
      const uids = cards.map(({ found }) => /^UID:.*/m.exec(found['address-data'].text)[0]);
      expect(await ann.list('quick-contacts/')).to.eql([]);
      expect([new Set(cards.map((each) => each.name)).size, new Set(uids).size]).to.eql([3, 3]);
    });

    it('is read-only and has IMPP if it is a quick contact', async () => {
      const quick = await onlyPath('quick-contacts/');
      const { text } = await ann.get(quick);
      expect(unfolded(text)).to.include('IMPP:sip:taken@example.org');
      for (const reply of [await ann.put(quick, text), await ann.delete(quick), await ann.transfer('MOVE', quick, A)])
        expect(outcomeOf(reply)).to.equal('403 need-privileges');
      expect((await ann.transfer('COPY', quick, A)).status).to.equal(201);
    });
  });

  it('is a DistributionList if it is a group, in either form, even if it comes before its members', async () => {
    const newer = lines('BEGIN:VCARD', 'VERSION:4.0', 'UID:h', 'FN:h', 'KIND:group', 'MEMBER:urn:uuid:a', 'END:VCARD');
    await ann.add('contacts/', groupCard('g', 'a'), newer, vcard('a', 'Ann', 'EMAIL:a@example.org'));
    const groups = (await ews.find()).RootFolder.Items.DistributionList;
    expect(groups).to.have.length(2);
    for (const { ItemId } of groups)
      expect(await ews.members(ItemId)).to.containSubset([{ EmailAddress: 'a@example.org' }]);
  });

  describe('that is copied or moved', () => {
    const card = vcard('a', 'Ann', 'X-ODD:1', photoLine(jpeg(9)));
    beforeEach(async () => {
      await ann.mkcol('other/');
      await ann.add('contacts/', card);
    });

    it('keeps all that it has', async () => {
      expect((await ann.transfer('COPY', A, 'other/b.vcf')).status).to.equal(201);
      expect([(await ann.get('other/b.vcf')).text, (await ann.get(A)).text]).to.eql([card, card]);
      expect((await ann.transfer('MOVE', A, 'other/b.vcf', { Overwrite: 'F' })).status).to.equal(412);
      expect((await ann.transfer('MOVE', A, 'other/b.vcf')).status).to.equal(204);
      expect([await ann.list(), await ann.list('other/'), (await ann.get('other/b.vcf')).text]).to.eql([
        [],
        ['b.vcf'],
        card,
      ]);
    });

    it('is the same item under a new name in its own book', async () => {
      const [[{ ItemId }], { token }] = [await items(), await ann.sync('contacts/')];
      expect((await ann.transfer('MOVE', A, 'contacts/b.vcf')).status).to.equal(201);
      expect(await ann.sync('contacts/', token)).to.deep.include({ removed: ['a.vcf'], changed: ['b.vcf'] });
      expect((await items())[0].ItemId.Id).to.equal(ItemId.Id);
    });

    it('is copied with its whole book, unless the Depth is 0', async () => {
      await ann.proppatch('contacts/', ['<x:colour>red</x:colour>']);
      expect((await ann.transfer('COPY', 'contacts/', 'copy/')).status).to.equal(201);
      expect([(await ann.get('copy/a.vcf')).text, (await ann.get(A)).text]).to.eql([card, card]);
      expect((await ann.property('copy/', 'x:colour')).text).to.equal('red');
      await ann.transfer('COPY', 'contacts/', 'empty/', { Depth: 0 });
      expect(await ann.list('empty/')).to.eql([]);
      expect((await ann.transfer('COPY', 'contacts/', 'copy/', { Overwrite: 'F' })).status).to.equal(412);
      expect((await ann.transfer('COPY', 'directory/', 'all/')).status).to.equal(403);
    });

    it('takes no properties', async () => {
      expect(await ann.proppatch(A, ['<x:colour>red</x:colour>'])).to.eql({ colour: 403 });
    });

    it('is refused where it cannot go, and stays', async () => {
      await ann.add('other/', vcard('b'));
      const outcome = async (...args) => outcomeOf(await ann.transfer(...args));
      expect(await outcome('COPY', A, 'contacts/b.vcf')).to.equal('409 no-uid-conflict');
      expect(await outcome('MOVE', A, 'other/b.vcf')).to.equal('409 no-uid-conflict');
      expect(await outcome('MOVE', A, 'nowhere/a.vcf')).to.equal('409');
      expect(await outcome('MOVE', A, A)).to.equal('403');
      expect(await outcome('MOVE', A, 'other/a.vcf', { 'If-Match': '"x"' })).to.equal('412');
      expect(await outcome('MOVE', A, 'directory/a.vcf')).to.equal('403 need-privileges');
      expect(await outcome('MOVE', A, '/carddav/books/bob@example.com/contacts/a.vcf')).to.equal('403 need-privileges');
      expect(await outcome('MOVE', A, '', { Destination: `http://elsewhere.invalid${ann.home}other/a.vcf` })).to.equal(
        '502',
      );
      expect([await ann.list(), await ann.list('other/')]).to.eql([['a.vcf'], ['b.vcf']]);
    });
  });
});
