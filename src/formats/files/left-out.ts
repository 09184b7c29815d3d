import type { StoredContact } from '../../domain/list/model.js';
import { labelOf } from '../../domain/transfer/contact-keys.js';
import { storedFieldsOf } from '../../domain/transfer/missing-fields.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';

const MAX_NAMES = 3;

export function abbreviatedList<Item>(items: readonly Item[], nameOf: (item: Item) => string): string {
  const more = items.length > MAX_NAMES ? ` and ${items.length - MAX_NAMES} more` : '';
  return items.slice(0, MAX_NAMES).map(nameOf).join(', ') + more;
}

/**
 * Collects what an export format cannot hold. The report has one line for each kind of value, however many contacts
 * have it.
 */
export class LeftOut {
  private readonly owners = new Map<string, StoredContact[]>();

  add(what: string, contact: StoredContact): void {
    const owners = this.owners.get(what) ?? [];
    owners.push(contact);
    this.owners.set(what, owners);
  }

  report(reason: string): Skipped[] {
    return [...this.owners].map(([what, owners]) => {
      const names = abbreviatedList(owners, (owner) => labelOf(owner.address ?? owner.name, storedFieldsOf(owner)));
      return { what: `${what} of ${names}`, reason };
    });
  }
}
