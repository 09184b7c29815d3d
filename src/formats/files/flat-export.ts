import { type ContactFields, listAddressOf } from '../../domain/book/contact-fields.js';
import { isInBook } from '../../domain/book/folders.js';
import { storedFieldsOf } from '../../domain/book/items.js';
import { cultureFor } from '../../domain/culture.js';
import { viewList } from '../../domain/list/list-view.js';
import type { Contact, ListSnapshot, StoredContact } from '../../domain/list/model.js';
import type { StoredContainers } from '../../domain/transfer/container-plan.js';
import type { PhotoBytes } from '../../domain/transfer/portable-list.js';
import type { KeptIn } from './flat-contact.js';

/** A list, its containers, and the contacts of the address book that are not on it. */
export type ExportContents = ListSnapshot & {
  /** Written in the order given, and may be read more than once. */
  readonly unlisted?: Iterable<StoredContact>;
  readonly photos?: PhotoBytes;
  /** The default UIDs among the members of personal groups. */
  readonly memberUids?: ReadonlySet<string>;
  readonly containers?: StoredContainers;
  /**
   * The ids of contacts who have an incoming XMPP subscription, but whom the containers now deny the user's presence.
   */
  readonly presenceHiddenFrom?: ReadonlySet<string>;
};

export interface ExportedContact {
  readonly contact: StoredContact;
  readonly contactFields: ContactFields;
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

/** The name by which vCard and CSV order the contacts that are not on the IM list. */
export function sortNameOf(contact: StoredContact): string {
  return contact.name ?? listAddressOf(storedFieldsOf(contact)) ?? '';
}

/** The IM list by name, and then the rest of the address book. */
export function* exportedContacts(contents: ExportContents): Generator<ExportedContact> {
  for (const { contact, groups } of flatContacts(contents)) {
    yield isInBook(contact) || contact.contactFields
      ? { contact, groups, contactFields: storedFieldsOf(contact), keptIn: isInBook(contact) ? 'both' : 'IM list' }
      : { contact, groups, contactFields: { ...(!contact.phone && storedFieldsOf(contact)), Categories: groups } };
  }
  for (const contact of contents.unlisted ?? [])
    yield { contact, contactFields: storedFieldsOf(contact), groups: [], keptIn: 'address book' };
}
