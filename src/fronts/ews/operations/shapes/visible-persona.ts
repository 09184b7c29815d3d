import type { Scope } from '../../../../core/calls/scope.js';
import { parseImAddress } from '../../../../domain/address.js';
import type { DirectoryEntry } from '../../../../domain/directory.js';
import type { ImList } from '../../../../domain/list/im-list.js';
import type { StoredContact } from '../../../../domain/list/model.js';
import type { BookMailbox } from '../../../../domain/mailbox.js';
import { presenceCardsOf, withPresenceCards } from '../../../../domain/privacy/presence-cards.js';
import type { GrantedBooks } from '../../../../domain/sharing/granted-books.js';
import type { PersonaType } from '../../../../formats/contract/types.generated.js';
import type { RequestedProperties } from './extended-properties.js';
import { entryPersona, persona } from './persona.js';

// The persona of a user of this store includes the fields of their presence card that the viewer may see.

export async function visiblePersonas(
  { mailbox, privacy }: Pick<Scope, 'privacy'> & { readonly mailbox: BookMailbox },
  contacts: readonly StoredContact[],
  asked?: RequestedProperties,
  granted?: GrantedBooks,
): Promise<PersonaType[]> {
  const presenceCards = await presenceCardsOf(privacy, contacts);
  return contacts.map((contact, index) =>
    persona(mailbox.ids, contact, asked, presenceCards[index], granted?.canWrite(contact.folderId)),
  );
}

/**
 * Reads the presence card before the change, since a failure after the commit would report a successful add as failed.
 */
export async function addedPersona(
  { mailbox, privacy }: Scope,
  address: string,
  add: (list: ImList) => Promise<StoredContact>,
): Promise<PersonaType> {
  const { key } = parseImAddress(address);
  const presenceCards = await privacy.presenceCards([key]);
  return persona(mailbox.ids, await mailbox.change(add), undefined, presenceCards.get(key)?.whole);
}

export async function visibleEntryPersonas(
  { directory, privacy }: Pick<Scope, 'directory' | 'privacy'>,
  entries: readonly DirectoryEntry[],
): Promise<PersonaType[]> {
  return (await withPresenceCards(privacy, entries)).map((entry) => entryPersona(directory.tenantId, entry));
}
