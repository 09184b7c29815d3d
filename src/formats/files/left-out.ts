import { storedFieldsOf } from '../../domain/book/items.js';
import type { StoredContact } from '../../domain/list/model.js';
import { labelOf } from '../../domain/transfer/contact-keys.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';

const MAX_NAMES = 3;

export function abbreviatedList<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  count = items.length,
): string {
  const more = count > MAX_NAMES ? ` and ${count - MAX_NAMES} more` : '';
  return items.slice(0, MAX_NAMES).map(nameOf).join(', ') + more;
}

/**
 * Collects what an export format cannot hold. The report has one line for each kind of value, however many contacts
 * have it.
 */
export class LeftOut {
  private readonly owners = new Map<string, { first: StoredContact[]; count: number }>();

  add(what: string, contact: StoredContact): void {
    const owners = this.owners.get(what) ?? { first: [], count: 0 };
    if (++owners.count <= MAX_NAMES) owners.first.push(contact);
    this.owners.set(what, owners);
  }

  report(reason: string): Skipped[] {
    const nameOf = (owner: StoredContact): string => labelOf(owner.address ?? owner.name, storedFieldsOf(owner));
    return [...this.owners].map(([what, { first, count }]) => ({
      what: `${what} of ${abbreviatedList(first, nameOf, count)}`,
      reason,
    }));
  }
}
