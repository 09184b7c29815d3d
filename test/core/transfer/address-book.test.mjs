import { expect } from 'chai';
import { AddressBookClient, clientOf, entries } from '../../support/book.mjs';
import { contentsOf } from '../../support/contents.mjs';
import { fingerprint, loadContract } from '../../support/internals.mjs';
import { useWorld } from '../../support/world.mjs';
import { ANN, fileOf, operatorOf, sample, vcard } from '../../support/transfers.mjs';

const CARDS = sample('address-book.vcf');
const ALONE = { inBook: true, listedAs: null, groups: [] };
const SHOP = { DisplayName: 'Corner Shop', BusinessStreet: '2 High St', BusinessCity: 'Leeds', ...ALONE };
const QUICK = {
  DisplayName: 'Quick',
  ImAddress1: 'sip:quick@chat.example',
  inBook: false,
  listedAs: 'sip:quick@chat.example',
  groups: ['Team'],
};
const ZOE = {
  DisplayName: 'Zoë Müller',
  NamePrefix: 'Dr.',
  GivenName: 'Zoë',
  Surname: 'Müller',
  ImAddress1: 'sip:zoe@chat.example',
  EmailAddress1: 'zoe@example.org',
  EmailAddress2: 'zoe@home.example',
  BusinessPhone: '+41 44 555 0100',
  MobilePhone: '079 555 01 00',
  HomeStreet: 'Seeweg 1\nHinterhaus',
  HomeCity: 'Zürich',
  HomePostalCode: '08001',
  HomeCountryOrRegion: 'Switzerland',
  CompanyName: 'Acme, Inc.',
  Department: 'Research',
  JobTitle: 'Chemist',
  Birthday: '1990-05-31T11:59:00Z',
  Body: 'Met twice;\nlikes tea',
  Categories: ['Team', 'Red'],
  inBook: true,
  listedAs: 'sip:zoe@chat.example',
  groups: ['Red', 'Team'],
};

