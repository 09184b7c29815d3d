import type { ContactFields } from '../book/contact-fields.js';
import type { FolderId } from '../book/folders.js';
import type { ListVersion } from '../list/model.js';
import type { BookMailbox } from '../mailbox.js';
import { Refusal } from '../refusal.js';
import type { IndexLookup } from '../search/search-source.js';
import type { ChangePosition, VersionRange } from '../sync/item-versions.js';

/** What a listing shows of a vCard. */
export interface ResourceSummary {
  readonly id: string;
  /** The file name. */
  readonly name: string;
  /** Without quotes. No two vCards that differ have the same, whoever reads them. */
  readonly etag: string;
  /** In milliseconds since 1970. */
  readonly modifiedAt?: number;
}

/** How much of each vCard a reader needs. Each level includes those before it. */
export type Detail = 'summary' | 'fields' | 'photo';

export const hasFields = (resource: ResourceSummary): resource is VCardResource => 'contactFields' in resource;

/** A contact, a personal group or a directory entry, as one caller sees it over CardDAV. */
export interface VCardResource extends ResourceSummary {
  readonly uid: string;
  readonly contactFields: ContactFields;
  /** Set if it has a photo. It works only within the snapshot that the resource came from. */
  readonly readPhoto?: () => Promise<Buffer | undefined>;
}

/** A place among the changes of a collection, which are read in phases. */
export interface SyncPosition extends ChangePosition {
  readonly phase: number;
}

/** A change that a sync passes. One with neither a resource nor a name is not reported. */
export interface SyncStep {
  readonly position: SyncPosition;
  readonly resource?: ResourceSummary;
  readonly removedName?: string;
}

export interface CollectionState {
  readonly displayName: string;
  /** Changes whenever a vCard comes, changes or goes. */
  readonly ctag: string;
  readonly version: Required<ListVersion>;
  /** What clients have stored on it, by the names that they gave. */
  readonly storedProperties: ReadonlyMap<string, string>;
}

/** A collection within one read transaction. */
export interface CollectionSnapshot {
  readonly version: Required<ListVersion>;
  state(): Promise<CollectionState>;
  /** Up to `limit` resources whose ids follow `id`, in the order of ids. */
  pageAfter(id: string, limit: number): Promise<VCardResource[]>;
  /** Like `pageAfter`, but it need not read the fields. */
  summariesAfter(id: string, limit: number): Promise<ResourceSummary[]>;
  /** In any order. Unknown names are skipped. */
  named(names: readonly string[]): Promise<VCardResource[]>;
  /** The names of the resources that any lookup finds. Absent if an index would miss some text of the vCards. */
  readonly namesFoundBy?: (lookups: readonly IndexLookup[]) => Promise<string[]>;
  canSyncFrom(version: Required<ListVersion>): Promise<boolean>;
  /** The next `limit` changes, or fewer if there are no more. A resource that changes again later may be left out. */
  changes(range: VersionRange, after: SyncPosition | undefined, limit: number): Promise<SyncStep[]>;
}

/** What CardDAV calls an address book. The `gateway` is the directory too, but is only searched and never listed. */
export interface Collection {
  readonly kind: 'own' | 'shared' | 'quickContacts' | 'directory' | 'gateway';
  /** Differs between any two collections, even if one takes the URL of the other. */
  readonly id: string;
  /** The last part of its URL. */
  readonly segment: string;
  /** Whether the caller could change its vCards when it was looked up. Each change checks again. */
  readonly canWrite: boolean;
  /** Absent for the directory. */
  readonly folder?: { readonly mailbox: BookMailbox; readonly id: FolderId };
  /** Runs `work` in a read transaction. It is refused once the collection is gone, or is no longer shared. */
  read<Result>(work: (snapshot: CollectionSnapshot) => Promise<Result>): Promise<Result>;
}

export const noSuchCollection = (): Refusal =>
  new Refusal('not-found', 'There is no such address book.', { code: 'ErrorFolderNotFound', field: 'book' });

/** Joins ids and stamps, which are base64, into text that needs no escaping in a header or a URL. */
export const opaqueTag = (...parts: readonly (string | number)[]): string =>
  parts.join('.').replaceAll('+', '-').replaceAll('/', '_');
