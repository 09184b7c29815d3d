import type { ListVersion } from '../list/model.js';
import { Refusal } from '../refusal.js';
import { readBatches, type WithPhoto } from './batches.js';
import type { Collection, CollectionSnapshot, Detail, SyncPosition, SyncStep } from './collection.js';
import { decodeSyncToken, encodeSyncToken, invalidSyncToken, type SyncState } from './sync-token.js';

export interface SyncOptions {
  /** The most changes to report. */
  readonly limit: number;
  readonly detail: Detail;
}

export interface SyncResult {
  /** It covers only what was reported. */
  readonly token: string;
  readonly isComplete: boolean;
}

async function stepsAfter(
  snapshot: CollectionSnapshot,
  { from, after }: SyncState,
  to: ListVersion,
  { limit, detail }: SyncOptions,
): Promise<SyncStep[]> {
  if (from)
    return from.version === to.version ? [] : snapshot.changes({ from: from.version, to: to.version }, after, limit);
  const page = await snapshot[detail === 'summary' ? 'summariesAfter' : 'pageAfter'](after?.id ?? '', limit);
  return page.map((resource) => ({ position: { phase: 0, version: 0, id: resource.id }, resource }));
}

/** Reports what has changed since a token, a batch at a time. What changes meanwhile comes with the next sync. */
export async function syncCollection(
  collection: Collection,
  token: string,
  { limit, detail }: SyncOptions,
  report: (steps: readonly WithPhoto<SyncStep>[]) => Promise<void>,
): Promise<SyncResult> {
  const start = decodeSyncToken(collection, token);
  const { from } = start;
  let { to } = start;
  let passed: SyncPosition | undefined = start.after;
  let count = 0;
  // A name may have come and gone several times.
  const removedNames = new Set<string | undefined>([undefined]);

  const batches = readBatches<SyncStep>(collection, detail, async (snapshot, last, size) => {
    for (const version of last ? [] : [from, to])
      if (version && !(await snapshot.canSyncFrom(version))) throw invalidSyncToken();
    to ??= snapshot.version;
    return stepsAfter(snapshot, { from, after: last?.position ?? start.after }, to, { limit: size, detail });
  });
  for await (const batch of batches) {
    const reported: WithPhoto<SyncStep>[] = [];
    for (const step of batch) {
      if (step.resource ?? !removedNames.has(step.removedName)) {
        if (count++ === limit) break;
        removedNames.add(step.removedName);
        reported.push(step);
      }
      passed = step.position;
    }
    await report(reported);
    if (count > limit) return { token: encodeSyncToken(collection, { from, to, after: passed }), isComplete: false };
  }
  const next = encodeSyncToken(collection, { from: to });
  // The pages of a sync may be days apart, so the last one says whether more has changed since the first.
  return { token: next, isComplete: !start.to || (await isCurrentToken(collection, next)) };
}

/** Whether nothing has changed since a token of a finished sync. */
export async function isCurrentToken(collection: Collection, token: string): Promise<boolean> {
  try {
    const { from, to } = decodeSyncToken(collection, token);
    if (!from || to) return false;
    return (await syncCollection(collection, token, { limit: 0, detail: 'summary' }, () => Promise.resolve()))
      .isComplete;
  } catch (error) {
    if (error instanceof Refusal && error.field === 'syncToken') return false;
    throw error;
  }
}
