import { mailboxKey } from '../../contacts/address.js';
import { listAddressOf, overlaid } from '../../contacts/book/card.js';
import type { DirectoryEntry } from '../../contacts/directory.js';
import type { StoredContact } from '../../contacts/model.js';
import type { PersonaType } from '../../contract/types.generated.js';
import type { Scope } from '../operation.js';
import type { AskedProperties } from './extended-properties.js';
import { entryPersona, persona } from './persona.js';

// A persona for a user of this store carries the card fields that its viewer may see.

const sipKey = (address: string): string => `sip:${mailboxKey(address)}`;

export async function seenPersonas(
  { mailbox, privacy }: Scope,
  contacts: readonly StoredContact[],
  asked?: AskedProperties,
): Promise<PersonaType[]> {
  const keys = contacts.map(({ key, card }) => key ?? sipKey((card && listAddressOf(card)) ?? ''));
  const cards = await privacy.cards(keys);
  return contacts.map((contact, index) => persona(mailbox.ids, contact, asked, cards.get(keys[index] ?? '')?.whole));
}

/** What the operator put in an entry stays, and the user's own card adds to it. */
export async function seenEntryPersonas(
  { directory, privacy }: Scope,
  entries: readonly DirectoryEntry[],
): Promise<PersonaType[]> {
  const cards = await privacy.cards(entries.map(({ address }) => sipKey(address)));
  return entries.map((entry) => {
    const published = cards.get(sipKey(entry.address))?.published;
    return entryPersona(directory.tenantId, published ? { ...entry, card: overlaid(published, entry.card) } : entry);
  });
}
