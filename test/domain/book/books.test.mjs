import { expect } from 'chai';
import fc from 'fast-check';
import {
  AddressBookClient,
  changesIn,
  entries,
  eventsIn,
  EventTypes,
  field,
  folder,
  folders,
  WHOLE,
} from '../../support/book.mjs';
import { ucsOk } from '../../support/command.mjs';
import { envelope } from '../../support/envelope.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const person = (DisplayName) => ({ DisplayName, ImAddresses: entries({ ImAddress1: `${DisplayName}@example.org` }) });
const idIn = ({ Items, Folders }) => Items?.Contact[0].ItemId ?? Folders.ContactsFolder[0].FolderId;

describe('address books', () => {
  let db;
  let book;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  beforeEach(() => (book = new AddressBookClient(world.ann)));

  const codeOf = async (reply) => (await reply).ResponseCode;
  const namesIn = (name) => book.names({}, name);
  const countsBelow = async (top) =>
    Object.fromEntries((await book.tree(top)).map(({ DisplayName, TotalCount }) => [DisplayName, TotalCount]));
  const listed = async () =>
    (await world.ann.list()).groups.filter(({ members }) => members.length > 0).map(({ name }) => name);
  const limitTo = (count) => ucsOk(['tenant', 'set', 'example.com', '--max-address-book', `${count}`, '--db', db]);

  it('nest, and are searched one at a time or all together', async () => {
    const clients = await book.addBook('Clients');
    const europe = await book.addBook('Europe', clients);
    await book.add(person('Ada'));
    await book.addTo(clients, person('Adam'));
    await book.addTo(europe, person('Adele'), person('Bo'));
    await world.ann.addContact('adrian@example.org', 'Adrian');
    expect(await countsBelow('contacts')).to.deep.equal({ Clients: 1, Europe: 2 });
    expect([await namesIn('contacts'), await namesIn(clients)]).to.deep.equal([['Ada'], ['Adam']]);
    expect(await book.people('ad', europe)).to.deep.equal(['Adele']);
    expect(await book.people('ad')).to.deep.equal(['Ada', 'Adam', 'Adele', 'Adrian']);
    expect(await namesIn('mycontacts')).to.deep.equal(['Ada', 'Adam', 'Adele', 'Adrian', 'Bo']);
    const { Folders } = await book.first('GetFolder', { FolderShape: WHOLE, FolderIds: folders('mycontacts') });
    expect(Folders.ContactsFolder[0].TotalCount).to.equal(5);
    const found = await book.first('ResolveNames', { ReturnFullContactData: false, UnresolvedEntry: ['adele'] });
    expect(found.ResolutionSet.Resolution).to.have.length(1);
  });

  it('refuse what Exchange refuses, and change nothing', async () => {
    const [a, b] = [await book.addBook('A'), await book.addBook('B')];
    const inner = await book.addBook('b', a);
    const [id] = await book.add(person('Ada'));
    const before = await book.tree();
    const create = (Folders, parent = 'msgfolderroot') =>
      book.first('CreateFolder', { ParentFolderId: folder(parent), Folders });
    const update = (Updates) =>
      book.first('UpdateFolder', { FolderChanges: { FolderChange: [{ FolderId: a, Updates }] } });
    const refusals = [
      ['ErrorFolderExists', book.createBook(' a ')],
      ['ErrorFolderExists', book.createBook('inbox', 'msgfolderroot')],
      ['ErrorFolderExists', book.renameBook(a, 'b')],
      ['ErrorFolderExists', book.transferBook('MoveFolder', b, a)],
      ['ErrorFolderExists', book.transferBook('CopyFolder', inner, 'contacts')],
      ['ErrorInvalidArgument', book.createBook(' ')],
      ['ErrorInvalidArgument', book.createBook('x'.repeat(257))],
      ['ErrorInvalidOperation', create({ Folder: [{ DisplayName: 'Mail' }] })],
      ['ErrorInvalidOperation', create({ Folder: [{ FolderClass: 'IPF.Note', DisplayName: 'Mail' }] }, 'contacts')],
      ['ErrorInvalidPropertySet', create({ ContactsFolder: [{ DisplayName: 'C', TotalCount: 1 }] })],
      ['ErrorInvalidPropertyDelete', update({ DeleteFolderField: [field('folder:DisplayName')] })],
      [
        'ErrorUpdatePropertyMismatch',
        update({ SetFolderField: [{ ...field('folder:FolderClass'), Folder: { DisplayName: 'x' } }] }),
      ],
      ['ErrorParentFolderNotFound', book.createBook('C', 'notes')],
      ['ErrorAccessDenied', book.createBook('C', 'inbox')],
      ['ErrorAccessDenied', book.createBook('C', 'deleteditems')],
      ['ErrorAccessDenied', book.renameBook('contacts', 'Mine')],
      ['ErrorAccessDenied', book.emptyBook('quickcontacts')],
      ['ErrorAccessDenied', book.transfer('MoveItem', id, 'inbox')],
      ['ErrorAccessDenied', book.transfer('CopyItem', id, 'quickcontacts')],
      ['ErrorToFolderNotFound', book.transfer('MoveItem', id, 'notes')],
      ['ErrorDeleteDistinguishedFolder', book.deleteBook('contacts')],
      ['ErrorMoveDistinguishedFolder', book.transferBook('MoveFolder', 'contacts', a)],
      ['ErrorMoveCopyFailed', book.transferBook('MoveFolder', a, inner)],
      ['ErrorMoveCopyFailed', book.transferBook('MoveFolder', a, a)],
      ['ErrorInvalidOperation', book.sync(undefined, 1, 'mycontacts')],
    ];
    expect(await Promise.all(refusals.map(([, reply]) => codeOf(reply)))).to.deep.equal(refusals.map(([code]) => code));
    expect(await book.tree()).to.deep.equal(before);
  });

  it('have empty mail folders beside them, which take nothing', async () => {
    for (const name of ['inbox', 'calendar', 'sentitems', 'drafts', 'junkemail', 'outbox', 'tasks']) {
      const { Folders } = await book.first('GetFolder', { FolderShape: WHOLE, FolderIds: folders(name) });
      const [found] = Object.values(Folders).flat();
      expect([found.DistinguishedFolderId, found.TotalCount, await namesIn(found.FolderId)]).to.deep.equal([
        name,
        0,
        [],
      ]);
      const created = book.first('CreateItem', { SavedItemFolderId: folder(name), Items: { Contact: [{}] } });
      expect(await codeOf(created)).to.equal('ErrorCannotCreateContactInNonContactFolder');
    }
  });

  it('give a moved contact a new id, and keep its fields, groups, tag and privacy level', async () => {
    const clients = await book.addBook('Clients');
    const Id = await world.ann.addContact('bob@example.com', 'Bob', await world.ann.addGroup('Team'));
    await world.ann.succeed('TagImContact', { ContactId: Id });
    await book.client.SetContainerMembers({
      Container: [{ Id: 400, Add: [{ Type: 'user', Value: 'bob@example.com' }] }],
    });
    const [containers, known] = [await book.client.GetContainers(), await book.client.GetImListChanges()];

    const moved = idIn(
      await book.transfer('MoveItem', idIn(await book.transfer('MoveItem', { Id }, 'contacts')), clients),
    );
    expect(await codeOf(book.first('GetItem', { ItemShape: WHOLE, ItemIds: { ItemId: [{ Id }] } }))).to.equal(
      'ErrorItemNotFound',
    );
    expect(await book.get(moved)).to.deep.include({
      ...person('Bob'),
      ImAddresses: entries({ ImAddress1: 'bob@example.com' }),
      ParentFolderId: clients,
    });
    expect([await listed(), (await world.ann.list()).contacts.map(({ id }) => id)]).to.deep.equal([
      ['Tagged', 'Team'],
      [moved.Id],
    ]);
    expect((await book.client.GetContainers()).Container).to.deep.equal(containers.Container).and.not.be.empty;
    const { contactDelta } = await book.client.GetImListChanges({ SinceVersion: known.Version });
    expect([contactDelta.modifiedContact.length, contactDelta.deletedContact?.length ?? 0]).to.deep.equal([1, 0]);

    const copy = idIn(await book.transfer('CopyItem', moved, 'contacts'));
    await book.set(copy, 'DisplayName', 'Copy');
    expect([await namesIn('contacts'), await namesIn(clients)]).to.deep.equal([['Copy'], ['Bob']]);
    expect((await world.ann.list()).contacts).to.have.length(1);
  });

  it('put a deleted contact in the trash, out of searches and off the IM list, and take it back', async () => {
    const [ada, bo] = await book.add(person('Ada'), person('Bo'));
    await book.client.AddImContactToGroup({ ContactId: ada });
    await book.delete(ada, 'MoveToDeletedItems');
    await book.delete(bo, 'SoftDelete');
    await book.delete({ Id: await world.ann.addContact('cy@example.org', 'Cy') }, 'MoveToDeletedItems');
    expect([await namesIn('deleteditems'), await namesIn('recoverableitemsdeletions')]).to.deep.equal([
      ['Ada', 'Cy'],
      ['Bo'],
    ]);
    expect([await book.people(), await listed()]).to.deep.equal([[], []]);

    const [first, second] = (await book.find({}, 'deleteditems')).RootFolder.Items.Contact.map(({ ItemId }) => ItemId);
    expect((await world.ann.call('AddImContactToGroup', { ContactId: first.Id })).code).to.equal(
      'ErrorInvalidImContactId',
    );
    await book.delete(first, 'MoveToDeletedItems');
    expect((await book.get(idIn(await book.transfer('MoveItem', second, 'contacts')))).ImAddresses).to.deep.equal(
      entries({ ImAddress1: 'cy@example.org' }),
    );
    expect(await namesIn('recoverableitemsdeletions')).to.deep.equal(['Ada', 'Bo']);
    await book.emptyBook('recoverableitemsdeletions', 'SoftDelete');
    expect(await countsBelow('root')).to.include({ Contacts: 1, 'Deleted Items': 0, Deletions: 0 });
  });

  it('go to the trash whole, beside one of the same name, and come back', async () => {
    await book.deleteBook(await book.addBook('Clients'), 'MoveToDeletedItems');
    const clients = await book.addBook('Clients');
    const [ada] = await book.addTo(await book.addBook('Europe', clients), person('Ada'));
    await book.client.AddImContactToGroup({ ContactId: ada });
    await book.deleteBook(clients, 'MoveToDeletedItems');
    expect(await countsBelow('deleteditems')).to.deep.equal({ Clients: 0, 'Clients (2)': 0, Europe: 1 });
    expect([await book.people(), await listed()]).to.deep.equal([[], []]);
    await book.transferBook('MoveFolder', clients, 'contacts');
    expect([await book.people(), (await book.get({ Id: ada.Id })).DisplayName]).to.deep.equal([['Ada'], 'Ada']);
  });

  it("share the tenant's limit, which the trash is outside of @slow", async () => {
    const clients = await book.addBook('Clients');
    const [ada, bo] = await book.addTo(clients, person('Ada'), person('Bo'));
    await book.delete(ada, 'MoveToDeletedItems');
    await book.add(person('Cy'));
    await limitTo(1);
    const [{ ItemId: trashed }] = (await book.find({}, 'deleteditems')).RootFolder.Items.Contact;
    const refused = [
      book.transfer('MoveItem', trashed, 'contacts'),
      book.transfer('CopyItem', bo, 'contacts'),
      book.transferBook('CopyFolder', clients, 'msgfolderroot'),
    ];
    expect(await Promise.all(refused.map(codeOf))).to.deep.equal(Array(3).fill('ErrorQuotaExceeded'));
    expect(await codeOf(book.transfer('MoveItem', bo, 'contacts'))).to.equal('NoError');
    await ucsOk(['check', '--db', db]);
  });

  it('drop the oldest from a full trash @slow', async () => {
    await limitTo(1000);
    for (const id of await book.add(person('Oldest'))) await book.delete(id, 'MoveToDeletedItems');
    for (const id of await book.add(person('Newer'))) await book.delete(id, 'SoftDelete');
    const large = await book.addBook('Large');
    await book.addTo(large, ...Array(999).fill({}));
    await book.deleteBook(large, 'MoveToDeletedItems');
    expect(await countsBelow('root')).to.include({ 'Deleted Items': 0, Deletions: 1, Large: 999 });
  });

  it('are copied, emptied and deleted in steps, under one condition on the version', async () => {
    const [clients, named] = [await book.addBook('Clients'), (count) => Array(count).fill({ Surname: 'S' })];
    await book.addTo(clients, ...named(130));
    await book.addTo(await book.addBook('Europe', clients), ...named(100));
    const before = await book.client.GetImListChanges();
    const emptying = `<m:EmptyFolder DeleteType="SoftDelete" DeleteSubFolders="true"><m:FolderIds><t:FolderId Id="${clients.Id}"/></m:FolderIds></m:EmptyFolder>`;
    const emptyAt = async (version) =>
      (await world.ann.post(envelope(emptying, `<u:IfListVersion><u:Version>${version}</u:Version></u:IfListVersion>`)))
        .code;

    const copy = idIn(await book.transferBook('CopyFolder', clients, 'msgfolderroot'));
    expect([await countsBelow(copy), (await namesIn(copy)).length]).to.deep.equal([{ Europe: 100 }, 130]);
    const { Version } = await book.client.GetImListChanges();
    expect([Version - before.Version, await emptyAt(before.Version), await emptyAt(Version)]).to.deep.equal([
      3,
      'ErrorIrresolvableConflict',
      'NoError',
    ]);
    await book.deleteBook(copy);
    expect(await countsBelow('root'))
      .to.include({ Clients: 0, Deletions: 230 })
      .and.not.have.property('Europe');
  });

  it('report a move as a delete and a create, and the trash only to those who name it', async () => {
    const clients = await book.addBook('Clients');
    const [ada] = await book.add(person('Ada'));
    const only = (name) =>
      book.first('Subscribe', { PullSubscriptionRequest: { FolderIds: folders(name), EventTypes, Timeout: 5 } });
    const subscriptions = [await book.subscribe(), await only(clients), await only('deleteditems')];
    await book.delete(idIn(await book.transfer('MoveItem', ada, clients)), 'MoveToDeletedItems');
    const events = await Promise.all(
      subscriptions.map(async ({ SubscriptionId, Watermark }) =>
        eventsIn((await book.first('GetEvents', { SubscriptionId, Watermark })).Notification).map(
          ([type, { ParentFolderId }]) => `${type}${ParentFolderId.Id === clients.Id ? ' in Clients' : ''}`,
        ),
      ),
    );
    const inClients = ['CreatedEvent in Clients', 'DeletedEvent in Clients'];
    expect(events).to.deep.equal([['DeletedEvent', ...inClients], inClients, ['CreatedEvent']]);
  });

  it('keep a copy that syncs folders and items equal to the store, through any changes @slow', async function () {
    this.timeout(120_000);
    const DISPOSALS = ['HardDelete', 'SoftDelete', 'MoveToDeletedItems'];
    const ACTIONS = {
      addBook: ({ name, to }) => book.createBook(name, to),
      addContact: ({ name, to }) =>
        book.first('CreateItem', { SavedItemFolderId: folder(to), Items: { Contact: [person(name)] } }),
      rename: ({ name, from }) => book.renameBook(from, name),
      moveBook: ({ from, to }) => book.transferBook('MoveFolder', from, to),
      copyBook: ({ from, to }) => book.transferBook('CopyFolder', from, to),
      deleteBook: ({ from, n }) => book.deleteBook(from, DISPOSALS[n % 3]),
      empty: ({ from, n }) => book.emptyBook(from, DISPOSALS[n % 3], n % 2 === 0),
      move: ({ item, to }) => item && book.transfer('MoveItem', item, to),
      copy: ({ item, to }) => item && book.transfer('CopyItem', item, to),
      edit: ({ item, name }) => item && book.set(item, 'JobTitle', name),
      list: ({ item }) => item && world.ann.call('AddImContactToGroup', { ContactId: item.Id }),
      delete: ({ item, n }) => item && book.delete(item, DISPOSALS[n % 3]),
    };
    const names = [...Object.keys(ACTIONS), 'addBook', 'addBook', 'addContact', 'addContact', 'addContact', 'move'];
    const step = fc.record({
      action: fc.constantFrom(...names),
      a: fc.nat(),
      b: fc.nat(),
      n: fc.nat(),
      syncs: fc.nat(5),
    });

    /** The folders below Contacts, each with its items and its sync state. */
    const copy = new Map();
    let treeState;
    async function sync() {
      const reply = await book.first('SyncFolderHierarchy', {
        FolderShape: WHOLE,
        SyncFolderId: folder('contacts'),
        SyncState: treeState,
      });
      treeState = reply.SyncState;
      for (const [action, changed] of changesIn(reply)) {
        const { Id } = changed.FolderId;
        expect(copy.has(Id), action).to.equal(action !== 'Create');
        if (action === 'Delete') copy.delete(Id);
        else copy.set(Id, { items: new Map(), ...copy.get(Id), folder: changed });
      }
      expect([...copy.values()].map((known) => known.folder)).to.have.deep.members(await book.tree('contacts'));
      for (const known of copy.values()) {
        const page = await book.sync(known.state, 512, known.folder.FolderId);
        known.state = page.SyncState;
        for (const [action, item] of changesIn(page))
          known.items[action === 'Delete' ? 'delete' : 'set'](item.ItemId.Id, item);
        const stored = (await book.find({}, known.folder.FolderId)).RootFolder.Items.Contact ?? [];
        expect([...known.items.values()])
          .to.have.deep.members(stored)
          .and.have.length(known.folder.TotalCount);
      }
    }

    const done = new Set();
    const items = [];
    for (const [index, { action, a, b, n, syncs }] of fc
      .sample(step, { seed: 15, numRuns: 160, unbiased: true })
      .entries()) {
      const added = (await book.tree())
        .filter(({ DistinguishedFolderId }) => !DistinguishedFolderId)
        .map(({ FolderId }) => FolderId);
      const targets = ['contacts', 'contacts', 'msgfolderroot', ...added];
      const values = {
        name: `N${index}`,
        from: added[a % added.length] ?? 'contacts',
        to: targets[b % targets.length],
        item: items.at(-1 - (a % Math.min(4, items.length))),
        n,
      };
      const reply = await ACTIONS[action](values);
      if ((reply?.ResponseCode ?? reply?.code) === 'NoError') done.add(action);
      if (reply?.Items?.Contact) items.push(idIn(reply));
      if (syncs === 0) await sync();
    }
    await sync();
    expect(done).to.have.keys(Object.keys(ACTIONS));
    await ucsOk(['check', '--db', db]);
  });
});
