import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { scratchFolder } from '../support/command.mjs';
import { needs } from '../support/tools.mjs';
import { useWorld } from '../support/world.mjs';
import { DIRECTORY, PHOTO } from './directory.mjs';
import { TOOLCHAINS } from './toolchains.mjs';

const withAttributes = (attributes) => ({ attributes });
const field = (FieldURI) => ({ FieldURI: withAttributes({ FieldURI }) });
const folder = (Id) => ({ DistinguishedFolderId: withAttributes({ Id }) });
const page = (Offset, MaxEntriesReturned) => withAttributes({ Offset, MaxEntriesReturned, BasePoint: 'Beginning' });
const WHOLE = { BaseShape: 'AllProperties' };
const WATCHED = {
  FolderIds: folder('contacts'),
  EventTypes: { EventType: ['CreatedEvent', 'ModifiedEvent', 'DeletedEvent'] },
};

/** Whether one element comes as an array depends on how the WSDL declares it. */
const listOf = (value) => [value ?? []].flat();
const names = (items) => listOf(items).map(({ DisplayName }) => DisplayName);

describe('node-ews', () => {
  needs(...TOOLCHAINS['node-ews']);
  const world = useWorld({ ...DIRECTORY, strict: true });
  let ews;
  beforeEach(async () => {
    const { default: EWS } = await import('node-ews');
    const account = { username: world.ann.address, password: PASSWORD, auth: 'basic' };
    ews = new EWS({ host: new URL(world.url).origin, ...account, temp: scratchFolder() });
  });

  async function call(operation, args, code = 'NoError') {
    const reply = await ews.run(operation, args);
    const [result] = reply.ResponseMessages ? Object.values(reply.ResponseMessages).flat() : [reply];
    expect(result.ResponseCode, result.MessageText).to.equal(code);
    return result;
  }
  const contactIn = ({ Items }) => listOf(Items.Contact)[0];
  const add = async (Contact) => contactIn(await call('CreateItem', { Items: { Contact } })).ItemId;
  const get = (ItemId, code) => call('GetItem', { ItemShape: WHOLE, ItemIds: { ItemId } }, code);
  const remove = (ItemId) => call('DeleteItem', { attributes: { DeleteType: 'HardDelete' }, ItemIds: { ItemId } });
  const promote = (ItemId) =>
    call('UpdateItem', {
      attributes: { ConflictResolution: 'NeverOverwrite' },
      ItemChanges: {
        ItemChange: {
          ItemId,
          Updates: { SetItemField: { ...field('contacts:JobTitle'), Contact: { JobTitle: 'Director' } } },
        },
      },
    });

  it('binds and lists the folders', async () => {
    const { Folders } = await call('GetFolder', { FolderShape: WHOLE, FolderIds: folder('contacts') });
    expect(names(Folders.ContactsFolder)).to.deep.equal(['Contacts']);
    const { RootFolder } = await call('FindFolder', {
      attributes: { Traversal: 'Shallow' },
      FolderShape: WHOLE,
      ParentFolderIds: folder('msgfolderroot'),
    });
    expect(names(RootFolder.Folders.ContactsFolder)).to.deep.equal(['Contacts', 'IM Contact List', 'Quick Contacts']);
  });

  it('creates, reads, updates and deletes a contact', async () => {
    const Entry = { attributes: { Key: 'EmailAddress1' }, $value: 'zoe@partner.example' };
    const id = await add({ DisplayName: 'Zoë 𠮷田', CompanyName: 'R&D <Labs>', EmailAddresses: { Entry } });
    await promote(id);
    const zoe = contactIn(await get(id));
    expect(zoe).to.include({ DisplayName: 'Zoë 𠮷田', CompanyName: 'R&D <Labs>', JobTitle: 'Director' });
    expect(listOf(zoe.EmailAddresses.Entry)).to.deep.equal([Entry]);
    await remove(id);
    await get(id, 'ErrorItemNotFound');
  });

  it('lists in pages, sorts and filters', async () => {
    for (const DisplayName of ['Bo', 'Änne', 'Cy'])
      await add({ DisplayName, CompanyName: DisplayName === 'Bo' ? 'Other' : 'Acme' });
    async function find(terms) {
      const request = { attributes: { Traversal: 'Shallow' }, ItemShape: WHOLE, ...terms };
      const { RootFolder } = await call('FindItem', { ...request, ParentFolderIds: folder('contacts') });
      return names(RootFolder.Items.Contact);
    }
    expect(await find({ IndexedPageItemView: page(1, 2) })).to.deep.equal(['Bo', 'Cy']);
    const IsEqualTo = {
      ...field('contacts:CompanyName'),
      FieldURIOrConstant: { Constant: withAttributes({ Value: 'Acme' }) },
    };
    expect(
      await find({
        Restriction: { And: { IsEqualTo, Exists: field('contacts:DisplayName') } },
        SortOrder: { FieldOrder: { attributes: { Order: 'Descending' }, ...field('contacts:DisplayName') } },
      }),
    ).to.deep.equal(['Cy', 'Änne']);
  });

  it('finds people, and reads one', async () => {
    const { People } = await call('FindPeople', {
      IndexedPageItemView: page(0, 10),
      ParentFolderId: folder('directory'),
      QueryString: 'rene',
    });
    expect(names(People.Persona)).to.deep.equal(["René O'Brien"]);
    const { Persona } = await call('GetPersona', { PersonaId: listOf(People.Persona)[0].PersonaId });
    expect(Persona).to.include({ Title: 'Pilot', CompanyName: 'Acme' });
  });

  it('resolves a name, and expands a list', async () => {
    const { ResolutionSet } = await call('ResolveNames', {
      attributes: { ReturnFullContactData: false },
      UnresolvedEntry: 'crew',
    });
    const [{ Mailbox }] = listOf(ResolutionSet.Resolution);
    const { DLExpansion } = await call('ExpandDL', { Mailbox: { EmailAddress: Mailbox.EmailAddress } });
    expect(listOf(DLExpansion.Mailbox).map(({ EmailAddress }) => EmailAddress)).to.deep.equal(['rene@example.com']);
  });

  it('sets and reads a photo', async () => {
    const Email = world.ann.address;
    await call('SetUserPhoto', { Email, Content: PHOTO });
    expect((await call('GetUserPhoto', { Email, SizeRequested: 'HR48x48' })).PictureData).to.equal(PHOTO);
  });

  it('syncs items and folders', async () => {
    const sync = (state) =>
      call('SyncFolderItems', { ItemShape: WHOLE, SyncFolderId: folder('contacts'), ...state, MaxChangesReturned: 10 });
    const [bo, cy] = [await add({ DisplayName: 'Bo' }), await add({ DisplayName: 'Cy' })];
    const { Changes, SyncState } = await sync();
    expect(names(listOf(Changes.Create).map(({ Contact }) => Contact))).to.have.members(['Bo', 'Cy']);
    await promote(bo);
    await remove(cy);
    const { Update, Delete } = (await sync({ SyncState })).Changes;
    expect(listOf(Update).map(({ Contact }) => Contact.JobTitle)).to.deep.equal(['Director']);
    expect(listOf(Delete).map(({ ItemId }) => ItemId.attributes.Id)).to.deep.equal([cy.attributes.Id]);
    const folders = (await call('SyncFolderHierarchy', { FolderShape: WHOLE })).Changes.Create;
    expect(names(folders.flatMap(({ ContactsFolder }) => ContactsFolder ?? []))).to.include('Contacts');
  });

  it('pulls events', async () => {
    const { SubscriptionId, Watermark } = await call('Subscribe', {
      PullSubscriptionRequest: { ...WATCHED, Timeout: 5 },
    });
    const id = await add({ DisplayName: 'Zoë' });
    const { Notification } = await call('GetEvents', { SubscriptionId, Watermark });
    expect(listOf(Notification.CreatedEvent).map(({ ItemId }) => ItemId)).to.deep.equal([id]);
    await call('Unsubscribe', { SubscriptionId });
    await call('GetEvents', { SubscriptionId, Watermark }, 'ErrorSubscriptionNotFound');
  });
});
