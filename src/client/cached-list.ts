import type { ContactDeltaType, ContactListType, ListVersionType } from '../formats/contract/types.generated.js';
import type { ListNotification } from './types.js';

export type CachedList = Required<ContactListType>;

function applyChanges<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item) => Key,
  removed: readonly Key[],
  written: readonly Item[],
): Item[] {
  const byKey = new Map([...items, ...written].map((item) => [keyOf(item), item]));
  for (const key of removed) byKey.delete(key);
  return [...byKey.values()].sort((left, right) => (keyOf(left) < keyOf(right) ? -1 : 1));
}

/** The list after a delta, in the order in which the server would give it. */
export function applyDelta(list: CachedList, delta: ContactDeltaType): CachedList {
  const {
    addedGroup = [],
    modifiedGroup = [],
    deletedGroup = [],
    addedContact = [],
    modifiedContact = [],
    deletedContact = [],
  } = delta;
  return {
    group: applyChanges(
      list.group,
      ({ id }) => id,
      deletedGroup.map(({ id }) => id),
      [...addedGroup, ...modifiedGroup],
    ),
    contact: applyChanges(
      list.contact,
      ({ uri }) => uri,
      deletedContact.map(({ uri }) => uri),
      [...addedContact, ...modifiedContact],
    ),
    deltaNum: delta.deltaNum,
    ucsMode: delta.ucsMode,
  };
}

export function toNotification(
  version: ListVersionType,
  list: ContactListType | undefined,
  delta: Partial<ContactDeltaType> = {},
): ListNotification {
  const notices = <Operation extends string, Item>(
    operation: Operation,
    items: readonly Item[] = [],
  ): { operation: Operation; item: Item }[] => items.map((item) => ({ operation, item }));
  return {
    isFull: list !== undefined,
    version,
    groups: [
      ...notices('add', list?.group ?? delta.addedGroup),
      ...notices('update', delta.modifiedGroup),
      ...notices('remove', delta.deletedGroup),
    ],
    contacts: [
      ...notices('add', list?.contact ?? delta.addedContact),
      ...notices('update', delta.modifiedContact),
      ...notices('remove', delta.deletedContact),
    ],
  };
}
