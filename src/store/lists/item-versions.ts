import type { ItemFolder } from '../../domain/book/folders.js';
import type {
  ChangeKind,
  ChangePosition,
  ItemVersions,
  NetChange,
  VersionRange,
} from '../../domain/sync/item-versions.js';
import { IN_LIST, type Sql, type SqlValue } from '../engines/engine.js';

/** Each folder's table, and the condition that picks its rows from those of the mailbox. */
const ROWS: Readonly<Record<ItemFolder, { table: string; inFolder: string }>> = {
  contacts: { table: 'contacts', inFolder: 'in_book = 1' },
  quickcontacts: { table: 'contacts', inFolder: 'in_book = 0' },
  imcontactlist: { table: 'im_groups', inFolder: '1 = 1' },
};

type Statements = Record<ChangeKind | 'absent' | 'leave', string>;

function statementsFor(folder: ItemFolder): Statements {
  const { table, inFolder } = ROWS[folder];
  const items = `${table} AS item WHERE mailbox_id = ? AND ${inFolder}`;
  const earlierStay = `EXISTS (SELECT 1 FROM tombstones AS stay WHERE mailbox_id = item.mailbox_id AND id = item.id
    AND folder = '${folder}' AND added_version <= ? AND removed_version > ?)`;
  const page = (version: string, condition: string): string =>
    `AND (${version}, id) > (?, ?) AND ${version} <= ? AND ${condition} ORDER BY ${version}, id LIMIT ?`;
  // The indexes are partial, and a statement must repeat an index's condition in order to use it.
  return {
    added: `SELECT added_version AS version, id, ${earlierStay} AS "wasPresent"
      FROM ${items} ${page('added_version', 'added_version > 0')}`,
    changed: `SELECT changed_version AS version, id, TRUE AS "wasPresent"
      FROM ${items} ${page('changed_version', 'changed_version > added_version AND added_version <= ?')}`,
    removed: `SELECT removed_version AS version, id, TRUE AS "wasPresent"
      FROM tombstones AS stay WHERE mailbox_id = ? AND folder = '${folder}' ${page(
        'removed_version',
        `added_version <= ? AND NOT EXISTS (SELECT 1 FROM ${items} AND id = stay.id AND added_version <= ?)`,
      )}`,
    absent: `SELECT id FROM ${items} AND id ${IN_LIST} AND added_version > ? AND NOT ${earlierStay}`,
    leave: `INSERT INTO tombstones (mailbox_id, folder, removed_version, id, added_version)
      SELECT mailbox_id, '${folder}', ?, id, added_version FROM ${items} AND id = ? AND added_version < ?`,
  };
}

const STATEMENTS: Readonly<Record<ItemFolder, Statements>> = {
  contacts: statementsFor('contacts'),
  quickcontacts: statementsFor('quickcontacts'),
  imcontactlist: statementsFor('imcontactlist'),
};

/** The item versions and tombstones of one folder. A tombstone records one stay of an item in the folder. */
export class SqlItemVersions implements ItemVersions {
  private readonly statements: Statements;

  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
    folder: ItemFolder,
  ) {
    this.statements = STATEMENTS[folder];
  }

  async changes(
    kind: ChangeKind,
    { from, to }: VersionRange,
    limit: number,
    after: ChangePosition = { version: from + 1, id: '' },
  ): Promise<NetChange[]> {
    const page = [this.mailboxId, after.version, after.id, to];
    const parameters: Record<ChangeKind, SqlValue[]> = {
      added: [from, from, ...page],
      changed: [...page, from],
      removed: [...page, from, this.mailboxId, to],
    };
    const rows = await this.sql.all<ChangePosition & { wasPresent: number | boolean }>(
      this.statements[kind],
      ...parameters[kind],
      limit,
    );
    return rows.map(({ version, id, wasPresent }) => ({ version, id, wasPresent: Boolean(wasPresent) }));
  }

  async absentAt(version: number, ids: readonly string[]): Promise<Set<string>> {
    const { sql, statements, mailboxId } = this;
    const parameters = [mailboxId, JSON.stringify(ids), version, version, version];
    return new Set((await sql.all<{ id: string }>(statements.absent, ...parameters)).map(({ id }) => id));
  }

  /** Call this while the item is still in the folder. One that came in the same version leaves no tombstone. */
  addTombstone(id: string, version: number): Promise<void> {
    return this.sql.send(this.statements.leave, version, this.mailboxId, id, version);
  }
}
