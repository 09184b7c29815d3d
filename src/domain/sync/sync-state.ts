import type { FolderId } from '../book/folders.js';
import type { ListVersion } from '../list/model.js';
import type { MailboxView } from '../mailbox.js';
import { Refusal } from '../refusal.js';
import { CHANGE_KINDS, type ChangeKind, type ChangePosition } from './item-versions.js';
import { decodeToken, encodeToken, VERSION_PATTERN } from './token.js';

/** How far a client has come in a sync of several pages. */
export interface SyncProgress {
  /**
   * Items up to this id have been sent. A first sync goes by id, and so does a later one whose state is from a store
   * of schema 10 or older.
   */
  readonly afterId: string;
  /** The last change that was sent, in any sync but the first. */
  readonly afterChange?: ChangePosition & { readonly kind: ChangeKind };
}

/** A client syncs from version `from` to version `to`. `from` is absent in the first sync, and `to` between syncs. */
export interface ItemsState extends SyncProgress {
  readonly from?: ListVersion;
  readonly to?: ListVersion;
}

const ID = String.raw`([\w+/]*)`;
const OPTIONAL_VERSION = String.raw`(?:${VERSION_PATTERN}|\|)`;
const CHANGE = String.raw`\|(${CHANGE_KINDS.join('|')})\|(\d{1,15})\|${ID}`;
const ITEMS_STATE = new RegExp(String.raw`^${ID}\|${OPTIONAL_VERSION}\|${OPTIONAL_VERSION}\|${ID}(?:${CHANGE})?$`);
const FOLDERS_STATE = new RegExp(String.raw`^(folders|tree)\|${ID}\|${VERSION_PATTERN}$`);
const SHARED_FOLDERS_STATE = new RegExp(String.raw`^shared\|${ID}\|([\w+/:,]*)$`);

function invalidSyncState(cause = 'The sync state is not one of this folder.'): Refusal {
  return new Refusal('invalid', `${cause} Start again without it.`, {
    code: 'ErrorInvalidSyncStateData',
    field: 'syncState',
  });
}

export async function canSyncFrom(view: MailboxView, version: ListVersion, folder: FolderId): Promise<boolean> {
  return view.granted?.canFollow(folder, version.version) !== false && (await view.logHas(version));
}

export async function checkInLog(view: MailboxView, version: ListVersion, folder: FolderId): Promise<void> {
  if (!(await canSyncFrom(view, version, folder)))
    throw invalidSyncState("The sync state is too old, or is not of this mailbox's history.");
}

const versionOf = (version?: string, stamp?: string): ListVersion | undefined =>
  stamp === undefined ? undefined : { version: Number(version), stamp };

export function encodeItemsState(folder: FolderId, { from, to, afterId, afterChange }: ItemsState): string {
  const change = afterChange ? [afterChange.kind, afterChange.version, afterChange.id] : [];
  return encodeToken(folder, from?.version, from?.stamp, to?.version, to?.stamp, afterId, ...change);
}

export function decodeItemsState(token: string | undefined, folder: FolderId): ItemsState {
  if (!token?.trim()) return { afterId: '' };
  const [name, fromVersion, fromStamp, toVersion, toStamp, afterId = '', kind, version, id = ''] =
    decodeToken(token, ITEMS_STATE) ?? [];
  if (name !== folder) throw invalidSyncState();
  return {
    from: versionOf(fromVersion, fromStamp),
    to: versionOf(toVersion, toStamp),
    afterId,
    afterChange: kind === undefined ? undefined : { kind: kind as ChangeKind, version: Number(version), id },
  };
}

export interface FoldersState extends ListVersion {
  /** Set for a state from a store of schema 11 or older, which had no other folders. */
  readonly hasOnlyVersion1Folders: boolean;
}

export function encodeFoldersState(top: FolderId, { version, stamp }: ListVersion): string {
  return encodeToken('tree', top, version, stamp);
}

/** Undefined in a client's first sync. */
export function decodeFoldersState(token: string | undefined, top: FolderId): FoldersState | undefined {
  if (!token?.trim()) return undefined;
  const [form, name, version, stamp] = decodeToken(token, FOLDERS_STATE) ?? [];
  if (name !== top) throw invalidSyncState();
  return { version: Number(version), stamp, hasOnlyVersion1Folders: form === 'folders' };
}

/** `digests` has one for each book that the client knows. */
export function encodeSharedFoldersState(top: FolderId, digests: ReadonlyMap<FolderId, string>): string {
  return encodeToken('shared', top, [...digests].map((pair) => pair.join(':')).join());
}

export function decodeSharedFoldersState(token: string | undefined, top: FolderId): Map<FolderId, string> {
  if (!token?.trim()) return new Map();
  const [name, pairs = ''] = decodeToken(token, SHARED_FOLDERS_STATE) ?? [];
  if (name !== top) throw invalidSyncState();
  return new Map([...pairs.matchAll(/([\w+/]{1,16}):([\w+/]{8})/g)].map(([, id = '', digest = '']) => [id, digest]));
}
