import { mailboxKey, parseImAddress } from '../../contacts/address.js';
import { listAddressOf, overlaid } from '../../contacts/book/card.js';
import type { DirectoryEntry } from '../../contacts/directory.js';
import type { ImList } from '../../contacts/im-list.js';
import type { StoredContact } from '../../contacts/model.js';
import type { PersonaType } from '../../contract/types.generated.js';
import type { Scope } from '../../service/scope.js';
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

/** The card is read before the change, since a failure after the commit would report an add that happened as one that did not. */
export async function addedPersona(
  { mailbox, privacy }: Scope,
  address: string,
  add: (list: ImList) => Promise<StoredContact>,
): Promise<PersonaType> {
  const { key } = parseImAddress(address);
  const cards = await privacy.cards([key]);
  return persona(mailbox.ids, await mailbox.change(add), undefined, cards.get(key)?.whole);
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
