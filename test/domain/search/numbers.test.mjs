import { expect } from 'chai';
import { AddressBookClient, compared, entries, field } from '../../support/book.mjs';
import { AddressBook, Store } from '../../support/internals.mjs';
import { rowsDuring } from '../../support/statements.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const withPhone = (DisplayName, MobilePhone) => ({ DisplayName, PhoneNumbers: entries({ MobilePhone }) });
const CONTACTS = [
  withPhone('Seattle', '+1 (425) 555-0100 x4321'),
  withPhone('London', '+44 (0)20 7946 0018'),
  withPhone('Zurich', '044 668 18 00'),
  withPhone('Rome', '+39 06 6988 4857'),
  withPhone('Room service', '(206) 555-0101'),
  { DisplayName: 'Room 101' },
  { DisplayName: 'Class 1800' },
  { DisplayName: '山田', PhoneticLastName: 'やまだ' },
];
const FOUND_BY = {
  Seattle: [
    '4255550100',
    '555-0100',
    '425.555.0100',
    '(425) 555 0100',
    '+14255550100',
    'tel:+1-425-555-0100',
    '425555',
    '0100',
    '4321',
    '425 555 0100 ext. 4321',
    'seattle 425 555 0100',
    '４２５５５５０１００',
  ],
  London: ['020 7946 0018', '02079460018', '+442079460018', '0044 20 7946 0018', '"7946 0018"'],
  Zurich: ['+41 44 668 18 00', '0041446681800', '41446681800', '446681800', '044/668'],
  Rome: ['06 6988 4857', '+390669884857'],
  'Room service': ['+1 206 555 0101', '1-206-555-0101'],
  'Room 101': ['Room 101', '101'],
  山田: ['やまだ'],
};

describe('search by any address or number', () => {
  let db;
  const world = useWorld(async () => ({
    db: (db = await newStore()),
    users: [{ address: 'cy@example.com', name: 'Cy', phone: '+49 30 901820' }],
  }));
  let book;
  beforeEach(() => (book = new AddressBookClient(world.ann)));
  const resolve = async (name) => {
    const { ResolutionSet } = await book.first('ResolveNames', {
      ReturnFullContactData: false,
      UnresolvedEntry: [name],
    });
    return ResolutionSet?.Resolution.map(({ Mailbox }) => Mailbox.Name) ?? [];
  };
  const personaAt = async (EmailAddress) => (await book.client.GetPersona({ EmailAddress: { EmailAddress } })).Persona;

  it('finds a number by its digits, in its national or its international form', async () => {
    await book.add(...CONTACTS);
    for (const [name, queries] of Object.entries(FOUND_BY))
      for (const query of queries) {
        expect(await book.people(query), query).to.deep.equal([name]);
        if (!query.startsWith('"')) expect(await resolve(query), query).to.deep.equal([name]);
      }
    for (const query of ['+44 425 555 0100', '555-0102', 'london 425 555 0100', 'homephone:4255550100'])
      expect(await book.people(query), query).to.deep.equal([]);
    for (const query of [
      'phone:4255550100',
      'phone:(425) 555-0100',
      'mobilephone:"555 0100"',
      'phone:425',
      'name:seattle 425 555 0100',
    ])
      expect(await book.names({ QueryString: query }), query).to.deep.equal(['Seattle']);
    expect([await book.people('1800'), await resolve('1800')]).to.deep.equal([
      ['Class 1800', 'Zurich'],
      ['Class 1800'],
    ]);
    expect((await personaAt('tel:+442079460018')).DisplayName).to.equal('London');
  });

  it('finds a user of the directory by a number', async () => {
    const found = [
      await book.people('030 901820', 'directory'),
      await resolve('030-901820'),
      [(await personaAt('+4930901820')).DisplayName],
    ];
    expect(found).to.deep.equal([['Cy'], ['Cy'], ['Cy']]);
  });

  it('covers the addresses and numbers for which Exchange has no field, through the index', async () => {
    const others = Array.from({ length: 200 }, (_, index) => withPhone(`Other ${index}`, `+33 1 5000 ${1000 + index}`));
    await book.add(...others);
    const store = await Store.open(db);
    const many = {
      DisplayName: 'Many',
      EmailAddress1: 'first@example.org',
      MoreEmailAddresses: ['the.fourth@mail.example.net'],
      MoreImAddresses: ['sip:chat@example.net'],
      MorePhoneNumbers: ['+1 425 555 0199'],
    };
    const mailbox = store.mailbox(await store.accounts.get(world.ann.address), { name: 'test', operation: 'test' });
    await mailbox.change((list) => new AddressBook(list).create('contact', many)).finally(() => store.close());

    const queries = [
      'fourth',
      'the.fourth@mail.example.net',
      'chat',
      '555-0199',
      'phone:4255550199',
      'email:fourth@mail',
      'email:mail.example',
      'imaddress:chat',
    ];
    for (const QueryString of queries) {
      const rows = await rowsDuring(async () =>
        expect(await book.names({ QueryString }), QueryString).to.deep.equal(['Many']),
      );
      expect(rows, QueryString).to.be.below(others.length);
    }
    const IsEqualTo = compared(field('contacts:EmailAddresses'), many.MoreEmailAddresses[0]);
    expect(await book.names({ Restriction: { IsEqualTo } })).to.deep.equal(['Many']);
    expect(await resolve('chat@example.net')).to.deep.equal(['Many']);
    const persona = await personaAt(many.MoreEmailAddresses[0]);
    expect(persona.EmailAddresses.Address.map(({ EmailAddress }) => EmailAddress)).to.deep.equal([
      many.EmailAddress1,
      ...many.MoreEmailAddresses,
    ]);
    expect(persona.OtherPhones2.PhoneNumberAttributedValue[0].Value.Number).to.equal(many.MorePhoneNumbers[0]);
    expect(persona.ImAddresses3.StringAttributedValue[0].Value).to.equal(many.MoreImAddresses[0]);
  });
});
