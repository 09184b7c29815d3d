// What Exchange's clients send that its schema, or an address, does not allow for.
import { expect } from 'chai';
import { AddressBookClient, entries } from '../../support/book.mjs';
import { Caller, PASSWORD, textOf } from '../../support/caller.mjs';
import { envelope } from '../../support/envelope.mjs';
import { useWorld } from '../../support/world.mjs';

describe("the habits of Exchange's clients", () => {
  let book;
  const world = useWorld({
    tenants: [{ name: 'Acme', domains: ['mail.acme.test'] }],
    users: ['cy@mail.acme.test', 'bob@example.net', 'x\\dee@example.com'].map((address) => ({
      address,
      password: PASSWORD,
    })),
  });
  beforeEach(() => (book = new AddressBookClient(world.ann)));
  const post = (body) => world.ann.post(envelope(body));

  it("takes an item's fields in any order, as Evolution sends them, and no other part of a request", async () => {
    const address =
      '<t:PhysicalAddresses><t:Entry Key="Home"><t:City>Oslo</t:City><t:Street>A &amp; B</t:Street></t:Entry></t:PhysicalAddresses>';
    const categories = '<t:Categories><t:String>b</t:String><t:String>a</t:String></t:Categories>';
    const items = (more = '') =>
      `<m:Items><t:Contact><t:Surname>Doe</t:Surname><!-- <x> -->${address}<t:GivenName>Jo</t:GivenName>${categories}${more}</t:Contact></m:Items>`;
    expect((await post(`<m:CreateItem>${items()}</m:CreateItem>`)).code).to.equal('NoError');
    expect((await book.find()).RootFolder.Items.Contact[0]).to.deep.include({
      DisplayName: 'Jo Doe',
      Categories: { String: ['b', 'a'] },
      PhysicalAddresses: { Entry: [{ Key: 'Home', Street: 'A & B', City: 'Oslo' }] },
    });
    const folder = '<m:SavedItemFolderId><t:DistinguishedFolderId Id="contacts"/></m:SavedItemFolderId>';
    for (const content of [items() + folder, items('<t:Surname>Twice</t:Surname>'), items('<t:Unknown/>')])
      expect((await post(`<m:CreateItem>${content}</m:CreateItem>`)).code).to.equal('ErrorSchemaValidation');
    expect(await book.names()).to.have.length(1);
  });

  it('takes a Restriction first in FindPeople, as the Managed API sends it', async () => {
    await book.add({ Surname: 'Doe' }, { GivenName: 'Jo' });
    const restriction = '<m:Restriction><t:Exists><t:FieldURI FieldURI="persona:Surname"/></t:Exists></m:Restriction>';
    const [view, query] = ['<m:IndexedPageItemView Offset="0" BasePoint="Beginning"/>', '<m:QueryString/>'];
    const find = (...parts) => post(`<m:FindPeople>${parts.join('')}</m:FindPeople>`);
    expect(textOf((await find(restriction, view, query)).root, 'TotalNumberOfPeopleInView')).to.equal('1');
    expect((await find(restriction, query, view)).code).to.equal('ErrorSchemaValidation');
  });

  it('serves the keywords of contacts in a QueryString, and refuses others by name', async () => {
    await book.add(
      { GivenName: 'Jo', Surname: 'Doe', CompanyName: 'Acme Ltd', Categories: { String: ['Golf'] } },
      {
        GivenName: 'Doe',
        Surname: 'Ré',
        CompanyName: 'Ltd Acme',
        ImAddresses: entries({ ImAddress1: 'sip:re@example.org' }),
      },
    );
    const [JO, RE] = ['Jo Doe', 'Doe Ré'];
    const FOUND = {
      doe: [RE, JO],
      'surname:Doe': [JO],
      'LastName:re': [RE],
      'surname:d* acme': [JO],
      'company:"acme ltd"': [JO],
      'company:(acme ltd) AND givenname:doe': [RE],
      'category:golf OR imaddress:re@': [RE, JO],
      'kind:contacts -surname:doe': [RE],
      'acme NOT givenname:jo': [RE],
      'company:acme -jo': [RE],
      'surname: Doe': [JO],
      'givenname:doe sip:re@example.org': [RE],
      'kind:email': [],
      'kind:contacts': [RE, JO],
      'kind:contacts kind:contact': [RE, JO],
      'kind:contacts OR kind:email': [RE, JO],
      '-kind:contacts': [],
      'kind:email doe': [],
      'sip:re@example.org': [RE],
    };
    for (const [QueryString, names] of Object.entries(FOUND)) {
      expect(await book.names({ QueryString }), QueryString).to.deep.equal(names);
      expect(await book.people(QueryString), QueryString).to.deep.equal(names);
    }
    const messageFor = async (QueryString) => (await book.find({ QueryString })).MessageText;
    expect(await messageFor('from:jo')).to.include('The keyword from is not served');
    expect(await messageFor('(surname:doe OR surname:re) acme')).to.include('parentheses');
  });

  it('signs in DOMAIN\\user, unless the name fits several users', async () => {
    const statusOf = async (name, password) =>
      (await new Caller(world.url, name, password).call('GetImItemList')).status;
    for (const name of [
      'example.com\\ann',
      'EXAMPLE\\Ann',
      'any\\ann@example.com',
      'acme\\cy',
      'mail\\cy',
      'x\\dee@example.com',
      'example.net\\bob',
    ])
      expect(await statusOf(name), name).to.equal(200);
    for (const name of ['example\\bob', 'exam\\ann', 'mail.acme\\cy', 'other\\ann', '\\ann'])
      expect(await statusOf(name), name).to.equal(401);
    expect(await statusOf('example\\ann', 'wrong')).to.equal(401);
  });
});
