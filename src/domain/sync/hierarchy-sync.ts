import { FolderTree } from '../book/folder-tree.js';
import { VERSION_1_FOLDERS, type Folder, type FolderId, type FormerParent } from '../book/folders.js';
import type { MailboxView } from '../mailbox.js';
import { hasChanges } from './item-versions.js';
import { checkInLog, decodeFoldersState, encodeFoldersState } from './sync-state.js';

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
  const past = {
    name: '',
    kind: 'book',
    isWellKnown: false,
    itemCount: 0,
    addedVersion: 0,
    changedVersion: 0,
  } as const;
  return new FolderTree([
    ...tree.all.filter(({ addedVersion }) => addedVersion <= version),
    ...places.map((place) => ({ ...past, ...place })),
  ]);
}

/** What has changed at any depth below `top`. A folder counts as changed if it has gained or lost items or folders. */
export async function syncFolders(
  view: MailboxView,
  tree: FolderTree,
  top: FolderId,
  token: string | undefined,
): Promise<HierarchyChanges> {
  const state = encodeFoldersState(top, view.head);
  const current = tree.descendantsOf(top);
  const known = decodeFoldersState(token, top);
  if (!known) return { created: current, updated: [], deleted: [], state };
  await checkInLog(view, known);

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
