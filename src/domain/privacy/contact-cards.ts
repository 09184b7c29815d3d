import { mailboxKey } from '../address.js';
import { type Card, listAddressOf, overlaid } from '../book/card.js';
import type { DirectoryEntry } from '../directory.js';
import type { StoredContact } from '../list/model.js';
import type { Privacy } from './privacy.js';

// Joins contacts and directory entries to the cards that their users show the viewer.

const sipKey = (address: string): string => `sip:${mailboxKey(address)}`;

/** For each contact in turn. Absent for one who is no user of this store, or shows the viewer nothing. */
export async function cardsShownBy(
  privacy: Privacy,
  contacts: readonly StoredContact[],
): Promise<(Card | undefined)[]> {
  const keys = contacts.map(({ key, card }) => key ?? sipKey((card && listAddressOf(card)) ?? ''));
  const cards = await privacy.cards(keys);
  return keys.map((key) => cards.get(key)?.whole);
}

/** What the operator put in an entry stays, and the user's own card adds to it. */
export async function withPublishedCards(
  privacy: Privacy,
  entries: readonly DirectoryEntry[],
): Promise<DirectoryEntry[]> {
  const cards = await privacy.cards(entries.map(({ address }) => sipKey(address)));
  return entries.map((entry) => {
    const published = cards.get(sipKey(entry.address))?.published;
    return published ? { ...entry, card: overlaid(published, entry.card) } : entry;
  });
}
