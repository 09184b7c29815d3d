import { addressKey, mailboxKey } from '../../domain/address.js';
import type { FolderId } from '../../domain/book/folders.js';
import type { Grant, Grantee, GrantRows } from '../../domain/sharing/grant.js';
import { type ApplyingGrant, GrantedBooks } from '../../domain/sharing/granted-books.js';
import { IN_LIST, type Sql } from '../engines/engine.js';
import type { Owner } from '../lists/owner.js';

const KIND = "CASE WHEN user_id IS NOT NULL THEN 'user' WHEN list_id IS NOT NULL THEN 'list' ELSE 'tenant' END AS kind";
const GRANTS_OF_BOOK = `
  SELECT ${KIND}, grantee_id AS id, coalesce(users.address, lists.address) AS address,
    coalesce(users.name, lists.name) AS name, level, version
  FROM book_grants LEFT JOIN mailboxes AS users ON users.id = user_id LEFT JOIN distribution_lists AS lists ON lists.id = list_id
  WHERE mailbox_id = ? AND book_id = ? ORDER BY coalesce(users.address_key, lists.address_key, '')`;
const GRANTEE_AT = `
  SELECT 'user' AS kind, other.id, other.address, other.name
  FROM mailboxes AS own JOIN mailboxes AS other ON other.tenant_id = own.tenant_id AND other.id <> own.id
  WHERE own.id = ? AND other.address_key = ?
  UNION ALL SELECT 'list', lists.id, lists.address, lists.name
  FROM mailboxes AS own JOIN distribution_lists AS lists ON lists.tenant_id = own.tenant_id
  WHERE own.id = ? AND lists.address_key = ?`;
const TENANT = "SELECT 'tenant' AS kind, tenant_id AS id, NULL AS address, NULL AS name FROM mailboxes WHERE id = ?";
const PUT = `
  INSERT INTO book_grants (mailbox_id, book_id, grantee_id, user_id, list_id, level, version) VALUES (?, ?, ?, ?, ?, ?, ?)
  ON CONFLICT (mailbox_id, book_id, grantee_id) DO UPDATE SET level = excluded.level, version = excluded.version`;
/** A user is in a list that has them, or has a list that they are in. UNION ends a cycle of lists. */
const HOLDERS = `
  WITH RECURSIVE holders (address_key) AS (
    SELECT list_key FROM distribution_list_members WHERE tenant_id = ? AND address_key = ?
    UNION SELECT list_key FROM holders JOIN distribution_list_members AS members
      ON members.address_key = holders.address_key AND tenant_id = ?)`;
/** CROSS JOIN, here and below, fixes the order in which SQLite joins. It would otherwise read all the tenant's rows. */
const HOLDER_IDS = `
  SELECT id FROM holders CROSS JOIN distribution_lists AS lists WHERE lists.address_key = holders.address_key AND tenant_id = ?`;
const APPLYING_GRANTS = `${HOLDERS}
  SELECT book_id AS "bookId", ${KIND}, level, version FROM book_grants
  WHERE mailbox_id = ? AND (grantee_id IN (?, ?) OR list_id IN (${HOLDER_IDS}))`;
const GRANTS_OF_ALL_OWNERS = `${HOLDERS}
  SELECT owners.id, owners.address, book_id AS "bookId", ${KIND}, level, version
  FROM book_grants CROSS JOIN mailboxes AS owners WHERE owners.id = mailbox_id AND mailbox_id <> ? AND grantee_id IN
    (${HOLDER_IDS} UNION SELECT ? UNION SELECT ?)
  ORDER BY owners.address_key`;

/** The others who share at least one book with a user, in the order of their addresses. */
export async function ownersSharingWith(sql: Pick<Sql, 'all'>, user: Owner): Promise<Owner[]> {
  const { id, tenantId } = user;
  const parameters = [tenantId, addressKey(user.address), tenantId, id, tenantId, id, tenantId];
  const byOwner = new Map<string, { owner: Owner; grants: ApplyingGrant[] }>();
  for (const row of await sql.all<ApplyingGrant & Omit<Owner, 'tenantId'>>(GRANTS_OF_ALL_OWNERS, ...parameters)) {
    const entry = byOwner.get(row.id) ?? { owner: { id: row.id, address: row.address, tenantId }, grants: [] };
    entry.grants.push(row);
    byOwner.set(row.id, entry);
  }
  return [...byOwner.values()].flatMap(({ owner, grants }) => (new GrantedBooks(grants).isEmpty ? [] : owner));
}

/** What the owner of a mailbox has shared with a user, as it stands in this transaction. */
export async function booksGrantedTo(sql: Pick<Sql, 'all'>, mailboxId: string, user: Owner): Promise<GrantedBooks> {
  const { id, tenantId } = user;
  const parameters = [tenantId, addressKey(user.address), tenantId, mailboxId, id, tenantId, tenantId];
  return new GrantedBooks(await sql.all<ApplyingGrant>(APPLYING_GRANTS, ...parameters));
}

/** The grants of one mailbox's books. */
export class SqlGrantRows implements GrantRows {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  async of(bookId: FolderId): Promise<Grant[]> {
    const rows = await this.sql.all<Grantee & Pick<Grant, 'level' | 'version'>>(GRANTS_OF_BOOK, this.mailboxId, bookId);
    return rows.map(({ level, version, ...grantee }) => ({ bookId, grantee, level, version }));
  }

  granteeAt(address?: string): Promise<Grantee | undefined> {
    const { sql, mailboxId } = this;
    if (address === undefined) return sql.get(TENANT, mailboxId);
    return sql.get(GRANTEE_AT, mailboxId, mailboxKey(address), mailboxId, mailboxKey(address));
  }

  put({ bookId, grantee: { kind, id }, level, version }: Grant): Promise<void> {
    const [userId, listId] = [kind === 'user' ? id : null, kind === 'list' ? id : null];
    return this.sql.send(PUT, this.mailboxId, bookId, id, userId, listId, level, version);
  }

  delete({ bookId, grantee }: Grant): Promise<void> {
    const remove = 'DELETE FROM book_grants WHERE mailbox_id = ? AND book_id = ? AND grantee_id = ?';
    return this.sql.send(remove, this.mailboxId, bookId, grantee.id);
  }

  deleteAllOf(bookIds: readonly FolderId[]): Promise<void> {
    const remove = `DELETE FROM book_grants WHERE mailbox_id = ? AND book_id ${IN_LIST}`;
    return this.sql.send(remove, this.mailboxId, JSON.stringify(bookIds));
  }
}
