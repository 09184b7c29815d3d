import { type ContactFields, withoutFields } from './book/contact-fields.js';
import type { SearchSource } from './search/search-source.js';

/** A user or a distribution list, as everyone in its tenant may see it. */
export interface DirectoryEntry {
  readonly kind: 'user' | 'list';
  readonly id: string;
  readonly address: string;
  readonly contactFields: ContactFields;
}

/** A member of a distribution list. One from outside the directory has no `entry`. */
export interface DirectoryMember {
  readonly address: string;
  readonly entry?: DirectoryEntry;
}

export interface DirectoryVersion {
  readonly version: number;
  /** Random, so that a restored backup cannot pass for the history that it lost. */
  readonly stamp: string;
}

export interface StampedEntry extends DirectoryEntry {
  /** Changes with the entry's fields and with its photo. */
  readonly stamp: string;
  readonly hasPhoto: boolean;
}

/** The last change of an entry, with the version that it made. No two changes share a version. */
export interface DirectoryChange extends DirectoryVersion {
  readonly id: string;
  readonly isRemoved: boolean;
}

/** A consistent snapshot of a directory, for clients that keep a copy of it. */
export interface DirectoryView {
  readonly head: DirectoryVersion;
  readonly entries: SearchSource<StampedEntry>;
  photoOf(entry: DirectoryEntry): Promise<Buffer | undefined>;
  /** Whether this version is of the directory's history, and recent enough to sync from. */
  logHas(version: DirectoryVersion): Promise<boolean>;
  /**
   * Up to `limit` changes, oldest first. After a version that the log has, each change is again such a version. After
   * 0 they include every entry, but the log may have dropped their versions, so a first sync that pages must keep the
   * head at which it began.
   */
  changesAfter(version: number, limit: number): Promise<DirectoryChange[]>;
}

/** The directory of one tenant. Nothing here can reach that of another. */
export interface Directory {
  readonly tenantId: string;
  distributionListName(address: string): Promise<string | undefined>;
  /** The address of the distribution list that sorts first. */
  firstDistributionList(): Promise<string | undefined>;
  withSearchSource<Result>(work: (source: SearchSource<DirectoryEntry>) => Promise<Result>): Promise<Result>;
  /** Runs `work` in a read transaction, so it must await nothing but the view. */
  withView<Result>(work: (view: DirectoryView) => Promise<Result>): Promise<Result>;
  /** Whether the tenant lists it among each user's address books. It can be searched either way. */
  isListed(): Promise<boolean>;
  entryAt(address: string): Promise<DirectoryEntry | undefined>;
  /** Converts the members of a distribution list as they are read. `convert` may await nothing but a TimeSlicer. */
  mapMembers<Result>(
    list: DirectoryEntry,
    convert: (member: DirectoryMember) => Promise<Result> | Result,
  ): Promise<Result[]>;
  photoOf(address: string): Promise<Buffer | undefined>;
}

export function directoryEntry(
  kind: DirectoryEntry['kind'],
  id: string,
  address: string,
  name: string | null,
  profile: ContactFields = {},
): DirectoryEntry {
  const ImAddress1 = kind === 'user' ? `sip:${address}` : undefined;
  return {
    kind,
    id,
    address,
    contactFields: { ...profile, DisplayName: name ?? address, EmailAddress1: address, ImAddress1 },
  };
}

/** The fields of an entry besides its name and address. */
export function profileIn(contactFields: ContactFields): ContactFields {
  return withoutFields(contactFields, ['DisplayName', 'EmailAddress1', 'ImAddress1']);
}
