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
