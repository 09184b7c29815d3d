import type { Filter } from './filter.js';
import { fold } from './fold.js';
import { ADDRESS_FIELDS, addressWord, isSortedField } from './keys.js';
import type { KeyIndex, Probe } from './shelf.js';

// The index narrows a search down to candidates, and the filter then judges each.

/** Looking at so many keys tells a rare word from a common one. */
const FEW = 200;
const ALL = 2 ** 31 - 1;

/** The probe that finds all that a filter matches. An exact one finds nothing else. */
export function probeFor(filter: Filter): { probe: Probe; exact: boolean } | undefined {
  if (filter.test === 'word')
    return { probe: { kinds: filter.kinds, match: 'start', text: filter.start }, exact: true };
  if (filter.test !== 'contains' && !(filter.test === 'compare' && filter.relation === '=')) return undefined;
  const { field, value } = filter;
  const match =
    filter.test === 'compare' || filter.mode === 'FullString' ? 'whole' : filter.mode === 'Prefixed' ? 'start' : 'part';
  if (fold(value) === '') return undefined;
  if (isSortedField(field)) {
    const exact =
      filter.test === 'compare' ||
      (filter.ignoreCase && filter.ignoreAccents && (match !== 'part' || filter.mode === 'Substring'));
    return { probe: { kinds: [field], match, text: fold(value) }, exact };
  }
  // The key of an address has lost its scheme, which a text with an @ cannot lie within.
  const isKeyed = ADDRESS_FIELDS.includes(field) && match !== 'part' && value.includes('@');
  return isKeyed ? { probe: { kinds: ['name'], match, text: addressWord(value) }, exact: false } : undefined;
}

/** The ids of all that may match, or nothing where every entry may. It stops at `limit`, if there are so many. */
export async function candidates(index: KeyIndex, filter: Filter, limit = ALL): Promise<string[] | undefined> {
  if (filter.test === 'or') {
    const ids = new Set<string>();
    for (const part of filter.parts) {
      const found = await candidates(index, part, limit);
      if (!found) return undefined;
      for (const id of found) ids.add(id);
    }
    return [...ids];
  }
  if (filter.test !== 'and') {
    const probe = probeFor(filter)?.probe;
    return probe && index.some(probe, limit);
  }
  // The rarest part leads. Finding it must not cost more than the rarest has keys.
  for (let most = Math.min(FEW, limit); ; most = Math.min(most * 4, limit)) {
    let common: string[] | undefined;
    for (const part of filter.parts) {
      const found = await candidates(index, part, most);
      if (found && found.length < most) return found;
      common ??= found;
    }
    if (!common || most === limit) return common;
  }
}
