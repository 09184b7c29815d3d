import { addressKey } from '../../domain/address.js';
import { type ContactFieldName, isPrivate } from '../../domain/book/contact-fields.js';
import { type FolderId, IM_GROUPS, isInBook } from '../../domain/book/folders.js';
import { contactItem } from '../../domain/book/items.js';
import { idInUid } from '../../domain/book/uid.js';
import { idInResourceName, isResourceName, resourceNameOf } from '../../domain/carddav/resource-names.js';
import { untrimmed } from '../../domain/list/contact-trimmer.js';
import type { ListRows } from '../../domain/list/list-rows.js';
import {
  type Contact,
  type Group,
  isListed,
  type ItemChange,
  type ListHead,
  type ListSnapshot,
  type StoredContact,
} from '../../domain/list/model.js';
import { nameKey } from '../../domain/text.js';
import { IN_LIST, insertRows, type Sql } from '../engines/engine.js';
import { SqlHistoryRows } from '../history/history-rows.js';
import { CONTACT_KEYS, SqlKeyIndex } from '../search/key-index.js';
import { SqlGrantRows } from '../sharing/grant-rows.js';
import { appendVersion } from './change-log.js';
import {
  BOOK_CONTACTS_AFTER,
  CHANGEABLE_COLUMNS,
  changeableValues,
  type ContactRow,
  CONTACTS,
  toContact,
} from './contact-row.js';
import { FieldVersions } from './field-versions.js';
import { SqlFolderRows } from './folder-rows.js';
import { headOf, saveHead } from './head.js';
import { SqlItemVersions } from './item-versions.js';
import { listedContacts } from './listed-contacts.js';
import { SqlPhotoRows } from './photo-rows.js';
import { SqlReceiptRows } from './receipt-rows.js';

export const GROUPS = `
  SELECT id, number, kind, name, smtp_address AS "smtpAddress", external_uri AS "externalUri", stamp
  FROM im_groups WHERE mailbox_id = ?`;

// Whole statements are constants, so that finding a prepared one does not have to hash new text.
const CONTACT_BY_ID = `${CONTACTS} AND id = ?`;
const CONTACT_BY_KEY = `${CONTACTS} AND im_key = ?`;
/** The ids come from the column's index alone. Asked for whole rows by that column, SQLite reads all of the mailbox. */
const contactsBy = (column: string): string => `
  ${CONTACTS} AND id IN (SELECT id FROM contacts WHERE mailbox_id = ? AND ${column} IS NOT NULL AND ${column} ${IN_LIST})`;
const CONTACTS_WITH_UIDS = `${contactsBy('uid')} UNION ALL ${CONTACTS} AND uid IS NULL AND id ${IN_LIST}`;
/** It names no folder, which would let the planner scan that folder's index instead. */
const CONTACTS_NAMED = `${contactsBy('resource_name')} UNION ALL ${CONTACTS} AND id ${IN_LIST}`;
const MEMBERS = `${CONTACTS} AND id IN (SELECT contact_id FROM memberships WHERE mailbox_id = ? AND group_number = ?)`;
const LISTED_IDS_IN = `SELECT id FROM contacts WHERE mailbox_id = ? AND im_key > '' AND folder_id ${IN_LIST}`;
const GROUP_BY_ID = `${GROUPS} AND id = ?`;
const GROUP_BY_NUMBER = `${GROUPS} AND number = ?`;
const GROUP_BY_NAME = `${GROUPS} AND name_key = ?`;
const GROUP_BY_ADDRESS = `${GROUPS} AND smtp_key = ?`;
const GROUPS_OF = `${GROUPS} AND number IN (SELECT group_number FROM memberships WHERE mailbox_id = ? AND contact_id = ?)`;

const INSERTED_COLUMNS = [
  'mailbox_id',
  'id',
  'im_key',
  'im_address',
  'created_at',
  'folder_id',
  'added_version',
  'changed_version',
  ...CHANGEABLE_COLUMNS,
];
const UPDATE_CONTACT = `UPDATE contacts SET ${CHANGEABLE_COLUMNS.join(' = ?, ')} = ?, changed_version = ? WHERE mailbox_id = ? AND id = ?`;
const MEMBERSHIP_COLUMNS = ['mailbox_id', 'contact_id', 'group_number'];

