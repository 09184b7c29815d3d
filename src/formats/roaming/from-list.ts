import { parseImAddress } from '../../domain/address.js';
import {
  type Contact,
  type Group,
  isOfImList,
  type ItemChange,
  type ListChanges,
  type ListHead,
  type ListItems,
  type ListSnapshot,
} from '../../domain/list/model.js';
import type {
  ContactDeltaType,
  ContactListType,
  RoamingContactType,
  RoamingGroupType,
  UcsModeType,
} from '../contract/types.generated.js';
import { extensionWithTag, externalUriOf } from './extensions.js';

export const OTHER_CONTACTS = '~';

function roamingGroups(groups: readonly Group[]): RoamingGroupType[] {
  return groups
    .filter(({ kind }) => kind !== 'tagged')
    .sort((left, right) => left.number - right.number)
    .map((group) => ({
      id: group.number,
      name: group.kind === 'otherContacts' ? OTHER_CONTACTS : group.name,
      externalURI: externalUriOf(group),
    }));
}

function roamingContacts(contacts: readonly Contact[], { memberships }: ListItems): RoamingContactType[] {
  const numbers = new Map<string, number[]>(contacts.map(({ id }) => [id, []]));
  for (const { contactId, groupNumber } of memberships) numbers.get(contactId)?.push(groupNumber);
  return contacts
    .toSorted((left, right) => (left.address < right.address ? -1 : 1))
    .map((contact) => ({
      contactExtension: extensionWithTag(contact),
      uri: contact.address,
      name: contact.name ?? undefined,
      groups: (numbers.get(contact.id) ?? []).sort((left, right) => left - right).join(' '),
      subscribed: contact.subscribed,
      externalURI: contact.externalUri ?? undefined,
      phoneNumber: contact.phone?.number,
      phoneSipAddress: contact.phone?.sipAddress,
    }));
}

function ucsMode({ migrationState }: ListHead): UcsModeType {
  return migrationState === 'migrating' ? 'allowed' : migrationState;
}

export function contactList(snapshot: ListSnapshot): ContactListType {
  const { head, groups, contacts } = snapshot;
  return {
    group: roamingGroups(groups),
    contact: roamingContacts(contacts, snapshot),
    deltaNum: head.version,
    ucsMode: ucsMode(head),
  };
}

export function emptyDelta(head: ListHead): ContactDeltaType {
  return { deltaNum: head.version, prevDeltaNum: head.version, ucsMode: ucsMode(head) };
}

/** The net effect of the changes since a version. Absent where no delta could be applied safely. */
export function contactDelta(changed: ListChanges, since: number): ContactDeltaType | undefined {
  // Clients identify a group by its number and a contact by its address. An item's first change shows whether they
  // already have it.
  const identity = ({ kind, key }: Pick<ItemChange, 'kind' | 'key'>): string | number =>
    kind === 'group' ? key : parseImAddress(String(key)).key;
  const first = new Map<string | number, ItemChange>();
  for (const change of changed.changes)
    if (isOfImList(change) && change.action !== 'regrouped' && !first.has(identity(change)))
      first.set(identity(change), change);
  const isNew = (key: string | number): boolean => first.get(key)?.action === 'added';

  const groups = changed.groups.filter(({ number }) => first.has(number));
  const contacts = changed.contacts.filter(({ key }) => first.has(key));
  // A contact that was re-added in another spelling needs a full list: from a delta, some clients would keep two and
  // others none.
  if (contacts.some(({ key, address }) => !isNew(key) && first.get(key)?.key !== address)) return undefined;
  const present = new Set([...groups.map(({ number }) => number), ...contacts.map(({ key }) => key)]);
  const gone = [...first].filter(([key]) => !present.has(key) && !isNew(key)).map(([, change]) => change);

  return {
    ...emptyDelta(changed.head),
    prevDeltaNum: since,
    addedGroup: roamingGroups(groups.filter(({ number }) => isNew(number))),
    modifiedGroup: roamingGroups(groups.filter(({ number }) => !isNew(number))),
    addedContact: roamingContacts(
      contacts.filter(({ key }) => isNew(key)),
      changed,
    ),
    modifiedContact: roamingContacts(
      contacts.filter(({ key }) => !isNew(key)),
      changed,
    ),
    deletedGroup: gone.filter(({ kind }) => kind === 'group').map(({ key }) => ({ id: Number(key) })),
    deletedContact: gone.filter(({ kind }) => kind !== 'group').map(({ key }) => ({ uri: String(key) })),
  };
}
