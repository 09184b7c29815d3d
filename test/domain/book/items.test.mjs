import { expect } from 'chai';
import {
  AddressBookClient,
  codesOf,
  compared,
  entries,
  entryOf,
  field,
  folder,
  folders,
  resultsOf,
  WHOLE,
} from '../../support/book.mjs';
import { ucsOk } from '../../support/command.mjs';
import { envelope } from '../../support/envelope.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const RICH = {
  Sensitivity: 'Private',
  Body: { $value: ' R & D\n<b>]]>007 ', BodyType: 'Text' },
  Categories: { String: ['Red', 'true'] },
  Importance: 'High',
  ReminderIsSet: false,
  ReminderMinutesBeforeStart: 15,
  GivenName: 'Zoë',
  Surname: 'Müller',
  CompanyName: '007',
  EmailAddresses: { Entry: [{ $value: 'zoe@example.org', Key: 'EmailAddress1', Name: 'Zoë at work' }] },
  PhysicalAddresses: { Entry: [{ Street: '1 Main St', City: 'Zürich', PostalCode: '08001', Key: 'Home' }] },
  PhoneNumbers: entries({ BusinessPhone: '+41 44 555 0100', MobilePhone: '0795550100' }),
  Birthday: '1990-05-01T11:59:00Z',
  Department: 'Research',
  ImAddresses: entries({ ImAddress1: 'sip:zoe@chat.example' }),
  JobTitle: 'Chemist',
  PostalAddressIndex: 'Home',
};
const COLOUR = { DistinguishedPropertySetId: 'PublicStrings', PropertyName: 'Colour', PropertyType: 'String' };
const SCORES = { PropertyTag: '0x6001', PropertyType: 'IntegerArray' };
const withEmail = (DisplayName, EmailAddress1) => ({ DisplayName, EmailAddresses: entries({ EmailAddress1 }) });
const setEmail = (EmailAddress1) => ({
  SetItemField: [
    { ...entryOf('contacts:EmailAddress', 'EmailAddress1'), Contact: { EmailAddresses: entries({ EmailAddress1 }) } },
  ],
});

