import { FolderTree } from '../../domain/book/folder-tree.js';
import { type FolderId, groupCount, IM_GROUPS, type FormerParent, QUICK_CONTACTS } from '../../domain/book/folders.js';
import { type ContactItem, contactItem, groupItem, type Item } from '../../domain/book/items.js';
import type { Culture } from '../../domain/culture.js';
import { addressesOnly } from '../../domain/list/contact-trimmer.js';
import { viewList } from '../../domain/list/list-view.js';
import type { ListHead, ListVersion, LogPart, StoredContact } from '../../domain/list/model.js';
import type { ContactSummary, MailboxView } from '../../domain/mailbox.js';
import { type Entry, inMemorySource, type SearchSource } from '../../domain/search/search-source.js';
import type { Grant } from '../../domain/sharing/grant.js';
import type { ItemVersions } from '../../domain/sync/item-versions.js';
import { IN_LIST, type Sql, type SqlValue } from '../engines/engine.js';
import { CONTACT_KEYS, SqlKeyIndex } from '../search/key-index.js';
import { SqlGrantRows } from '../sharing/grant-rows.js';
import { logFrom, logHas } from './change-log.js';
import { BOOK_CONTACTS_AFTER, type ContactRow, CONTACTS, toContact } from './contact-row.js';
import { SqlFolderRows } from './folder-rows.js';
import { SqlItemVersions } from './item-versions.js';
import { SqlListRows } from './list-rows.js';
import { SqlPhotoRows } from './photo-rows.js';

const LISTED_IDS = "SELECT id FROM contacts WHERE mailbox_id = ? AND im_key > ''";
const QUICK_IDS = `${LISTED_IDS} AND folder_id = '${QUICK_CONTACTS}'`;
const QUICK_COUNT = `SELECT count(*) AS count FROM (${QUICK_IDS}) AS quick`;
const BY_IDS = `${CONTACTS} AND id ${IN_LIST}`;
const BOOK_BY_IDS = `${BY_IDS} AND folder_id = ?`;

// The ids come from an index alone. Asked for more in the order of ids, SQLite reads the rows of every folder.

export const groupsAfter = (condition = ''): string => `
  ${CONTACTS} AND id IN (SELECT id FROM contacts WHERE mailbox_id = ? AND folder_id = ? AND has_members = 1)
    AND id > ? AND changed_version <= ? ${condition} ORDER BY id LIMIT ?`;

export const summariesAfter = (columns = '', condition = ''): string => `
  SELECT id, stamp, resource_name AS "resourceName", coalesce(modified_at, created_at) AS "modifiedAt" ${columns}
  FROM contacts WHERE mailbox_id = ? AND id IN (
    SELECT id FROM contacts WHERE mailbox_id = ? AND folder_id = ? AND id > ? AND folder_id <> '${QUICK_CONTACTS}'
    ${condition} ORDER BY id LIMIT ?
  ) ORDER BY id`;

const GROUPS_AFTER = groupsAfter();
const SUMMARIES_AFTER = summariesAfter();

export async function contactsOf(sql: Sql, statement: string, ...parameters: SqlValue[]): Promise<StoredContact[]> {
  return (await sql.all<ContactRow>(statement, ...parameters)).map(toContact);
}

export async function itemsOf(sql: Sql, statement: string, ...parameters: SqlValue[]): Promise<ContactItem[]> {
  return (await contactsOf(sql, statement, ...parameters)).map((contact) => contactItem(contact));
}

/** The contacts of a book or a trash folder. */
export function bookSource(
  sql: Sql,
  mailboxId: string,
  folderId: FolderId,
  count: () => Promise<number>,
): SearchSource<ContactItem> & { index: SqlKeyIndex } {
  return {
    count,
    byIds: (ids) => itemsOf(sql, BOOK_BY_IDS, mailboxId, JSON.stringify(ids), folderId),
    pageAfter: (id, limit) => itemsOf(sql, BOOK_CONTACTS_AFTER, mailboxId, folderId, id, limit),
    index: new SqlKeyIndex(sql, CONTACT_KEYS, [mailboxId, folderId]),
  };
}

