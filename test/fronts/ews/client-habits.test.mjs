// What Exchange's clients send that its schema, or an address, does not allow for.
import { expect } from 'chai';
import { AddressBookClient, entries, field, folders } from '../../support/book.mjs';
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

  describe("with exchangelib's form of a PermissionSet", () => {
    const NO_RIGHTS = {
      CanCreateItems: 0,
      CanCreateSubfolders: 0,
      IsFolderOwner: 0,
      IsFolderVisible: 0,
      IsFolderContact: 0,
      EditItems: 'None',
      DeleteItems: 'None',
      ReadItems: 'None',
    };
    const READS = { IsFolderVisible: 1, ReadItems: 'FullDetails' };
    const WRITES = { ...READS, CanCreateItems: 1, EditItems: 'All', DeleteItems: 'All' };
    const elements = (values) =>
      Object.entries(values)
        .map(([name, content]) => `<t:${name}>${content}</t:${name}>`)
        .join('');
    function setOf(CalendarPermissionLevel, rights) {
      const UserId = elements({ PrimarySmtpAddress: world.bob.address });
      const Permission = elements({ ...NO_RIGHTS, ...rights, UserId, CalendarPermissionLevel });
      return elements({ PermissionSet: elements({ Permissions: elements({ Permission }) }) });
    }
    async function update(PermissionSet) {
      const change = `<t:FieldURI FieldURI="folder:PermissionSet"/><t:ContactsFolder>${elements({ PermissionSet })}</t:ContactsFolder>`;
      const FolderChange = `<t:DistinguishedFolderId Id="contacts"/><t:Updates>${elements({ SetFolderField: change })}</t:Updates>`;
      const changes = `<m:FolderChanges>${elements({ FolderChange })}</m:FolderChanges>`;
      return textOf((await post(`<m:UpdateFolder>${changes}</m:UpdateFolder>`)).root, 'ResponseCode');
    }
    async function bobsLevel(id = 'contacts') {
      const AdditionalProperties = { FieldURI: [field('folder:PermissionSet').FieldURI] };
      const FolderShape = { BaseShape: 'IdOnly', AdditionalProperties };
      const { Folders } = await book.first('GetFolder', { FolderShape, FolderIds: folders(id) });
      return Folders.ContactsFolder[0].PermissionSet.Permissions.Permission[2]?.PermissionLevel;
    }

    it('takes the level, or the rights where the level is None, as it is in a set that was read', async () => {
      for (const [set, level] of [
        [setOf('Editor'), 'Editor'],
        [setOf('None', READS), 'Reviewer'],
        [setOf('None', WRITES), 'Editor'],
        [setOf('None'), 'None'],
        ['<t:PermissionSet/>', undefined],
      ])
        expect([await update(set), await bobsLevel()], set).to.deep.equal(['NoError', level]);
    });

    it('shares a new book', async () => {
      const ContactsFolder = elements({ DisplayName: 'Club', PermissionSet: setOf('Reviewer') });
      const parent = '<m:ParentFolderId><t:DistinguishedFolderId Id="contacts"/></m:ParentFolderId>';
      await post(`<m:CreateFolder>${parent}<m:Folders>${elements({ ContactsFolder })}</m:Folders></m:CreateFolder>`);
      expect(await bobsLevel((await book.tree('contacts'))[0].FolderId)).to.equal('Reviewer');
    });

    it('rounds no permission up, and takes no other departure from the schema', async () => {
      for (const set of [
        setOf('None', { ReadItems: 'FullDetails' }),
        setOf('None', { ...WRITES, EditItems: 'Owned' }),
        setOf('None', { ...READS, CanCreateSubfolders: 1 }),
        setOf('Editor', READS),
        setOf('Author'),
      ])
        expect(await update(set), set).to.equal('ErrorInvalidPermissionSettings');
      for (const set of [
        setOf('FreeBusyTimeOnly'),
        setOf('Editor', { Unknown: 1 }),
        setOf('Editor').repeat(2),
        setOf('Editor').replaceAll('t:Permissions', 't:CalendarPermissions'),
        elements({ PermissionSet: setOf('Editor') }),
      ])
        expect(await update(set), set).to.equal('ErrorSchemaValidation');
      expect(await bobsLevel()).to.equal(undefined);
    });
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
