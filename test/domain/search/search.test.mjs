import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import {
  AddressBookClient,
  codesOf,
  compared,
  entries,
  entryOf,
  field,
  folder,
  pageAt,
  resultsOf,
} from '../../support/book.mjs';
import { scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const sortBy = (uri, Order = 'Ascending') => ({ SortOrder: { FieldOrder: [{ ...field(uri), Order }] } });
const contains = (path, Value, ContainmentMode, ContainmentComparison) => ({
  ...path,
  Constant: { Value },
  ContainmentMode,
  ContainmentComparison,
});

describe('searching', () => {
  let db;
  let book;
  const world = useWorld(async () => ({
    db: (db = await newStore()),
    users: [
      { address: 'rene@example.com', name: "René O'Brien", company: 'Acme', title: 'Pilot' },
      { address: 'rene@other.example', name: 'René Elsewhere' },
      { address: 'anna@example.com' },
    ],
    distributionLists: [
      {
        address: 'all@example.com',
        name: 'Everyone',
        members: ['crew@example.com', 'out@partner.example', 'rene@other.example'],
      },
      { address: 'crew@example.com', members: ['all@example.com', 'rene@example.com'] },
      { address: 'secret@other.example', members: ['zoe@other.example'] },
    ],
  }));
  beforeEach(() => (book = new AddressBookClient(world.ann)));

  it('agrees with a plain model on restrictions, orders and pages, whichever way it finds them', async () => {
    const NAMES = ['Ann', 'ann', 'Änne', 'Anna Lee', 'Bo', 'Søren', 'SOREN', 'Lee', '100%', 'a_b'];
    const plain = (text) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().replace('ø', 'o');
    const name = fc.constantFrom(...NAMES);
    const optional = fc.option(name, { nil: undefined });
    const people = fc.sample(fc.record({ DisplayName: name, Surname: optional, JobTitle: optional }), {
      numRuns: 260,
      seed: 6,
    });
    const ids = await book.add(...people);
    const key = fc.constantFrom('DisplayName', 'Surname', 'JobTitle');
    const text = fc.constantFrom(...NAMES, 'an', 'N', 'lee', '%', '_');
    const has = (by, holds) => (person) => person[by] !== undefined && holds(person[by]);
    const at = (by) => field(`contacts:${by}`);
    const { condition } = fc.letrec((tie) => ({
      condition: fc.oneof(
        { maxDepth: 2 },
        fc
          .tuple(key, text)
          .map(([by, value]) => [
            { Contains: contains(at(by), value, 'Prefixed', 'Loose') },
            has(by, (own) => plain(own).startsWith(plain(value))),
          ]),
        fc
          .tuple(key, text)
          .map(([by, value]) => [
            { Contains: contains(at(by), value, 'Substring', 'Loose') },
            has(by, (own) => plain(own).includes(plain(value))),
          ]),
        fc
          .tuple(key, text)
          .map(([by, value]) => [
            { Contains: contains(at(by), value, 'Substring', 'Exact') },
            has(by, (own) => own.includes(value)),
          ]),
        fc
          .tuple(key, text)
          .map(([by, value]) => [
            { IsEqualTo: compared(at(by), value) },
            has(by, (own) => plain(own) === plain(value)),
          ]),
        fc
          .tuple(key, text)
          .map(([by, value]) => [
            { IsLessThanOrEqualTo: compared(at(by), value) },
            has(by, (own) => plain(own) <= plain(value)),
          ]),
        key.map((by) => [{ Exists: at(by) }, has(by, () => true)]),
        tie('condition').map(([Not, holds]) => [{ Not }, (person) => !holds(person)]),
        fc
          .tuple(fc.constantFrom('And', 'Or'), fc.array(tie('condition'), { minLength: 1, maxLength: 3 }))
          .map(([joint, parts]) => {
            const joined = {};
            for (const [part, value] of parts.flatMap(([one]) => Object.entries(one)))
              (joined[part] ??= []).push(value);
            return [
              { [joint]: joined },
              (person) => parts[joint === 'And' ? 'every' : 'some'](([, holds]) => holds(person)),
            ];
          }),
      ),
    }));
    const property = fc.asyncProperty(
      fc.option(condition, { freq: 4 }),
      key,
      fc.boolean(),
      fc.oneof(fc.nat(20), fc.nat(270)),
      fc.integer({ min: 1, max: 40 }),
      async (given, by, descending, offset, size) => {
        const [Restriction, holds = () => true] = given ?? [];
        const rank = (index) => `${plain(people[index][by] ?? '')}\0${ids[index].Id}`;
        const expected = [...people.keys()]
          .filter((index) => holds(people[index]))
          .sort((left, right) => (rank(left) < rank(right) ? -1 : 1));
        if (descending) expected.reverse();
        const { RootFolder } = await book.find({
          ItemShape: { BaseShape: 'IdOnly' },
          Restriction,
          ...sortBy(`contacts:${by}`, descending ? 'Descending' : 'Ascending'),
          IndexedPageItemView: pageAt(offset, size),
        });
        expect((RootFolder.Items.Contact ?? []).map(({ ItemId }) => ItemId)).to.deep.equal(
          expected.slice(offset, offset + size).map((index) => ids[index]),
        );
        expect(RootFolder).to.include({
          TotalItemsInView: expected.length,
          IncludesLastItemInRange: offset + size >= expected.length,
        });
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 300 });
  });

  it('pages from the end, by fractions and by names, and sorts as the culture does', async () => {
    await book.add(...['Åke', 'Bo', 'Cy', 'Zed'].map((DisplayName) => ({ DisplayName })));
    expect(await book.names({ IndexedPageItemView: pageAt(1, 2, 'End') })).to.deep.equal(['Bo', 'Cy']);
    expect(await book.names({ FractionalPageItemView: { Numerator: 3, Denominator: 4 } })).to.deep.equal(['Zed']);
    expect(await book.names({ ContactsView: { InitialName: 'b', FinalName: 'd' } })).to.deep.equal(['Bo', 'Cy']);
    expect(await new AddressBookClient(world.ann, { culture: 'sv-SE' }).names()).to.deep.equal([
      'Bo',
      'Cy',
      'Zed',
      'Åke',
    ]);
    expect(await new AddressBookClient(world.ann, { culture: 'de-DE' }).names()).to.deep.equal([
      'Åke',
      'Bo',
      'Cy',
      'Zed',
    ]);
  });

  it('sorts home pages as the culture sorts any text', async () => {
    await book.add(
      ...['Åke', 'Zed'].map((name) => ({ DisplayName: name, BusinessHomePage: `http://${name}.example` })),
    );
    const namesIn = (culture) =>
      new AddressBookClient(world.ann, { culture }).names(sortBy('contacts:BusinessHomePage'));
    expect(await namesIn('sv-SE')).to.deep.equal(['Zed', 'Åke']);
    expect(await namesIn('de-DE')).to.deep.equal(['Åke', 'Zed']);
  });

  it('compares times as times, and finds by an entry or a category', async () => {
    await book.add(
      { DisplayName: 'Old', Birthday: '1960-01-01T00:30:00+01:00', Categories: { String: ['a', 'Red'] } },
      {
        DisplayName: 'Young',
        Birthday: '2001-01-01T00:00:00',
        EmailAddresses: entries({ EmailAddress2: 'Y@example.org' }),
      },
    );
    const found = (Restriction) => book.names({ Restriction });
    expect(await found({ IsLessThan: compared(field('contacts:Birthday'), '1960-01-01T00:00:00Z') })).to.deep.equal([
      'Old',
    ]);
    expect(await found({ IsEqualTo: compared(field('item:Categories'), 'red') })).to.deep.equal(['Old']);
    expect(
      await found({ IsEqualTo: compared(entryOf('contacts:EmailAddress', 'EmailAddress2'), 'y@example.org') }),
    ).to.deep.equal(['Young']);
    expect(
      await found({ IsEqualTo: compared(entryOf('contacts:EmailAddress', 'EmailAddress1'), 'y@example.org') }),
    ).to.deep.equal([]);
  });

  it('compares and sorts long numbers exactly, and importance by its scale', async () => {
    const long = { ExtendedFieldURI: { PropertyTag: '0x6001', PropertyType: 'Long' } };
    await book.add(
      { DisplayName: 'A', Importance: 'High', ExtendedProperty: [{ ...long, Value: '9007199254740993' }] },
      { DisplayName: 'B', Importance: 'Low', ExtendedProperty: [{ ...long, Value: '9007199254740992' }] },
      { DisplayName: 'C' },
    );
    const found = (Restriction) => book.names({ Restriction });
    expect(await found({ IsEqualTo: compared(long, '9007199254740992') })).to.deep.equal(['B']);
    expect(await found({ IsGreaterThan: compared(field('item:Importance'), 'Normal') })).to.deep.equal(['A']);
    expect(await book.names(sortBy('item:Importance'))).to.deep.equal(['B', 'C', 'A']);
    expect(await book.names({ SortOrder: { FieldOrder: [{ ...long, Order: 'Ascending' }] } })).to.deep.equal([
      'C',
      'B',
      'A',
    ]);
  });

  const BAD = {
    'ErrorInvalidValueForProperty item:Importance': {
      Restriction: { IsEqualTo: compared(field('item:Importance'), 'Urgent') },
    },
    'ErrorInvalidValueForProperty contacts:WeddingAnniversary': {
      Restriction: { IsLessThan: compared(field('contacts:WeddingAnniversary'), '2023-02-30T00:00:00Z') },
    },
    'ErrorUnsupportedPathForQuery item:Size': { Restriction: { Exists: field('item:Size') } },
    'ErrorUnsupportedPathForSortGroup contacts:Alias': sortBy('contacts:Alias'),
    'ErrorInvalidValueForProperty contacts:Birthday': {
      Restriction: { IsEqualTo: compared(field('contacts:Birthday'), 'May') },
    },
    'ErrorInvalidRestriction Excludes': { Restriction: { Excludes: '' } },
    'ErrorRestrictionTooComplex 250': { Restriction: { Or: { Exists: Array(250).fill(field('item:Body')) } } },
    'ErrorInvalidIndexedPagingParameters Offset': { IndexedPageItemView: pageAt(-1) },
    'ErrorInvalidPagingMaxRows MaxEntriesReturned': { IndexedPageItemView: pageAt(0, 0) },
    'ErrorInvalidFractionalPagingParameters Denominator': { FractionalPageItemView: { Numerator: 1, Denominator: 0 } },
    'ErrorInvalidOperation GroupBy': { GroupBy: '' },
  };
  it('refuses what it cannot do, by name', async () => {
    for (const [outcome, request] of Object.entries(BAD)) {
      const { ResponseCode, MessageText } = await book.find(request);
      expect(`${ResponseCode} ${MessageText}`).to.match(new RegExp(`^${outcome.replace(' ', ' .*')}`));
    }
  });

  it("restricts people by the names of a contact's fields too, as exchangelib does", async () => {
    await book.add({ DisplayName: 'Cy', JobTitle: 'Pilot' }, { DisplayName: 'Di' });
    const Restriction = { IsEqualTo: compared(field('contacts:JobTitle'), 'Pilot') };
    expect(await book.people(undefined, 'contacts', { Restriction })).to.deep.equal(['Cy']);
    expect(await book.people(undefined, 'directory', { Restriction })).to.deep.equal(["René O'Brien"]);
  });

  it('finds people by every word, whatever its case and accents, and only in the own tenant', async () => {
    for (const words of ['rene', 'RENÉ acme', "o'b", 'brien pil', 'rene@ex', 'sip:rene@example.com'])
      expect(await book.people(words, 'directory'), words).to.deep.equal(["René O'Brien"]);
    for (const words of ['rene nobody', 'ene', 'secret'])
      expect(await book.people(words, 'directory'), words).to.deep.equal([]);
    expect(
      await book.people(undefined, 'directory', {
        ...sortBy('persona:DisplayName', 'Descending'),
        IndexedPageItemView: pageAt(0, 2),
      }),
    ).to.deep.equal(["René O'Brien", 'Everyone']);
    expect(
      await book.people(undefined, 'directory', { Restriction: { Exists: field('persona:Title') } }),
    ).to.deep.equal(["René O'Brien"]);
    const { People } = await book.client.FindPeople({
      IndexedPageItemView: pageAt(),
      ParentFolderId: folder('directory'),
      QueryString: 'rene',
    });
    const [{ PersonaId }] = People.Persona;
    expect((await book.client.GetPersona({ PersonaId })).Persona).to.include({
      Title: 'Pilot',
      ImAddress: 'sip:rene@example.com',
    });
    expect((await world.zoe.call('GetPersona', { PersonaId: PersonaId.Id })).code).to.equal('ErrorItemNotFound');
  });

  it('pages through the address book and the quick contacts as one', async () => {
    await book.add(...[...'acdfghk'].map((DisplayName) => ({ DisplayName })));
    for (const name of 'bej') await world.ann.addContact(`${name}@example.org`, name);
    for (let offset = 0; offset <= 10; offset++) {
      expect((await book.people(undefined, undefined, { IndexedPageItemView: pageAt(offset, 3) })).join('')).to.equal(
        'abcdefghjk'.slice(offset, offset + 3),
      );
    }
    expect(await book.people(undefined, 'quickcontacts')).to.deep.equal([...'bej']);
  });

  it('resolves names: one, several, none, a whole address, and at most 100', async () => {
    await book.add(...Array.from({ length: 101 }, (_, n) => ({ DisplayName: `Many ${n}` })), {
      DisplayName: 'Renate',
      EmailAddresses: entries({ EmailAddress1: 'ann@example.com.au' }),
    });
    const reply = await book.client.ResolveNames({
      ReturnFullContactData: true,
      UnresolvedEntry: ['brien', 'ren', 'acme', 'ann@example.com', 'many', 'many 10'],
    });
    const SEVERAL = 'ErrorNameResolutionMultipleResults';
    expect(codesOf(reply)).to.deep.equal([
      'NoError',
      SEVERAL,
      'ErrorNameResolutionNoResults',
      'NoError',
      SEVERAL,
      SEVERAL,
    ]);
    const [one, several, , , many, few] = resultsOf(reply).map(({ ResolutionSet }) => ResolutionSet);
    expect(one.Resolution[0].Contact).to.include({ CompanyName: 'Acme', ContactSource: 'ActiveDirectory' });
    expect(several.Resolution.map(({ Mailbox }) => `${Mailbox.MailboxType} ${Mailbox.Name}`)).to.deep.equal([
      "Mailbox René O'Brien",
      'Contact Renate',
    ]);
    expect([many.TotalItemsInView, many.IncludesLastItemInRange, few.TotalItemsInView]).to.deep.equal([100, false, 2]);
  });

  it("expands lists within lists, and no other tenant's", async () => {
    const expand = async (EmailAddress) => {
      const { DLExpansion, ResponseCode } = await book.first('ExpandDL', { Mailbox: { EmailAddress } });
      return DLExpansion?.Mailbox.map(({ MailboxType, Name }) => `${MailboxType} ${Name}`) ?? ResponseCode;
    };
    expect(await expand('everyone')).to.deep.equal([
      'PublicDL crew@example.com',
      'OneOff out@partner.example',
      'OneOff rene@other.example',
    ]);
    expect(await expand('crew@example.com')).to.deep.equal(['PublicDL Everyone', "Mailbox René O'Brien"]);
    for (const address of ['secret@other.example', 'rene@example.com'])
      expect(await expand(address)).to.equal('ErrorNameResolutionNoResults');
  });

  it('follows what the operator does to the directory, photos included', async () => {
    const [photo, file] = [Buffer.from('ffd8ffe000104a46', 'hex'), join(scratchFolder(), 'photo')];
    writeFileSync(file, photo);
    const run = (...args) => ucsOk([...args, '--db', db]);
    await run(
      'user',
      'set',
      'rene@example.com',
      '--company',
      '',
      '--title',
      'Captain',
      '--mobile',
      '+1 555 0100',
      '--photo',
      file,
    );
    await run('dl', 'remove', 'all@example.com');
    await run('user', 'remove', 'anna@example.com');
    for (const words of ['acme', 'everyone', 'anna']) expect(await book.people(words, 'directory')).to.deep.equal([]);
    const { Persona } = await book.client.GetPersona({ EmailAddress: { EmailAddress: 'rene@example.com' } });
    expect([Persona.Title, Persona.PhoneNumber]).to.deep.equal(['Captain', { Number: '+1 555 0100', Type: 'Mobile' }]);
    const asked = { Email: 'rene@example.com', SizeRequested: 'HR48x48' };
    expect((await book.client.GetUserPhoto(asked)).PictureData).to.equal(photo.toString('base64'));
    expect((await world.zoe.call('GetUserPhoto', asked)).code).to.equal('ErrorItemNotFound');
    expect((await world.ann.call('SetUserPhoto', { Email: asked.Email, Content: '' })).code).to.equal(
      'ErrorAccessDenied',
    );
    writeFileSync(file, '<svg/>');
    expect((await ucs(['user', 'set', asked.Email, '--photo', file, '--db', db])).stderr).to.include('not a JPEG');
    await run('check');
  });
});
