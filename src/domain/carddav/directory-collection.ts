import { defaultUid } from '../book/uid.js';
import type { Directory, DirectoryView, StampedEntry } from '../directory.js';
import {
  type Collection,
  type CollectionSnapshot,
  opaqueTag,
  type SyncStep,
  type VCardResource,
} from './collection.js';
import { idInResourceName, resourceNameFor } from './resource-names.js';
import { SEGMENTS } from './segments.js';

/** The most entries that one index lookup finds. A search ends long before it has read them all. */
const MAX_CANDIDATES = 100_000;

function snapshotOf(view: DirectoryView, id: string, kind: Collection['kind']): CollectionSnapshot {
  const { head: version, entries } = view;
  const { index } = entries;
  const resourceOf = (entry: StampedEntry): VCardResource => ({
    id: entry.id,
    name: resourceNameFor(entry.id),
    etag: opaqueTag(entry.id, entry.stamp),
    uid: defaultUid(entry.id),
    contactFields: entry.contactFields,
    readPhoto: entry.hasPhoto ? () => view.photoOf(entry) : undefined,
  });
  const pageAfter = async (last: string, limit: number): Promise<VCardResource[]> =>
    (await entries.pageAfter(last, limit)).map(resourceOf);
  return {
    version,
    state: () =>
      Promise.resolve({
        displayName: kind === 'gateway' ? 'Directory Search' : 'Directory',
        ctag: opaqueTag(id, version.version, version.stamp),
        version,
        storedProperties: new Map(),
      }),
    pageAfter,
    summariesAfter: pageAfter,
    named: async (names) =>
      (await entries.byIds(names.flatMap((name) => idInResourceName(name) ?? []))).map(resourceOf),
    namesFoundBy:
      index &&
      (async (lookups) => {
        const ids = new Set<string>();
        for (const lookup of lookups) for (const found of await index.findIds(lookup, MAX_CANDIDATES)) ids.add(found);
        return [...ids].map((found) => resourceNameFor(found));
      }),
    canSyncFrom: (known) => view.logHas(known),
    async changes({ from, to }, after, limit): Promise<SyncStep[]> {
      const changes = (await view.changesAfter(after?.version ?? from, limit)).filter((each) => each.version <= to);
      const byId = new Map((await entries.byIds(changes.map((each) => each.id))).map((entry) => [entry.id, entry]));
      return changes.map((change) => {
        const entry = byId.get(change.id);
        const position = { phase: 0, version: change.version, id: change.id };
        return entry
          ? { position, resource: resourceOf(entry) }
          : { position, removedName: resourceNameFor(change.id) };
      });
    },
  };
}

/** The users and distribution lists of the caller's tenant. */
export function directoryCollection(directory: Directory, kind: 'directory' | 'gateway'): Collection {
  const id = opaqueTag(directory.tenantId, kind);
  return {
    kind,
    id,
    segment: SEGMENTS.directory,
    canWrite: false,
    read: (work) => directory.withView((view) => work(snapshotOf(view, id, kind))),
  };
}
