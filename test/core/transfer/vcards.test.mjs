import { expect } from 'chai';
import fc from 'fast-check';
import { AddressBookClient, entries, entryOf, field, pageAt } from '../../support/book.mjs';
import { ucsOk } from '../../support/command.mjs';
import { Store } from '../../support/internals.mjs';
import { EFFORT, SEED } from '../../support/mutations.mjs';
import { ANN, fileOf, operatorOf, vcard } from '../../support/transfers.mjs';
import { cardIn, jpeg, linesOfCards, photoLine } from '../../support/vcards.mjs';
import { useWorld } from '../../support/world.mjs';

const range = (count) => [...Array(count).keys()];
const escaped = (text) => text.replace(/[\\,;]/g, '\\$&').replaceAll('\n', '\\n');
const GROUP = 'X-ADDRESSBOOKSERVER-KIND:group';
const member = (uid) => `X-ADDRESSBOOKSERVER-MEMBER:urn:uuid:${uid}`;

describe('vCards that are imported and exported @slow', () => {
  let operator;
  let book;
  const world = useWorld(async () => ({ db: (operator = await operatorOf()).db }));
  beforeEach(() => (book = new AddressBookClient(world.ann)));
  afterEach(() => operator.ok(['check']));
  const exported = async () => linesOfCards(await operator.export('vcard'));
  const rollBack = () => operator.ok(['migration', 'rollback', ANN]);
  const uidIn = (lines) => lines.find((line) => line.startsWith('UID:')).slice('UID:'.length);
  async function photoCount() {
    const store = await Store.open(operator.db);
    return (await store.engine.query.all('SELECT id FROM contact_photos').finally(() => store.close())).length;
  }

  it('keep every line, wherever the contact goes', async () => {
    const cards = [
      [
        'PRODID:-//Example//EN',
        'N:Tarn;Al;;;',
        'FN:Al Tarn',
        'X-PHONETIC-LAST-NAME:Tahn',
        ...range(5).flatMap((n) => [`item${n}.EMAIL;type=INTERNET:a${n}@x.example`, `item${n}.X-ABLabel:Mail ${n}`]),
        ...range(6).map((n) => `TEL;type=CELL:55${n}`),
        'BDAY;X-APPLE-OMIT-YEAR=1604:1604-02-29',
        'URL:http://a.example',
        'URL:http://b.example',
        'X-SOCIALPROFILE;type="a;b:c":x',
        photoLine(jpeg(300)),
        'UID:urn:uuid:1',
      ],
      ['FN:Quick', 'N:Quick;;;;', 'IMPP;X-SERVICE-TYPE=Jabber:xmpp:q@x.example', 'CATEGORIES:Team', 'UID:2'],
      ['FN:Shop', 'N:;;;;', 'PHOTO;VALUE=uri:http://127.0.0.1:1/a.jpg', 'UID:3'],
    ];
    const file = cards.map((lines) => vcard(...lines)).join('');
    expect(await operator.import(file)).to.match(/added 3 contacts.*skipped 0; 2 new in the address book and 2 on/);
    expect(await exported()).to.deep.equal(cards);
    expect((await operator.people())[0]).to.deep.include({
      PhoneticLastName: 'Tahn',
      Birthday: '1604-02-29T11:59:00Z',
      MoreEmailAddresses: ['a3@x.example', 'a4@x.example'],
      MorePhoneNumbers: ['554', '555'],
      PhotoSize: '300',
    });
    for (const again of [file, await operator.export('vcard'), await operator.export('csv')])
      expect(await operator.import(again))
        .to.include('already there 3 contacts')
        .and.not.include('did not take');
    const { stderr } = await operator.run(['export', '--mailbox', ANN, '--format', 'csv']);
    expect(stderr).to.include('the photo of a0@x.example').and.include('other vCard properties of a0@x.example, Shop');
  });

  it('give a stored contact the photo and lines that it lacks, until a rollback', async () => {
    const own = ['FN:Bo', 'N:;Bo;;;', 'item1.EMAIL:b@x.example', 'item1.X-ABLabel:School', 'GEO:1;2', 'UID:1'];
    await operator.import(vcard(...own));
    const more = ['FN:Bo', 'EMAIL:b@x.example', 'item1.TEL:555', 'item1.X-ABLabel:Boat', 'GEO:3;4', 'TZ:+01:00'];
    expect(await operator.import(vcard(...more, photoLine(jpeg(9))))).to.include('did not take GEO of Bo');
    expect(await operator.import(vcard(...own, photoLine(jpeg(10))))).to.include('did not take the photo of Bo');
    expect(await exported()).to.deep.equal([
      [...own, 'item2.TEL:555', 'item2.X-ABLabel:Boat', 'TZ:+01:00', photoLine(jpeg(9))],
    ]);
    expect(await photoCount()).to.equal(1);
    expect(await rollBack()).to.include('took back 1 contact');
    expect(await exported()).to.deep.equal([]);
  });

  it('change nothing when imported again, after the first of several lines of a kind was deleted', async () => {
    const phone = (Key) => [entryOf('contacts:PhoneNumber', Key)];
    const plain = (...names) => names.map((name) => field(`contacts:${name}`));
    const home = ['Street', 'City'].map((part) => entryOf(`contacts:PhysicalAddress:${part}`, 'Home'));
    const homes = (count) => range(count).map((n) => `ADR;TYPE=HOME:;;${n} High St;Town ${n};;;`);
    const cases = [
      [['TEL;TYPE=WORK:1', 'TEL;TYPE=WORK:2'], phone('BusinessPhone')],
      [range(6).map((n) => `TEL;TYPE=HOME:${n}`), phone('HomePhone')],
      [['TEL;TYPE=CELL:1', 'TEL;TYPE=CELL:2', 'TEL;TYPE=WORK:2'], phone('MobilePhone')],
      [['TEL;TYPE=FAX:1', 'TEL;TYPE=FAX:2'], phone('OtherFax')],
      [homes(2), home],
      [homes(3), home],
      [['TITLE:One', 'TITLE:Two\\, too'], plain('JobTitle')],
      [['ORG:One', 'ORG:Two;Sales'], plain('CompanyName')],
      [['BDAY:1990-01-01', 'BDAY:1991-02-02'], plain('Birthday')],
      [['URL:http://a.example', 'URL:http://b.example'], plain('BusinessHomePage')],
    ];
    const variants = cases.flatMap(([lines, paths]) => [
      [lines, paths],
      [[...lines, 'X-A:b'], paths],
    ]);
    const cards = variants.map(([lines], n) => vcard(`FN:P${10 + n}`, `N:P;${n};;;`, ...lines, `UID:${n}`));
    await operator.import(cards.join(''), '--address-book');
    for (const { ItemId, DisplayName } of (await book.find()).RootFolder.Items.Contact) {
      const [, DeleteItemField] = variants[DisplayName.slice(1) - 10];
      expect((await book.update(ItemId, { DeleteItemField })).ResponseCode).to.equal('NoError');
    }
    const [people, file] = [await operator.people(), await operator.export('vcard')];
    const report = await operator.import(file);
    expect(await operator.people()).to.deep.equal(people);
    expect(await operator.export('vcard')).to.equal(file);
    expect(report).not.to.include('did not take');
  });

  it('give a stored contact a number for a second field, if the card has it in both', async () => {
    const own = ['FN:Bo', 'N:;Bo;;;', 'UID:1', 'TEL;TYPE=WORK:1'];
    await operator.import(vcard(...own), '--address-book');
    await operator.import(vcard(...own, 'TEL;TYPE=CELL:1'), '--address-book');
    expect((await operator.people())[0]).to.include({ BusinessPhone: '1', MobilePhone: '1' });
  });

  it('keep photos up to the limit, and more of them than the heap holds', async () => {
    const sizes = [5 * 2 ** 20 + 1, 5 * 2 ** 20, ...range(150).map(() => 400_000)];
    const file = fileOf(
      sizes.map((size, n) => vcard(`FN:Person number ${n}`, 'ORG:A', photoLine(jpeg(size, `${n}.`)))).join(''),
    );
    const env = { UCS_DB: operator.db, NODE_OPTIONS: '--max-old-space-size=80' };
    expect(await ucsOk(['import', file, '--mailbox', ANN], { env })).to.match(
      /added 152 contacts.*skipped 1[^]*larger than 5 MiB/,
    );
    const text = (await ucsOk(['export', '--mailbox', ANN, '--format', 'vcard'], { env })).replaceAll('\r\n ', '');
    expect(text.match(/^PHOTO/gm)).to.have.length(151);
    expect(text.includes(photoLine(jpeg(sizes[1], '1.')))).to.equal(true);
  });

  for (const flags of [[], ['--address-book'], ['--book', 'Club']]) {
    const how = flags.join(' ') || 'no flag';

    it(`are one contact if they have one UID, unless they are of different people, with ${how}`, async () => {
      const [old, edited, later] = ['org', 'com', 'net'].map((top, n) =>
        vcard('UID:1', 'FN:Bo', `EMAIL:bo@x.${top}`, `X-N${n}:a`),
      );
      const other = vcard('UID:1', 'FN:Cy', 'EMAIL:cy@x.org');
      expect(await operator.import(old + edited + other, ...flags))
        .to.include('added 2 contacts')
        .and.include('did not take EmailAddress1 of Bo')
        .and.include('did not take the UID of Cy');
      expect(await operator.import(other + later, ...flags)).to.include('added 0 contacts');
      expect(await operator.import(later, ...flags)).to.include('added 0 contacts');
      const [bo, cy, ...rest] = await exported();
      expect(bo).to.include.members(['UID:1', 'EMAIL:bo@x.org', 'X-N0:a', 'X-N1:a', 'X-N2:a']);
      expect([uidIn(cy) === '1', rest]).to.deep.equal([false, []]);
    });

    it(`are personal groups that find their members, with ${how}`, async () => {
      await operator.import(vcard('FN:Bo', 'EMAIL:bo@x.example'), ...flags);
      const [bo] = await exported();
      const file =
        vcard('N:Choir;;;;', 'FN:Choir', GROUP, 'EMAIL:choir@x.example', member(1), member(4), 'UID:3') +
        vcard('FN:Bo', 'EMAIL:bo@x.example', 'UID:1') +
        cardIn('4.0', 'FN:Cy', 'EMAIL:cy@x.example', 'UID:urn:uuid:2') +
        cardIn(
          '4.0',
          'KIND:group',
          'FN:Rowing',
          'MEMBER:urn:uuid:2',
          'MEMBER;X-CN="Di; Jr.":mailto:di@x.example',
          'UID:4',
        );
      expect(await operator.import(file, ...flags)).to.include('added 1 contact and 2 groups');
      const cards = await exported();
      expect(cards.find((lines) => lines.includes('UID:3'))).to.include.members([GROUP, member(uidIn(bo)), member(4)]);
      const groups = (await operator.people()).filter(({ ItemClass }) => ItemClass === 'IPM.DistList');
      expect(groups.map(({ listedAs }) => listedAs)).to.deep.equal([null, null]);
      expect(groups[1].Members).to.deep.equal(['2', '{"address":"di@x.example","name":"Di; Jr."}']);
      for (const again of [file, await operator.export('vcard')])
        expect(await operator.import(again, ...flags))
          .to.include('already there 2 contacts and 2 groups')
          .and.not.include('did not take');
      const csv = await operator.run(['export', '--mailbox', ANN, '--format', 'csv']);
      expect(csv.stderr).to.include('left out the personal group of Choir, Rowing');
      expect(csv.stdout).not.to.include('Rowing');
      expect(await rollBack()).to.include('took back 2 contacts and 2 groups');
    });
  }

  it('keep a group of thousands, and the names of bare addresses', async () => {
    const Members = [
      JSON.stringify({ address: 'a%b@x.example', name: 'Zoë "Z"; 100%\n', mailboxType: 'Mailbox' }),
      JSON.stringify({ uid: 'a,b;c', address: 'second@x.example' }),
      JSON.stringify({ address: '/o=a/cn=b', routingType: 'EX' }),
      ...range(3000).map((n) => String(n).padStart(36, '0')),
    ];
    const store = await Store.open(operator.db);
    const cards = [{ name: 'All', contactFields: { ItemClass: 'IPM.DistList', Members } }];
    await store.transfers
      .merge(ANN, { groups: [], contacts: [], skipped: [], cards }, { name: 'operator', operation: 'test' })
      .finally(() => store.close());
    const [file, before] = [await operator.export('vcard'), await operator.people()];
    await rollBack();
    expect(await operator.import(file)).to.include('skipped 0');
    expect(await operator.people()).to.deep.equal(before);
  });

  describe(`with edits over EWS between (seed ${SEED})`, () => {
    const text = fc
      .array(fc.constantFrom(...'aZé😀,;:\\" \n', '\\n', 'x'.repeat(40)), { maxLength: 5 })
      .map((pieces) => `a${pieces.join('')}z`);
    const parameters = fc.subarray([';X-A=b', ';x-c="d;e:f"', ';LANGUAGE=de']).map((chosen) => chosen.join(''));
    const plain = (name) => ({ path: field(`contacts:${name}`), contact: (value) => ({ [name]: value }) });
    const entry = (kind, list, Key) => ({
      path: entryOf(`contacts:${kind}`, Key),
      contact: (value) => ({ [list]: entries({ [Key]: value }) }),
    });
    /** The heads of a card's lines, each with the way in which EWS names its field, if it has one. */
    const SLOTS = [
      ['TITLE', plain('JobTitle')],
      ['NICKNAME', plain('Nickname')],
      ['X-SPOUSE', plain('SpouseName')],
      ['TEL;type=CELL', entry('PhoneNumber', 'PhoneNumbers', 'MobilePhone')],
      ['tel;TYPE=home,voice', entry('PhoneNumber', 'PhoneNumbers', 'HomePhone')],
      ...[1, 2, 3].map((n) => ['EMAIL', entry('EmailAddress', 'EmailAddresses', `EmailAddress${n}`)]),
      ...['EMAIL;TYPE=work', 'TITLE', 'TEL;TYPE=CELL', 'X-UNKNOWN', 'MAILER'].map((head) => [head]),
    ];
    const line = fc.record({
      value: text,
      parameters,
      label: fc.option(text),
      edit: fc.oneof(fc.constantFrom('keep', 'keep', 'delete'), text),
    });
    const card = fc.record({
      lines: fc.array(line, { minLength: SLOTS.length, maxLength: SLOTS.length }),
      role: fc.option(text),
    });

    function linesOf({ lines, role }, n, isEdited) {
      const own = lines.flatMap(({ value, parameters, label, edit }, index) => {
        const [head, slot] = SLOTS[index];
        const change = isEdited && slot ? edit : 'keep';
        const group = label === null ? '' : `Item${index}.`;
        const written = `${group}${head}${parameters}:${escaped(change === 'keep' ? value : change)}${index}`;
        return change === 'delete' ? [] : [written, ...(group ? [`${group}X-ABLabel:${escaped(label)}`] : [])];
      });
      return [
        `FN:P${10 + n}`,
        'N:a,b;c;;;',
        ...own,
        `UID:${n}`,
        ...(isEdited && role ? [`ROLE:${escaped(role)}`] : []),
      ];
    }

    function updatesOf({ lines, role }) {
      const edits = [
        ...lines.map(({ edit }, index) => [SLOTS[index][1], edit, index]),
        [plain('Profession'), role ?? 'keep', ''],
      ].filter(([slot, edit]) => slot && edit !== 'keep');
      return {
        SetItemField: [
          { ...field('contacts:Mileage'), Contact: { Mileage: '1' } },
          ...edits.flatMap(([slot, edit, suffix]) =>
            edit === 'delete' ? [] : { ...slot.path, Contact: slot.contact(edit + suffix) },
          ),
        ],
        DeleteItemField: edits.flatMap(([slot, edit]) => (edit === 'delete' ? slot.path : [])),
      };
    }

    it('change only in the lines of the edited fields', async function () {
      this.timeout(120_000 * EFFORT);
      const property = fc.asyncProperty(fc.array(card, { minLength: 60, maxLength: 60 }), async (cards) => {
        const file = cards.map((each, n) => vcard(...linesOf(each, n, false))).join('');
        expect(await operator.import(file, '--address-book')).to.match(/added 60 contacts.*skipped 0/);
        expect(await exported()).to.deep.equal(cards.map((each, n) => linesOf(each, n, false)));
        const { Contact } = (await book.find({ IndexedPageItemView: pageAt() })).RootFolder.Items;
        for (const { ItemId, DisplayName } of Contact)
          expect((await book.update(ItemId, updatesOf(cards[DisplayName.slice(1) - 10]))).ResponseCode).to.equal(
            'NoError',
          );
        const edited = await operator.export('vcard');
        expect(linesOfCards(edited)).to.deep.equal(cards.map((each, n) => linesOf(each, n, true)));
        await operator.import(edited);
        expect(await operator.export('vcard'), 'after an import into the same store').to.equal(edited);
        await book.emptyBook('contacts');
        await operator.import(edited);
        expect(await operator.export('vcard')).to.equal(edited);
        await book.emptyBook('contacts');
      });
      await fc.assert(property, { seed: SEED, numRuns: EFFORT, endOnFailure: true });
    });
  });
});
