import { type FolderId, IM_GROUPS } from '../../domain/book/folders.js';
import type {
  ChangeKind,
  ChangePosition,
  ItemVersions,
  NetChange,
  Tombstone,
  VersionRange,
} from '../../domain/sync/item-versions.js';
import { IN_LIST, type Sql, type SqlValue } from '../engines/engine.js';

type Statements = Record<ChangeKind | 'tombstones' | 'absent' | 'addTombstone', string>;

/** `folder` is the SQL for the folder of a row of `table`. Items and tombstones that fail `visible` are left out. */
function statementsFor(table: string, folder: string, visible = ''): Statements {
  const ofContact = table === 'contacts' ? 'is_private, resource_name' : '0, NULL';
  const items = `${table} AS item WHERE mailbox_id = ? AND ${folder} = ?${visible}`;
  const sameItem = `tombstone.mailbox_id = item.mailbox_id AND tombstone.id = item.id AND tombstone.folder = ${folder}`;
  const wasPresent = `EXISTS (SELECT 1 FROM tombstones AS tombstone WHERE ${sameItem}${visible} AND added_version <= ? AND removed_version > ?)`;
  const page = (version: string, condition: string): string =>
    `AND (${version}, id) > (?, ?) AND ${version} <= ? AND ${condition} ORDER BY ${version}, id LIMIT ?`;
  // The indexes are partial, and a statement must repeat an index's condition in order to use it.
  return {
    added: `SELECT added_version AS version, id, ${wasPresent} AS "wasPresent"
      FROM ${items} ${page('added_version', 'added_version > 0')}`,
    changed: `SELECT changed_version AS version, id, TRUE AS "wasPresent"
      FROM ${items} ${page('changed_version', 'changed_version > added_version AND added_version <= ?')}`,
    removed: `SELECT removed_version AS version, id, TRUE AS "wasPresent"
      FROM tombstones AS tombstone WHERE mailbox_id = ? AND folder = ?${visible} ${page(
        'removed_version',
        `added_version <= ? AND NOT EXISTS (SELECT 1 FROM ${table} AS item WHERE ${sameItem}${visible} AND added_version <= ?)`,
      )}`,
    tombstones: `SELECT removed_version AS version, id, resource_name AS "resourceName"
      FROM tombstones WHERE mailbox_id = ? AND folder = ?${visible} ${page('removed_version', 'TRUE')}`,
    absent: `SELECT id FROM ${items} AND id ${IN_LIST} AND added_version > ? AND NOT ${wasPresent}`,
    addTombstone: `INSERT INTO tombstones (mailbox_id, folder, removed_version, id, added_version, is_private, resource_name)
      SELECT mailbox_id, ${folder}, ?, id, added_version, ${ofContact} FROM ${items} AND id = ? AND added_version < ?`,
  };
}

const OF_CONTACTS = statementsFor('contacts', 'item.folder_id');
const OF_SHARED_CONTACTS = statementsFor('contacts', 'item.folder_id', ' AND is_private = 0');
const OF_GROUPS = statementsFor('im_groups', `'${IM_GROUPS}'`);

/** The item versions and tombstones of one folder. A tombstone has the versions between which an item was in the folder. */
export class SqlItemVersions implements ItemVersions {
  private readonly statements: Statements;

  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
    private readonly folderId: FolderId,
    items: 'all' | 'shared' = 'all',
  ) {
    this.statements = folderId === IM_GROUPS ? OF_GROUPS : items === 'all' ? OF_CONTACTS : OF_SHARED_CONTACTS;
  }

  async changes(
    kind: ChangeKind,
    { from, to }: VersionRange,
    limit: number,
    after: ChangePosition = { version: from + 1, id: '' },
  ): Promise<NetChange[]> {
    const page = [this.mailboxId, this.folderId, after.version, after.id, to];
    const parameters: Record<ChangeKind, SqlValue[]> = {
      added: [from, from, ...page],
      changed: [...page, from],
      removed: [...page, from, to],
    };
    const rows = await this.sql.all<ChangePosition & { wasPresent: number | boolean }>(
      this.statements[kind],
      ...parameters[kind],
      limit,
    );
    return rows.map(({ version, id, wasPresent }) => ({ version, id, wasPresent: Boolean(wasPresent) }));
  }

  tombstones(
    { from, to }: VersionRange,
    limit: number,
    after: ChangePosition = { version: from + 1, id: '' },
  ): Promise<Tombstone[]> {
    return this.sql.all(this.statements.tombstones, this.mailboxId, this.folderId, after.version, after.id, to, limit);
  }

  async absentAt(version: number, ids: readonly string[]): Promise<Set<string>> {
    const { sql, statements, mailboxId, folderId } = this;
    const parameters = [mailboxId, folderId, JSON.stringify(ids), version, version, version];
    return new Set((await sql.all<{ id: string }>(statements.absent, ...parameters)).map(({ id }) => id));
  }

  /** Call this while the item is still in the folder. One that came in the same version leaves no tombstone. */
  addTombstone(id: string, version: number): Promise<void> {
    return this.sql.send(this.statements.addTombstone, version, this.mailboxId, this.folderId, id, version);
  }
}
