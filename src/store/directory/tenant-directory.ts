import { addressKey, mailboxKey } from '../../domain/address.js';
import type {
  Directory,
  DirectoryEntry,
  DirectoryMember,
  DirectoryView,
  StampedEntry,
} from '../../domain/directory.js';
import type { SearchSource } from '../../domain/search/search-source.js';
import { type Engine, IN_LIST, type Sql } from '../engines/engine.js';
import { DIRECTORY_KEYS, SqlKeyIndex } from '../search/key-index.js';
import { directoryHead, directoryLogHas, entryChangesAfter } from './directory-versions.js';
import { entriesWhere, entryAt } from './entries.js';
import { memberBatches } from './member-batches.js';

const COUNT = `
  SELECT (SELECT count(*) FROM mailboxes WHERE tenant_id = ?) + (SELECT count(*) FROM distribution_lists WHERE tenant_id = ?) AS count`;

const STAMPS = `
  SELECT id, stamp, (SELECT count(*) FROM photos WHERE mailbox_id = id) AS photos
  FROM entry_versions WHERE tenant_id = ? AND id ${IN_LIST}`;
const PHOTOS = 'SELECT bytes FROM photos JOIN mailboxes ON id = mailbox_id WHERE tenant_id = ?';

const NTH_USER_AFTER = 'SELECT id FROM mailboxes WHERE tenant_id = ? AND id > ? ORDER BY id LIMIT 1 OFFSET ?';

/**
 * The page's last possible id is found first. SQLite does not push a LIMIT into the union of users and lists, and so
 * would read and sort all the remaining users for each page.
 */
async function entriesAfter(sql: Sql, tenantId: string, id: string, limit: number): Promise<DirectoryEntry[]> {
  const last = await sql.get<{ id: string }>(NTH_USER_AFTER, tenantId, id, limit - 1);
  return last
    ? entriesWhere(sql, tenantId, 'id > ? AND id <= ? ORDER BY id LIMIT ?', id, last.id, limit)
    : entriesWhere(sql, tenantId, 'id > ? ORDER BY id LIMIT ?', id, limit);
}

export function directorySource(sql: Sql, tenantId: string): SearchSource<DirectoryEntry> & { index: SqlKeyIndex } {
  return {
    count: async () => (await sql.get<{ count: number }>(COUNT, tenantId, tenantId))?.count ?? 0,
    byIds: (ids) => entriesWhere(sql, tenantId, `id ${IN_LIST}`, JSON.stringify(ids)),
    pageAfter: (id, limit) => entriesAfter(sql, tenantId, id, limit),
    index: new SqlKeyIndex(sql, DIRECTORY_KEYS, [tenantId]),
  };
}

async function withStamps(sql: Sql, tenantId: string, entries: readonly DirectoryEntry[]): Promise<StampedEntry[]> {
  const ids = JSON.stringify(entries.map(({ id }) => id));
  const rows = await sql.all<{ id: string; stamp: string; photos: number }>(STAMPS, tenantId, ids);
  const byId = new Map(rows.map((row) => [row.id, row]));
  return entries.map((entry) => {
    const { stamp = '', photos = 0 } = byId.get(entry.id) ?? {};
    return { ...entry, stamp, hasPhoto: photos > 0 };
  });
}

async function directoryView(sql: Sql, tenantId: string): Promise<DirectoryView> {
  const source = directorySource(sql, tenantId);
  return {
    head: await directoryHead(sql, tenantId),
    entries: {
      ...source,
      byIds: async (ids) => withStamps(sql, tenantId, await source.byIds(ids)),
      pageAfter: async (id, limit) => withStamps(sql, tenantId, await source.pageAfter(id, limit)),
    },
    photoOf: async ({ id }) => (await sql.get<{ bytes: Buffer }>(`${PHOTOS} AND id = ?`, tenantId, id))?.bytes,
    logHas: (version) => directoryLogHas(sql, tenantId, version),
    changesAfter: (version, limit) => entryChangesAfter(sql, tenantId, version, limit),
  };
}

/** Every statement is bound to the tenant. */
export class TenantDirectory implements Directory {
  constructor(
    private readonly engine: Engine,
    readonly tenantId: string,
  ) {}

  async distributionListName(address: string): Promise<string | undefined> {
    const select = 'SELECT name FROM distribution_lists WHERE tenant_id = ? AND address_key = ?';
    return (
      (await this.engine.query.get<{ name: string | null }>(select, this.tenantId, addressKey(address)))?.name ??
      undefined
    );
  }

  async firstDistributionList(): Promise<string | undefined> {
    const select = 'SELECT address FROM distribution_lists WHERE tenant_id = ? ORDER BY address_key LIMIT 1';
    return (await this.engine.query.get<{ address: string }>(select, this.tenantId))?.address;
  }

  withSearchSource<Result>(work: (source: SearchSource<DirectoryEntry>) => Promise<Result>): Promise<Result> {
    return this.engine.read((sql) => work(directorySource(sql, this.tenantId)));
  }

  withView<Result>(work: (view: DirectoryView) => Promise<Result>): Promise<Result> {
    return this.engine.read(async (sql) => work(await directoryView(sql, this.tenantId)));
  }

  async isListed(): Promise<boolean> {
    const select = 'SELECT 1 AS found FROM tenants WHERE id = ? AND lists_directory = 1';
    return (await this.engine.query.get(select, this.tenantId)) !== undefined;
  }

  entryAt(address: string): Promise<DirectoryEntry | undefined> {
    return entryAt(this.engine.query, this.tenantId, mailboxKey(address));
  }

  mapMembers<Result>(
    list: DirectoryEntry,
    convert: (member: DirectoryMember) => Promise<Result> | Result,
  ): Promise<Result[]> {
    const { tenantId } = this;
    return this.engine.read(async (sql) => {
      const results: Result[] = [];
      for await (const members of memberBatches(sql, tenantId, addressKey(list.address))) {
        const keys = JSON.stringify(members.map(({ key }) => key));
        const entries = await entriesWhere(sql, tenantId, `address_key ${IN_LIST}`, keys);
        const byKey = new Map(entries.map((entry) => [addressKey(entry.address), entry]));
        for (const { key, address } of members) results.push(await convert({ address, entry: byKey.get(key) }));
      }
      return results;
    });
  }

  async photoOf(address: string): Promise<Buffer | undefined> {
    const select = `${PHOTOS} AND address_key = ?`;
    return (await this.engine.query.get<{ bytes: Buffer }>(select, this.tenantId, mailboxKey(address)))?.bytes;
  }
}
