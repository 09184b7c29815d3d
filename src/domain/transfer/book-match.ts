import { addressKey } from '../address.js';
import { type Card, fieldsOf, listAddressOf } from '../book/card.js';
import type { StoredContact } from '../list/model.js';
import { nameKey } from '../text.js';
import { cardGain, ownCard } from './card-gain.js';
import { cardText, listKeyOf, numberKey, numbersOf } from './card-identity.js';
import type { PortableCard } from './portable-list.js';

interface Clue {
  keys(name: string, card: Card): string[];
  confirms?(own: Card, offered: Card): boolean;
}

/** Bounds the work for a name or a number that thousands share. */
const MOST_CANDIDATES = 50;

function addressOf(card: Card): string[] {
  const address = listAddressOf(card);
  return address === undefined ? [] : [listKeyOf(card) ?? addressKey(address)];
}

function covers(own: Card, offered: Card): boolean {
  const { gained, contested } = cardGain(own, offered);
  return fieldsOf(gained).length + contested.length === 0;
}

/** The rules for deciding that two contacts are the same person, the most certain first. */
const CLUES: readonly Clue[] = [
  { keys: (name, card) => [`${name}\0${cardText(card)}`] },
  { keys: (name, card) => addressOf(card).map((address) => `${name}\0${address}`) },
  { keys: (_, card) => addressOf(card) },
  {
    keys: (name, card) => numbersOf(card).map((number) => `${name}\0${numberKey(number)}`),
    confirms: (own, offered) => addressOf(own).length === 0 || addressOf(offered).length === 0,
  },
  { keys: (name) => (name ? [name] : []), confirms: (own, offered) => covers(own, offered) || covers(offered, own) },
];

/**
 * Matches incoming contacts to stored ones by their contents, since an address book has no unique key. A stored contact
 * is matched at most once, because different people may share an address or a name.
 */
export function matchCards<Offer extends PortableCard>(
  offers: readonly Offer[],
  stored: readonly StoredContact[],
  suits: (offer: Offer, contact: StoredContact) => boolean,
): Map<Offer, StoredContact> {
  const matches = new Map<Offer, StoredContact>();
  const free = new Set(stored);
  for (const clue of CLUES) {
    if (free.size === 0 || matches.size === offers.length) break;
    const index = new Map<string, Set<StoredContact>>();
    for (const contact of free) {
      for (const key of clue.keys(nameKey(contact.name ?? ''), ownCard(contact)))
        index.set(key, (index.get(key) ?? new Set<StoredContact>()).add(contact));
    }
    const find = (offer: Offer): StoredContact | undefined => {
      let tried = 0;
      for (const key of clue.keys(nameKey(offer.name ?? ''), offer.card)) {
        const candidates = index.get(key);
        for (const contact of candidates ?? []) {
          if (!free.has(contact)) candidates?.delete(contact);
          else if (++tried > MOST_CANDIDATES) return undefined;
          else if (suits(offer, contact) && clue.confirms?.(ownCard(contact), offer.card) !== false) return contact;
        }
      }
      return undefined;
    };
    for (const offer of offers) {
      const contact = matches.has(offer) ? undefined : find(offer);
      if (contact && free.delete(contact)) matches.set(offer, contact);
    }
  }
  return matches;
}
