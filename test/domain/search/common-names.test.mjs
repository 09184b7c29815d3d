import { expect } from 'chai';
import { AddressBookClient, field, pageAt } from '../../support/book.mjs';
import { useWorld } from '../../support/world.mjs';

const numbered = (count, name) => Array.from({ length: count }, (_, n) => `${name} ${String(n).padStart(3, '0')}`);
const SMITHS = [...numbered(120, 'John Smith'), ...numbered(20, 'Johnny Smithson')];
const NAMES = [
  ...numbered(300, 'John Brown'),
  ...SMITHS,
  ...numbered(60, 'Mary Smith'),
  ...numbered(3, 'Maryanne Browning'),
];

describe('searching among many of one name', () => {
  const world = useWorld();
  let book;
  beforeEach(async () => {
    book = new AddressBookClient(world.ann);
    await book.add(...NAMES.map((DisplayName) => ({ DisplayName, JobTitle: DisplayName })));
  });

  it('pages those who have all the words, whole or as a start', async () => {
    const page = (words, view) => book.people(words, 'contacts', { IndexedPageItemView: view });
    expect(await page('smith john', pageAt(0, 1000))).to.deep.equal(SMITHS);
    expect(await page('smi jo', pageAt(15, 10, 'End'))).to.deep.equal(SMITHS.slice(115, 125));
    expect(await page('mary john', pageAt())).to.deep.equal([]);
  });

  it('resolves them, and says whether there are more', async () => {
    const resolve = async (name) =>
      (await book.first('ResolveNames', { ReturnFullContactData: false, UnresolvedEntry: [name] })).ResolutionSet;
    for (const name of ['john smith', 'joh smi']) {
      const { Resolution, IncludesLastItemInRange } = await resolve(name);
      expect(SMITHS).to.include.members(Resolution.map(({ Mailbox }) => Mailbox.Name));
      expect([Resolution.length, IncludesLastItemInRange]).to.deep.equal([100, false]);
    }
    expect(await resolve('mary brown')).to.include({ TotalItemsInView: 3, IncludesLastItemInRange: true });
  });

  it('reads every user and list of a directory once, in a search that has no index', async () => {
    const entries = (count, name) =>
      numbered(count, name).map((name, n) => ({ address: `${name[0]}${n}@example.com`, name }));
    await world.server.seed({ users: entries(230, 'User'), distributionLists: entries(40, 'List') });
    const SortOrder = {
      FieldOrder: ['persona:Title', 'persona:DisplayName'].map((uri) => ({ ...field(uri), Order: 'Ascending' })),
    };
    const names = await book.people(undefined, 'directory', { IndexedPageItemView: pageAt(0, 1000), SortOrder });
    expect(names.filter((name) => !name.includes('@'))).to.deep.equal([
      ...numbered(40, 'List'),
      ...numbered(230, 'User'),
    ]);
  });

  it('sorts them all by a field that has no index', async () => {
    const SortOrder = { FieldOrder: [{ ...field('contacts:JobTitle'), Order: 'Descending' }] };
    expect(await book.names({ SortOrder })).to.deep.equal(NAMES.toReversed());
    const IndexedPageItemView = pageAt(20, 10);
    expect(await book.names({ SortOrder, IndexedPageItemView })).to.deep.equal(NAMES.toReversed().slice(20, 30));
  });
});
