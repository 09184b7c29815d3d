import { expect } from 'chai';
import { PASSWORD } from '../support/caller.mjs';
import { eventually } from '../support/eventually.mjs';
import { needs } from '../support/tools.mjs';
import { startWorld } from '../support/world.mjs';
import { DIRECTORY } from './directory.mjs';
import { describeEverydayJobs, ServerBook } from './everyday-jobs.mjs';
import { EVOLUTION, startEvolution } from './evolution.mjs';

/** Evolution lists the directory as a book of every account. */
const DIRECTORY_BOOK = 'Global Address List';

describe('Evolution', () => {
  needs(...EVOLUTION);
  const books = {};
  let world;
  let evolution;
  before(async () => {
    world = await startWorld(DIRECTORY);
    await world.ann.addContact('friend@example.com', 'Friend', await world.ann.addGroup('Team'));
    evolution = await startEvolution({ url: world.url, address: world.ann.address, password: PASSWORD });
    Object.assign(books, { program: evolution.book('Contacts'), server: new ServerBook(world.ann) });
  });
  after(async () => {
    await evolution?.stop();
    await world?.server.close();
  });

  it('shows the real books, one added over EWS too, and not the quick contacts or the IM groups', async () => {
    await eventually(evolution.books, ['Contacts', DIRECTORY_BOOK]);
    const id = await books.server.ews.addBook('Suppliers');
    await evolution.signIn();
    await eventually(evolution.books, ['Contacts', DIRECTORY_BOOK, 'Suppliers']);
    await books.server.ews.deleteBook(id);
    await evolution.signIn();
    await eventually(evolution.books, ['Contacts', DIRECTORY_BOOK]);
  });

  it('hears of a new contact through its streaming subscription', async () => {
    const names = async () => (await books.program.search('')).map(({ name }) => name);
    expect(await names()).to.deep.equal([]);
    const isStreaming = () =>
      world.server.calls().some((call) => call.operation === 'GetStreamingEvents' && call.caller);
    await eventually(isStreaming, true);
    await books.server.ews.add({ GivenName: 'Kim', Surname: 'Lee' });
    await eventually(names, ['Kim Lee']);
    await books.server.empty();
    await eventually(names, []);
  });

  it('adds a book, and a contact to it', async () => {
    await evolution.addBook('Clients');
    await evolution.book('Clients').create({ name: 'Ada King' });
    const [{ DisplayName, FolderId }] = await books.server.ews.tree('contacts');
    expect([DisplayName, await books.server.ews.names({}, FolderId)]).to.deep.equal(['Clients', ['Ada King']]);
  });

  it('saves, reads and removes S/MIME certificates', async () => {
    const { program, server } = books;
    const [first, second, third] = [1, 2, 3].map((fill) => Buffer.alloc(1500, fill).toString('base64'));
    const stored = async () => (await server.ews.find()).RootFolder.Items.Contact[0];
    await program.create({ name: 'Ada King', certificates: [first, second] });
    const { ItemId, UserSMIMECertificate, MSExchangeCertificate } = await stored();
    expect([UserSMIMECertificate, MSExchangeCertificate]).to.deep.equal([
      { Base64Binary: [first] },
      { Base64Binary: [second] },
    ]);
    await server.ews.set(ItemId, 'UserSMIMECertificate', { Base64Binary: [third] });
    await eventually(() => program.certificates('Ada King'), [third, second]);
    await program.edit('Ada King', { certificates: [] });
    expect(await stored()).not.to.have.any.keys('UserSMIMECertificate', 'MSExchangeCertificate');
    await server.empty();
    await eventually(program.read, []);
  });

  describeEverydayJobs(books, { canRenameLists: false });

  describe('in the directory', () => {
    it('finds a colleague, and a distribution list with its members', async () => {
      const directory = evolution.book(DIRECTORY_BOOK);
      const [rene] = await directory.search('René');
      expect(rene).to.include({ name: "René O'Brien", email: 'rene@example.com', title: 'Pilot' });
      expect(await directory.search('Crew')).to.deep.equal([{ name: 'Crew', members: ['rene@example.com'] }]);
    });
  });
});
