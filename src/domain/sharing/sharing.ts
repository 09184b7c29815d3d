import { takesNewContacts } from '../book/creation.js';
import type { FolderId } from '../book/folders.js';
import type { ImList } from '../list/im-list.js';
import { Refusal } from '../refusal.js';
import { checkedArgument } from '../text.js';
import { type AccessLevel, type Grantee, granteeName, LEVEL_NAMES, type Permission } from './grant.js';
import { checkIsOwner } from './granted-books.js';

const MAX_GRANTS_PER_BOOK = 200;

/** The rules for sharing books. Each method refuses before it writes. */
export class Sharing {
  constructor(private readonly list: ImList) {
    checkIsOwner(list.granted);
  }

  /** With no address, the whole tenant. An address of another tenant is refused like one that nobody has. */
  async granteeAt(address?: string): Promise<Grantee> {
    const grantee = await this.list.rows.grants.granteeAt(
      address && checkedArgument('grantee', address, 'The address'),
    );
    if (grantee) return grantee;
    throw new Refusal('invalid', `The owner's tenant has no other user or distribution list ${address ?? ''}.`, {
      code: 'ErrorInvalidUserInfo',
      field: 'grantee',
    });
  }

  /** Refuses what no book could have. */
  checkPermissions(permissions: readonly Permission[]): void {
    if (permissions.length > MAX_GRANTS_PER_BOOK)
      throw new Refusal(
        'over-limit',
        `A book may have ${MAX_GRANTS_PER_BOOK} grants. Share it with a distribution list.`,
      );
    const seen = new Set<string>();
    for (const { grantee } of permissions) {
      if (seen.has(grantee.id))
        throw new Refusal('invalid', `${granteeName(grantee)} is given twice.`, {
          code: 'ErrorDuplicateUserIdsSpecified',
          field: 'grantee',
        });
      seen.add(grantee.id);
    }
  }

  /** Refuses a folder that cannot be shared, unless the permissions give nobody anything. */
  async checkShareable(bookId: FolderId, permissions: readonly Permission[]): Promise<void> {
    const { tree } = await this.list.revision.folders();
    if (!takesNewContacts(tree, tree.get(bookId)) && permissions.some(isKept))
      throw new Refusal('denied', 'Only a book outside the trash can be shared.', { field: 'book' });
  }

  /** Replaces all the grants of a book. */
  async setPermissions(bookId: FolderId, permissions: readonly Permission[]): Promise<void> {
    const { rows, revision } = this.list;
    this.checkPermissions(permissions);
    await this.checkShareable(bookId, permissions);
    const folders = await revision.folders();
    const book = folders.tree.pathOf(bookId);
    const before = new Map((await rows.grants.of(bookId)).map((grant) => [grant.grantee.id, grant]));
    for (const { grantee, level } of permissions.filter(isKept)) {
      const old = before.get(grantee.id);
      before.delete(grantee.id);
      if (old?.level === level) continue;
      const version = old && old.level !== 'none' ? old.version : revision.version;
      await rows.grants.put({ bookId, grantee, level, version });
      folders.noteSharingChange(bookId, `gave ${granteeName(grantee)} ${LEVEL_NAMES[level]} to ${book}`);
    }
    for (const grant of before.values()) {
      await rows.grants.delete(grant);
      folders.noteSharingChange(bookId, `ended the grant of ${book} to ${granteeName(grant.grantee)}`);
    }
  }

  /** Sets one grantee's level, or with none ends their grant. */
  async setLevel(bookId: FolderId, grantee: Grantee, level: AccessLevel | undefined): Promise<void> {
    const grants = await this.list.rows.grants.of(bookId);
    const others = grants.filter((grant) => grant.grantee.id !== grantee.id);
    if (!level && others.length === grants.length) {
      const rest =
        others.length > 0 ? ` Its grants are to ${others.map((grant) => granteeName(grant.grantee)).join(', ')}.` : '';
      throw new Refusal('not-found', `The book has no grant to ${granteeName(grantee)}.${rest}`, { field: 'grantee' });
    }
    await this.setPermissions(bookId, level ? [...others, { grantee, level }] : others);
  }
}

/** No access is what the tenant has without a grant. */
const isKept = ({ grantee, level }: Permission): boolean => level !== 'none' || grantee.kind !== 'tenant';
