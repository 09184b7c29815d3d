import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import {
  AddressBookClient,
  compared,
  entries,
  entryOf,
  field,
  folder,
  photoOf,
  resultsOf,
  WHOLE,
} from '../../support/book.mjs';
import { first, send } from '../../support/caller.mjs';
import { scratchFolder, ucsOk } from '../../support/command.mjs';
import { envelope } from '../../support/envelope.mjs';
import { loadContract } from '../../support/internals.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const { fields } = (await loadContract()).model.types.get('t:ContactItemType');
const SAMPLES = {
  string: 'a <text> & more',
  boolean: false,
  number: -7,
  LongTextType: '9223372036854775807',
  GuidType: '0f8fad5b-d9cb-469f-a165-70867728950e',
  ArrayOfStringsType: { String: ['8:one', '8:two'] },
  ContactUrlDictionaryType: {
    Url: [{ Type: 'Feed', Name: 'Blog', Address: 'https://example.org/?a="1"' }, { Type: 'Other' }],
  },
  AbchEmailAddressDictionaryType: {
    Email: [
      { Type: 'Passport', Address: 'live@example.org', IsMessengerEnabled: true, Capabilities: '-9007199254740993' },
    ],
  },
};
/** A value for each field that came with Exchange 2016. */
const OF_2016 = Object.fromEntries(
  [
    fields.find(({ name }) => name === 'AbchEmailAddresses'),
    ...fields.slice(fields.findIndex(({ name }) => name === 'AccountName')),
  ].map(({ name, type }) => [name, SAMPLES[type.name ?? type.primitive]]),
);
const base64Of = (size, fill) => Buffer.alloc(size, fill).toString('base64');
const CERTIFICATES = {
  UserSMIMECertificate: { Base64Binary: [base64Of(6000, 2), base64Of(900, 1)] },
  MSExchangeCertificate: { Base64Binary: [base64Of(1500, 3)] },
};
const set = (name, value, prefix = 'contacts') => ({ ...field(`${prefix}:${name}`), Contact: { [name]: value } });