/** Like `Promise.all`, but it fails only once every read has ended, so that none outlives its transaction. */
async function allEnded<Reads extends readonly unknown[] | []>(
  reads: Reads,
): Promise<{ -readonly [Index in keyof Reads]: Awaited<Reads[Index]> }> {
  await Promise.allSettled(reads);
  return Promise.all(reads);
}

/** The rows of one list. Every statement is bound to its mailbox. */
export class SqlListRows implements ListRows {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  get folders(): SqlFolderRows {
    return new SqlFolderRows(this.sql, this.mailboxId);
  }

  get photos(): SqlPhotoRows {
    return new SqlPhotoRows(this.sql, this.mailboxId);
  }

  get grants(): SqlGrantRows {
    return new SqlGrantRows(this.sql, this.mailboxId);
  }

  get history(): SqlHistoryRows {
    return new SqlHistoryRows(this.sql, this.mailboxId);
  }

  get receipts(): SqlReceiptRows {
    return new SqlReceiptRows(this.sql, this.mailboxId);
  }

  /** The statements are sent together, so that they share a round trip. */
  async items(trim = untrimmed): Promise<Omit<ListSnapshot, 'head'>> {
    const { sql, mailboxId } = this;
    const [groups, contacts, memberships] = await allEnded([
      sql.all<Group>(GROUPS, mailboxId),
      listedContacts(sql, mailboxId, trim),
      sql.all<ListSnapshot['memberships'][number]>(
        'SELECT contact_id AS "contactId", group_number AS "groupNumber" FROM memberships WHERE mailbox_id = ?',
        mailboxId,
      ),
    ]);
    return { groups, contacts, memberships };
  }

  async snapshot(trim = untrimmed): Promise<ListSnapshot> {
    const [head, items] = await allEnded([headOf(this.sql, this.mailboxId), this.items(trim)]);
    return { head, ...items };
  }

  async storedContact(id: string): Promise<StoredContact | undefined> {
    const row = await this.sql.get<ContactRow>(CONTACT_BY_ID, this.mailboxId, id);
    return row && toContact(row);
  }

  async contactById(id: string): Promise<Contact | undefined> {
    const contact = await this.storedContact(id);
    return contact && isListed(contact) ? contact : undefined;
  }

  async contactByKey(key: string): Promise<Contact | undefined> {
    const row = await this.sql.get<ContactRow>(CONTACT_BY_KEY, this.mailboxId, key);
    return row && (toContact(row) as Contact);
  }

  async contactsWithUids(uids: readonly string[]): Promise<StoredContact[]> {
    if (uids.length === 0) return [];
    const { sql, mailboxId } = this;
    const ids = JSON.stringify(uids.flatMap((uid) => idInUid(uid) ?? []));
    return (
      await sql.all<ContactRow>(CONTACTS_WITH_UIDS, mailboxId, mailboxId, JSON.stringify(uids), mailboxId, ids)
    ).map(toContact);
  }

  async contactsNamed(folderId: FolderId, names: readonly string[]): Promise<StoredContact[]> {
    const { sql, mailboxId } = this;
    const wanted = new Set(names.filter(isResourceName));
    if (wanted.size === 0) return [];
    const ids = JSON.stringify([...wanted].flatMap((name) => idInResourceName(name) ?? []));
    const rows = await sql.all<ContactRow>(
      CONTACTS_NAMED,
      mailboxId,
      mailboxId,
      JSON.stringify([...wanted]),
      mailboxId,
      ids,
    );
    // Deleting from the set leaves one contact for each name.
    return rows
      .filter((row) => row.folderId === folderId)
      .map(toContact)
      .filter((contact) => wanted.delete(resourceNameOf(contact)));
  }

