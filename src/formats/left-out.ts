import { type CardField, fieldsOf } from '../contacts/book/card.js';
import { contactItem } from '../contacts/book/items.js';
import type { StoredContact } from '../contacts/model.js';
import { ownCard } from '../contacts/transfer/card-gain.js';
import { labelOf } from '../contacts/transfer/card-identity.js';
import type { Skipped } from '../contacts/transfer/portable-list.js';

const MOST_NAMES = 3;

export function someOf<Item>(items: readonly Item[], nameOf: (item: Item) => string): string {
  const more = items.length > MOST_NAMES ? ` and ${items.length - MOST_NAMES} more` : '';
  return items.slice(0, MOST_NAMES).map(nameOf).join(', ') + more;
}

/** What an export does not hold. One line tells of each kind of thing, however many contacts have it. */
export class LeftOut {
  private readonly owners = new Map<string, StoredContact[]>();

  add(what: string, contact: StoredContact): void {
    const owners = this.owners.get(what) ?? [];
    owners.push(contact);
    this.owners.set(what, owners);
  }

  /** The fields of its card that are not `held`. One that a reader would get back unasked is no loss. */
  addFields(contact: StoredContact, held: (field: CardField) => boolean): void {
    const { card } = contact;
    const lost = card ? fieldsOf(card).filter((field) => !held(field)) : [];
    if (lost.length === 0) return;
    const unasked = contactItem({ ...contact, card: {} }).card;
    for (const field of lost) {
      if (card?.[field] === unasked[field]) continue;
      this.add(
        field === 'BodyType' ? 'the mark that the notes are HTML' : field.replace(/^x:/, 'the extended property '),
        contact,
      );
    }
  }

  report(reason: string): Skipped[] {
    return [...this.owners].map(([what, owners]) => {
      const names = someOf(owners, (owner) => labelOf(owner.address ?? owner.name, ownCard(owner)));
      return { what: `${what} of ${names}`, reason };
    });
  }
}