describe("a contact's fields as Exchange has them", () => {
  let db;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  let book;
  beforeEach(() => (book = new AddressBookClient(world.ann)));

  it('keeps, sets, finds and deletes those of Exchange 2016', async () => {
    const names = Object.keys(OF_2016);
    const [created, updated] = await book.add({ DisplayName: 'A', ...OF_2016 }, { DisplayName: 'B' });
    expect(await book.get(created)).to.deep.include(OF_2016);
    const found = [
      await book.people('live@example.org'),
      await book.names({ QueryString: 'email:live' }),
      await book.names({ Restriction: { IsGreaterThan: compared(field('contacts:Cid'), '9223372036854775806') } }),
      await book.names({ Restriction: { Contains: { ...field('contacts:Urls'), Constant: { Value: 'a="1"' } } } }),
    ];
    expect(found).to.deep.equal(found.map(() => ['A']));
    await book.update(updated, { SetItemField: names.map((name) => set(name, OF_2016[name])) });
    expect(await book.get(updated)).to.deep.include(OF_2016);
    expect((await book.set(updated, 'Cid', '9223372036854775808')).ResponseCode).to.equal(
      'ErrorInvalidValueForProperty',
    );
    await book.update(updated, { DeleteItemField: names.map((name) => field(`contacts:${name}`)) });
    expect(await book.get(updated)).not.to.have.any.keys(names);
  });

  it('keeps, sets and deletes certificates, which version 1 of the contract refuses', async () => {
    const names = Object.keys(CERTIFICATES);
    const [created, updated] = await book.add(CERTIFICATES, {});
    await book.update(updated, { SetItemField: names.map((name) => set(name, CERTIFICATES[name])) });
    for (const id of [created, updated]) expect(await book.get(id)).to.deep.include(CERTIFICATES);
    await book.update(updated, { DeleteItemField: names.map((name) => field(`contacts:${name}`)) });
    expect(await book.get(updated)).not.to.have.any.keys(names);
    const { text } = await send(new URL('/api/v1/CreateItem', world.url), {
      body: JSON.stringify({ Items: { Contact: [CERTIFICATES] } }),
      headers: { authorization: world.ann.authorization, 'content-type': 'application/json', 'x-ucs-contract': '1' },
    });
    expect(text).to.include('UserSMIMECertificate is not kept here');
  });

  it('gives those of Exchange 2016 their types in JSON', async () => {
    const [{ Id }] = await book.add(OF_2016);
    const { text } = await send(new URL('/api/v1/GetItem', world.url), {
      body: JSON.stringify({ ItemShape: WHOLE, ItemIds: { ItemId: [{ Id }] } }),
      headers: { authorization: world.ann.authorization, 'content-type': 'application/json' },
    });
    expect(text).to.include('"IsHidden":false').and.include('"TrustLevel":-7').and.include(`"Cid":"${OF_2016.Cid}"`);
  });

  for (const format of ['vcard', 'csv'])
    it(`carries them through an export as ${format}`, async () => {
      await book.add({ DisplayName: 'A', ...OF_2016, ...CERTIFICATES });
      const file = join(scratchFolder(), 'export');
      writeFileSync(file, await ucsOk(['export', '--mailbox', world.ann.address, '--format', format, '--db', db]));
      await ucsOk(['import', file, '--mailbox', world.bob.address, '--db', db]);
      const { RootFolder } = await new AddressBookClient(world.bob).find();
      expect(RootFolder.Items.Contact[0]).to.deep.include({ ...OF_2016, ...CERTIFICATES });
    });

  it('takes ContactSource in a write, and refuses what is read-only', async () => {
    const [id] = await book.add({ ContactSource: 'ActiveDirectory' });
    expect((await book.set(id, 'ContactSource', 'ActiveDirectory')).ResponseCode).to.equal('NoError');
    expect(await book.get(id)).to.include({ ContactSource: 'Store' });
    const readOnly = {
      HasPicture: true,
      CompleteName: { FirstName: 'A' },
      Alias: 'a',
      DirectoryId: 'a',
      MimeContent: { $value: 'QQ==' },
    };
    for (const [name, value] of Object.entries(readOnly)) {
      const results = [
        await book.first('CreateItem', { Items: { Contact: [{ [name]: value }] } }),
        await book.update(id, { SetItemField: [set(name, value, name === 'MimeContent' ? 'item' : 'contacts')] }),
      ];
      for (const { ResponseCode, MessageText } of results)
        expect(`${ResponseCode} ${MessageText}`).to.match(
          new RegExp(`^ErrorInvalidPropertySet .*${name} is read-only`),
        );
    }
    expect((await book.update(id, { DeleteItemField: [field('contacts:Notes')] })).ResponseCode).to.equal('NoError');
    const two = {
      ...entryOf('contacts:PhoneNumber', 'Pager'),
      Contact: { PhoneNumbers: entries({ Pager: '1', Telex: '2' }) },
    };
    expect((await book.update(id, { SetItemField: [two] })).ResponseCode).to.equal('ErrorIncorrectUpdatePropertyCount');
  });

  it('converts notes to the BodyType asked for, and keeps their form when that is written back', async () => {
    const text = { BodyType: 'Text', $value: 'a < b\n  c' };
    const html = { BodyType: 'HTML', $value: '<title>t</title><h1>Hi</h1><a href="https://example.org/">R&amp;D</a>' };
    const cases = [
      [text, { BodyType: 'HTML', $value: '<html><body>a &lt; b<br>&nbsp;&nbsp;c</body></html>' }],
      [html, { BodyType: 'Text', $value: 'Hi\n\nR&D [https://example.org/]' }],
    ];
    for (const [Body, converted] of cases) {
      const [id] = await book.add({ Body });
      const read = async (BodyType) => (await book.get(id, { ...WHOLE, BodyType })).Body;
      expect([await read(converted.BodyType), await read(Body.BodyType)]).to.deep.equal([converted, Body]);
      await book.update(id, { SetItemField: [set('Body', converted, 'item')] });
      expect(await read('Best')).to.deep.equal(Body);
    }
    const [deep] = await book.add({ Body: { BodyType: 'HTML', $value: `top${'<b>'.repeat(10_000)}` } });
    expect((await book.get(deep, { ...WHOLE, BodyType: 'Text' })).Body.$value).to.match(/^top/);
  });

  it('adds a vCard on request', async () => {
    const [id] = await book.add({ GivenName: 'Zoë', Surname: 'Lee' });
    expect(await book.get(id)).not.to.have.property('MimeContent');
    for (const asked of [
      { IncludeMimeContent: true },
      { AdditionalProperties: { FieldURI: [{ FieldURI: 'item:MimeContent' }] } },
    ]) {
      const { CharacterSet, $value } = (await book.get(id, { BaseShape: 'IdOnly', ...asked })).MimeContent;
      expect(CharacterSet).to.equal('UTF-8');
      expect(Buffer.from($value, 'base64').toString()).to.match(/^BEGIN:VCARD\r\n.*\nFN:Zoë Lee\r\n.*END:VCARD\r\n$/s);
    }
  });

  it('counts the photos in vCards towards the size of a reply', async () => {
    const photo = Buffer.alloc(600_000, 'a photo');
    const [id] = await book.add({ DisplayName: 'A', Attachments: photoOf(photo) });
    const copies = await book.client.CopyItem({
      ToFolderId: folder('contacts'),
      ItemIds: { ItemId: Array(28).fill(id) },
    });
    const ItemId = resultsOf(copies).map(({ Items }) => Items.Contact[0].ItemId);
    const get = async (asked, ids) =>
      resultsOf(await book.client.GetItem({ ItemShape: { BaseShape: 'IdOnly', ...asked }, ItemIds: { ItemId: ids } }));

    const named = await get({ AdditionalProperties: { FieldURI: [{ FieldURI: 'item:MimeContent' }] } }, ItemId);
    const vcards = named.flatMap(({ Items }) => Items.Contact[0].MimeContent ?? []);
    expect([named.length, vcards.length]).to.deep.equal([28, 27]);
    expect(atob(vcards[0].$value).replaceAll('\r\n ', '').includes(photo.toString('base64'))).to.equal(true);
    const refusal = await get({ IncludeMimeContent: true }, Array(70).fill(id)).then(
      ([{ MessageText }]) => MessageText,
      String,
    );
    expect(refusal).to.include('over the limit of 64 MiB');
  });

  it('changes only what an edit names', async () => {
    const EmailAddresses = { Entry: [{ $value: 'a@example.org', Key: 'EmailAddress1', Name: 'At work' }] };
    const [id] = await book.add({ ...OF_2016, EmailAddresses, PhoneNumbers: entries({ Pager: '1', Telex: '2' }) });
    const address = (EmailAddress1) => ({
      ...entryOf('contacts:EmailAddress', 'EmailAddress1'),
      Contact: { EmailAddresses: entries({ EmailAddress1 }) },
    });
    await book.update(id, {
      SetItemField: [address('a@example.org')],
      DeleteItemField: [field('contacts:PhoneNumbers')],
    });
    expect(await book.get(id))
      .to.deep.include({ ...OF_2016, EmailAddresses })
      .and.not.have.property('PhoneNumbers');
    await book.update(id, { SetItemField: [address('b@example.org')] });
    expect((await book.get(id)).EmailAddresses).to.deep.equal(entries({ EmailAddress1: 'b@example.org' }));
    await book.update(id, { DeleteItemField: [field('contacts:EmailAddresses')] });
    expect(await book.get(id))
      .to.deep.include(OF_2016)
      .and.not.have.property('EmailAddresses');
  });

  it('leaves out the fields that are newer than RequestServerVersion', async () => {
    await book.add({ PhoneticLastName: 'Ri', Gender: 'x', SkypeId: 'lee' });
    await world.ann.addContact('bob@example.com', 'Bob', await world.ann.addGroup('Team'));
    const folders = '<t:DistinguishedFolderId Id="contacts"/><t:DistinguishedFolderId Id="imcontactlist"/>';
    const whole = '<t:BaseShape>AllProperties</t:BaseShape>';
    const bodies = [
      `<m:FindItem Traversal="Shallow"><m:ItemShape>${whole}</m:ItemShape><m:ParentFolderIds>${folders}</m:ParentFolderIds></m:FindItem>`,
      `<m:SyncFolderHierarchy><m:FolderShape>${whole}</m:FolderShape></m:SyncFolderHierarchy>`,
    ];
    const oldestFirst = ['HasPicture', 'Members', 'PhoneticLastName', 'DistinguishedFolderId', 'Gender', 'SkypeId'];
    async function shown(version, headers) {
      const header = version && `<t:RequestServerVersion Version="${version}"/>`;
      const replies = await Promise.all(bodies.map((body) => world.ann.post(envelope(body, header), headers)));
      return oldestFirst.filter((name) => replies.some(({ root }) => first(root, name)));
    }
    const counts = {
      Exchange2007_SP1: 0,
      Exchange2010: 2,
      Exchange2010_SP2: 3,
      Exchange2013_SP1: 4,
      Exchange2016: 6,
      Exchange2019: 6,
    };
    for (const [version, count] of Object.entries(counts))
      expect(await shown(version), version).to.deep.equal(oldestFirst.slice(0, count));
    expect(await shown(undefined)).to.deep.equal(oldestFirst);
    expect(await shown('Exchange2007_SP1', { 'X-UCS-Contract': '1' })).to.include.members([
      'HasPicture',
      'DistinguishedFolderId',
    ]);
  });
});
