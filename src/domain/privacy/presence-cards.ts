import { mailboxKey } from '../address.js';
import { type ContactFields, listAddressOf, overlayFields } from '../book/contact-fields.js';
import type { DirectoryEntry } from '../directory.js';
import type { StoredContact } from '../list/model.js';
import type { Privacy } from './privacy.js';

// Adds to contacts and directory entries the presence cards (Lync's contactCard) that the viewer may see.

const sipKey = (address: string): string => `sip:${mailboxKey(address)}`;

/**
 * One result for each contact, in order. Undefined for one who is not a user of this store, or shows the viewer
 * nothing.
 */
export async function presenceCardsOf(
  privacy: Privacy,
  contacts: readonly StoredContact[],
): Promise<(ContactFields | undefined)[]> {
  const keys = contacts.map(
    ({ key, contactFields }) => key ?? sipKey((contactFields && listAddressOf(contactFields)) ?? ''),
  );
  const cards = await privacy.presenceCards(keys);
  return keys.map((key) => cards.get(key)?.whole);
}

/** Fills each entry's missing fields from the user's presence card. Fields that the operator set take precedence. */
export async function withPresenceCards(
  privacy: Privacy,
  entries: readonly DirectoryEntry[],
): Promise<DirectoryEntry[]> {
  const cards = await privacy.presenceCards(entries.map(({ address }) => sipKey(address)));
  return entries.map((entry) => {
    const published = cards.get(sipKey(entry.address))?.published;
    return published ? { ...entry, contactFields: overlayFields(published, entry.contactFields) } : entry;
  });
}
