import { expect } from 'chai';
import { AddressBookClient, changesIn } from '../../support/book.mjs';
import { ucsOk } from '../../support/command.mjs';
import { useStatements } from '../../support/statements.mjs';
import { engine, newStore } from '../../support/stores.mjs';
import { useWorld } from '../../support/world.mjs';

describe("a contact's photo", () => {
  let db;
  const world = useWorld(async () => ({ db: (db = await newStore()) }));
  const statements = useStatements();
  let book;
  let ada;
  beforeEach(async () => {
    book = new AddressBookClient(world.ann);
    [ada] = await book.add({ DisplayName: 'Ada' });
  });
  const attach = async (...args) => (await book.setPhoto(...args)).Attachments.FileAttachment[0].AttachmentId;
  const detach = ({ Id }) => book.first('DeleteAttachment', { AttachmentIds: { AttachmentId: [{ Id }] } });
  const storedCount = async () => (await engine.sql(db, 'SELECT id FROM contact_photos')).length;

  it('is listed with the contact, read apart, replaced and removed, each time with the new ChangeKey', async () => {
    const { SyncState } = await book.sync();
    const first = await attach(ada, 'GIF89a one');
    const pictured = await book.get(ada);
    expect(pictured).to.deep.include({ HasPicture: true, HasAttachments: true });
    expect(pictured.ItemId).to.deep.equal({ Id: first.RootItemId, ChangeKey: first.RootItemChangeKey });
    expect(pictured.Attachments.FileAttachment[0])
      .to.include({ Name: 'ContactPicture.jpg', ContentType: 'image/gif', Size: 10, IsContactPhoto: true })
      .and.not.have.property('Content');
    expect(changesIn(await book.sync(SyncState)).map(([action]) => action)).to.deep.equal(['Update']);

    const second = await attach(ada, 'two', { Name: 'me.png', ContentType: 'image/png' });
    expect((await book.attachment(second)).Attachments.FileAttachment[0]).to.include({
      Name: 'me.png',
      Content: btoa('two'),
    });
    for (const reply of [await book.attachment(first), await detach(first)])
      expect(reply.ResponseCode).to.equal('ErrorItemNotFound');
    const { RootItemId } = await detach(second);
    expect(await book.get(ada))
      .to.deep.include({ HasPicture: false, ItemId: { Id: ada.Id, ChangeKey: RootItemId.RootItemChangeKey } })
      .and.not.have.property('Attachments');
  });

  it('may come with a new contact, and stays through edits, copies and moves, stored once', async () => {
    const Attachments = { FileAttachment: [{ IsContactPhoto: true, Content: btoa('face') }] };
    const [bo] = await book.add({ DisplayName: 'Bo', Attachments });
    await book.set(bo, 'JobTitle', 'Pilot');
    const other = await book.addBook('Other');
    for (const operation of ['CopyItem', 'MoveItem'])
      expect(await book.photo((await book.transfer(operation, bo, other)).Items.Contact[0].ItemId)).to.equal('face');
    expect(await storedCount()).to.equal(1);
  });

  it('is read by no listing, search or sync', async () => {
    await attach(ada, 'face');
    const run = await statements.during(() =>
      Promise.all([book.find(), book.people('ada'), book.sync(), book.get(ada)]),
    );
    expect(run.filter((text) => text.includes('FROM contacts'))).not.to.be.empty;
    expect(run.filter((text) => text.includes('contact_photos'))).to.be.empty;
  });

  it('is the only kind of attachment, and a refusal stores nothing', async () => {
    const replies = [
      await book.setPhoto(ada, 'a letter', { IsContactPhoto: false }),
      await book.setPhoto(ada, ''),
      await book.setPhoto(ada, 'face', { Name: 'x'.repeat(300) }),
      await book.attachment(ada),
    ];
    expect(replies.map(({ ResponseCode }) => ResponseCode)).to.deep.equal([
      'ErrorInvalidOperation',
      'ErrorInvalidArgument',
      'ErrorInvalidArgument',
      'ErrorInvalidAttachmentId',
    ]);
    expect(await storedCount()).to.equal(0);
  });

  it('is deleted once neither a contact nor the history has it', async () => {
    await attach(ada, 'old');
    await attach(ada, 'new');
    expect(await storedCount()).to.equal(2);
    await ucsOk(['tenant', 'set', 'example.com', '--history-days', '0', '--db', db]);
    expect([await storedCount(), await book.photo(ada)]).to.deep.equal([1, 'new']);
    await book.delete(ada);
    expect(await storedCount()).to.equal(0);
  });
});
