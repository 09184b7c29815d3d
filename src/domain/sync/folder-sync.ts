import { descendantsOf, folderChangedBy, type FolderName } from '../book/folders.js';
import type { Item } from '../book/items.js';
import type { ItemChange, ListVersion, LoggedVersion } from '../list/model.js';
import type { MailboxView } from '../mailbox.js';
import { Refusal } from '../refusal.js';
import { batchesAfter, batchesByIds } from '../search/batches.js';
import type { SearchSource } from '../search/search-source.js';
import { decodeToken, encodeToken, VERSION_PATTERN } from './token.js';

export type SyncChange =
  { readonly action: 'create' | 'update'; readonly item: Item } | { readonly action: 'delete'; readonly id: string };

/**
 * A client syncs from version `from` to version `to` a page at a time, in the order of ids, and has come as far as
 * `after`. `from` is absent in the first sync, and `to` is absent between syncs.
 */
interface SyncCursor {
  readonly from?: ListVersion;
  readonly to?: ListVersion;
  readonly after: string;
}

const ITEMS_STATE = new RegExp(String.raw`^(\w+)\|(?:${VERSION_PATTERN}|\|)\|(?:${VERSION_PATTERN}|\|)\|([\w+/]*)$`);
const FOLDERS_STATE = new RegExp(String.raw`^folders\|(\w+)\|${VERSION_PATTERN}$`);

const invalidSyncState = (): Refusal =>
  new Refusal('invalid', 'The sync state is not one of this folder. Start again without it.', {
    code: 'ErrorInvalidSyncStateData',
    field: 'syncState',
  });

const versionOf = (version?: string, stamp?: string): ListVersion | undefined =>
  stamp === undefined ? undefined : { version: Number(version), stamp };

async function logSince(view: MailboxView, version: ListVersion | undefined): Promise<LoggedVersion[]> {
  const log = version && (await view.logSince(version));
  if (log) return log;
  throw new Refusal(
    'invalid',
    "The sync state is too old, or is not of this mailbox's history. Start again without it.",
    { code: 'ErrorInvalidSyncStateData', field: 'syncState' },
  );
}

/** For each item, what a caller at the start of the log must be told. */
function netChanges(log: readonly LoggedVersion[], folder: FolderName): Map<string, SyncChange['action']> {
  const net = new Map<string, SyncChange['action']>();
  for (const { id, action } of log.flatMap(({ changes }) =>
    changes.filter((change) => folderChangedBy(change) === folder),
  )) {
    // A contact that left the folder and came back is an update, since the client already has it.
    if (net.get(id) !== 'create')
      net.set(id, action === 'added' && !net.has(id) ? 'create' : action === 'removed' ? 'delete' : 'update');
    else if (action === 'removed') net.delete(id);
  }
  return net;
}

function parseCursor(token: string | undefined, folder: FolderName): SyncCursor {
  if (!token?.trim()) return { after: '' };
  const [name, fromVersion, fromStamp, toVersion, toStamp, after = ''] = decodeToken(token, ITEMS_STATE) ?? [];
  if (name !== folder) throw invalidSyncState();
  return { from: versionOf(fromVersion, fromStamp), to: versionOf(toVersion, toStamp), after };
}

/** An id that a sync passes, with what the client must be told of it, if anything. */
interface SyncStep {
  readonly id: string;
  readonly change?: SyncChange;
}

/** What was added `later` comes with the changes after this sync, and must not come twice. */
async function* firstSyncSteps(
  batches: AsyncIterable<Item[]>,
  later: ReadonlyMap<string, SyncChange['action']>,
): AsyncGenerator<SyncStep> {
  for await (const batch of batches) {
    for (const item of batch)
      yield { id: item.id, change: later.get(item.id) === 'create' ? undefined : { action: 'create', item } };
  }
}

async function* changeSteps(
  source: SearchSource<Item>,
  net: readonly (readonly [string, SyncChange['action']])[],
): AsyncGenerator<SyncStep> {
  const batches = batchesByIds(
    source,
    net.flatMap(([id, action]) => (action === 'delete' ? [] : [id])),
  );
  let unsent: Item[] = [];
  for (const [id, action] of net) {
    if (action === 'delete') {
      yield { id, change: { action, id } };
      continue;
    }
    // Items come in the order of `net`, without those that have gone since.
    while (unsent.length === 0) {
      const batch = await batches.next();
      if (batch.done) break;
      unsent = batch.value;
    }
    const item = unsent[0]?.id === id ? unsent.shift() : undefined;
    yield { id, change: item && { action, item } };
  }
}

/** Offers up to `limit` changes to `accept`, one at a time. The first that it declines starts the next page. */
export async function syncItems(
  view: MailboxView,
  folder: FolderName,
  token: string | undefined,
  limit: number,
  accept: (change: SyncChange) => Promise<boolean>,
): Promise<{ state: string; isLast: boolean }> {
  const { from, to = view.head, after } = parseCursor(token, folder);
  const source = view.itemsIn(folder);
  const later = netChanges(await logSince(view, to), folder);
  let steps: AsyncIterable<SyncStep>;
  if (from) {
    const log = (await logSince(view, from)).filter(({ version }) => version <= to.version);
    const net = [...netChanges(log, folder)]
      .filter(([id]) => id > after)
      .sort(([left], [right]) => (left < right ? -1 : 1));
    steps = changeSteps(source, net.slice(0, limit + 1));
  } else steps = firstSyncSteps(batchesAfter(source, after, limit + 1), later);

  const stateOf = (next: SyncCursor): string =>
    encodeToken(folder, next.from?.version, next.from?.stamp, next.to?.version, next.to?.stamp, next.after);
  let last = after;
  let count = 0;
  for await (const { id, change } of steps) {
    if (count++ === limit || (change && !(await accept(change))))
      return { state: stateOf({ from, to, after: last }), isLast: false };
    last = id;
  }
  return { state: stateOf({ from: to, after: '' }), isLast: later.size === 0 };
}

/** Folders never come or go, so all that changes is how many items they hold. */
export async function syncFolders(
  view: MailboxView,
  top: FolderName,
  token: string | undefined,
): Promise<{ action: 'create' | 'update'; folders: FolderName[]; state: string }> {
  const state = encodeToken('folders', top, view.head.version, view.head.stamp);
  if (!token?.trim()) return { action: 'create', folders: descendantsOf(top), state };
  const [name, version, stamp] = decodeToken(token, FOLDERS_STATE) ?? [];
  if (name !== top) throw invalidSyncState();
  const countsIn = (change: ItemChange): FolderName | undefined =>
    change.action === 'added' || change.action === 'removed' ? folderChangedBy(change) : undefined;
  const changed = new Set(
    (await logSince(view, versionOf(version, stamp))).flatMap(({ changes }) => changes.map(countsIn)),
  );
  return { action: 'update', folders: descendantsOf(top).filter((folder) => changed.has(folder)), state };
}
