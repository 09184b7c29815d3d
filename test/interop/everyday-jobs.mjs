// What a user does with a desktop program's address book. Each result is checked on the server too, over EWS.
import { expect } from 'chai';
import { AddressBookClient, entries, eventsIn, field } from '../support/book.mjs';
import { eventually } from '../support/eventually.mjs';
import { squarePng } from './pictures.mjs';

const ZOE = {
  name: 'Zoë Doe',
  title: 'R&D <Optics>',
  email: 'zoe@partner.example',
  phone: '+1 425 555 0100',
  note: 'Met in Liège\nLikes tea',
  categories: ['Friends', 'Work'],
  photo: squarePng(8),
};
const EDIT = { title: 'Director', note: 'Likes coffee', categories: ['Clients'], photo: squarePng(16) };
const CLEARED = { note: null, categories: [], photo: null };
const CREW = { name: 'Crew', members: ['bob@example.com', 'out@partner.example'] };
const NEW_MEMBERS = ['out@partner.example', 'sam@partner.example'];

const entryIn = (dictionary, key) => dictionary?.Entry?.find(({ Key }) => Key === key)?.$value ?? null;

/** A user's contacts over EWS, with the fields that the programs' drivers give. */
export class ServerBook {
  constructor(caller, folder = 'contacts') {
    Object.assign(this, { ews: new AddressBookClient(caller), folder });
  }

  async ids() {
    const { RootFolder } = await this.ews.find({ ItemShape: { BaseShape: 'IdOnly' } }, this.folder);
    return eventsIn(RootFolder.Items).map(([, { ItemId }]) => ItemId);
  }

  async read() {
    const shape = {
      BaseShape: 'AllProperties',
      BodyType: 'Text',
      AdditionalProperties: { FieldURI: [field('item:Attachments').FieldURI] },
    };
    return Promise.all((await this.ids()).map(async (id) => this.#fieldsOf(await this.ews.get(id, shape))));
  }

  async #fieldsOf(item) {
    if (item.ItemClass === 'IPM.DistList')
      return { name: item.DisplayName, members: item.Members.Member.map(({ Mailbox }) => Mailbox.EmailAddress) };
    return {
      name: item.DisplayName,
      title: item.JobTitle ?? null,
      email: entryIn(item.EmailAddresses, 'EmailAddress1'),
      phone: entryIn(item.PhoneNumbers, 'MobilePhone'),
      note: item.Body?.$value?.replaceAll('\r\n', '\n') || null,
      categories: item.Categories?.String ?? [],
      photo: item.HasPicture ? await this.#photoOf(item) : null,
    };
  }

  async #photoOf({ Attachments: { FileAttachment: listed } }) {
    expect(listed.map(({ IsContactPhoto }) => IsContactPhoto)).to.deep.equal([true]);
    const AttachmentIds = { AttachmentId: [{ Id: listed[0].AttachmentId.Id }] };
    return (await this.#succeed('GetAttachment', { AttachmentIds })).Attachments.FileAttachment[0].Content;
  }

  async #succeed(operation, request) {
    const result = await this.ews.first(operation, request);
    expect(result.ResponseCode, result.MessageText).to.equal('NoError');
    return result;
  }

  async addContact({ name, title, email, phone, note, categories, photo }) {
    const [GivenName, Surname] = name.split(' ');
    const [ParentItemId] = await this.ews.addTo(this.folder, {
      Body: { BodyType: 'Text', $value: note },
      Categories: { String: categories },
      DisplayName: name,
      GivenName,
      Surname,
      JobTitle: title,
      EmailAddresses: entries({ EmailAddress1: email }),
      PhoneNumbers: entries({ MobilePhone: phone }),
    });
    const FileAttachment = [{ Name: 'ContactPicture.jpg', IsContactPhoto: true, Content: photo }];
    await this.#succeed('CreateAttachment', { ParentItemId, Attachments: { FileAttachment } });
  }

  addList({ name, members }) {
    const Member = members.map((EmailAddress) => ({ Mailbox: { EmailAddress } }));
    return this.#succeed('CreateItem', { Items: { DistributionList: [{ DisplayName: name, Members: { Member } }] } });
  }

  async empty() {
    for (const id of await this.ids()) await this.ews.delete(id);
  }
}

/**
 * `books` gives the program's view of a book as `program`, and a ServerBook as `server`. `identifyPhoto` gives what
 * must stay the same of a photo.
 */
export function describeEverydayJobs(books, { identifyPhoto = (photo) => photo, canRenameLists = true }) {
  const newCrew = { name: canRenameLists ? 'Night crew' : CREW.name, members: NEW_MEMBERS };
  const comparable = (items) =>
    items.map((item) => (item.photo ? { ...item, photo: identifyPhoto(item.photo) } : item));
  const expectInProgram = (...items) =>
    eventually(async () => comparable(await books.program.read()), comparable(items));

  async function expectInBoth(...items) {
    expect(comparable(await books.server.read()), 'on the server').to.deep.equal(comparable(items));
    await expectInProgram(...items);
  }

  describe('in the main book', () => {
    afterEach(async () => {
      await books.server.empty();
      await expectInProgram();
    });

    it('creates, edits and deletes a contact with categories, notes and a photo', async () => {
      await books.program.create(ZOE);
      await expectInBoth(ZOE);
      const [{ Id }] = await books.server.ids();
      for (const changes of [EDIT, CLEARED, EDIT]) {
        await books.program.edit(ZOE.name, changes);
        await expectInBoth({ ...ZOE, ...EDIT, ...changes });
      }
      expect((await books.server.ids())[0].Id, 'the same item').to.equal(Id);
      await books.program.remove(ZOE.name);
      await expectInBoth();
    });

    it('creates, edits and deletes a contact list', async () => {
      await books.program.create(CREW);
      await expectInBoth(CREW);
      await books.program.edit(CREW.name, newCrew);
      await expectInBoth(newCrew);
      await books.program.remove(newCrew.name);
      await expectInBoth();
    });

    it('reads a contact made over EWS, follows a change to it, edits it and deletes it', async () => {
      await books.server.addContact(ZOE);
      await expectInBoth(ZOE);
      await books.server.ews.set((await books.server.ids())[0], 'JobTitle', 'Pilot');
      await expectInBoth({ ...ZOE, title: 'Pilot' });
      await books.program.edit(ZOE.name, { note: EDIT.note });
      await expectInBoth({ ...ZOE, title: 'Pilot', note: EDIT.note });
      await books.program.remove(ZOE.name);
      await expectInBoth();
    });

    it('reads a contact list made over EWS, edits it, and sees it go', async () => {
      await books.server.addList(CREW);
      await expectInBoth(CREW);
      await books.program.edit(CREW.name, newCrew);
      await expectInBoth(newCrew);
      await books.server.empty();
      await expectInBoth();
    });
  });
}