  async contactsAfter(folderId: FolderId, id: string, limit: number): Promise<StoredContact[]> {
    return (await this.sql.all<ContactRow>(BOOK_CONTACTS_AFTER, this.mailboxId, folderId, id, limit)).map(toContact);
  }

  async listedIdsIn(folderIds: readonly FolderId[]): Promise<string[]> {
    const rows = await this.sql.all<{ id: string }>(LISTED_IDS_IN, this.mailboxId, JSON.stringify(folderIds));
    return rows.map(({ id }) => id);
  }

  firstAddedTo(folderId: FolderId, limit: number): Promise<{ id: string; version: number }[]> {
    const always = { from: 0, to: Number.MAX_SAFE_INTEGER };
    return new SqlItemVersions(this.sql, this.mailboxId, folderId).changes('added', always, limit);
  }

  async insertContacts(contacts: readonly StoredContact[], version: number): Promise<void> {
    const rows = contacts.map((contact) => [
      this.mailboxId,
      contact.id,
      contact.key,
      contact.address,
      contact.createdAt,
      contact.folderId,
      version,
      version,
      ...changeableValues(contact),
    ]);
    await insertRows(this.sql, 'contacts', INSERTED_COLUMNS, rows);
    const inBooks = contacts.filter(isInBook);
    for (const folderId of new Set(inBooks.map((contact) => contact.folderId)))
      await this.keysOf(folderId).add(inBooks.filter((contact) => contact.folderId === folderId).map(contactItem));
  }

  async updateContact(before: StoredContact, after: StoredContact, version: number): Promise<void> {
    const { sql, mailboxId } = this;
    // A contact whose privacy changes leaves its folder and comes back, so that a grantee's sync has a delete or a create.
    // So does one whose file name changes, so that CardDAV's sync reports the old name as removed.
    const hasLeft =
      after.folderId !== before.folderId ||
      isPrivate(after.contactFields) !== isPrivate(before.contactFields) ||
      after.contactFields?.ResourceName !== before.contactFields?.ResourceName;
    if (hasLeft) {
      await new SqlItemVersions(sql, mailboxId, before.folderId).addTombstone(after.id, version);
      const move = 'UPDATE contacts SET folder_id = ?, added_version = ? WHERE mailbox_id = ? AND id = ?';
      await sql.send(move, after.folderId, version, mailboxId, after.id);
    }
    await sql.send(UPDATE_CONTACT, ...changeableValues(after), version, mailboxId, after.id);
    if (after.stamp !== before.stamp)
      await new FieldVersions(sql, mailboxId, after.id).stampReplaced(before.stamp, version);
    if (after.address !== before.address) {
      await sql.send(
        'UPDATE contacts SET im_key = ?, im_address = ? WHERE mailbox_id = ? AND id = ?',
        after.key,
        after.address,
        mailboxId,
        after.id,
      );
    }
    const [old, current] = [before, after].map((contact) =>
      isInBook(contact) ? contactItem(contact).contactFields : undefined,
    );
    if (old ?? current) await this.keysOf((current ? after : before).folderId).replace(after.id, old, current);
  }

  async deleteContact(contact: StoredContact, version: number): Promise<void> {
    await new SqlItemVersions(this.sql, this.mailboxId, contact.folderId).addTombstone(contact.id, version);
    await this.sql.send('DELETE FROM contacts WHERE mailbox_id = ? AND id = ?', this.mailboxId, contact.id);
    if (isInBook(contact))
      await this.keysOf(contact.folderId).replace(contact.id, contactItem(contact).contactFields, undefined);
  }

  groupById(id: string): Promise<Group | undefined> {
    return this.sql.get(GROUP_BY_ID, this.mailboxId, id);
  }

  groupByNumber(number: number): Promise<Group | undefined> {
    return this.sql.get(GROUP_BY_NUMBER, this.mailboxId, number);
  }

  groupByName(name: string): Promise<Group | undefined> {
    return this.sql.get(GROUP_BY_NAME, this.mailboxId, nameKey(name));
  }

  groupBySmtpAddress(address: string): Promise<Group | undefined> {
    return this.sql.get(GROUP_BY_ADDRESS, this.mailboxId, addressKey(address));
  }

