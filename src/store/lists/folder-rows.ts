import type { ContactFields } from '../../domain/book/contact-fields.js';
import type { FolderRows } from '../../domain/book/folder-revision.js';
import type { FolderId, FormerParent, StoredFolder } from '../../domain/book/folders.js';
import type { Sql } from '../engines/engine.js';

const FOLDERS = `
  SELECT id, parent_id AS "parentId", name, item_count AS "itemCount", added_version AS "addedVersion",
    changed_version AS "changedVersion", last_item_number AS "lastItemNumber", items_changed_at AS "itemsChangedAt",
    shared_items_changed_at AS "sharedItemsChangedAt", properties
  FROM books WHERE mailbox_id = ?`;
const COLUMNS = [
  ...['parent_id', 'name', 'item_count', 'added_version', 'changed_version'],
  ...['last_item_number', 'items_changed_at', 'shared_items_changed_at', 'properties'],
];
const PUT_FOLDER = `
  INSERT INTO books (mailbox_id, id, ${COLUMNS.join(', ')}) VALUES (?, ?${', ?'.repeat(COLUMNS.length)})
  ON CONFLICT (mailbox_id, id) DO UPDATE SET ${COLUMNS.map((column) => `${column} = excluded.${column}`).join(', ')}`;
const FORMER_PARENTS = `
  SELECT id, parent_id AS "parentId" FROM former_parents WHERE mailbox_id = ? AND version > ? AND added_version <= ?`;

/** The books of one mailbox, and its trash folders. */
export class SqlFolderRows implements FolderRows {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  async all(): Promise<StoredFolder[]> {
    const rows = await this.sql.all<Omit<StoredFolder, 'properties'> & { properties: string | null }>(
      FOLDERS,
      this.mailboxId,
    );
    return rows.map((row) => ({ ...row, properties: JSON.parse(row.properties ?? '{}') as ContactFields }));
  }

  put(folder: StoredFolder): Promise<void> {
    const { id, parentId, name, itemCount, addedVersion, changedVersion } = folder;
    const { lastItemNumber, itemsChangedAt, sharedItemsChangedAt, properties } = folder;
    return this.sql.send(
      PUT_FOLDER,
      ...[this.mailboxId, id, parentId, name, itemCount, addedVersion, changedVersion],
      ...[lastItemNumber, itemsChangedAt, sharedItemsChangedAt, JSON.stringify(properties)],
    );
  }

  /** Its tombstones stay, for the clients that sync it again after a restore. */
  delete(id: FolderId): Promise<void> {
    return this.sql.send('DELETE FROM books WHERE mailbox_id = ? AND id = ?', this.mailboxId, id);
  }

  addFormerParent({ id, parentId, addedVersion }: StoredFolder, version: number): Promise<void> {
    const insert =
      'INSERT INTO former_parents (mailbox_id, version, id, parent_id, added_version) VALUES (?, ?, ?, ?, ?)';
    return this.sql.send(insert, this.mailboxId, version, id, parentId, addedVersion);
  }

  /** Where books were at a version, for those that have moved or gone since. */
  formerParentsAt(version: number): Promise<FormerParent[]> {
    return this.sql.all(FORMER_PARENTS, this.mailboxId, version, version);
  }
}