describe('the address book in files @slow', () => {
  let operator;
  let book;
  const world = useWorld(async () => ({ db: (operator = await operatorOf()).db }));
  beforeEach(() => (book = new AddressBookClient(world.ann)));
  afterEach(() => operator.ok(['check']));
  const rollBack = () => operator.ok(['migration', 'rollback', ANN]);
  const idOf = async (name) =>
    (await book.find()).RootFolder.Items.Contact.find(({ DisplayName }) => DisplayName === name).ItemId;

  for (const name of ['address-book.vcf', 'address-book.csv']) {
    it(`${name} fills the list and the book, once, as its dry run says`, async () => {
      const dry = await operator.import(sample(name), '--dry-run');
      expect(await operator.people()).to.deep.equal([]);
      expect(await operator.import(sample(name)))
        .to.equal(dry)
        .and.include('added 3 contacts and 2 groups')
        .and.include('skipped 0; 2 new in the address book and 2 on the IM list');
      expect(await operator.people()).to.deep.equal([SHOP, QUICK, ZOE]);
      expect(await book.people('muller')).to.deep.equal(['Zoë Müller']);
      const before = await contentsOf(operator.db);
      for (const file of [sample(name), CARDS, await operator.export('vcard'), await operator.export('csv')])
        expect(await operator.import(file))
          .to.include('already there 3 contacts')
          .and.not.include('did not take');
      expect(await contentsOf(operator.db)).to.deep.equal(before);
      expect(await rollBack()).to.include('took back 3 contacts and 2 groups');
      expect(await operator.people()).to.deep.equal([]);
    });
  }

  it('reads cards whose lines are padded', async () => {
    await operator.import(CARDS.replaceAll('\n', '  \n'));
    expect(await operator.people()).to.deep.equal([SHOP, QUICK, ZOE]);
    const file = await operator.export('vcard');
    await rollBack();
    await operator.import(file);
    expect(await operator.people()).to.deep.equal([SHOP, QUICK, ZOE]);
  });

  it('keys a phone contact by its number, and skips a bare name', async () => {
    const printed = await operator.import(
      vcard('FN:A', 'TEL;TYPE=CELL:+1 555 0100') + vcard('FN:B', 'TEL:+1 555 0101') + vcard('FN:C D', 'N:D;C;;;'),
    );
    expect(printed).to.include('skipped C D. It has no address.');
    const [a, b, ...others] = await operator.people();
    expect(a).to.include({ listedAs: 'tel:+15550100', inBook: true, MobilePhone: '+1 555 0100' });
    expect(b).to.include({ listedAs: 'tel:+15550101', inBook: false });
    expect(others).to.deep.equal([]);
    expect(await operator.import(await operator.export('vcard'))).to.include('already there 2 contacts');
  });

  it('keeps an imported contact at its address when a client edits it', async () => {
    await operator.import(
      vcard('FN:A', 'X-MS-IMADDRESS:nick', 'EMAIL:a@x.example') + vcard('FN:B', 'EMAIL:SMTP:b@x.example'),
    );
    for (const name of ['A', 'B'])
      expect((await book.set(await idOf(name), 'JobTitle', 'Cook')).ResponseCode).to.equal('NoError');
    expect((await operator.people()).map(({ listedAs }) => listedAs)).to.deep.equal([
      'a@x.example',
      'smtp:b@x.example',
    ]);
  });

  it('keeps apart two people who share an address or a name', async () => {
    const file =
      vcard('FN:A', 'EMAIL:home@x.example') +
      vcard('FN:B', 'EMAIL:home@x.example', 'BDAY:19900101') +
      vcard('FN:C', 'ORG:One') +
      vcard('FN:C', 'ORG:Two');
    expect(await operator.import(file)).to.include('skipped the IM list for B. A is on it');
    expect(await operator.import(file)).to.include('already there 4 contacts');
    expect((await operator.people()).map(({ listedAs, Birthday }) => `${listedAs} ${Birthday}`)).to.deep.equal([
      'home@x.example undefined',
      'null 1990-01-01T11:59:00Z',
      'null undefined',
      'null undefined',
    ]);
  });

  it('gives a known contact only what it lacks, and takes that back', async () => {
    await book.add({
      DisplayName: 'My Zoe',
      JobTitle: 'Boss',
      ImAddresses: entries({ ImAddress1: 'ZOE@chat.example' }),
      PhysicalAddresses: { Entry: [{ City: 'Bern', Key: 'Home' }] },
    });
    const before = await operator.people();
    expect(await operator.import(CARDS))
      .to.include('filled in 1 contact')
      .and.match(/did not take .*JobTitle.*HomeStreet/);
    const mine = (await operator.people())[1];
    expect(mine).to.include({
      DisplayName: 'My Zoe',
      JobTitle: 'Boss',
      HomeCity: 'Bern',
      Department: 'Research',
      listedAs: ZOE.listedAs,
    });
    expect(mine).not.to.have.property('HomeStreet');
    await rollBack();
    expect(await operator.people()).to.deep.equal(before);
  });

  it('moves a quick contact into the book and back, as clients that sync are told', async () => {
    await world.ann.addContact('sip:zoe@chat.example');
    const before = await operator.people();
    const client = clientOf(world.ann);
    const { contactList } = await client.GetImListChanges();
    const [quick, cards] = [await book.sync(undefined, 9, 'quickcontacts'), await book.sync()];
    const told = async ({ SyncState }, name) => Object.keys((await book.sync(SyncState, 9, name)).Changes);
    await operator.import(vcard('FN:Zoë', 'IMPP:sip:zoe@chat.example', 'TITLE:Chemist'));
    expect(await operator.people()).to.have.length(1);
    expect([await told(quick, 'quickcontacts'), await told(cards, 'contacts')]).to.deep.equal([['Delete'], ['Create']]);
    const { contactDelta } = await client.GetImListChanges({ SinceVersion: contactList.deltaNum });
    expect(contactDelta).to.have.property('modifiedContact').with.length(1);
    await rollBack();
    expect(await operator.people()).to.deep.equal(before);
    expect([await told(quick, 'quickcontacts'), await told(cards, 'contacts')]).to.deep.equal([['Update'], []]);
  });

  it('takes back two imports of one contact', async () => {
    await operator.import(vcard('IMPP:sip:zoe@chat.example') + vcard('TEL:079 555 0199'));
    await operator.import(CARDS + vcard('FN:P', 'TEL;TYPE=CELL:079 555 0199'));
    await rollBack();
    expect(await operator.people()).to.deep.equal([]);
  });

  it('keeps in a rollback the cards that the user has changed', async () => {
    await operator.import(CARDS);
    for (const name of ['Corner Shop', 'Zoë Müller']) await book.set(await idOf(name), 'Manager', 'Max');
    expect(await rollBack()).to.include('took back 1 contact and 0 groups; kept 2 contacts');
  });

  it('still knows the fingerprints in receipts from before the address book', () => {
    const contact = {
      name: 'Bob',
      phone: null,
      tagged: false,
      subscribed: true,
      externalUri: null,
      extension: null,
      contactFields: null,
    };
    expect(fingerprint(contact, [4, 1])).to.equal('sDq420uZJX');
  });

  it('reports each value that it does not take, and takes the rest', async () => {
    const printed = await operator.import(
      vcard(
        'FN:A',
        `TITLE:${'t'.repeat(257)}`,
        'BDAY:1990-02-30',
        'ANNIVERSARY:--0203',
        'ORG:Acme',
        'NOTE:a\x01',
        'GEO:1;2',
        `CATEGORIES:Good,${'c'.repeat(257)}`,
        ...[1, 2, 3, 4].map((n) => `EMAIL:a${n}@x.example`),
      ),
    );
    for (const part of [
      'JobTitle of A',
      'line 5: skipped BDAY "1990-02-30"',
      'Body of A',
      'Categories of A',
      'skipped 5;',
    ])
      expect(printed).to.include(part);
    expect((await operator.people())[0]).to.deep.include({
      CompanyName: 'Acme',
      Categories: ['Good'],
      EmailAddress3: 'a3@x.example',
      MoreEmailAddresses: ['a4@x.example'],
      WeddingAnniversary: '1604-02-03T11:59:00Z',
    });
  });

  it('does not guess whether the day or the month is first', async () => {
    const birthdays = async () => (await operator.people()).map(({ Birthday }) => Birthday?.slice(0, 10));
    const file = 'Name,Company,Birthday\nA,Acme,01/02/1990\n';
    expect(await operator.import(file)).to.match(/line 2: skipped Birthday "01\/02\/1990" of A.*--date-order/);
    await operator.import(file, '--date-order', 'mdy');
    await operator.import('Name,Birthday\nB,01/02/1990\nC,13/02/1990\nD,3 March 1990\n');
    expect(await birthdays()).to.deep.equal(['1990-01-02', '1990-02-01', '1990-02-13', '1990-03-03']);
  });

  it("reads German and French Outlook's titles", async () => {
    await operator.import(
      'Anrede;Vorname;Nachname;Position;Straße privat;Mobiltelefon;Geburtstag\nDr.;A;A;Cook;Weg 1;0171;1.2.1990\n',
    );
    await operator.import(
      'Titre,Prénom,Nom,Titre,Rue (domicile),Tél. mobile,Anniversaire\nDr.,B,B,Cook,Weg 1,0171,1990-02-01\n',
    );
    const fields = {
      NamePrefix: 'Dr.',
      JobTitle: 'Cook',
      HomeStreet: 'Weg 1',
      MobilePhone: '0171',
      Birthday: '1990-02-01T11:59:00Z',
      ...ALONE,
    };
    expect(await operator.people()).to.deep.equal(
      ['A', 'B'].map((name) => ({ DisplayName: `${name} ${name}`, GivenName: name, Surname: name, ...fields })),
    );
  });

  describe('with --address-book', () => {
    it('leaves the IM list alone, until an import without it', async () => {
      await operator.import(CARDS, '--address-book');
      const before = await operator.people();
      expect(before).to.deep.equal([SHOP, { ...QUICK, ...ALONE, Categories: ['Team'] }, { ...ZOE, ...ALONE }]);
      expect(await operator.import(CARDS)).to.include('added 0 contacts and 2 groups; filled in 2 contacts');
      expect((await operator.people())[2]).to.deep.equal(ZOE);
      expect(await operator.import(CARDS, '--address-book')).to.include('already there 3 contacts');
      await rollBack();
      expect(await operator.people()).to.deep.equal([]);
    });

    it('takes the contacts of a roaming list, and names what only a list holds', async () => {
      expect(await operator.import(sample('roaming.xml'), '--address-book'))
        .to.include('skipped the group Sales')
        .and.include('the external URI of sip:zoe@example.com');
      expect((await operator.people()).map(({ listedAs }) => listedAs)).to.deep.equal([null, null, null]);
    });

    it('takes a book up to its limit, and says how to raise that', async () => {
      const cards = (count) =>
        Array.from({ length: count }, (_, n) => vcard(`FN:P${n}`, `EMAIL:p${n}@x.example`)).join('');
      await operator.ok(['tenant', 'set', 'example.com', '--max-address-book', '5001']);
      for (const flags of [['--dry-run'], []]) {
        const { status, stdout } = await operator.run([
          'import',
          fileOf(cards(5002)),
          '--mailbox',
          ANN,
          '--address-book',
          ...flags,
        ]);
        expect(stdout).to.include('REFUSED').and.include('ucs tenant set example.com --max-address-book 5002');
        expect(status).to.equal(1);
      }
      expect(await operator.import(cards(5001), '--address-book')).to.include('added 5001 contacts');
    });
  });

  describe('with fields that the format has no place for', () => {
    const ExtendedFieldURI = {
      DistinguishedPropertySetId: 'PublicStrings',
      PropertyName: 'Colour',
      PropertyType: 'String',
    };
    const SET = '00020329-0000-0000-c000-000000000046';
    const FILES = {
      vcard: (json) =>
        vcard('FN:A', 'ORG:Acme', 'CLASS:PRIVATE', `X-UCS-OTHER-FIELDS:${json.replace(/[\\,;]/g, '\\$&')}`),
      csv: (json) => `Name,Company,Sensitivity,Other Fields\nA,Acme,Private,"${json.replaceAll('"', '""')}"\n`,
    };

    for (const [format, fileWith] of Object.entries(FILES)) {
      it(`${format} gives a client back what it wrote`, async () => {
        const fields = {
          Body: { $value: '<b>x</b>', BodyType: 'HTML' },
          ExtendedProperty: [{ ExtendedFieldURI, Value: 'teal; "dark"\r\n' }],
          ReminderIsSet: false,
          EmailAddresses: { Entry: [{ Key: 'EmailAddress1', $value: 'a@x.example', Name: 'Ay', RoutingType: 'SMTP' }] },
          Companies: { String: ['One', 'Two'] },
        };
        const [id] = await book.add({ DisplayName: 'A', ...fields });
        const file = await operator.export(format);
        await book.delete(id);
        expect(await operator.import(file)).to.include('skipped 0');
        const shape = { BaseShape: 'AllProperties', AdditionalProperties: { ExtendedFieldURI: [ExtendedFieldURI] } };
        expect(await book.get(await idOf('A'), shape)).to.deep.include(fields);
      });

      it(`${format} reports each that no request could have written, and takes the rest`, async () => {
        const unsound = {
          Colour: 'teal',
          DateTimeCreated: '2000-01-01T00:00:00Z',
          Culture: 'not a language',
          FileAsMapping: 'Backwards',
          EmailAddress1MailboxType: 'Robot',
          Subject: 7,
          Companies: 'One',
          ReminderIsSet: 'perhaps',
          ReminderMinutesBeforeStart: '-5',
          'x:IntegerArray:tag:#2': ['1', 'x', '3'],
          'x:String:tag:#12289': 'the display name',
          'x:String:tag:#65536': 'a',
          'x:Object:tag:#1': 'a',
          'x:Integer:tag:#1': 'one',
          'x:IntegerArray:tag:#1': [1],
          [`x:String:${SET}:#2147483648`]: 'a',
          [`x:String:${SET}:#name`]: 'a',
        };
        const sound = { Mileage: '7', [`x:Integer:${SET}:Badge`]: '42' };
        const printed = await operator.import(
          fileWith(JSON.stringify({ ...unsound, ...sound, Sensitivity: 'Personal', BodyType: 'Text' })),
        );
        expect(printed).to.include(`skipped ${Object.keys(unsound).length};`);
        for (const name of Object.keys(unsound)) expect(printed).to.include(name);
        const plain = { DisplayName: 'A', CompanyName: 'Acme', Sensitivity: 'Private', ...ALONE };
        expect(await operator.people()).to.deep.equal([{ ...plain, ...sound }]);
        for (const text of ['{"Mileage":', '[]', 'null'])
          expect(await operator.import(fileWith(text))).to.include('It is not a JSON object.');
      });

      it(`${format} reports a value that differs only in its order or time of day`, async () => {
        const own = {
          ReminderDueBy: '2020-01-01T08:00:00Z',
          'x:SystemTime:tag:#1': '2020-01-01T08:00:00Z',
          'x:StringArray:tag:#2': ['8', '9'],
        };
        const mailed = (json) =>
          fileWith(json)
            .replace('FN:A', 'FN:A\r\nEMAIL:a@x.example')
            .replace(/^Name,(.*\n)A,/, 'Name,E-mail,$1A,a@x.example,');
        await operator.import(mailed(JSON.stringify(own)));
        const printed = await operator.import(
          mailed(JSON.stringify(own).replaceAll('T08', 'T20').replace('"8","9"', '"9","8"')),
        );
        for (const name of Object.keys(own)) expect(printed).to.include(name);
        const [person] = await operator.people();
        expect(person).to.deep.include(own);
      });
    }

    describe('such as the type of notes', () => {
      const NOTES = 'write to <bob@x.example>';
      const person = (Body) => ({ DisplayName: 'A', EmailAddresses: entries({ EmailAddress1: 'a@x.example' }), Body });
      const fileWith = (...lines) => vcard('FN:A', 'EMAIL:a@x.example', ...lines);
      const HTML = 'X-UCS-OTHER-FIELDS:{"BodyType":"HTML"}';
      const TEXT = { $value: NOTES, BodyType: 'Text' };

      it('never makes HTML of the text that a contact has', async () => {
        const [id] = await book.add(person(TEXT));
        await operator.import(fileWith(HTML));
        expect(await operator.import(fileWith(HTML, `NOTE:${NOTES}`))).to.include('BodyType of A');
        expect((await book.get(id)).Body).to.deep.equal(TEXT);
      });

      it('takes text as text where the notes were empty HTML', async () => {
        const [id] = await book.add(person({ $value: '', BodyType: 'HTML' }));
        await operator.import(fileWith(`NOTE:${NOTES}`));
        expect((await book.get(id)).Body).to.deep.equal(TEXT);
      });

      it('gives no address the name of one that is missing', async () => {
        await book.add(person());
        await operator.import(vcard('FN:A', 'EMAIL:a@x.example', 'X-UCS-OTHER-FIELDS:{"EmailAddress2Name":"Bob"}'));
        await operator.import(fileWith('EMAIL:other@x.example'));
        const [found] = await operator.people();
        expect(found).to.include({ EmailAddress2: 'other@x.example' }).and.not.have.property('EmailAddress2Name');
      });
    });

    it('fills a contact to its limit from thousands of properties, and reports the rest', async () => {
      const fields = Array.from({ length: 3000 }, (_, n) => [`x:Short:tag:#${20_000 + n}`, '1']);
      const printed = await operator.import(FILES.csv(JSON.stringify(Object.fromEntries(fields))));
      const [person] = await operator.people();
      const kept = Object.keys(person).filter((name) => name.startsWith('x:')).length;
      expect(kept).to.be.within(2600, 2621);
      expect(printed).to.include(`skipped ${fields.length - kept}`);
      expect(person).to.include({ CompanyName: 'Acme', Sensitivity: 'Private' });
    });

    it('takes every value that the schema allows', async () => {
      const { model } = await loadContract(false);
      const cards = Object.entries({
        FileAsMapping: 't:FileAsMappingType',
        EmailAddress1MailboxType: 't:MailboxTypeType',
        PostalAddressIndex: 't:PhysicalAddressIndexType',
      }).flatMap(([field, type]) => model.types.get(type).values.map((value) => ({ [field]: value })));
      const file = cards
        .map((card, n) => vcard(`FN:P${n}`, `EMAIL:p${n}@x.example`, `X-UCS-OTHER-FIELDS:${JSON.stringify(card)}`))
        .join('');
      expect(await operator.import(file)).to.match(/added 31 contacts.*skipped 0/);
    });
  });

  it('takes a home page that is no URI in a form that a client can write back', async () => {
    const pages = {
      'http://x.example/100%?a[]=1#b#c': 'http://x.example/100%25?a%5B%5D=1#b%23c',
      'my page: x.example': 'my page%3A x.example',
      'http://x.example:web/': 'http://x.example%3Aweb/',
      'https://u@[::1]:8443/a b/%C3%A9?q=é:1': 'https://u@[::1]:8443/a b/%C3%A9?q=é:1',
    };
    await operator.import(
      Object.keys(pages)
        .map((page, n) => vcard(`FN:P${n}`, `URL:${page}`))
        .join(''),
    );
    for (const [n, expected] of Object.values(pages).entries()) {
      const id = await idOf(`P${n}`);
      expect((await book.get(id)).BusinessHomePage).to.equal(expected);
      expect((await book.set(id, 'BusinessHomePage', expected)).ResponseCode).to.equal('NoError');
    }
  });

  it('names in an export what the format cannot hold', async () => {
    await book.add({ DisplayName: 'A', Mileage: '=1+1', Birthday: '1990-05-01T22:00:00Z' });
    const expected = { vcard: [], csv: ['time of day in Birthday of A'], roaming: ['all of A'], xep0227: ['all of A'] };
    for (const [format, parts] of Object.entries(expected)) {
      const { stderr } = await operator.run(['export', '--mailbox', ANN, '--format', format]);
      expect(stderr.split('\n').filter(Boolean)).to.have.length(parts.length);
      for (const part of parts) expect(stderr).to.include(part);
    }
    expect(await operator.export('csv')).to.include(`"'=1+1"`);
  });

  it('writes a list with no cards in three columns, and with no properties of our own', async () => {
    await world.ann.addContact('bob@example.com', 'Bob');
    expect(await operator.export('csv')).to.equal(
      '\uFEFFDisplay Name,IM Address,Categories\r\n"Bob","bob@example.com",\r\n',
    );
    expect(await operator.export('vcard')).to.equal(
      vcard('FN:Bob', 'N:Bob;;;;', 'IMPP:sip:bob@example.com', 'X-MS-IMADDRESS:bob@example.com'),
    );
  });
});
