import { expect } from 'chai';
import ews from 'ews-javascript-api';
import { PASSWORD } from '../support/caller.mjs';
import { useWorld } from '../support/world.mjs';
import { DIRECTORY } from './directory.mjs';

const { Contact, ContactSchema, EventType, FolderId, PropertySet, SearchFilter, WellKnownFolderName } = ews;
const { Contacts } = WellKnownFolderName;
const CHANGES = [EventType.Created, EventType.Modified, EventType.Deleted];

const names = ({ Items }) => Items.map(({ DisplayName }) => DisplayName);
const outline = (events) => events.map((event) => [EventType[event.EventType], event.ItemId.UniqueId]);
const refusalOf = (call) =>
  call.then(
    () => 'none',
    ({ Response }) => ews.ServiceError[Response.ErrorCode],
  );

describe('ews-javascript-api', () => {
  const world = useWorld({ ...DIRECTORY, strict: true });
  let service;
  beforeEach(() => {
    ews.EwsLogging.DebugLogEnabled = false;
    service = new ews.ExchangeService(ews.ExchangeVersion.Exchange2016);
    service.Url = new ews.Uri(world.url);
    service.Credentials = new ews.WebCredentials(world.ann.address, PASSWORD);
  });

  async function add(DisplayName, fields) {
    const contact = Object.assign(new Contact(service), { DisplayName }, fields);
    await contact.Save();
    return contact;
  }
  const change = (contact, fields, mode = ews.ConflictResolutionMode.AutoResolve) =>
    Object.assign(contact, fields).Update(mode);
  const remove = (contact) => contact.Delete(ews.DeleteMode.HardDelete);

  it('binds and lists the folders, and the empty inbox', async () => {
    await add('Zoë');
    const folder = await ews.ContactsFolder.Bind(service, Contacts);
    expect([folder.DisplayName, folder.TotalCount]).to.deep.equal(['Contacts', 1]);
    const { Folders } = await service.FindFolders(WellKnownFolderName.MsgFolderRoot, new ews.FolderView(10));
    expect(names({ Items: Folders })).to.include.members(['Contacts', 'IM Contact List', 'Calendar', 'Inbox']);
    expect((await ews.Folder.Bind(service, WellKnownFolderName.Inbox)).TotalCount).to.equal(0);
    expect(await refusalOf(ews.Folder.Bind(service, WellKnownFolderName.Notes))).to.equal('ErrorFolderNotFound');
  });

  it('creates, reads, updates and deletes a contact', async () => {
    const [email, phone, home] = [
      ews.EmailAddressKey.EmailAddress1,
      ews.PhoneNumberKey.MobilePhone,
      ews.PhysicalAddressKey.Home,
    ];
    const fields = { GivenName: 'Zoë', Surname: '𠮷田', CompanyName: 'Acme', Department: 'Optics' };
    const made = Object.assign(new Contact(service), fields);
    made.EmailAddresses._setItem(email, new ews.EmailAddress('zoe@partner.example'));
    made.PhoneNumbers._setItem(phone, '+1 425 555 0100');
    made.PhysicalAddresses._setItem(home, Object.assign(new ews.PhysicalAddressEntry(), { City: 'Liège' }));
    await made.Save();

    const read = async () => {
      const zoe = await Contact.Bind(service, made.Id);
      const entries = [
        zoe.EmailAddresses._getItem(email).Address,
        zoe.PhoneNumbers._getItem(phone),
        zoe.PhysicalAddresses._getItem(home).City,
      ];
      return { zoe, entries };
    };
    const { zoe, entries } = await read();
    expect(zoe).to.include({ ...fields, DisplayName: 'Zoë 𠮷田' });
    expect(entries).to.deep.equal(['zoe@partner.example', '+1 425 555 0100', 'Liège']);

    zoe.EmailAddresses._setItem(email, new ews.EmailAddress('zoe@new.example'));
    zoe.PhoneNumbers._setItem(phone, '555 0199');
    await change(zoe, { JobTitle: 'Director', Department: null });
    const updated = await read();
    expect(updated.zoe).to.include({ JobTitle: 'Director', Department: null });
    expect(updated.entries).to.deep.equal(['zoe@new.example', '555 0199', 'Liège']);
    expect(await refusalOf(change(made, { JobTitle: 'Intern' }, ews.ConflictResolutionMode.NeverOverwrite))).to.equal(
      'ErrorIrresolvableConflict',
    );

    await remove(zoe);
    expect(await refusalOf(read())).to.equal('ErrorItemNotFound');
  });

  it('keeps notes, a birthday, categories, an IM address and an extended property', async () => {
    const badge = new ews.ExtendedPropertyDefinition(
      ews.DefaultExtendedPropertySet.PublicStrings,
      'Badge',
      ews.MapiPropertyType.String,
    );
    const made = Object.assign(new Contact(service), {
      Body: new ews.MessageBody(ews.BodyType.Text, 'Met in May'),
      Birthday: ews.DateTime.Parse('1990-05-01T11:59:00Z'),
      Categories: new ews.StringList(['Friends', 'Work']),
    });
    made.ImAddresses._setItem(ews.ImAddressKey.ImAddress1, 'sip:zoe@example.com');
    made.SetExtendedProperty(badge, 'Gold');
    await made.Save();
    const zoe = await Contact.Bind(
      service,
      made.Id,
      new PropertySet(ews.BasePropertySet.FirstClassProperties, [badge]),
    );
    expect([
      zoe.Body.Text,
      zoe.Birthday.TotalMilliSeconds,
      zoe.Categories.GetEnumerator(),
      zoe.ImAddresses._getItem(ews.ImAddressKey.ImAddress1),
      zoe.ExtendedProperties.Items.map(({ Value }) => Value),
    ]).to.deep.equal([
      'Met in May',
      made.Birthday.TotalMilliSeconds,
      ['Friends', 'Work'],
      'sip:zoe@example.com',
      ['Gold'],
    ]);
  });

  it('lists in pages, sorts and filters', async () => {
    for (const name of ['Bo', 'Änne', 'Cy']) await add(name, { CompanyName: name === 'Bo' ? 'Other' : 'Acme' });
    const first = await service.FindItems(Contacts, new ews.ItemView(2));
    const rest = await service.FindItems(Contacts, new ews.ItemView(2, first.NextPageOffset));
    expect([first, rest].map((page) => [names(page), page.TotalCount, page.MoreAvailable])).to.deep.equal([
      [['Änne', 'Bo'], 3, true],
      [['Cy'], 3, false],
    ]);
    const view = new ews.ItemView(10);
    view.OrderBy.Add(ContactSchema.DisplayName, ews.SortDirection.Descending);
    const filter = new SearchFilter.SearchFilterCollection(ews.LogicalOperator.And, [
      new SearchFilter.IsEqualTo(ContactSchema.CompanyName, 'Acme'),
      new SearchFilter.Not(new SearchFilter.ContainsSubstring(ContactSchema.DisplayName, 'x')),
    ]);
    expect(names(await service.FindItems(Contacts, filter, view))).to.deep.equal(['Cy', 'Änne']);
    expect(names(await service.FindItems(Contacts, 'anne', view))).to.deep.equal(['Änne']);
  });

  it('resolves names', async () => {
    const resolve = async (name) =>
      (await service.ResolveName(name, ews.ResolveNameSearchLocation.DirectoryThenContacts, true)).GetEnumerator();
    const [rene, ...others] = await resolve('rene');
    expect([rene.Mailbox.Address, rene.Contact.JobTitle, others]).to.deep.equal(['rene@example.com', 'Pilot', []]);
    await add('Renate');
    expect((await resolve('ren')).map(({ Mailbox }) => Mailbox.Name)).to.deep.equal(["René O'Brien", 'Renate']);
    expect(await resolve('nobody')).to.deep.equal([]);
  });

  it('expands a list', async () => {
    const { Members } = await service.ExpandGroup('all@example.com');
    expect(Members.map(({ Address, MailboxType }) => [Address, ews.MailboxType[MailboxType]])).to.have.deep.members([
      ['crew@example.com', 'PublicGroup'],
      ['out@partner.example', 'OneOff'],
    ]);
  });

  it('syncs items and folders', async () => {
    let state = null;
    async function sync() {
      const changes = await service.SyncFolderItems(
        new FolderId(Contacts),
        PropertySet.FirstClassProperties,
        null,
        10,
        ews.SyncFolderItemsScope.NormalItems,
        state,
      );
      state = changes.SyncState;
      return changes.GetEnumerator().map((one) => [ews.ChangeType[one.ChangeType], one.ItemId.UniqueId]);
    }
    const [bo, cy] = [await add('Bo'), await add('Cy')];
    const [boId, cyId] = [bo.Id.UniqueId, cy.Id.UniqueId];
    expect(await sync()).to.have.deep.members([
      ['Create', boId],
      ['Create', cyId],
    ]);
    await change(bo, { NickName: 'B' });
    await remove(cy);
    expect(await sync()).to.have.deep.members([
      ['Update', boId],
      ['Delete', cyId],
    ]);
    expect(await sync()).to.deep.equal([]);
    const folders = await service.SyncFolderHierarchy(PropertySet.FirstClassProperties, null);
    expect(folders.GetEnumerator().map(({ Folder }) => Folder.DisplayName)).to.include('Contacts');
  });

  async function liveAndDie() {
    const contact = await add('Zoë');
    const id = contact.Id.UniqueId;
    await change(contact, { NickName: 'Z' });
    await remove(contact);
    return ['Created', 'Modified', 'Deleted'].map((type) => [type, id]);
  }

  it('pulls events', async () => {
    const subscription = await service.SubscribeToPullNotifications([new FolderId(Contacts)], 5, null, ...CHANGES);
    const expected = await liveAndDie();
    expect(outline((await subscription.GetEvents()).ItemEvents)).to.deep.equal(expected);
    expect((await subscription.GetEvents()).ItemEvents).to.deep.equal([]);
    await subscription.Unsubscribe();
    expect(await refusalOf(subscription.GetEvents())).to.equal('ErrorSubscriptionNotFound');
  });

  it('receives a stream of events', async () => {
    const connection = new ews.StreamingSubscriptionConnection(service, 1);
    connection.AddSubscription(await service.SubscribeToStreamingNotifications([new FolderId(Contacts)], ...CHANGES));
    const events = [];
    const received = new Promise((resolve, reject) => {
      connection.OnNotificationEvent.push((_, { Events }) => events.push(...Events) >= CHANGES.length && resolve());
      connection.OnSubscriptionError.push((_, { Exception }) => reject(Exception));
      connection.Open().catch(reject);
    });
    const expected = await liveAndDie();
    await received;
    connection.Close();
    expect(outline(events)).to.deep.equal(expected);
  });
});
