import { type FolderId, MY_CONTACTS } from '../book/folders.js';
import { Refusal } from '../refusal.js';
import { checkedArgument } from '../text.js';
import { type Filter, wordsFilter, wordsOrNumberFilter } from './filter.js';
import { BY_NAME, findUnordered, sorted } from './find.js';
import { addressFilter, peopleIn, type Person, type SearchScope } from './people.js';
import { isFullNumber, isNumber } from './phone-numbers.js';

const MAX_CANDIDATES = 100;

export type NameSource = 'directory' | 'contacts';

export interface NameSearch {
  /** In the order in which they are searched. */
  readonly sources?: readonly NameSource[];
  /** Where contacts are sought, which is everywhere by default. */
  readonly folders?: readonly FolderId[];
  /** Whether the name may be a phone number, which it may by default. */
  readonly byNumber?: boolean;
}

/**
 * For a full address, the exact matches of the first source that has any are returned, and prefix matches are left out.
 */
async function candidatesFor(
  { mailbox, directory, culture }: SearchScope,
  name: string,
  { sources = ['directory', 'contacts'], folders = [MY_CONTACTS], byNumber = true }: NameSearch,
): Promise<Person[]> {
  async function search(source: NameSource, filter: Filter): Promise<Person[]> {
    const limit = MAX_CANDIDATES + 1;
    const matches = await (source === 'directory'
      ? directory.withSearchSource((entries) => findUnordered([entries], filter, limit))
      : mailbox.withView(culture, async (view) => {
          const contacts = [];
          for (const folder of new Set(folders)) contacts.push(...(await peopleIn(view, folder)));
          return findUnordered(contacts, filter, limit);
        }));
    return sorted<Person>(matches, BY_NAME, culture);
  }
  async function searchAll(filter: Filter | undefined): Promise<Person[]> {
    const found: Person[] = [];
    for (const source of sources)
      if (filter && found.length <= MAX_CANDIDATES) found.push(...(await search(source, filter)));
    return found;
  }
  for (const source of name.includes('@') ? sources : []) {
    const exact = await search(source, addressFilter(name));
    if (exact.length > 0) return exact;
  }
  if (!byNumber) return searchAll(wordsFilter(name, ['name']));
  // A few digits are taken for part of a phone number only if no name has them.
  const named = isNumber(name) && !isFullNumber(name) ? await searchAll(wordsFilter(name, ['name'])) : [];
  return named.length > 0 ? named : searchAll(wordsOrNumberFilter(name, ['name']));
}

/** The people who match a partial name or address. Refuses a name that matches nobody. */
export async function resolveName(
  scope: SearchScope,
  name: string,
  search: NameSearch = {},
): Promise<{ candidates: Person[]; isComplete: boolean }> {
  const found = await candidatesFor(scope, checkedArgument('name', name, 'The name'), search);
  if (found.length === 0)
    throw new Refusal('not-found', 'Nobody was found.', { code: 'ErrorNameResolutionNoResults', field: 'name' });
  return { candidates: found.slice(0, MAX_CANDIDATES), isComplete: found.length <= MAX_CANDIDATES };
}