  async insertGroup(
    { number, id, kind, name, smtpAddress, externalUri, stamp }: Group,
    version: number,
  ): Promise<void> {
    await this.sql.send(
      `INSERT INTO im_groups (mailbox_id, number, id, kind, name, name_key, smtp_address, smtp_key, external_uri, stamp,
         added_version, changed_version)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      this.mailboxId,
      number,
      id,
      kind,
      name,
      nameKey(name),
      smtpAddress,
      smtpAddress && addressKey(smtpAddress),
      externalUri,
      stamp,
      version,
      version,
    );
  }

  async updateGroup({ id, name, externalUri, stamp }: Group, version: number): Promise<void> {
    await this.sql.send(
      'UPDATE im_groups SET name = ?, name_key = ?, external_uri = ?, stamp = ?, changed_version = ? WHERE mailbox_id = ? AND id = ?',
      name,
      nameKey(name),
      externalUri,
      stamp,
      version,
      this.mailboxId,
      id,
    );
  }

  async stampGroup(id: string, stamp: string, version: number): Promise<void> {
    const update = 'UPDATE im_groups SET stamp = ?, changed_version = ? WHERE mailbox_id = ? AND id = ?';
    await this.sql.send(update, stamp, version, this.mailboxId, id);
  }

  async deleteGroup({ id }: Group, version: number): Promise<void> {
    await new SqlItemVersions(this.sql, this.mailboxId, IM_GROUPS).addTombstone(id, version);
    await this.sql.send('DELETE FROM im_groups WHERE mailbox_id = ? AND id = ?', this.mailboxId, id);
  }

  groupsOf({ id }: Contact): Promise<Group[]> {
    return this.sql.all(GROUPS_OF, this.mailboxId, this.mailboxId, id);
  }

  async membersOf({ number }: Group): Promise<Contact[]> {
    return (await this.sql.all<ContactRow>(MEMBERS, this.mailboxId, this.mailboxId, number)).map(
      toContact,
    ) as Contact[];
  }

  async insertMembership({ id }: Contact, { number }: Group): Promise<boolean> {
    const insert =
      'INSERT INTO memberships (mailbox_id, contact_id, group_number) VALUES (?, ?, ?) ON CONFLICT DO NOTHING';
    return (await this.sql.run(insert, this.mailboxId, id, number)) > 0;
  }

  insertMemberships(memberships: ListSnapshot['memberships']): Promise<void> {
    const rows = memberships.map(({ contactId, groupNumber }) => [this.mailboxId, contactId, groupNumber]);
    return insertRows(this.sql, 'memberships', MEMBERSHIP_COLUMNS, rows);
  }

  async deleteMembership({ id }: Contact, { number }: Group): Promise<boolean> {
    const remove = 'DELETE FROM memberships WHERE mailbox_id = ? AND contact_id = ? AND group_number = ?';
    return (await this.sql.run(remove, this.mailboxId, id, number)) > 0;
  }

  noteChangedFields(contactId: string, fields: readonly ContactFieldName[], version: number): Promise<void> {
    return new FieldVersions(this.sql, this.mailboxId, contactId).fieldsChanged(fields, version);
  }

  fieldsChangedSince(contactId: string, stamp: string): Promise<ContactFieldName[] | undefined> {
    return new FieldVersions(this.sql, this.mailboxId, contactId).changedSince(stamp);
  }

  async saveVersion(head: ListHead, changes: readonly ItemChange[]): Promise<void> {
    await saveHead(this.sql, this.mailboxId, head);
    await appendVersion(this.sql, this.mailboxId, head, changes);
    await this.sql.signal(this.mailboxId);
  }

  /**
   * Only books and the trash are indexed. Quick contacts are few enough to scan, and adding one is cheaper without keys.
   */
  private keysOf(folderId: FolderId): SqlKeyIndex {
    return new SqlKeyIndex(this.sql, CONTACT_KEYS, [this.mailboxId, folderId]);
  }
}
