import { expect } from 'chai';
import { AddressBookClient, folder, folders } from '../../support/book.mjs';
import { envelope } from '../../support/envelope.mjs';
import { useWorld } from '../../support/world.mjs';

const tag = (PropertyTag, PropertyType = 'String') => ({ PropertyTag, PropertyType });

describe('what desktop programs ask of folders', () => {
  const world = useWorld();
  let book;
  beforeEach(() => (book = new AddressBookClient(world.ann)));

  async function propertyOf(name, path) {
    const FolderShape = { BaseShape: 'IdOnly', AdditionalProperties: { ExtendedFieldURI: [path] } };
    const { Folders } = await book.first('GetFolder', { FolderShape, FolderIds: folders(name) });
    return Object.values(Folders)[0][0].ExtendedProperty?.[0];
  }

  it('Evolution is told to hide the folders of the IM list, and no book', async () => {
    const isHidden = (name) => propertyOf(name, tag('4340', 'Boolean'));
    const hidden = { ExtendedFieldURI: tag('0x10f4', 'Boolean'), Value: 'true' };
    expect(await Promise.all(['quickcontacts', 'imcontactlist', 'contacts'].map(isHidden))).to.deep.equal([
      hidden,
      hidden,
      undefined,
    ]);
  });

  it('DavMail gets the class, and a time that each change of an item moves', async () => {
    expect((await propertyOf('contacts', tag('0x3613'))).Value).to.equal('IPF.Contact');
    const times = [];
    const note = async () => times.push((await propertyOf('contacts', tag('0x670a', 'SystemTime'))).Value);
    await note();
    const [ada] = await book.add({ DisplayName: 'Ada' });
    await note();
    await book.set(ada, 'JobTitle', 'Pilot');
    await note();
    await book.delete(ada);
    await note();
    await world.ann.addContact('bo@example.org');
    await note();
    expect([...new Set(times)].sort()).to.deep.equal(times.slice(0, 4));
  });

  it("DavMail gets the times that it makes a folder's CTag and ETag of", async () => {
    for (const name of ['msgfolderroot', 'inbox', 'calendar', 'contacts']) {
      expect((await propertyOf(name, tag('0x3008', 'SystemTime')))?.Value, name).to.match(/^[\d-]{10}T[\d:]{8}Z$/);
      expect((await propertyOf(name, tag('0x670a', 'SystemTime')))?.Value, name).to.be.a('string');
    }
  });

  it("DavMail learns its user's address from ConvertId, whose formats all convert back", async () => {
    const { Id } = await book.addBook('Clients');
    const convert = async (Format, text, DestinationFormat) =>
      (
        await book.first('ConvertId', {
          DestinationFormat,
          SourceIds: { AlternateId: [{ Format, Id: text, Mailbox: 'x@y' }] },
        })
      ).AlternateId;
    for (const format of ['EwsId', 'EwsLegacyId', 'EntryId', 'HexEntryId', 'StoreId', 'OwaId']) {
      const there = await convert('EwsId', Id, format);
      expect(await convert(format, there.Id, 'EwsId')).to.deep.equal({
        Format: 'EwsId',
        Id,
        Mailbox: world.ann.address,
      });
    }
    const source = `<m:SourceIds><t:AlternateId Format="EwsId" Id="${Id}" Mailbox="x@y"/></m:SourceIds>`;
    const { text } = await world.ann.post(envelope(`<m:ConvertId DestinationFormat="EwsId">${source}</m:ConvertId>`));
    expect(text).to.include('xsi:type="t:AlternateIdType"');
  });

  it('a book keeps the extended properties that a client gives it, through a rename and a copy', async () => {
    const colour = { DistinguishedPropertySetId: 'PublicStrings', PropertyName: 'Colour', PropertyType: 'String' };
    const ExtendedProperty = [{ ExtendedFieldURI: colour, Value: 'red' }];
    const { Folders } = await book.first('CreateFolder', {
      ParentFolderId: folder('contacts'),
      Folders: { ContactsFolder: [{ DisplayName: 'Clients', ExtendedProperty }] },
    });
    const id = Folders.ContactsFolder[0].FolderId;
    await book.renameBook(id, 'Customers');
    const copy = (await book.transferBook('CopyFolder', id, 'msgfolderroot')).Folders.ContactsFolder[0].FolderId;
    const Updates = { DeleteFolderField: [{ ExtendedFieldURI: colour }] };
    await book.first('UpdateFolder', { FolderChanges: { FolderChange: [{ FolderId: id, Updates }] } });
    expect([await propertyOf(id, colour), await propertyOf(copy, colour)]).to.deep.equal([
      undefined,
      ExtendedProperty[0],
    ]);
  });
});
