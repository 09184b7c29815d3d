import { type FolderName, groupCount, holdsItems } from '../../domain/book/folders.js';
import { type ContactItem, contactItem, groupItem, type Item } from '../../domain/book/items.js';
import type { Culture } from '../../domain/culture.js';
import { addressesOnly } from '../../domain/list/contact-trimmer.js';
import { viewList } from '../../domain/list/list-view.js';
import type { ListHead, ListVersion, LogPart } from '../../domain/list/model.js';
import type { MailboxView } from '../../domain/mailbox.js';
import { type Entry, inMemorySource, type SearchSource } from '../../domain/search/search-source.js';
import { type ItemVersions, NO_ITEM_VERSIONS } from '../../domain/sync/item-versions.js';
import { IN_LIST, type Sql, type SqlValue } from '../engines/engine.js';
import { CONTACT_KEYS, SqlKeyIndex } from '../search/key-index.js';
import { logFrom, logHas } from './change-log.js';
import { type ContactRow, CONTACTS, toContact } from './contact-row.js';
import { SqlItemVersions } from './item-versions.js';
import { SqlListRows } from './list-rows.js';

const LISTED_IDS = "SELECT id FROM contacts WHERE mailbox_id = ? AND im_key > ''";
const QUICK_IDS = `${LISTED_IDS} AND in_book = 0`;
const QUICK_COUNT = "SELECT count(*) AS count FROM contacts WHERE mailbox_id = ? AND im_key > '' AND in_book = 0";
const BY_IDS = `${CONTACTS} AND id ${IN_LIST}`;
const BOOK_BY_IDS = `${BY_IDS} AND in_book = 1`;
const BOOK_AFTER = `${CONTACTS} AND in_book = 1 AND id > ? ORDER BY id LIMIT ?`;

async function itemsOf(sql: Sql, statement: string, ...parameters: SqlValue[]): Promise<ContactItem[]> {
  return (await sql.all<ContactRow>(statement, ...parameters)).map((row) => contactItem(toContact(row)));
}

export function addressBookSource(
  sql: Sql,
  mailboxId: string,
  count: number,
): SearchSource<ContactItem> & { index: SqlKeyIndex } {
  return {
    count: () => Promise.resolve(count),
    byIds: (ids) => itemsOf(sql, BOOK_BY_IDS, mailboxId, JSON.stringify(ids)),
    pageAfter: (id, limit) => itemsOf(sql, BOOK_AFTER, mailboxId, id, limit),
    index: new SqlKeyIndex(sql, CONTACT_KEYS, mailboxId),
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
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
    readonly head: ListHead,
    private readonly culture: Culture,
  ) {}

  itemsIn(folder: FolderName): SearchSource<Item> {
    const { sql, mailboxId, head } = this;
    if (folder === 'contacts' || folder === 'quickcontacts') return this.contactsIn(folder);
    if (folder !== 'imcontactlist') return inMemorySource(() => Promise.resolve([]));
    const groups = inMemorySource(async () =>
      viewList({ head, ...(await new SqlListRows(sql, mailboxId).items(addressesOnly)) }, this.culture).groups.map(
        groupItem,
      ),
    );
    return { ...groups, count: () => Promise.resolve(groupCount(head)) };
  }

  contactsIn(folder: 'contacts' | 'quickcontacts'): SearchSource<ContactItem> {
    const { sql, mailboxId } = this;
    if (folder === 'contacts') return addressBookSource(sql, mailboxId, this.head.bookCount);
    const count = async (): Promise<number> => (await sql.get<{ count: number }>(QUICK_COUNT, mailboxId))?.count ?? 0;
    return { ...listedSource(sql, mailboxId, QUICK_IDS), count };
  }

  listedContacts(): SearchSource<ContactItem> {
    return listedSource(this.sql, this.mailboxId, LISTED_IDS);
  }

  contacts(ids: readonly string[]): Promise<ContactItem[]> {
    return itemsOf(this.sql, BY_IDS, this.mailboxId, JSON.stringify(ids));
  }

  versionsIn(folder: FolderName): ItemVersions {
    return holdsItems(folder) ? new SqlItemVersions(this.sql, this.mailboxId, folder) : NO_ITEM_VERSIONS;
  }

  logHas(version: ListVersion): Promise<boolean> {
    return logHas(this.sql, this.mailboxId, version);
  }

  logFrom(version: number, position?: number): AsyncIterable<LogPart> {
    return logFrom(this.sql, this.mailboxId, version, position);
  }
}
