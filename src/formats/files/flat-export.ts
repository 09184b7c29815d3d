import { type ContactFields, listAddressOf } from '../../domain/book/contact-fields.js';
import { cultureFor } from '../../domain/culture.js';
import { viewList } from '../../domain/list/list-view.js';
import type { Contact, ListSnapshot, StoredContact } from '../../domain/list/model.js';
import type { StoredContainers } from '../../domain/transfer/container-plan.js';
import { storedFieldsOf } from '../../domain/transfer/missing-fields.js';
import type { KeptIn } from './flat-contact.js';

/** A list, its containers, and the contacts of the address book that are not on it. */
export type ExportContents = ListSnapshot & {
  readonly unlisted?: readonly StoredContact[];
  readonly containers?: StoredContainers;
  /**
   * The ids of contacts who have an incoming XMPP subscription, but whom the containers now deny the user's presence.
   */
  readonly presenceHiddenFrom?: ReadonlySet<string>;
};

export interface ExportedContact {
  readonly contact: StoredContact;
  readonly card: ContactFields;
  readonly groups: readonly string[];
  /** Absent for a quick contact with no address-book fields, whose groups are written as its categories. */
  readonly keptIn?: KeptIn;
}

/** Each contact with the names of its groups, including Tagged. Other Contacts is omitted if it is the only one. */
export function flatContacts(snapshot: ListSnapshot): { contact: Contact; groups: string[] }[] {
  const view = viewList(snapshot, cultureFor('en'));
  const names = new Map<Contact, string[]>(view.contacts.map((contact) => [contact, []]));
  for (const { name, members } of view.groups) for (const member of members) names.get(member)?.push(name);
  return [...names].map(([contact, groups]) => ({
    contact,
    groups: groups.length === 1 && groups[0] === view.groups[0]?.name ? [] : groups,
  }));
}

/** The IM list, and then the rest of the address book, each by name. */
export function exportedContacts(contents: ExportContents): ExportedContact[] {
  const culture = cultureFor('en');
  const listed = flatContacts(contents).map(({ contact, groups }): ExportedContact => {
    if (contact.inBook || contact.card)
      return { contact, groups, card: storedFieldsOf(contact), keptIn: contact.inBook ? 'both' : 'IM list' };
    return { contact, groups, card: { ...(!contact.phone && storedFieldsOf(contact)), Categories: groups } };
  });
  const unlisted = (contents.unlisted ?? [])
    .map((contact) => ({ contact, card: storedFieldsOf(contact), groups: [], keptIn: 'address book' as const }))
    .map((entry) => ({ entry, name: entry.contact.name ?? listAddressOf(entry.card) ?? '' }))
    .sort((left, right) => culture.compare(left.name, right.name));
  return [...listed, ...unlisted.map(({ entry }) => entry)];
}
