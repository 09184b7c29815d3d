import { hash } from 'node:crypto';
import { FolderTree } from '../book/folder-tree.js';
import { type Folder, type FolderId, type FormerParent, NEW_BOOK, VERSION_1_FOLDERS } from '../book/folders.js';
import type { MailboxView } from '../mailbox.js';
import { hasChanges } from './item-versions.js';
import {
  checkInLog,
  decodeFoldersState,
  decodeSharedFoldersState,
  encodeFoldersState,
  encodeSharedFoldersState,
} from './sync-state.js';

export interface HierarchyChanges {
  /** Each folder comes before those within it. */
  readonly created: readonly Folder[];
  readonly updated: readonly Folder[];
  /** Each folder comes after those within it. */
  readonly deleted: readonly FolderId[];
  readonly state: string;
}

/** Which folder was in which at a version. */
function treeAt(version: number, tree: FolderTree, places: readonly FormerParent[]): FolderTree {
  return new FolderTree([
    ...tree.all.filter(({ addedVersion }) => addedVersion <= version),
    ...places.map((place) => ({ ...NEW_BOOK, name: '', ...place })),
  ]);
}

/** What a grantee can see also changes with distribution lists, so their state lists the books that they know. */
async function syncSharedFolders(
  view: MailboxView,
  tree: FolderTree,
  top: FolderId,
  token: string | undefined,
): Promise<HierarchyChanges> {
  const known = decodeSharedFoldersState(token, top);
  const current = tree.descendantsOf(top);
  const digests = new Map<FolderId, string>();
  for (const { id, parentId, name, properties } of current) {
    const counts = [await view.contactsIn(id).count(), tree.childrenOf(id).length];
    const shown = [parentId, name, properties, counts, view.granted?.canWrite(id)];
    digests.set(id, hash('sha256', JSON.stringify(shown), 'base64').slice(0, 8));
  }
  return {
    created: current.filter(({ id }) => !known.has(id)),
    updated: current.filter(({ id }) => known.has(id) && known.get(id) !== digests.get(id)),
    deleted: [...known.keys()].filter((id) => !digests.has(id)).reverse(),
    state: encodeSharedFoldersState(top, digests),
  };
}

/** What has changed at any depth below `top`. A folder counts as changed if it has gained or lost items or folders. */
export async function syncFolders(
  view: MailboxView,
  tree: FolderTree,
  top: FolderId,
  token: string | undefined,
): Promise<HierarchyChanges> {
  if (view.granted) return syncSharedFolders(view, tree, top, token);
  const state = encodeFoldersState(top, view.head);
  const current = tree.descendantsOf(top);
  const known = decodeFoldersState(token, top);
  if (!known) return { created: current, updated: [], deleted: [], state };
  await checkInLog(view, known, top);

  const range = { from: known.version, to: view.head.version };
  const whole = treeAt(range.from, tree, await view.formerParentsAt(range.from));
  const earlier = known.hasOnlyVersion1Folders ? whole.only(VERSION_1_FOLDERS) : whole;
  const earlierIds = new Set((earlier.find(top) ? earlier.descendantsOf(top) : []).map(({ id }) => id));
  const currentIds = new Set(current.map(({ id }) => id));
  const hasChanged = async ({ id, kind, changedVersion }: Folder): Promise<boolean> =>
    kind === 'quickContacts' || kind === 'imGroups'
      ? hasChanges(view.versionsIn(id), range, ['added', 'removed'])
      : changedVersion > range.from || tree.childrenOf(id).length !== earlier.childrenOf(id).length;

  const updated: Folder[] = [];
  for (const folder of current) if (earlierIds.has(folder.id) && (await hasChanged(folder))) updated.push(folder);
  return {
    created: current.filter(({ id }) => !earlierIds.has(id)),
    updated,
    deleted: [...earlierIds].filter((id) => !currentIds.has(id)).reverse(),
    state,
  };
}
