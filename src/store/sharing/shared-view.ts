import type { FolderTree } from '../../domain/book/folder-tree.js';
import type { FolderId, FormerParent } from '../../domain/book/folders.js';
import { type ContactItem, contactItem } from '../../domain/book/items.js';
import { type MemberSource, withVisibleMembers } from '../../domain/book/member-items.js';
import {
  type ListHead,
  type ListVersion,
  type LogPart,
  type StoredContact,
  withoutListing,
} from '../../domain/list/model.js';
import type { ContactSummary, MailboxView } from '../../domain/mailbox.js';
import { inMemorySource, type SearchSource } from '../../domain/search/search-source.js';
import type { Grant } from '../../domain/sharing/grant.js';
import type { GrantedBooks } from '../../domain/sharing/granted-books.js';
import { type ItemVersions, NO_VERSIONS } from '../../domain/sync/item-versions.js';
import type { Sql } from '../engines/engine.js';
import { CONTACTS } from '../lists/contact-row.js';
import { SqlItemVersions } from '../lists/item-versions.js';
import { contactsOf, groupsAfter, itemsOf, summariesAfter } from '../lists/view.js';
import { CONTACT_KEYS, SqlKeyIndex } from '../search/key-index.js';

const PRIVATE_IDS = 'SELECT id FROM contacts WHERE mailbox_id = ? AND folder_id = ? AND is_private = 1';
const PRIVATE_COUNT = `SELECT count(*) AS count FROM (${PRIVATE_IDS}) AS hidden`;
const VISIBLE_AFTER = `${CONTACTS} AND folder_id = ? AND id > ? AND folder_id <> 'quickcontacts' AND is_private = 0 ORDER BY id LIMIT ?`;
const VISIBLE_GROUPS_AFTER = groupsAfter('AND is_private = 0');
const VISIBLE_SUMMARIES_AFTER = summariesAfter(', has_members AS "mayHideMembers"', 'AND is_private = 0');

const NOBODY = inMemorySource<ContactItem>(() => Promise.resolve([]));

/** A mailbox as a grantee sees it: the books that are shared with them, less the private contacts and the IM list. */
export class SharedMailboxView implements MailboxView {
  readonly head: ListHead;
  private tree: Promise<FolderTree> | undefined;

  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
    private readonly whole: MailboxView,
    readonly granted: GrantedBooks,
  ) {
    this.head = whole.head;
  }

  folders(): Promise<FolderTree> {
    return (this.tree ??= this.whole.folders().then((tree) => this.granted.visibleTree(tree)));
  }

  formerParentsAt(): Promise<FormerParent[]> {
    return Promise.resolve([]);
  }

  grantsOf(): Promise<Grant[]> {
    return Promise.resolve([]);
  }

  itemsIn(folder: FolderId): SearchSource<ContactItem> {
    return this.contactsIn(folder);
  }

  contactsIn(folder: FolderId): SearchSource<ContactItem> {
    const { sql, mailboxId } = this;
    if (!this.granted.canRead(folder)) return NOBODY;
    const book = this.whole.contactsIn(folder);
    const owner = [mailboxId, folder];
    return {
      count: async () =>
        (await book.count()) - ((await sql.get<{ count: number }>(PRIVATE_COUNT, ...owner))?.count ?? 0),
      byIds: async (ids) => this.visible(await book.byIds(ids)),
      pageAfter: async (id, limit) => this.visible(await itemsOf(sql, VISIBLE_AFTER, ...owner, id, limit)),
      index: new SqlKeyIndex(sql, CONTACT_KEYS, owner, PRIVATE_IDS),
    };
  }

  listedContacts(): SearchSource<ContactItem> {
    return NOBODY;
  }

  async contacts(ids: readonly string[]): Promise<ContactItem[]> {
    return this.visible(await this.whole.contacts(ids));
  }

  async contactsWithUids(uids: readonly string[]): Promise<ContactItem[]> {
    return this.visible(await this.whole.contactsWithUids(uids));
  }

  async contactsNamed(folder: FolderId, names: readonly string[]): Promise<StoredContact[]> {
    return this.seen(await this.whole.contactsNamed(folder, names));
  }

  async summariesAfter(book: FolderId, afterId: string, limit: number): Promise<ContactSummary[]> {
    return this.granted.canRead(book)
      ? this.sql.all(VISIBLE_SUMMARIES_AFTER, this.mailboxId, this.mailboxId, book, afterId, limit)
      : [];
  }

  async groupsUnchangedSince(
    folder: FolderId,
    version: number,
    afterId: string,
    limit: number,
  ): Promise<StoredContact[]> {
    const { sql, mailboxId } = this;
    return this.seen(
      await contactsOf(sql, VISIBLE_GROUPS_AFTER, mailboxId, mailboxId, folder, afterId, version, limit),
    );
  }

  async photoOf(item: ContactItem): Promise<Buffer | undefined> {
    return this.granted.canSee(item.contact) ? this.whole.photoOf(item) : undefined;
  }

  versionsIn(folder: FolderId): ItemVersions {
    return this.granted.canRead(folder) ? new SqlItemVersions(this.sql, this.mailboxId, folder, 'shared') : NO_VERSIONS;
  }

  logHas(version: ListVersion): Promise<boolean> {
    return this.whole.logHas(version);
  }

  /** It has every change, so that positions hold. `eventsAfter` picks those that a grantee may hear of. */
  logFrom(version: number, position?: number): AsyncIterable<LogPart> {
    return this.whole.logFrom(version, position);
  }

  private seen(contacts: readonly StoredContact[]): StoredContact[] {
    return contacts.filter((contact) => this.granted.canSee(contact)).map(withoutListing);
  }

  private async visible(items: readonly ContactItem[]): Promise<ContactItem[]> {
    const seen = (all: readonly ContactItem[]): ContactItem[] =>
      all.filter(({ contact }) => this.granted.canSee(contact));
    const members: MemberSource = {
      folders: () => this.folders(),
      contactsWithUids: async (uids) => seen(await this.whole.contactsWithUids(uids)),
    };
    const visible = [];
    for (const { contact } of seen(items))
      visible.push(contactItem(await withVisibleMembers(members, withoutListing(contact))));
    return visible;
  }
}