describe('contacts as items', () => {
  let db;
  let book;
  const world = useWorld(async () => ({
    db: (db = await newStore()),
    tenants: [{ name: 'Small', domains: ['example.com'], maxContacts: 3, maxAddressBook: 5 }],
  }));
  beforeEach(() => (book = new AddressBookClient(world.ann)));
  const join = (id, GroupId) => world.ann.call('AddImContactToGroup', { ContactId: id.Id, GroupId });

  it('keeps every field as it was sent', async () => {
    const ExtendedProperty = [
      { ExtendedFieldURI: COLOUR, Value: 'teal' },
      { ExtendedFieldURI: SCORES, Values: { Value: ['1', '2'] } },
    ];
    const [id] = await book.add({ ...RICH, ExtendedProperty });
    const byGuid = {
      PropertySetId: '00020329-0000-0000-C000-000000000046',
      PropertyName: 'Colour',
      PropertyType: 'String',
    };
    const contact = await book.get(id, { ...WHOLE, AdditionalProperties: { ExtendedFieldURI: [byGuid, SCORES] } });
    expect(contact).to.deep.include({ ...RICH, ItemId: id, DisplayName: 'Zoë Müller' });
    expect(contact.ExtendedProperty).to.deep.equal([{ ExtendedFieldURI: byGuid, Value: 'teal' }, ExtendedProperty[1]]);
  });

  it('holds an extended property to its type, since one bad value stops a client from listing the folder', async () => {
    const GUID = '6ED8DA90-450B-101B-98DA-00AA003F1305';
    const OUTCOMES = [
      ['Short', { 32767: '32767', 32768: null, '-32768': '-32768', '-32769': null }],
      ['Integer', { ' +007 ': '7', 1.5: null, '0x10': null, '1e3': null, 2147483648: null, '': null }],
      ['Long', { '9223372036854775807': '9223372036854775807', '9223372036854775808': null }],
      ['Double', { '-1.5E+3': '-1.5E+3', '0x10': null, '1,5': null, '1e999': null }],
      ['Binary', { 'aG\nk=': 'aGk=', aGk: null, 'not base64!!': null }],
      ['CLSID', { [`{${GUID}}`]: GUID.toLowerCase(), x: null }],
      ['SystemTime', { '2024-02-29': '2024-02-29T00:00:00Z', '2023-02-29': null, '2023-04-31T10:00:00Z': null }],
    ];
    const [id] = await book.add({ DisplayName: 'Ann' });
    for (const [PropertyType, outcomes] of OUTCOMES) {
      const ExtendedFieldURI = { ...COLOUR, PropertyType };
      const shape = { BaseShape: 'IdOnly', AdditionalProperties: { ExtendedFieldURI: [ExtendedFieldURI] } };
      for (const [Value, kept] of Object.entries(outcomes)) {
        const Contact = { ExtendedProperty: [{ ExtendedFieldURI, Value }] };
        const { ResponseCode } = await book.update(id, { SetItemField: [{ ExtendedFieldURI, Contact }] });
        expect(ResponseCode, Value).to.equal(kept === null ? 'ErrorInvalidExtendedPropertyValue' : 'NoError');
        if (kept !== null) expect((await book.get(id, shape)).ExtendedProperty[0].Value).to.equal(kept);
      }
    }
  });

  it("takes a field's MAPI property for the field, in a write, a read and a restriction", async () => {
    const mobile = { ExtendedFieldURI: { PropertyTag: '0x3A1C', PropertyType: 'String' } };
    const email = {
      ExtendedFieldURI: { DistinguishedPropertySetId: 'Address', PropertyId: 0x8083, PropertyType: 'String' },
    };
    const [id] = await book.add({
      ...withEmail('Bo', 'bo@example.org'),
      ExtendedProperty: [{ ...mobile, Value: '555' }],
    });
    expect(await book.names({ Restriction: { IsEqualTo: compared(email, 'bo@example.org') } })).to.deep.equal(['Bo']);
    const shape = { ...WHOLE, AdditionalProperties: { ExtendedFieldURI: [email.ExtendedFieldURI] } };
    expect(await book.get(id, shape)).to.deep.include({
      PhoneNumbers: entries({ MobilePhone: '555' }),
      ExtendedProperty: [{ ...email, Value: 'bo@example.org' }],
    });
    await book.update(id, { DeleteItemField: [email] });
    expect(await book.get(id)).not.to.have.property('EmailAddresses');
  });

  it('gives only the fields asked for, and leaves out those that it lacks', async () => {
    const [id] = await book.add(RICH);
    const AdditionalProperties = {
      FieldURI: ['contacts:Surname', 'item:Size', 'calendar:Start'].map((FieldURI) => ({ FieldURI })),
      IndexedFieldURI: [{ FieldURI: 'contacts:PhoneNumber', FieldIndex: 'MobilePhone' }],
    };
    expect(await book.get(id, { BaseShape: 'IdOnly', AdditionalProperties })).to.deep.equal({
      ItemId: id,
      Surname: 'Müller',
      PhoneNumbers: entries({ MobilePhone: '0795550100' }),
    });
  });

  it('answers for each item in order, and refuses by name what it does not keep', async () => {
    const items = [
      '<t:Contact><t:GivenName>A</t:GivenName></t:Contact>',
      '<t:Message><t:Subject>Hello</t:Subject></t:Message>',
      '<t:Contact><t:InReplyTo>x</t:InReplyTo></t:Contact>',
      '<t:Contact><t:HasPicture>true</t:HasPicture></t:Contact>',
      `<t:Contact><t:Surname>${'x'.repeat(257)}</t:Surname></t:Contact>`,
      '<t:Contact><t:GivenName>B</t:GivenName></t:Contact>',
    ];
    const { text } = await world.ann.post(
      envelope(`<m:CreateItem><m:Items>${items.join('')}</m:Items></m:CreateItem>`),
    );
    expect([...text.matchAll(/MessageText>(\w+)|>(NoError)</g)].map(([, name, code]) => name ?? code)).to.deep.equal([
      'NoError',
      'Message',
      'InReplyTo',
      'HasPicture',
      'Surname',
      'NoError',
    ]);
    expect(await book.names()).to.deep.equal(['A', 'B']);
  });

  it('sets, appends and clears in the order given, whole or not at all', async () => {
    const [id] = await book.add(RICH);
    const body = (name, text) =>
      `<t:${name}><t:FieldURI FieldURI="item:Body"/>${text ? `<t:Contact><t:Body BodyType="Text">${text}</t:Body></t:Contact>` : ''}</t:${name}>`;
    const updates =
      body('AppendToItemField', 'x') +
      body('DeleteItemField') +
      body('SetItemField', 'a') +
      body('AppendToItemField', 'b');
    await world.ann.post(
      envelope(
        `<m:UpdateItem ConflictResolution="AlwaysOverwrite"><m:ItemChanges><t:ItemChange><t:ItemId Id="${id.Id}"/><t:Updates>${updates}</t:Updates></t:ItemChange></m:ItemChanges></m:UpdateItem>`,
      ),
    );
    const before = await book.get(id);
    expect(before.Body.$value).to.equal('ab');
    const good = { ...field('contacts:Surname'), Contact: { Surname: 'New' } };
    const refused = {
      ErrorInvalidPropertyDelete: { SetItemField: [good], DeleteItemField: [field('item:Size')] },
      ErrorUpdatePropertyMismatch: {
        SetItemField: [good, { ...field('contacts:GivenName'), Contact: { Surname: 'x' } }],
      },
      ErrorIncorrectUpdatePropertyCount: { SetItemField: [{ ...good, Contact: { GivenName: 'x', Surname: 'x' } }] },
      ErrorInvalidPropertyAppend: { AppendToItemField: [good] },
      ErrorInvalidExtendedPropertyValue: {
        SetItemField: [
          {
            ExtendedFieldURI: SCORES,
            Contact: { ExtendedProperty: [{ ExtendedFieldURI: SCORES, Values: { Value: ['one'] } }] },
          },
        ],
      },
    };
    for (const [code, Updates] of Object.entries(refused))
      expect((await book.update(id, Updates)).ResponseCode).to.equal(code);
    expect(await book.get(id)).to.deep.equal(before);
  });

  it('appends text to HTML notes, and HTML to text, with neither read as the other', async () => {
    const [id] = await book.add({ Body: { $value: 'a < b\n', BodyType: 'Text' } });
    for (const [BodyType, $value] of Object.entries({ HTML: '<i>c</i>', Text: 'R&D' }))
      await book.update(id, {
        AppendToItemField: [{ ...field('item:Body'), Contact: { Body: { $value, BodyType } } }],
      });
    expect((await book.get(id)).Body).to.deep.equal({ $value: 'a &lt; b<br><i>c</i>R&amp;D', BodyType: 'HTML' });
  });

  it('clears a field that it never keeps, as exchangelib asks in every save, but does not set it', async () => {
    const [id] = await book.add(RICH);
    const cleared = await book.update(id, { DeleteItemField: [field('item:InReplyTo'), field('contacts:JobTitle')] });
    expect(cleared.ResponseCode).to.equal('NoError');
    expect(await book.get(id))
      .to.include({ Department: 'Research' })
      .and.not.have.property('JobTitle');
    const set = await book.update(id, { SetItemField: [{ ...field('item:InReplyTo'), Contact: { Subject: 'x' } }] });
    const misspelt = await book.update(id, { DeleteItemField: [field('contacts:JobTitel')] });
    expect([set.MessageText, misspelt.MessageText]).to.deep.equal([
      'item:InReplyTo is not kept here.',
      'contacts:JobTitel is not kept here.',
    ]);
  });

  it('makes the display name from the other names, until one is given', async () => {
    const [id] = await book.add({
      GivenName: 'Ann',
      Surname: 'Lee',
      CompanyName: 'Acme',
      FileAsMapping: 'LastCommaFirstCompany',
    });
    await book.set(id, 'Surname', 'Park');
    expect(await book.get(id)).to.include({ DisplayName: 'Ann Park', FileAs: 'Park, Ann (Acme)' });
    await book.set(id, 'DisplayName', 'Annie');
    await book.set(id, 'Surname', 'Cole');
    expect(await book.names()).to.deep.equal(['Annie']);
  });

  it('lets Subject and FileAs follow the names after a client has written back what it read', async () => {
    const [id] = await book.add({ GivenName: 'Ann', Surname: 'Lee', FileAsMapping: 'LastCommaFirst' });
    const save = (Subject, FileAs, Surname) =>
      book.update(id, {
        SetItemField: [
          { ...field('item:Subject'), Contact: { Subject } },
          { ...field('contacts:FileAs'), Contact: { FileAs } },
          { ...field('contacts:Surname'), Contact: { Surname } },
        ],
      });
    await save('Ann Lee', 'Lee, Ann', 'Park');
    expect(await book.get(id)).to.include({ Subject: 'Ann Park', FileAs: 'Park, Ann' });
    await book.set(id, 'FileAsMapping', 'FirstSpaceLast');
    await book.set(id, 'Surname', 'Cole');
    expect(await book.get(id)).to.include({ Subject: 'Ann Cole', FileAs: 'Ann Cole' });
    await save('Dentist', 'Teeth', 'Cole');
    await book.set(id, 'Surname', 'Dunn');
    expect(await book.get(id)).to.include({ Subject: 'Dentist', FileAs: 'Teeth' });
  });

  it('honours the ChangeKey as ConflictResolution asks', async () => {
    const [stale] = await book.add({ DisplayName: 'A' });
    const code = async (...change) => (await book.set(...change)).ResponseCode;
    expect(await code(stale, 'JobTitle', 'first', 'NeverOverwrite')).to.equal('NoError');
    expect(await code(stale, 'Department', 'x', 'NeverOverwrite')).to.equal('ErrorIrresolvableConflict');
    expect(await code(stale, 'JobTitle', 'second', 'AutoResolve')).to.equal('ErrorIrresolvableConflict');
    expect(await code(stale, 'Department', 'merged', 'AutoResolve')).to.equal('NoError');
    expect(await code({ Id: stale.Id }, 'Manager', 'x', 'AutoResolve')).to.equal(
      'ErrorChangeKeyRequiredForWriteOperations',
    );
    expect(await code({ ...stale, ChangeKey: 'unknown' }, 'Manager', 'x', 'AutoResolve')).to.equal(
      'ErrorIrresolvableConflict',
    );
    expect(await book.get(stale)).to.include({ JobTitle: 'first', Department: 'merged' });
    expect(await code(stale, 'JobTitle', 'forced', 'AlwaysOverwrite')).to.equal('NoError');
  });

  it('has well-known folders, with their counts, and none for the journal or notes', async () => {
    await book.add({ DisplayName: 'A' }, { DisplayName: 'B' });
    await world.ann.addContact('bob@example.com');
    const got = await book.client.GetFolder({
      FolderShape: WHOLE,
      FolderIds: folders('root', 'journal', 'contacts', 'notes'),
    });
    expect(codesOf(got)).to.deep.equal(['NoError', 'ErrorFolderNotFound', 'NoError', 'ErrorFolderNotFound']);
    const root = resultsOf(got)[0].Folders.Folder[0].FolderId;
    const { RootFolder } = await book.first('FindFolder', {
      Traversal: 'Deep',
      FolderShape: WHOLE,
      ParentFolderIds: { FolderId: [root] },
    });
    expect(
      RootFolder.Folders.ContactsFolder.map((each) => `${each.DistinguishedFolderId} ${each.TotalCount}`),
    ).to.deep.equal(['contacts 2', 'imcontactlist 3', 'quickcontacts 1']);
    const bobs = { DistinguishedFolderId: [{ Id: 'contacts', Mailbox: { EmailAddress: 'bob@example.com' } }] };
    expect((await book.find({ ParentFolderIds: bobs })).ResponseCode).to.equal('ErrorAccessDenied');
    const saved = await book.first('CreateItem', { SavedItemFolderId: folder('journal'), Items: { Contact: [{}] } });
    expect(saved.ResponseCode).to.equal('ErrorFolderNotFound');
  });

  it('binds the directory, whose id serves only to find people', async () => {
    const { Folders } = await book.first('GetFolder', { FolderShape: WHOLE, FolderIds: folders('directory') });
    const [directory] = Folders.Folder;
    expect(directory).to.include({ DisplayName: 'Directory' }).and.not.have.property('ParentFolderId');
    const { FolderId } = directory;
    expect(await book.people('bob', undefined, { ParentFolderId: { FolderId } }))
      .to.deep.equal(await book.people('bob', 'directory'))
      .and.have.length(1);
    const { ResponseCode, MessageText } = await book.find({ ParentFolderIds: { FolderId: [FolderId] } });
    expect(`${ResponseCode} ${MessageText}`).to.match(/^ErrorInvalidOperation .*FindPeople/);
  });

  it('resolves no name in a folder that is not served, though the directory knows it', async () => {
    for (const [name, code] of Object.entries({ journal: 'ErrorFolderNotFound', directory: 'ErrorInvalidOperation' }))
      for (const SearchScope of ['ActiveDirectory', 'ActiveDirectoryContacts']) {
        const request = { ReturnFullContactData: false, SearchScope, UnresolvedEntry: ['bob@example.com'] };
        const { ResponseCode } = await book.first('ResolveNames', { ...request, ParentFolderIds: folders(name) });
        expect(ResponseCode).to.equal(code);
      }
  });

  it("takes only the reminders that Exchange's schema allows", async () => {
    const Contact = [-1, 0, 2_629_800, 2_629_801, 1_525_252_321].map((minutes) => ({
      ReminderMinutesBeforeStart: minutes,
    }));
    const refused = 'ErrorInvalidValueForProperty';
    expect(codesOf(await book.client.CreateItem({ Items: { Contact } }))).to.deep.equal([
      refused,
      'NoError',
      'NoError',
      refused,
      'NoError',
    ]);
  });

  describe('as one record with the IM list', () => {
    const delta = async (SinceVersion) => (await book.client.GetImListChanges({ SinceVersion })).contactDelta;
    const version = async () => (await book.client.GetImListChanges()).Version;
    afterEach(() => ucsOk(['check', '--db', db]));

    it('joins by its IM address or else its e-mail address, as a quick contact, and stays when it leaves', async () => {
      const [zoe, cy] = await book.add(RICH, withEmail('Cy', 'cy@example.org'));
      const since = await version();
      for (const id of [zoe, cy]) expect((await join(id)).code).to.equal('NoError');
      const { Persona } = (await book.client.GetImItemList()).ImItemList.Personas;
      expect(Persona.map(({ ImAddress }) => ImAddress)).to.deep.equal(['cy@example.org', 'sip:zoe@chat.example']);
      expect(Persona[1].CompanyName).to.equal('007');
      expect(Persona[1].Attributions.Attribution[0]).to.deep.include({
        IsQuickContact: true,
        IsHidden: false,
        SourceId: (await book.get(zoe)).ItemId,
      });
      expect((await delta(since)).addedContact).to.have.length(2);
      const joined = await version();
      await world.ann.succeed('RemoveContactFromImList', { ContactId: zoe.Id });
      expect((await delta(joined)).deletedContact).to.deep.equal([{ uri: 'sip:zoe@chat.example' }]);
      expect(await book.get(zoe)).to.deep.include(RICH);
      expect(await book.names({}, 'quickcontacts')).to.deep.equal([]);
    });

    it('is refused with no address, or with that of another contact on the list, also after an update', async () => {
      await world.ann.addContact('sip:bob@example.com');
      const [nobody, bob, cy] = await book.add(
        { DisplayName: 'N' },
        withEmail('Bob', 'BOB@example.com'),
        withEmail('Cy', 'cy@example.org'),
      );
      expect((await join(nobody)).message).to.match(/needs an IM address or an e-mail/);
      expect((await join(bob)).message).to.match(/Another contact .* sip:bob@example.com/);
      await join(cy);
      const before = await world.ann.list();
      expect((await book.update(cy, setEmail('bob@example.com'))).MessageText).to.match(/Another contact/);
      expect((await book.update(cy, { DeleteItemField: [field('contacts:EmailAddresses')] })).MessageText).to.match(
        /needs an IM address/,
      );
      expect(await world.ann.list()).to.deep.equal(before);
    });

    it('shows a change by either route in both, and in the feed', async () => {
      const [cy] = await book.add(withEmail('Cy', 'cy@example.org'));
      await join(cy);
      const quick = { Id: await world.ann.addContact('bob@example.com', 'Bob') };
      await world.ann.addContact('cy@example.org', 'Cyrus');
      expect(await book.people('cyrus', 'contacts')).to.deep.equal(['Cyrus']);
      const since = await version();
      await book.update(cy, setEmail('cy@new.example'));
      await book.set(quick, 'ImAddresses', entries({ ImAddress1: 'sip:rob@example.com' }));
      await book.set(quick, 'DisplayName', 'Rob');
      const { addedContact, deletedContact, modifiedContact } = await delta(since);
      expect(addedContact.map(({ uri, name }) => `${name} ${uri}`)).to.deep.equal([
        'Cyrus cy@new.example',
        'Rob sip:rob@example.com',
      ]);
      expect([deletedContact, modifiedContact]).to.deep.equal([
        [{ uri: 'cy@example.org' }, { uri: 'bob@example.com' }],
        undefined,
      ]);
      expect(await world.ann.addresses()).to.deep.equal(['cy@new.example', 'sip:rob@example.com']);
    });

    it('is taken out of its groups by DeleteItem, which deletes groups too', async () => {
      const team = await world.ann.addGroup('Team');
      const [cy] = await book.add(withEmail('Cy', 'cy@example.org'));
      await join(cy, team);
      expect((await book.get({ Id: team })).Members.Member[0].Mailbox.EmailAddress).to.equal('cy@example.org');
      const { groups } = await world.ann.list();
      const ItemId = [cy, cy, { Id: groups[0].id }, { Id: team }];
      expect(codesOf(await book.client.DeleteItem({ DeleteType: 'SoftDelete', ItemIds: { ItemId } }))).to.deep.equal([
        'NoError',
        'ErrorItemNotFound',
        'ErrorCannotDeleteObject',
        'NoError',
      ]);
      expect([await world.ann.addresses(), await book.names(), await book.names({}, 'imcontactlist')]).to.deep.equal([
        [],
        [],
        ['Favorites', 'Other Contacts', 'Tagged'],
      ]);
    });

    it('counts against each limit by itself', async () => {
      const people = [1, 2, 3, 4, 5].map((n) => withEmail(`${n}`, `${n}@example.org`));
      const ids = await book.add(...people);
      expect(codesOf(await book.client.CreateItem({ Items: { Contact: [{}] } }))).to.deep.equal(['ErrorQuotaExceeded']);
      await world.ann.addContact('quick@example.org');
      const codes = [];
      for (const id of ids.slice(0, 3)) codes.push((await join(id)).code);
      expect(codes).to.deep.equal(['NoError', 'NoError', 'ErrorImContactLimitReached']);
    });
  });
});
