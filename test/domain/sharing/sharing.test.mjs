import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import {
  AddressBookClient,
  changesIn,
  entries,
  entryOf,
  eventsIn,
  EventTypes,
  field,
  folder,
  folderOf,
  folders,
  WHOLE,
} from '../../support/book.mjs';
import { openStream } from '../../support/caller.mjs';
import { scratchFolder, ucs, ucsOk } from '../../support/command.mjs';
import { envelope } from '../../support/envelope.mjs';
import { Store } from '../../support/internals.mjs';
import { newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

const [ANN, BOB] = ['ann@example.com', 'bob@example.com'];
const person = (DisplayName, more) => ({
  DisplayName,
  EmailAddresses: entries({ EmailAddress1: `${DisplayName}@example.org` }),
  ...more,
});
const sensitivity = (Sensitivity) => ({ SetItemField: [{ ...field('item:Sensitivity'), Contact: { Sensitivity } }] });
const idIn = ({ Items }) => Object.values(Items)[0][0].ItemId;
const codeOf = async (reply) => (await reply).ResponseCode;

describe('a shared book', () => {
  let db;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  let ann, bob, team, ada, secret, unshared;
  beforeEach(async () => {
    [ann, bob] = [world.ann, world.bob].map((caller) => new AddressBookClient(caller));
    team = await ann.addBook('Team');
    [ada, secret] = await ann.addTo(team, person('Ada'), person('Adsecret', { Sensitivity: 'Private' }));
    [unshared] = await ann.add(person('Adunshared'));
    await ann.addTo(await ann.addBook('Inner', team), person('Adinner'));
    await world.ann.addContact('adquick@example.org', 'Adquick');
  });

  const command = (...args) => ucsOk([...args, '--db', db]);
  /** What Bob may do in the book, found by trying. */
  async function bobsAccess() {
    if ((await codeOf(bob.find({}, team))) !== 'NoError') return 'none';
    return (await codeOf(bob.set(ada, 'JobTitle', 'Pilot'))) === 'NoError' ? 'write' : 'read';
  }
  async function permissionsOf(client) {
    const FolderShape = {
      BaseShape: 'IdOnly',
      AdditionalProperties: { FieldURI: [{ FieldURI: 'folder:PermissionSet' }] },
    };
    const { Folders } = await client.first('GetFolder', { FolderShape, FolderIds: folders(team) });
    return Folders.ContactsFolder[0].PermissionSet?.Permissions.Permission;
  }
  const subscribe = (kind, more) =>
    bob.first('Subscribe', { [`${kind}SubscriptionRequest`]: { FolderIds: folders(team), EventTypes, ...more } });

  it("puts its owner among a grantee's shared mailboxes, whichever way it is granted", async () => {
    const [BRIDGE, INNER, OUTER] = ['bridge', 'inner', 'outer'].map((name) => `${name}@example.com`);
    const store = await Store.open(db);
    const sharingWith = async (address) =>
      (await store.mailbox(await store.accounts.get(address), {}).sharedMailboxes()).map((mailbox) => mailbox.address);
    try {
      await store.distributionLists.add(INNER, undefined, [BOB]);
      await store.distributionLists.add(OUTER, undefined, [INNER]);
      expect(await sharingWith(BOB)).to.deep.equal([]);
      const bridge = new AddressBookClient(world.bridge);
      await bridge.share(await bridge.addBook('Crew'), { [BOB]: 'Reviewer' });
      for (const grantee of [BOB, OUTER, 'Default']) {
        await ann.share(team, { [grantee]: 'Reviewer' });
        expect(await sharingWith(BOB), grantee).to.deep.equal([ANN, BRIDGE]);
      }
      expect([await sharingWith(ANN), await sharingWith('zoe@other.example')]).to.deep.equal([[], []]);
      await ann.share(team, { Default: 'Reviewer', [BOB]: 'None' });
      expect([await sharingWith(BOB), await sharingWith(BRIDGE)]).to.deep.equal([[BRIDGE], [ANN]]);
    } finally {
      await store.close();
    }
  });

  it("shows its contacts but the private ones, and nothing else of its owner's", async () => {
    await ann.share(team, { [BOB]: 'Reviewer' });
    const everything = folderOf(ANN, 'root');
    expect((await bob.find({}, team)).RootFolder.TotalItemsInView).to.equal(1);
    const byName = { Restriction: { Contains: { ...field('contacts:DisplayName'), Constant: { Value: 'ad' } } } };
    const bySubject = { SortOrder: { FieldOrder: [{ Order: 'Ascending', ...field('item:Subject') }] } };
    for (const request of [{}, { QueryString: 'ad' }, byName, bySubject])
      expect(await bob.names(request, team)).to.deep.equal(['Ada']);
    expect([await bob.people('ad', team), await bob.people('ad', everything), await bob.people('ad')]).to.deep.equal([
      ['Ada'],
      ['Ada'],
      [],
    ]);
    const resolved = await bob.first('ResolveNames', {
      ReturnFullContactData: true,
      ParentFolderIds: folders(team),
      UnresolvedEntry: ['ad'],
    });
    expect(resolved.ResolutionSet.Resolution.map(({ Mailbox }) => Mailbox.ItemId)).to.deep.equal([ada]);
    expect([await bob.get(secret), await bob.get(unshared)]).to.deep.equal([undefined, undefined]);
    const shown = (await bob.tree(everything)).map(({ DisplayName, TotalCount, ChildFolderCount }) => [
      DisplayName,
      TotalCount,
      ChildFolderCount,
    ]);
    expect(shown).to.deep.equal([
      ['Top of Information Store', 0, 1],
      ['Team', 1, 0],
    ]);
    for (const name of ['contacts', 'quickcontacts', 'imcontactlist', 'deleteditems', 'mycontacts'])
      expect(await codeOf(bob.find({}, folderOf(ANN, name))), name).to.equal('ErrorFolderNotFound');
  });

  it("is reached by its owner's address too, and shows no trace of the IM list", async () => {
    await ann.client.AddImContactToGroup({ ContactId: unshared });
    await ann.share('contacts', { Default: 'Reviewer' });
    const contacts = folder(folderOf(ANN, 'contacts'));
    const { People } = await bob.client.FindPeople({
      IndexedPageItemView: { Offset: 0, BasePoint: 'Beginning' },
      ParentFolderId: contacts,
    });
    const { Persona } = await bob.client.GetPersona({ PersonaId: People.Persona[0].PersonaId });
    expect(Persona).to.include({ DisplayName: 'Adunshared' }).and.not.have.property('ImAddress');
    expect(Persona.Attributions.Attribution[0].IsQuickContact).to.equal(false);
    expect(await codeOf(new AddressBookClient(world.zoe).find({}, folderOf(ANN, 'contacts')))).to.equal(
      'ErrorAccessDenied',
    );
  });

  it('gives its permissions to its owner alone, and says what a grantee may do', async () => {
    await ann.share(team, { Anonymous: 'None', Default: 'Reviewer', [BOB]: 'Editor' });
    const permissions = await permissionsOf(ann);
    expect(permissions.map(({ UserId, PermissionLevel }) => [Object.values(UserId)[0], PermissionLevel])).to.deep.equal(
      [
        ['Default', 'Reviewer'],
        ['Anonymous', 'None'],
        [BOB, 'Editor'],
      ],
    );
    expect(await permissionsOf(bob)).to.equal(undefined);
    const rightsOf = async (caller) =>
      (await new AddressBookClient(caller).tree(folderOf(ANN, 'msgfolderroot')))[0].EffectiveRights;
    expect(await rightsOf(world.bob)).to.include({
      Read: true,
      CreateContents: true,
      CreateHierarchy: false,
      Delete: false,
    });
    expect(await rightsOf(world.bridge)).to.include({
      Read: true,
      CreateContents: false,
      Modify: false,
      ViewPrivateItems: false,
    });
    const { Version } = await ann.client.GetImListChanges();
    await ann.share(
      team,
      permissions.map((one) => [Object.values(one.UserId)[0], one]),
    );
    expect((await ann.client.GetImListChanges()).Version).to.equal(Version);
  });

  it('refuses a level that it cannot hold exactly, and keeps the grants that it had', async () => {
    const reading = { PermissionLevel: 'Custom', IsFolderVisible: true, ReadItems: 'FullDetails' };
    await ann.share(team, { [BOB]: reading });
    const unheld = ['Owner', 'PublishingEditor', 'PublishingAuthor', 'Author', 'NoneditingAuthor', 'Contributor'];
    const mixed = [
      { ...reading, CanCreateItems: true },
      { PermissionLevel: 'Custom', IsFolderVisible: true },
      { PermissionLevel: 'Editor', EditItems: 'Owned' },
      { PermissionLevel: 'Editor', DeleteItems: 'None' },
      { PermissionLevel: 'Editor', CanCreateItems: false },
      { PermissionLevel: 'Reviewer', ReadItems: 'None' },
    ];
    const cases = [
      ...[...unheld, ...mixed].map((level) => [{ [BOB]: level }, 'ErrorInvalidPermissionSettings']),
      [{ Anonymous: 'Reviewer' }, 'ErrorInvalidPermissionSettings'],
      [
        [
          [BOB, 'Editor'],
          ['BOB@example.com', 'None'],
        ],
        'ErrorDuplicateUserIdsSpecified',
      ],
      ...['zoe@other.example', 'nobody@example.com', ANN].map((address) => [
        { [address]: 'Reviewer' },
        'ErrorInvalidUserInfo',
      ]),
    ];
    for (const [levels, code] of cases)
      expect(await codeOf(ann.share(team, levels)), JSON.stringify(levels)).to.equal(code);
    expect(await codeOf(ann.share('quickcontacts', { [BOB]: 'Reviewer' }))).to.equal('ErrorAccessDenied');
    expect(await bobsAccess()).to.equal('read');
  });

  it("lets a user's own entry decide, then their lists at any depth, then the tenant's", async () => {
    await command('dl', 'add', 'inner@example.com', BOB, 'outer@example.com');
    await command('dl', 'add', 'outer@example.com', 'inner@example.com');
    for (const [levels, access] of [
      [{ Default: 'Editor' }, 'write'],
      [{ Default: 'Editor', [BOB]: 'Reviewer' }, 'read'],
      [{ Default: 'Editor', [BOB]: 'None' }, 'none'],
      [{ Default: 'Editor', 'outer@example.com': 'Reviewer' }, 'read'],
      [{ 'inner@example.com': 'Reviewer', 'outer@example.com': 'Editor' }, 'write'],
      [{}, 'none'],
    ]) {
      await ann.share(team, levels);
      expect(await bobsAccess(), JSON.stringify(levels)).to.equal(access);
    }
  });

  it('takes the changes of a writer, under their name, and leaves the IM list its entries', async () => {
    const [cy] = await ann.addTo(team, person('Cy'));
    for (const ContactId of [ada, cy]) await ann.client.AddImContactToGroup({ ContactId });
    await ann.share(team, { [BOB]: 'Editor' });
    const addresses = async () =>
      (await ann.client.GetImItemList()).ImItemList.Personas.Persona.map(({ ImAddress }) => ImAddress);
    const before = await addresses();
    const EmailAddresses = entries({ EmailAddress1: BOB });
    await bob.update(ada, {
      SetItemField: [{ ...entryOf('contacts:EmailAddress', 'EmailAddress1'), Contact: { EmailAddresses } }],
    });
    await bob.delete(cy, 'MoveToDeletedItems');
    await bob.setPhoto((await bob.addTo(team, person('Di')))[0], 'face');
    expect([await ann.names({}, team), await ann.names({}, 'deleteditems')]).to.deep.equal([
      ['Ada', 'Adsecret', 'Di'],
      ['Cy'],
    ]);
    expect([await addresses(), (await ann.get(ada)).EmailAddresses]).to.deep.equal([before, EmailAddresses]);
    const audit = JSON.parse(await command('audit', 'list', ANN, '--by', BOB, '--json'));
    expect(audit.map(({ operation }) => operation)).to.deep.equal([
      'UpdateItem',
      'DeleteItem',
      'CreateItem',
      'CreateAttachment',
    ]);
    expect(await command('audit', 'list', ANN, '--by', ANN)).to.include(`gave ${BOB} write access to Contacts/Team`);
  });

  it('hides a contact that a MAPI client or a spreadsheet calls private', async () => {
    const ExtendedFieldURI = { DistinguishedPropertySetId: 'Common', PropertyId: 0x8506, PropertyType: 'Boolean' };
    await ann.addTo(team, person('Flagged', { ExtendedProperty: [{ ExtendedFieldURI, Value: 'true' }] }));
    const file = join(scratchFolder(), 'people.csv');
    writeFileSync(file, 'Name,Company,Private\nBo,Acme,False\nCy,Acme,True\n');
    await command('import', file, '--mailbox', ANN, '--book', 'Team');
    await ann.share(team, { [BOB]: 'Reviewer' });
    expect(await ann.names({}, team)).to.include.members(['Cy', 'Flagged']);
    expect(await bob.names({}, team)).to.deep.equal(['Ada', 'Bo']);
  });

  it('tells in a persona whether the grantee may change it', async () => {
    for (const [level, IsWritable] of Object.entries({ Reviewer: false, Editor: true })) {
      await ann.share(team, { [BOB]: level });
      const IndexedPageItemView = { BasePoint: 'Beginning', Offset: 0 };
      const { People } = await bob.client.FindPeople({ IndexedPageItemView, ParentFolderId: folder(team) });
      const { Persona } = await bob.client.GetPersona({ PersonaId: People.Persona[0].PersonaId });
      for (const { Attributions } of [Persona, ...People.Persona])
        expect(Attributions.Attribution[0]).to.include({ IsWritable });
    }
  });

  it('hides the members of a group that a grantee cannot see, and keeps them through their edits', async () => {
    const group = await ann.addGroup(
      'Choir',
      [ada, secret, unshared].map((ItemId) => ({ ItemId })),
      team,
    );
    await ann.share(team, { [BOB]: 'Editor' });
    const namesFor = async (client) => (await client.members(group)).map(({ Name }) => Name);
    expect(await namesFor(bob)).to.deep.equal(['Ada']);
    const ItemShape = { BaseShape: 'IdOnly', IncludeMimeContent: true };
    const { Items } = await bob.first('GetItem', { ItemShape, ItemIds: { ItemId: [group] } });
    expect(atob(Items.DistributionList[0].MimeContent.$value).match(/MEMBER/g)).to.have.length(1);
    const setTo = (Mailbox) =>
      bob.update(group, {
        SetItemField: [
          { ...field('distributionlist:Members'), DistributionList: { Members: { Member: [{ Mailbox }] } } },
        ],
      });
    expect(await codeOf(setTo({ ItemId: secret }))).to.equal('ErrorItemNotFound');
    await setTo({ Name: 'Eve', EmailAddress: 'eve@example.net' });
    expect(await namesFor(ann)).to.deep.equal(['Eve', 'Adsecret', 'Adunshared']);
  });

  it('lets items be copied out by a reader, and moved in and out by a writer, with their photos', async () => {
    await ann.setPhoto(ada, 'face');
    const group = await ann.addGroup('Choir', [{ ItemId: ada }, { ItemId: secret }], team);
    await ann.share(team, { [BOB]: 'Reviewer' });
    const copy = idIn(await bob.transfer('CopyItem', ada, 'contacts'));
    const members = await bob.members(idIn(await bob.transfer('CopyItem', group, 'contacts')));
    expect([await bob.photo(copy), members.map(({ EmailAddress }) => EmailAddress)]).to.deep.equal([
      'face',
      ['Ada@example.org'],
    ]);
    for (const [id, to] of [
      [ada, 'contacts'],
      [copy, team],
    ])
      expect(await codeOf(bob.transfer('MoveItem', id, to))).to.equal('ErrorAccessDenied');
    expect(await bob.names()).to.have.members(['Ada', 'Choir']);

    await ann.share(team, { [BOB]: 'Editor' });
    await bob.transfer('MoveItem', ada, await bob.addBook('Mine'));
    expect(await ann.photo(idIn(await bob.transfer('MoveItem', copy, team)))).to.equal('face');
    expect([await ann.get(ada), await bob.get(copy)]).to.deep.equal([undefined, undefined]);
  });

  it("keeps a grantee's copy current by sync and by events, and never names a private contact", async () => {
    await ann.share(team, { [BOB]: 'Reviewer' });
    const step = fc.tuple(fc.constantFrom('add', 'addPrivate', 'hide', 'show', 'edit', 'delete', 'sync'), fc.nat(9));
    const everVisible = new Set([ada.Id]);
    const isVisible = new Map([
      [ada.Id, true],
      [secret.Id, false],
    ]);
    const [synced, heard] = [new Set(), new Set([ada.Id])];
    let { SubscriptionId, Watermark } = await subscribe('Pull', { Timeout: 30 });
    let state;
    async function catchUp() {
      for (let isLast = false; !isLast;) {
        const page = await bob.sync(state, 2, team);
        [state, isLast] = [page.SyncState, page.IncludesLastItemInRange];
        for (const [action, { ItemId }] of changesIn(page)) {
          expect(synced.has(ItemId.Id), action).to.equal(action !== 'Create');
          synced[action === 'Delete' ? 'delete' : 'add'](ItemId.Id);
        }
      }
      for (const [type, event] of eventsIn(
        (await bob.first('GetEvents', { SubscriptionId, Watermark })).Notification,
      )) {
        Watermark = event.Watermark;
        if (type === 'StatusEvent') continue;
        expect([everVisible.has(event.ItemId.Id), heard.has(event.ItemId.Id)], type).to.deep.equal([
          true,
          type !== 'CreatedEvent',
        ]);
        heard[type === 'DeletedEvent' ? 'delete' : 'add'](event.ItemId.Id);
      }
      const visible = [...isVisible].flatMap(([id, shown]) => (shown ? id : []));
      for (const copy of [synced, heard]) expect([...copy]).to.have.members(visible);
    }
    for (const [n, [action, pick]] of fc.sample(step, { seed: 15, numRuns: 150 }).entries()) {
      let Id = [...isVisible.keys()][pick % isVisible.size];
      if (action === 'sync') await catchUp();
      else if (action.startsWith('add') || !Id) {
        [{ Id }] = await ann.addTo(team, person(`p${n}`, { Sensitivity: action === 'add' ? 'Normal' : 'Private' }));
        isVisible.set(Id, action === 'add');
      } else if (action === 'edit') await ann.set({ Id }, 'JobTitle', `${n}`);
      else if (action === 'delete') await ann.delete({ Id }).then(() => isVisible.delete(Id));
      else
        await ann
          .update({ Id }, sensitivity(action === 'hide' ? 'Private' : 'Personal'))
          .then(() => isVisible.set(Id, action === 'show'));
      if (isVisible.get(Id)) everVisible.add(Id);
    }
    await catchUp();
  });

  it('tells a grantee nothing of the time before it was shared', async () => {
    const { SyncState } = await ann.sync(undefined, 10, team);
    const { Watermark } = await ann.subscribe();
    await ann.delete(ada);
    await ann.share(team, { [BOB]: 'Reviewer' });
    expect(await codeOf(bob.sync(SyncState, 10, team))).to.equal('ErrorInvalidSyncStateData');
    expect(await codeOf(subscribe('Pull', { Watermark, Timeout: 5 }))).to.equal('ErrorInvalidWatermark');
  });

  it("comes into and leaves a grantee's folder sync", async () => {
    await ann.share('contacts', { [BOB]: 'Reviewer' });
    let SyncState;
    async function changes() {
      const page = await bob.first('SyncFolderHierarchy', {
        FolderShape: WHOLE,
        SyncFolderId: folder(folderOf(ANN, 'msgfolderroot')),
        SyncState,
      });
      SyncState = page.SyncState;
      return changesIn(page).map(([action, { DisplayName = '' }]) => `${action} ${DisplayName}`.trim());
    }
    expect(await changes()).to.deep.equal(['Create Contacts']);
    await ann.add(person('Hidden', { Sensitivity: 'Private' }));
    await ann.addBook('Unshared');
    expect(await changes()).to.deep.equal([]);
    await ann.share(team, { [BOB]: 'Reviewer' });
    expect(await changes()).to.deep.equal(['Create Team', 'Update Contacts']);
    await ann.share(team, {});
    expect(await changes()).to.deep.equal(['Update Contacts', 'Delete']);
  });

  const ENDINGS = {
    'is unshared': () => command('book', 'unshare', ANN, 'Team', '--with', 'staff@example.com'),
    'goes to the trash': () => ann.deleteBook(team, 'MoveToDeletedItems'),
    'loses the grantee from its list': () => command('dl', 'set', 'staff@example.com', '--remove', BOB),
    'loses its list': () => command('dl', 'remove', 'staff@example.com'),
    'loses its owner': () => command('user', 'remove', ANN),
  };
  for (const [ending, end] of Object.entries(ENDINGS)) {
    it(`ends an open stream when it ${ending}`, async () => {
      await command('dl', 'add', 'staff@example.com', BOB);
      await ann.share(team, { 'staff@example.com': 'Reviewer' });
      const { SubscriptionId } = await subscribe('Streaming');
      const ids = `<m:SubscriptionIds><t:SubscriptionId>${SubscriptionId}</t:SubscriptionId></m:SubscriptionIds>`;
      const stream = await openStream(
        world.bob,
        envelope(`<m:GetStreamingEvents>${ids}<m:ConnectionTimeout>5</m:ConnectionTimeout></m:GetStreamingEvents>`),
      );
      await stream.next();
      await ann.set(ada, 'JobTitle', 'Pilot');
      expect(await stream.next())
        .to.include('ModifiedEvent')
        .and.include(ada.Id);
      await end();
      expect(await stream.next()).to.include('ErrorAccessDenied');
      expect(await bobsAccess()).to.equal('none');
      // Less than the 30 seconds to the next heartbeat, which would end it too.
    }).timeout(28_000);
  }

  it('is shared from the command line, and not with whoever gets the address next', async () => {
    expect(await command('book', 'share', ANN, 'Team', '--with', BOB, '--write')).to.include(`${BOB} (write)`);
    expect(await bobsAccess()).to.equal('write');
    await command('book', 'share', ANN, 'Team', '--with', 'everyone');
    expect(await command('book', 'list', ANN)).to.match(
      /Contacts\/Team +2 +everyone \(read\), bob@example.com \(write\)/,
    );
    await command('book', 'unshare', ANN, 'Team', '--with', 'everyone');
    for (const [action, who, message] of [
      ['unshare', 'everyone', `no grant to everyone. Its grants are to ${BOB}.`],
      ['share', 'zoe@other.example', 'no other user or distribution list zoe@other.example'],
    ]) {
      const { status, stderr } = await ucs(['book', action, ANN, 'Team', '--with', who, '--db', db]);
      expect([status, stderr.includes(message)], stderr).to.deep.equal([1, true]);
    }
    await command('user', 'remove', BOB);
    await command('user', 'add', BOB);
    expect(await permissionsOf(ann)).to.have.length(2);
  });
});
