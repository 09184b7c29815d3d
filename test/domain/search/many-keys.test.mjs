import { expect } from 'chai';
import { AddressBookClient, field, pageAt } from '../../support/book.mjs';
import { useStatements } from '../../support/statements.mjs';
import { useWorld } from '../../support/world.mjs';

const range = (count) => [...Array(count).keys()];
const NAMES = range(240).map((n) => `${n % 2 === 0 ? 'Even' : 'Odd'} ${String(n).padStart(3, '0')}`);
const SORTED = NAMES.toSorted();

describe('a sort of thousands by a field that has no index', () => {
  const world = useWorld();

  it('has the right page and total, though it keeps only the first', async () => {
    const book = new AddressBookClient(world.ann);
    const names = range(2500).map((n) => String(1000 + ((n * 7919) % 2500)));
    for (let start = 0; start < names.length; start += 500)
      await book.add(...names.slice(start, start + 500).map((name) => ({ DisplayName: name, JobTitle: name })));
    const SortOrder = { FieldOrder: [{ ...field('persona:Title'), Order: 'Ascending' }] };
    for (const [base, first] of [
      ['Beginning', 1030],
      ['End', 3460],
    ]) {
      const found = await book.client.FindPeople({ IndexedPageItemView: pageAt(30, 10, base), SortOrder });
      expect(found.People.Persona.map(({ DisplayName }) => DisplayName)).to.deep.equal(
        range(10).map((n) => `${first + n}`),
      );
      expect(found.TotalNumberOfPeopleInView).to.equal(2500);
    }
  });
});

describe('a search whose words start too many keys for one statement', () => {
  const world = useWorld();
  const statements = useStatements();

  it('goes in steps, and finds each contact once and in order', async () => {
    const book = new AddressBookClient(world.ann);
    const Nickname = range(60)
      .map((n) => `w${n}`)
      .join(' ');
    await book.add({ DisplayName: 'Even so' }, ...NAMES.map((DisplayName) => ({ DisplayName, Nickname })));
    const page = (words, view, more) => book.people(words, 'contacts', { IndexedPageItemView: view, ...more });
    const by = (uri) => ({ SortOrder: { FieldOrder: [{ ...field(uri), Order: 'Descending' }] } });

    const run = await statements.during(async () => expect(await page('w', pageAt(0, 1000))).to.deep.equal(SORTED));
    expect(run.filter((text) => text.includes('SELECT DISTINCT name_key'))).to.have.length.above(5);
    expect(await page('w', pageAt(5, 10, 'End'))).to.deep.equal(SORTED.slice(225, 235));
    expect(await page('w', pageAt(5, 10), by('persona:DisplayName'))).to.deep.equal(SORTED.toReversed().slice(5, 15));
    expect(await page('w', pageAt(0, 1000), by('persona:Title'))).to.have.members(NAMES);
    expect(await page('even w', pageAt(0, 1000))).to.deep.equal(SORTED.slice(0, 120));
  });
});
