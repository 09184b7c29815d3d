import type { Culture } from '../culture.js';
import { BUILT_IN_NUMBERS, type Contact, type Group, isBuiltIn, type ListItems, type ListSnapshot } from './model.js';

export interface GroupView extends Group {
  readonly members: readonly Contact[];
}

/** A list as its reader sees it: groups oldest first, and contacts by name. */
export interface ListView {
  readonly groups: readonly GroupView[];
  readonly contacts: readonly Contact[];
}

export function shownName(contact: Contact): string {
  return contact.name ?? contact.phone?.number ?? contact.address;
}

/** It takes one comparison for each contact if they are nearly in order already. */
export function sortedByName(contacts: readonly Contact[], culture: Culture): Contact[] {
  return contacts.toSorted(
    (left, right) => culture.compare(shownName(left), shownName(right)) || (left.key < right.key ? -1 : 1),
  );
}

export function viewList(items: ListItems | ListSnapshot, culture: Culture): ListView {
  const contacts = sortedByName(items.contacts, culture);
  const groupNumbers = new Map<string, number[]>(
    contacts.map(({ id, tagged }) => [id, tagged ? [BUILT_IN_NUMBERS.tagged] : []]),
  );
  for (const { contactId, groupNumber } of items.memberships) groupNumbers.get(contactId)?.push(groupNumber);

  const members = new Map<number, Contact[]>(items.groups.map(({ number }) => [number, []]));
  for (const contact of contacts) {
    for (const number of groupNumbers.get(contact.id) ?? []) members.get(number)?.push(contact);
  }
  const groups = items.groups
    .toSorted((left, right) => left.number - right.number)
    .map((group) => ({
      ...group,
      name: isBuiltIn(group.kind) ? culture.groupNames[group.kind] : group.name,
      members: members.get(group.number) ?? [],
    }));
  return { groups, contacts };
}
