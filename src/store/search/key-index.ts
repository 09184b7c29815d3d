import type { ContactFields } from '../../domain/book/contact-fields.js';
import { compare } from '../../domain/search/filter.js';
import { fold } from '../../domain/search/fold.js';
import { type KeyKind, keysOf } from '../../domain/search/keys.js';
import type { Entry, IndexLookup, IndexMatches, KeyIndex, Window } from '../../domain/search/search-source.js';
import { slicedSort } from '../../domain/sliced-sort.js';
import { MAX_LENGTH } from '../../domain/text.js';
import { TimeSlicer } from '../../domain/time-slice.js';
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
  number: 8,
  UrlName: 9,
};

interface KeyTable {
  readonly name: string;
  /** The first columns name the owner: a mailbox and its folder, or a tenant. */
  readonly columns: readonly string[];
}

export const CONTACT_KEYS: KeyTable = {
  name: 'contact_keys',
  columns: ['mailbox_id', 'folder_id', 'kind', 'key', 'id', 'name_key'],
};
export const DIRECTORY_KEYS: KeyTable = {
  name: 'directory_keys',
  columns: ['tenant_id', 'kind', 'key', 'id', 'name_key'],
};

const LAST_CHARACTER = '\u{10FFFF}';
/** SQLite holds the event loop for the whole of a statement, so a lookup that covers more keys goes in steps. */
const KEYS_PER_STATEMENT = 10_000;
const KEYS_PER_STEP = 2000;
const FEW_IDS = 200;

interface Match {
  readonly id: string;
  readonly name: string;
}

/** The first and the last key that may match. */
function rangeOf({ match, text }: IndexLookup): [string, string] {
  if (match === 'part') return ['', LAST_CHARACTER.repeat(MAX_LENGTH.name + 1)];
  return [text, match === 'start' ? text + LAST_CHARACTER : text];
}

/** What a key in the range must also meet. */
function conditionOf({ match, text }: IndexLookup): [string, SqlValue[]] {
  return match === 'part' ? [" AND key LIKE ? ESCAPE '!'", [`%${text.replace(/[!%_]/g, '!$&')}%`]] : ['', []];
}

/** The keys of one address book, or of one tenant's directory. */
export class SqlKeyIndex implements KeyIndex {
  private readonly rows: string;
  /** The parameters of `rows`. */
  private readonly owner: readonly string[];
  private readonly slicer = new TimeSlicer();

  /** `hiddenIds` selects the entries that no lookup may find, and takes the owner as its parameters. Such an index is only read. */
  constructor(
    private readonly sql: Sql,
    private readonly table: KeyTable,
    owner: readonly string[],
    hiddenIds?: string,
  ) {
    this.owner = hiddenIds ? [...owner, ...owner] : owner;
    this.rows = `FROM ${table.name} WHERE ${table.columns.slice(0, owner.length).join(' = ? AND ')} = ?`;
    if (hiddenIds) this.rows += ` AND id NOT IN (${hiddenIds})`;
  }

  add(entries: readonly Entry[]): Promise<void> {
    return insertRows(
      this.sql,
      this.table.name,
      this.table.columns,
      entries.flatMap(({ id, contactFields }) => this.rowsOf(id, contactFields)),
    );
  }

  /** Gives an entry those keys of some kinds that it lacks. */
  async addKinds({ id, contactFields }: Entry, kinds: readonly KeyKind[]): Promise<void> {
    const { name, columns } = this.table;
    const insert = `INSERT INTO ${name} (${columns.join(', ')}) VALUES (${columns.map(() => '?').join(', ')}) ON CONFLICT DO NOTHING`;
    for (const row of this.rowsOf(id, contactFields))
      if (kinds.some((kind) => KINDS[kind] === row[this.owner.length])) await this.sql.send(insert, ...row);
  }

