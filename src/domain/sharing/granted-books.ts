import { isPrivate } from '../book/contact-fields.js';
import { FolderTree } from '../book/folder-tree.js';
import { type Folder, type FolderId, TOP_FOLDER } from '../book/folders.js';
import type { StoredContact } from '../list/model.js';
import { Refusal } from '../refusal.js';
import type { Grant, Grantee } from './grant.js';

/** A grant that applies to some user. */
export type ApplyingGrant = Pick<Grant, 'bookId' | 'level' | 'version'> & Pick<Grantee, 'kind'>;

/** As in Exchange: a user's own entry decides, or else the best of their lists', or else the tenant's. */
const PRECEDENCE: readonly Grantee['kind'][] = ['user', 'list', 'tenant'];

/** What one user may do in another's mailbox. All else of it is hidden from them. */
export class GrantedBooks {
  private readonly byBook = new Map<FolderId, { canWrite: boolean; since: number }>();

  constructor(grants: readonly ApplyingGrant[]) {
    const ofBooks = new Map<FolderId, ApplyingGrant[]>();
    for (const grant of grants) ofBooks.set(grant.bookId, [...(ofBooks.get(grant.bookId) ?? []), grant]);
    for (const [bookId, ofBook] of ofBooks) {
      const deciding = PRECEDENCE.find((kind) => ofBook.some((grant) => grant.kind === kind));
      const levels = ofBook.flatMap(({ kind, level }) => (kind === deciding && level !== 'none' ? level : []));
      const since = Math.min(...ofBook.map(({ level, version }) => (level === 'none' ? Infinity : version)));
      if (levels.length > 0) this.byBook.set(bookId, { canWrite: levels.includes('write'), since });
    }
  }

  get isEmpty(): boolean {
    return this.byBook.size === 0;
  }

  canRead(bookId: FolderId): boolean {
    return this.byBook.has(bookId);
  }

  canWrite(bookId: FolderId): boolean {
    return this.byBook.get(bookId)?.canWrite === true;
  }

  canSee({ folderId, contactFields }: StoredContact): boolean {
    return this.canRead(folderId) && !isPrivate(contactFields);
  }

  /** Whether the changes after a version may be followed. Those from before a book was shared may not. */
  canFollow(bookId: FolderId, version: number): boolean {
    return version >= (this.byBook.get(bookId)?.since ?? 0);
  }

  checkCanWrite(bookId: FolderId, field: string): void {
    if (!this.canWrite(bookId)) throw new Refusal('denied', 'The book is not shared with you for writing.', { field });
  }

  /** The shared books, below the two roots that clients bind first. A book whose parent is hidden is at the top. */
  visibleTree(tree: FolderTree): FolderTree {
    const visible = (folder: Folder): Folder[] => {
      if (folder.kind === 'root') return [folder];
      if (!this.canRead(folder.id)) return [];
      const parentId = this.canRead(folder.parentId ?? '') ? folder.parentId : TOP_FOLDER;
      return [{ ...folder, parentId, itemsChangedAt: folder.sharedItemsChangedAt }];
    };
    return new FolderTree(tree.all.flatMap(visible));
  }
}

/** For what only the owner of a mailbox may do. */
export function checkIsOwner(granted: GrantedBooks | undefined): void {
  if (granted) throw new Refusal('denied', 'Only its owner may change or copy a book itself.', { field: 'book' });
}
