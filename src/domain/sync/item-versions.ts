/** The kinds of change, in the order in which a sync reports them. */
export const CHANGE_KINDS = ['added', 'changed', 'removed'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

/** The versions after `from`, up to and including `to`. */
export interface VersionRange {
  readonly from: number;
  readonly to: number;
}

/** A place among the changes of one kind, which are in the order of versions and then of ids. */
export interface ChangePosition {
  readonly version: number;
  readonly id: string;
}

export interface NetChange extends ChangePosition {
  /** Whether the item was in the folder at the start of the range. An added one was, if it left and came back. */
  readonly wasPresent: boolean;
}

export interface Tombstone extends ChangePosition {
  readonly resourceName: string | null;
}

/**
 * What has changed in one folder, by the versions that added and last changed each item, and by the tombstones of
 * those that have left. A read takes a range of an index, and never the change log.
 */
export interface ItemVersions {
  /**
   * Up to `limit` net changes of one kind. An item is of one kind only. One that has changed again after the range may
   * be left out, since the next range has it.
   */
  changes(kind: ChangeKind, range: VersionRange, limit: number, after?: ChangePosition): Promise<NetChange[]>;
  /** Up to `limit` times that an item left the folder, also if it came within the range, or has come back. */
  tombstones(range: VersionRange, limit: number, after?: ChangePosition): Promise<Tombstone[]>;
  /** The ids of those items that were not in the folder at a version. */
  absentAt(version: number, ids: readonly string[]): Promise<Set<string>>;
}

/** Those of a folder that never has an item. */
export const NO_VERSIONS: ItemVersions = {
  changes: () => Promise.resolve([]),
  tombstones: () => Promise.resolve([]),
  absentAt: (_, ids) => Promise.resolve(new Set(ids)),
};

export async function hasChanges(
  versions: ItemVersions,
  range: VersionRange,
  kinds: readonly ChangeKind[],
): Promise<boolean> {
  if (range.from === range.to) return false;
  for (const kind of kinds) if ((await versions.changes(kind, range, 1)).length > 0) return true;
  return false;
}