/** Contacts of the IM list, which no index has in the order of ids. Only their ids are kept in memory. */
function listedSource(sql: Sql, mailboxId: string, selectIds: string): SearchSource<ContactItem> {
  const ids = inMemorySource(async () =>
    (await sql.all<{ id: string }>(selectIds, mailboxId)).map(({ id }) => ({ id, contactFields: {} })),
  );
  async function load(entries: readonly Entry[]): Promise<ContactItem[]> {
    if (entries.length === 0) return [];
    const items = await itemsOf(sql, BY_IDS, mailboxId, JSON.stringify(entries.map(({ id }) => id)));
    return items.sort((left, right) => (left.id < right.id ? -1 : 1));
  }
  return {
    count: () => ids.count(),
    byIds: async (wanted) => load(await ids.byIds(wanted)),
    pageAfter: async (id, limit) => load(await ids.pageAfter(id, limit)),
  };
}

/** The folders of one mailbox, within one transaction. */
export class SqlMailboxView implements MailboxView {
  private tree: Promise<FolderTree> | undefined;

  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
    readonly head: ListHead,
    private readonly culture: Culture,
  ) {}

  folders(): Promise<FolderTree> {
    return (this.tree ??= new SqlFolderRows(this.sql, this.mailboxId).all().then((rows) => FolderTree.of(rows)));
  }

  formerParentsAt(version: number): Promise<FormerParent[]> {
    return new SqlFolderRows(this.sql, this.mailboxId).formerParentsAt(version);
  }

  itemsIn(folder: FolderId): SearchSource<Item> {
    const { sql, mailboxId, head } = this;
    if (folder !== IM_GROUPS) return this.contactsIn(folder);
    const groups = inMemorySource(async () =>
      viewList({ head, ...(await new SqlListRows(sql, mailboxId).items(addressesOnly)) }, this.culture).groups.map(
        groupItem,
      ),
    );
    return { ...groups, count: () => Promise.resolve(groupCount(head)) };
  }

  contactsIn(folder: FolderId): SearchSource<ContactItem> {
    const { sql, mailboxId } = this;
    if (folder !== QUICK_CONTACTS)
      return bookSource(sql, mailboxId, folder, async () => (await this.folders()).get(folder).itemCount);
    const count = async (): Promise<number> => (await sql.get<{ count: number }>(QUICK_COUNT, mailboxId))?.count ?? 0;
    return { ...listedSource(sql, mailboxId, QUICK_IDS), count };
  }

  listedContacts(): SearchSource<ContactItem> {
    return listedSource(this.sql, this.mailboxId, LISTED_IDS);
  }

  contacts(ids: readonly string[]): Promise<ContactItem[]> {
    return itemsOf(this.sql, BY_IDS, this.mailboxId, JSON.stringify(ids));
  }

  async contactsWithUids(uids: readonly string[]): Promise<ContactItem[]> {
    return (await new SqlListRows(this.sql, this.mailboxId).contactsWithUids(uids)).map(contactItem);
  }

  contactsNamed(folder: FolderId, names: readonly string[]): Promise<StoredContact[]> {
    return new SqlListRows(this.sql, this.mailboxId).contactsNamed(folder, names);
  }

  summariesAfter(book: FolderId, afterId: string, limit: number): Promise<ContactSummary[]> {
    return this.sql.all(SUMMARIES_AFTER, this.mailboxId, this.mailboxId, book, afterId, limit);
  }

  groupsUnchangedSince(folder: FolderId, version: number, afterId: string, limit: number): Promise<StoredContact[]> {
    return contactsOf(this.sql, GROUPS_AFTER, this.mailboxId, this.mailboxId, folder, afterId, version, limit);
  }

  grantsOf(book: FolderId): Promise<Grant[]> {
    return new SqlGrantRows(this.sql, this.mailboxId).of(book);
  }

  async photoOf({ contactFields: { PhotoId } }: ContactItem): Promise<Buffer | undefined> {
    return PhotoId === undefined ? undefined : new SqlPhotoRows(this.sql, this.mailboxId).get(PhotoId);
  }

  versionsIn(folder: FolderId): ItemVersions {
    return new SqlItemVersions(this.sql, this.mailboxId, folder);
  }

  logHas(version: ListVersion): Promise<boolean> {
    return logHas(this.sql, this.mailboxId, version);
  }

  logFrom(version: number, position?: number): AsyncIterable<LogPart> {
    return logFrom(this.sql, this.mailboxId, version, position);
  }
}