  /** Touches only the keys that differ. An entry that is new has no `before`, and one that goes no `after`. */
  async replace(id: string, before: ContactFields | undefined, after: ContactFields | undefined): Promise<void> {
    const [old, current] = [before, after].map(
      (contactFields) =>
        new Map((contactFields ? this.rowsOf(id, contactFields) : []).map((row) => [JSON.stringify(row), row])),
    );
    for (const [text, row] of old ?? []) {
      if (!current?.delete(text))
        await this.sql.send(`DELETE ${this.rows} AND kind = ? AND key = ? AND id = ?`, ...row.slice(0, -1));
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
      ...this.owner,
      KINDS[kind],
      limit,
      offset,
    ]);
  }

  async findIds(lookup: IndexLookup, limit: number): Promise<string[]> {
    const stopsEarly = limit <= FEW_IDS && lookup.match !== 'part';
    if (!stopsEarly && (await this.isLong(lookup))) return [...(await this.matchesInSteps(lookup, limit)).keys()];
    const [rows, parameters] = this.clauseFor(lookup);
    return this.ids(`SELECT DISTINCT id ${rows} LIMIT ?`, [...parameters, limit]);
  }

  async findByName(lookup: IndexLookup, descending: boolean): Promise<IndexMatches> {
    if (await this.isLong(lookup)) {
      const matches = await this.matchesInSteps(lookup);
      return { total: matches.size, ids: (window) => this.idsByName([...matches.values()], descending, window) };
    }
    const [rows, parameters] = this.clauseFor(lookup);
    const counted = await this.sql.get<{ count: number }>(`SELECT count(DISTINCT id) AS count ${rows}`, ...parameters);
    const select = `SELECT DISTINCT name_key, id ${rows} ORDER BY ${descending ? 'name_key DESC, id DESC' : 'name_key, id'}`;
    return {
      total: counted?.count ?? 0,
      ids: ({ offset, limit }) => this.ids(`${select} LIMIT ? OFFSET ?`, [...parameters, limit, offset]),
    };
  }

  async intersectByName(lookups: readonly IndexLookup[]): Promise<string[]> {
    for (const lookup of lookups)
      if (await this.isLong(lookup, KEYS_PER_STATEMENT / 2)) return this.intersectInSteps(lookups);
    const clauses = lookups.map((lookup) => this.clauseFor(lookup));
    return this.ids(
      `${clauses.map(([rows]) => `SELECT name_key, id ${rows}`).join(' INTERSECT ')} ORDER BY name_key, id`,
      clauses.flatMap(([, parameters]) => parameters),
    );
  }

  findIdsWithWords(lookups: readonly IndexLookup[], limit: number): Promise<string[]> {
    const [first, ...others] = lookups.map(({ kinds }) => `SELECT id ${this.rowsOfKinds(kinds)} AND key = ?`);
    const conditions = others.map((other) => `EXISTS (${other} AND id = found.id)`).join(' AND ');
    return this.ids(
      `SELECT DISTINCT id FROM (${first ?? ''} LIMIT ${KEYS_PER_STATEMENT}) AS found WHERE ${conditions} LIMIT ?`,
      [...lookups.flatMap(({ text }) => [...this.owner, text]), limit],
    );
  }

  private rowsOfKinds(kinds: readonly KeyKind[]): string {
    return `${this.rows} AND kind IN (${kinds.map((kind) => KINDS[kind]).join(', ')})`;
  }

  private clauseFor(lookup: IndexLookup): [string, SqlValue[]] {
    const rows = `${this.rowsOfKinds(lookup.kinds)} AND key >= ? AND key <= ?`;
    const [condition, parameters] = conditionOf(lookup);
    return [rows + condition, [...this.owner, ...rangeOf(lookup), ...parameters]];
  }

  /** Whether a lookup must go through too many keys for one statement. */
  private async isLong(lookup: IndexLookup, maxKeys = KEYS_PER_STATEMENT): Promise<boolean> {
    const select = `SELECT 1 AS found ${this.rowsOfKinds(lookup.kinds)} AND key >= ? AND key <= ? LIMIT 1 OFFSET ?`;
    return (await this.sql.get(select, ...this.owner, ...rangeOf(lookup), maxKeys)) !== undefined;
  }

  /** Up to `limit` matches by their ids, read a range of keys at a time. */
  private async matchesInSteps(lookup: IndexLookup, limit = Infinity): Promise<Map<string, Match>> {
    const [firstKey, lastKey] = rangeOf(lookup);
    const [condition, parameters] = conditionOf(lookup);
    const range = `${this.rows} AND kind = ? AND (key, id) > (?, ?) AND (key, id) <= (?, ?)`;
    const matches = new Map<string, Match>();
    for (const kind of lookup.kinds) {
      const end = { key: lastKey, id: LAST_CHARACTER };
      for (let from = { key: firstKey, id: '' }; from !== end;) {
        const start = [...this.owner, KINDS[kind], from.key, from.id];
        const lastOfStep = `SELECT key, id ${range} ORDER BY key, id LIMIT 1 OFFSET ${KEYS_PER_STEP}`;
        const to = (await this.sql.get<typeof end>(lastOfStep, ...start, end.key, end.id)) ?? end;
        const select = `SELECT DISTINCT name_key AS name, id ${range}${condition}`;
        for (const match of await this.sql.all<Match>(select, ...start, to.key, to.id, ...parameters))
          if (matches.set(match.id, match).size === limit) return matches;
        from = to;
        await this.slicer.pause();
      }
    }
    return matches;
  }

  private async intersectInSteps(lookups: readonly IndexLookup[]): Promise<string[]> {
    let common: Match[] | undefined;
    for (const lookup of lookups) {
      const matches = await this.matchesInSteps(lookup);
      common = common?.filter(({ id }) => matches.has(id)) ?? [...matches.values()];
    }
    return this.idsByName(common ?? [], false, { offset: 0, limit: Infinity });
  }

  private async idsByName(matches: readonly Match[], descending: boolean, window: Window): Promise<string[]> {
    const byName = (left: Match, right: Match): number =>
      (descending ? -1 : 1) * (compare(left.name, right.name) || compare(left.id, right.id));
    const first = await slicedSort(matches, byName, window.offset + window.limit, this.slicer);
    return first.slice(window.offset).map(({ id }) => id);
  }

  private async ids(statement: string, parameters: readonly SqlValue[]): Promise<string[]> {
    // A filter may need hundreds of lookups.
    await this.slicer.pause();
    return (await this.sql.all<{ id: string }>(statement, ...parameters)).map(({ id }) => id);
  }

  /** Each row also has the display name, so that matches can be sorted without loading the entries. */
  private rowsOf(id: string, contactFields: ContactFields): SqlValue[][] {
    const nameKey = fold(contactFields.DisplayName ?? '');
    return keysOf(contactFields).map(([kind, key]) => [...this.owner, KINDS[kind], key, id, nameKey]);
  }
}
