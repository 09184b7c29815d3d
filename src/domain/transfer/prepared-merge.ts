import { takesNewContacts } from '../book/creation.js';
import type { FolderTree } from '../book/folder-tree.js';
import type { Folder } from '../book/folders.js';
import type { ImList } from '../list/im-list.js';
import type { ListHead, ListSnapshot, StoredContact } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { INITIAL_CONTAINERS, type StoredContainers } from './container-plan.js';
import { EMPTY_LIST_ITEMS, MergePlan } from './merge-plan.js';
import type { PortableList } from './portable-list.js';

/** One state of the mailbox that is merged into. `unlisted` matters only if `needsAddressBook(source)`. */
export interface MergeTarget extends ListSnapshot {
  readonly unlisted: readonly StoredContact[];
  readonly containers: StoredContainers;
}

/** A plan, and the state of the mailbox that it holds for. */
export interface PreparedMerge {
  readonly source: PortableList;
  readonly plan: MergePlan;
  /** Absent if the mailbox did not exist. */
  readonly head?: ListHead;
  readonly containers: StoredContainers;
}

/** The book that an import names, if it exists. */
export function importBookIn(tree: FolderTree, name: string): Folder | undefined {
  const book = tree.findNamed(name);
  if (!book || takesNewContacts(tree, book)) return book;
  throw new Refusal('invalid', `Nothing can be imported into ${tree.pathOf(book.id)}.`, { field: 'book' });
}

/** Without a `target`, plans for a new mailbox. */
export async function prepareMerge(source: PortableList, target?: MergeTarget): Promise<PreparedMerge> {
  const containers = target?.containers ?? INITIAL_CONTAINERS;
  const plan = await MergePlan.create(target ?? EMPTY_LIST_ITEMS, source, target?.unlisted ?? [], containers);
  return { source, plan, head: target?.head, containers };
}

function canonicalContainers({ containerIds, memberships }: StoredContainers): string {
  const members = memberships.map(({ container, type, value }) => `${container} ${type} ${value}`);
  return JSON.stringify([containerIds.toSorted(), members.sort()]);
}

/** Whether the mailbox is still as it was planned for. A change of containers leaves the list's stamp as it is. */
export async function isCurrent(prepared: PreparedMerge, { revision, containers }: ImList): Promise<boolean> {
  if (prepared.head ? prepared.head.stamp !== revision.head.stamp : revision.head.version !== 1) return false;
  const current = { containerIds: await containers.ids(), memberships: await containers.rows.memberships() };
  return canonicalContainers(current) === canonicalContainers(prepared.containers);
}
