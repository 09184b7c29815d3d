import type { FolderId } from '../book/folders.js';
import type { Item } from '../book/items.js';
import type { MailboxView } from '../mailbox.js';
import { batchesAfter, batchesByIds } from '../search/batches.js';
import type { SearchSource } from '../search/search-source.js';
import { CHANGE_KINDS, hasChanges, type ItemVersions, type VersionRange } from './item-versions.js';
import { checkInLog, decodeItemsState, encodeItemsState, type SyncProgress } from './sync-state.js';

export type SyncChange =
  { readonly action: 'create' | 'update'; readonly item: Item } | { readonly action: 'delete'; readonly id: string };

/** An item that a sync passes, with what the client must be told of it, if anything. */
interface SyncStep {
  readonly progress: SyncProgress;
  readonly change?: SyncChange;
}

/** What was added after version `to` comes with the changes after this sync, and must not come twice. */
async function* firstSyncSteps(
  source: SearchSource<Item>,
  versions: ItemVersions,
  to: number,
  { afterId }: SyncProgress,
  limit: number,
): AsyncGenerator<SyncStep> {
  for await (const batch of batchesAfter(source, afterId, limit)) {
    const ids = batch.map(({ id }) => id);
    const later = await versions.absentAt(to, ids);
    for (const item of batch)
      yield { progress: { afterId: item.id }, change: later.has(item.id) ? undefined : { action: 'create', item } };
  }
}

async function* changeSteps(
  source: SearchSource<Item>,
  versions: ItemVersions,
  range: VersionRange,
  { afterId, afterChange }: SyncProgress,
  limit: number,
): AsyncGenerator<SyncStep> {
  for (const kind of CHANGE_KINDS.slice(afterChange && CHANGE_KINDS.indexOf(afterChange.kind))) {
    const changes = await versions.changes(kind, range, limit, kind === afterChange?.kind ? afterChange : undefined);
    const batches = batchesByIds(
      source,
      changes.map(({ id }) => id),
    );
    let items: Item[] = [];
    for (const { version, id, wasPresent } of changes) {
      let change: SyncChange | undefined = { action: 'delete', id };
      if (kind !== 'removed') {
        if (items.length === 0) items = ((await batches.next()).value as Item[] | undefined) ?? [];
        const item = items.shift();
        change = item && { action: wasPresent ? 'update' : 'create', item };
      }
      // `afterId` is set here only by a state from an older store, whose client has had the changes up to that id.
      yield { progress: { afterId, afterChange: { kind, version, id } }, change: id > afterId ? change : undefined };
    }
  }
}

/** Offers up to `limit` changes to `accept`, one at a time. The first that it declines starts the next page. */
export async function syncItems(
  view: MailboxView,
  folder: FolderId,
  token: string | undefined,
  limit: number,
  accept: (change: SyncChange) => Promise<boolean>,
): Promise<{ state: string; isLast: boolean }> {
  const { from, to: givenTo, ...start } = decodeItemsState(token, folder);
  for (const version of [from, givenTo]) if (version) await checkInLog(view, version, folder);
  const to = givenTo ?? view.head;
  const [source, versions] = [view.itemsIn(folder), view.versionsIn(folder)];
  const steps = from
    ? changeSteps(source, versions, { from: from.version, to: to.version }, start, limit + 1)
    : firstSyncSteps(source, versions, to.version, start, limit + 1);

  let passed: SyncProgress = start;
  let count = 0;
  for await (const { progress, change } of steps) {
    if (count++ === limit || (change && !(await accept(change))))
      return { state: encodeItemsState(folder, { from, to, ...passed }), isLast: false };
    passed = progress;
  }
  return {
    state: encodeItemsState(folder, { from: to, afterId: '' }),
    isLast: !(await hasChanges(versions, { from: to.version, to: view.head.version }, CHANGE_KINDS)),
  };
}
