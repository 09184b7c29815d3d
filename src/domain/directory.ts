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

/** The directory of one tenant. Nothing here can reach that of another. */
export interface Directory {
  readonly tenantId: string;
  distributionListName(address: string): Promise<string | undefined>;
  /** The address of the distribution list that sorts first. */
  firstDistributionList(): Promise<string | undefined>;
  withSearchSource<Result>(work: (source: SearchSource<DirectoryEntry>) => Promise<Result>): Promise<Result>;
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
