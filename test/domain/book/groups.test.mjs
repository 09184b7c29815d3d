import { expect } from 'chai';
import { AddressBookClient, changesIn, entries, entryOf, field, folders } from '../../support/book.mjs';
import { useWorld } from '../../support/world.mjs';

const person = (DisplayName) => ({
  DisplayName,
  EmailAddresses: entries({
    EmailAddress1: `${DisplayName}@example.org`,
    EmailAddress2: `${DisplayName}@home.example`,
  }),
});
const withMembers = (...members) => ({
  ...field('distributionlist:Members'),
  DistributionList: { Members: { Member: members.map((Mailbox) => ({ Mailbox })) } },
});

describe('a personal group', () => {
  const world = useWorld();
  let book;
  let ada;
  let group;
  beforeEach(async () => {
    book = new AddressBookClient(world.ann);
    [ada] = await book.add(person('Ada'));
    group = await book.addGroup('Choir', [{ ItemId: ada }, { Name: '', EmailAddress: 'bo@example.net' }]);
  });
  const addresses = async (id = group) => (await book.members(id)).map(({ EmailAddress }) => EmailAddress);

  it('has contacts and bare addresses, and lives beside contacts under the same operations', async () => {
    expect(await book.get(group)).to.include({ ItemClass: 'IPM.DistList', Subject: 'Choir', DisplayName: 'Choir' });
    const members = [
      { Name: 'Ada', EmailAddress: 'Ada@example.org', RoutingType: 'SMTP', MailboxType: 'Contact', ItemId: ada },
      { Name: 'bo@example.net', EmailAddress: 'bo@example.net', RoutingType: 'SMTP', MailboxType: 'OneOff' },
    ];
    expect(await book.members(group)).to.deep.equal(members);
    expect((await book.first('ExpandDL', { Mailbox: { ItemId: group } })).DLExpansion.Mailbox).to.deep.equal(members);
    expect(await book.names()).to.have.members(['Ada', 'Choir']);
    expect(changesIn(await book.sync()).map(([, item]) => item.ItemClass)).to.have.members([
      'IPM.Contact',
      'IPM.DistList',
    ]);
    const { ResolutionSet } = await book.first('ResolveNames', {
      ReturnFullContactData: true,
      UnresolvedEntry: ['cho'],
    });
    expect(ResolutionSet.Resolution[0].Mailbox).to.deep.include({ MailboxType: 'PrivateDL', ItemId: group });
  });

  it('takes members by set, append and delete, and loses one by its key', async () => {
    await book.update(group, { AppendToItemField: [withMembers({ EmailAddress: 'cy@example.net' }, { ItemId: ada })] });
    expect(await addresses()).to.deep.equal(['Ada@example.org', 'bo@example.net', 'cy@example.net']);
    const { Key } = (await book.get(group)).Members.Member[1];
    await book.update(group, { DeleteItemField: [entryOf('distributionlist:Members:Member', Key)] });
    expect(await addresses()).to.deep.equal(['Ada@example.org', 'cy@example.net']);
    await book.update(group, { SetItemField: [withMembers({ ItemId: ada, EmailAddress: 'Ada@home.example' })] });
    expect(await addresses()).to.deep.equal(['Ada@home.example']);
    await book.update(group, { DeleteItemField: [field('distributionlist:Members')] });
    expect(await addresses()).to.deep.equal([]);
  });

  it('is unchanged by a client that writes back what it read', async () => {
    const { Items } = await book.update(group, { SetItemField: [withMembers(...(await book.members(group)))] });
    expect(Items.DistributionList[0].ItemId).to.deep.equal(group);
  });

  it('follows a contact that is edited or moved, and has it again once it leaves the trash', async () => {
    const moved = (await book.transfer('MoveItem', ada, await book.addBook('Old'))).Items.Contact[0].ItemId;
    await book.set(moved, 'DisplayName', 'Ada Byron');
    expect((await book.members(group))[0])
      .to.include({ Name: 'Ada Byron' })
      .and.nested.include({ 'ItemId.Id': moved.Id });
    await book.delete(moved, 'MoveToDeletedItems');
    await book.update(group, { SetItemField: [withMembers({ EmailAddress: 'cy@example.net' })] });
    expect(await addresses()).to.deep.equal(['cy@example.net']);
    await book.transfer(
      'MoveItem',
      (await book.find({}, 'deleteditems')).RootFolder.Items.Contact[0].ItemId,
      'contacts',
    );
    expect(await addresses()).to.deep.equal(['cy@example.net', 'Ada@example.org']);
  });

  it("has the copies of its members in a book's copy, and the originals in a copy of itself alone", async () => {
    const single = (await book.transfer('CopyItem', group, await book.addBook('Other', 'msgfolderroot'))).Items;
    expect((await book.members(single.DistributionList[0].ItemId))[0].ItemId).to.deep.equal(ada);
    const copy = await book.first('CopyFolder', {
      ToFolderId: { FolderId: await book.addBook('Archive', 'msgfolderroot') },
      FolderIds: folders('contacts'),
    });
    const { Items } = (await book.find({}, copy.Folders.ContactsFolder[0].FolderId)).RootFolder;
    expect(Items.DistributionList[0].Members.Member[0].Mailbox.ItemId).to.deep.equal(Items.Contact[0].ItemId);
  });

  it('may have another group, or 2,500 contacts by address', async () => {
    const outer = await book.addGroup('All', [{ ItemId: group }]);
    expect(await book.members(outer)).to.deep.equal([
      { Name: 'Choir', RoutingType: 'MAPIPDL', MailboxType: 'PrivateDL', ItemId: group },
    ]);
    const many = (count) => Array.from({ length: count }, (_, n) => ({ EmailAddress: `member${n}@example.net` }));
    expect(await addresses(await book.addGroup('Many', many(2500)))).to.have.length(2500);
    const refused = await book.update(outer, {
      SetItemField: [withMembers(...many(2500).map(({ EmailAddress }) => ({ EmailAddress, Name: 'n'.repeat(200) })))],
    });
    expect(refused.MessageText).to.include('The list of members is longer');
  });

  it('stays a group, and off the IM list', async () => {
    const asContact = { SetItemField: [{ ...field('item:ItemClass'), Item: { ItemClass: 'IPM.Contact' } }] };
    const create = (Items) => book.first('CreateItem', { Items });
    const replies = [
      await book.update(group, asContact),
      await create({ Contact: [{ ItemClass: 'IPM.DistList' }] }),
      await book.update(ada, { SetItemField: [withMembers({ EmailAddress: 'cy@example.net' })] }),
      await book.update(group, { SetItemField: [withMembers({ Name: 'Nobody' })] }),
      await book.client.AddImContactToGroup({ ContactId: group }).catch(({ code }) => ({ ResponseCode: code })),
    ];
    expect(replies.map(({ ResponseCode }) => ResponseCode)).to.deep.equal([
      'ErrorObjectTypeChanged',
      'ErrorObjectTypeChanged',
      'ErrorInvalidPropertySet',
      'ErrorInvalidArgument',
      'ErrorInvalidImContactId',
    ]);
  });
});
