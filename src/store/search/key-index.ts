import type { ContactFields } from '../../domain/book/contact-fields.js';
import { fold } from '../../domain/search/fold.js';
import { type KeyKind, keysOf } from '../../domain/search/keys.js';
import type { Entry, IndexLookup, KeyIndex, Window } from '../../domain/search/search-source.js';
import { insertRows, type Sql, type SqlValue } from '../engines/engine.js';

/** These numbers are stored. */
const KINDS: Readonly<Record<KeyKind, number>> = {
  DisplayName: 1,
  GivenName: 2,
  Surname: 3,
  FileAs: 4,
  CompanyName: 5,
  name: 6,
  work: 7,
};

interface KeyTable {
  readonly name: string;
  /** The first column is the owner: a mailbox or a tenant. */
  readonly columns: readonly string[];
}

export const CONTACT_KEYS: KeyTable = {
  name: 'contact_keys',
  columns: ['mailbox_id', 'kind', 'key', 'id', 'name_key'],
};
export const DIRECTORY_KEYS: KeyTable = {
  name: 'directory_keys',
  columns: ['tenant_id', 'kind', 'key', 'id', 'name_key'],
};

const LAST_CHARACTER = '\u{10FFFF}';

/** The keys of one address book, or of one tenant's directory. */
export class SqlKeyIndex implements KeyIndex {
  private readonly rows: string;

  constructor(
    private readonly sql: Sql,
    private readonly table: KeyTable,
    private readonly owner: string,
  ) {
    this.rows = `FROM ${table.name} WHERE ${table.columns[0] ?? ''} = ?`;
  }

  add(entries: readonly Entry[]): Promise<void> {
    return insertRows(
      this.sql,
      this.table.name,
      this.table.columns,
      entries.flatMap(({ id, contactFields }) => this.rowsOf(id, contactFields)),
    );
  }

  /** Touches only the keys that differ. An entry that is new has no `before`, and one that goes no `after`. */
  async replace(id: string, before: ContactFields | undefined, after: ContactFields | undefined): Promise<void> {
    const [old, current] = [before, after].map(
      (contactFields) =>
        new Map((contactFields ? this.rowsOf(id, contactFields) : []).map((row) => [JSON.stringify(row), row])),
    );
    for (const [text, row] of old ?? []) {
      if (!current?.delete(text))
        await this.sql.run(`DELETE ${this.rows} AND kind = ? AND key = ? AND id = ?`, ...row.slice(0, -1));
    }
    await insertRows(this.sql, this.table.name, this.table.columns, [...(current?.values() ?? [])]);
  }

  /** Whether the entry has every key that it should. */
  async hasAllKeys({ id, contactFields }: Entry): Promise<boolean> {
    for (const row of this.rowsOf(id, contactFields)) {
      if (!(await this.sql.get(`SELECT id ${this.rows} AND kind = ? AND key = ? AND id = ? AND name_key = ?`, ...row)))
        return false;
    }
    return true;
  }

  idsOrderedBy(kind: KeyKind, descending: boolean, { offset, limit }: Window): Promise<string[]> {
    const order = descending ? 'key DESC, id DESC' : 'key, id';
    return this.ids(`SELECT id ${this.rows} AND kind = ? ORDER BY ${order} LIMIT ? OFFSET ?`, [
      this.owner,
      KINDS[kind],
      limit,
      offset,
    ]);
  }

  findIds(lookup: IndexLookup, limit: number): Promise<string[]> {
    const [rows, parameters] = this.clauseFor(lookup);
    return this.ids(`SELECT DISTINCT id ${rows} LIMIT ?`, [...parameters, limit]);
  }

  async count(lookup: IndexLookup): Promise<number> {
    const [rows, parameters] = this.clauseFor(lookup);
    return (
      (await this.sql.get<{ count: number }>(`SELECT count(DISTINCT id) AS count ${rows}`, ...parameters))?.count ?? 0
    );
  }

  findIdsByName(lookup: IndexLookup, descending: boolean, { offset, limit }: Window): Promise<string[]> {
    const [rows, parameters] = this.clauseFor(lookup);
    const order = descending ? 'name_key DESC, id DESC' : 'name_key, id';
    return this.ids(`SELECT DISTINCT name_key, id ${rows} ORDER BY ${order} LIMIT ? OFFSET ?`, [
      ...parameters,
      limit,
      offset,
    ]);
  }

  intersectByName(lookups: readonly IndexLookup[]): Promise<string[]> {
    const clauses = lookups.map((lookup) => this.clauseFor(lookup));
    return this.ids(
      `${clauses.map(([rows]) => `SELECT name_key, id ${rows}`).join(' INTERSECT ')} ORDER BY name_key, id`,
      clauses.flatMap(([, parameters]) => parameters),
    );
  }

  findIdsWithWords(lookups: readonly IndexLookup[], limit: number): Promise<string[]> {
    const [first, ...others] = lookups.map(({ kinds }) => `SELECT id ${this.rowsOfKinds(kinds)} AND key = ?`);
    const conditions = others.map((other) => `EXISTS (${other} AND id = found.id)`).join(' AND ');
    return this.ids(`SELECT DISTINCT id FROM (${first ?? ''}) AS found WHERE ${conditions} LIMIT ?`, [
      ...lookups.flatMap(({ text }) => [this.owner, text]),
      limit,
    ]);
  }

  private rowsOfKinds(kinds: readonly KeyKind[]): string {
    return `${this.rows} AND kind IN (${kinds.map((kind) => KINDS[kind]).join(', ')})`;
  }

  private clauseFor({ kinds, match, text }: IndexLookup): [string, SqlValue[]] {
    const rows = this.rowsOfKinds(kinds);
    if (match === 'part')
      return [`${rows} AND key LIKE ? ESCAPE '!'`, [this.owner, `%${text.replace(/[!%_]/g, '!$&')}%`]];
    return [`${rows} AND key >= ? AND key <= ?`, [this.owner, text, match === 'start' ? text + LAST_CHARACTER : text]];
  }

  private async ids(statement: string, parameters: readonly SqlValue[]): Promise<string[]> {
    return (await this.sql.all<{ id: string }>(statement, ...parameters)).map(({ id }) => id);
  }

  /** Each row also has the display name, so that matches can be sorted without loading the entries. */
  private rowsOf(id: string, contactFields: ContactFields): SqlValue[][] {
    const nameKey = fold(contactFields.DisplayName ?? '');
    return keysOf(contactFields).map(([kind, key]) => [this.owner, KINDS[kind], key, id, nameKey]);
  }
}
