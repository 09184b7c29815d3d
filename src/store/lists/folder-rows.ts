import type { FolderRows } from '../../domain/book/folder-revision.js';
import type { FolderId, FormerParent, StoredFolder } from '../../domain/book/folders.js';
import type { Sql } from '../engines/engine.js';

const FOLDERS = `
  SELECT id, parent_id AS "parentId", name, item_count AS "itemCount", added_version AS "addedVersion",
    changed_version AS "changedVersion"
  FROM books WHERE mailbox_id = ?`;
const PUT_FOLDER = `
  INSERT INTO books (mailbox_id, id, parent_id, name, item_count, added_version, changed_version) VALUES (?, ?, ?, ?, ?, ?, ?)
  ON CONFLICT (mailbox_id, id) DO UPDATE SET parent_id = excluded.parent_id, name = excluded.name,
    item_count = excluded.item_count, added_version = excluded.added_version, changed_version = excluded.changed_version`;
const FORMER_PARENTS = `
  SELECT id, parent_id AS "parentId" FROM former_parents WHERE mailbox_id = ? AND version > ? AND added_version <= ?`;

/** The books of one mailbox, and its trash folders. */
export class SqlFolderRows implements FolderRows {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  all(): Promise<StoredFolder[]> {
    return this.sql.all(FOLDERS, this.mailboxId);
  }

  put({ id, parentId, name, itemCount, addedVersion, changedVersion }: StoredFolder): Promise<void> {
    return this.sql.send(PUT_FOLDER, this.mailboxId, id, parentId, name, itemCount, addedVersion, changedVersion);
  }

  async delete(id: FolderId): Promise<void> {
    await this.sql.send('DELETE FROM books WHERE mailbox_id = ? AND id = ?', this.mailboxId, id);
    await this.sql.send('DELETE FROM tombstones WHERE mailbox_id = ? AND folder = ?', this.mailboxId, id);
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
