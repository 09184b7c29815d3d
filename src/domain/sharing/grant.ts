import type { FolderId } from '../book/folders.js';

/** `none` keeps a user or a list out of a book that is shared more widely. */
export type AccessLevel = 'none' | 'read' | 'write';

export const LEVEL_NAMES: Readonly<Record<AccessLevel, string>> = {
  none: 'no access',
  read: 'read access',
  write: 'write access',
};

/** A user or a distribution list of the owner's tenant, or the whole tenant. */
export interface Grantee {
  readonly kind: 'user' | 'list' | 'tenant';
  readonly id: string;
  /** Both are null for the tenant. */
  readonly address: string | null;
  readonly name: string | null;
}

export interface Permission {
  readonly grantee: Grantee;
  readonly level: AccessLevel;
}

/** A permission on one book. It does not pass to the books within. */
export interface Grant extends Permission {
  readonly bookId: FolderId;
  /** The version of the mailbox since which the grantee may read the book. */
  readonly version: number;
}

/** What the rules need of a store: the grants of one mailbox's books, within one transaction. */
export interface GrantRows {
  of(bookId: FolderId): Promise<Grant[]>;
  /** The user or the distribution list of the owner's tenant at an address. With none, the tenant. */
  granteeAt(address?: string): Promise<Grantee | undefined>;
  put(grant: Grant): Promise<void>;
  delete(grant: Grant): Promise<void>;
  deleteAllOf(bookIds: readonly FolderId[]): Promise<void>;
}

export const granteeName = ({ address }: Grantee): string => address ?? 'everyone';
