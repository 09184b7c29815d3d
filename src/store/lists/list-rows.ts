import { addressKey } from '../../contacts/address.js';
import type { ListRows } from '../../contacts/list-rows.js';
import type { Contact, Group, ItemChange, ListHead, ListSnapshot, ListVersion } from '../../contacts/model.js';
import { nameKey } from '../../contacts/text.js';
import type { Receipt } from '../../contacts/transfer/receipt.js';
import { insertRows, type Sql, type SqlValue } from '../engines/engine.js';

interface ContactRow extends Omit<Contact, 'phone' | 'tagged' | 'subscribed'> {
  readonly phoneNumber: string | null;
  readonly phoneSipAddress: string | null;
  readonly tagged: number;
  readonly subscribed: number;
}

const CONTACTS = `
  SELECT id, im_key AS key, im_address AS address, name, phone_number AS "phoneNumber",
    phone_sip_address AS "phoneSipAddress", is_tagged AS tagged, is_subscribed AS subscribed,
    external_uri AS "externalUri", extension, created_at AS "createdAt", stamp
  FROM contacts WHERE mailbox_id = ?`;

const GROUPS = `
  SELECT id, number, kind, name, smtp_address AS "smtpAddress", external_uri AS "externalUri", stamp
  FROM im_groups WHERE mailbox_id = ?`;

// Whole statements are constants, so that finding a prepared one does not have to hash new text.
const CONTACT_BY_ID = `${CONTACTS} AND id = ?`;
const CONTACT_BY_KEY = `${CONTACTS} AND im_key = ?`;
const MEMBERS = `${CONTACTS} AND id IN (SELECT contact_id FROM memberships WHERE mailbox_id = ? AND group_number = ?)`;
const GROUP_BY_ID = `${GROUPS} AND id = ?`;
const GROUP_BY_NUMBER = `${GROUPS} AND number = ?`;
const GROUP_BY_NAME = `${GROUPS} AND name_key = ?`;
const GROUP_BY_ADDRESS = `${GROUPS} AND smtp_key = ?`;
const GROUPS_OF = `${GROUPS} AND number IN (SELECT group_number FROM memberships WHERE mailbox_id = ? AND contact_id = ?)`;

const CHANGEABLE = [
  'name',
  'phone_number',
  'phone_sip_address',
  'is_tagged',
  'is_subscribed',
  'external_uri',
  'extension',
  'stamp',
];
const CONTACT_COLUMNS = ['mailbox_id', 'id', 'im_key', 'im_address', 'created_at', ...CHANGEABLE];
const UPDATE_CONTACT = `UPDATE contacts SET ${CHANGEABLE.join(' = ?, ')} = ? WHERE mailbox_id = ? AND id = ?`;
const MEMBERSHIP_COLUMNS = ['mailbox_id', 'contact_id', 'group_number'];

/** The change log keeps at least so many versions of each list, and is cut back at every hundredth. */
export const VERSIONS_KEPT = 2000;

function toContact(row: ContactRow): Contact {
  const { id, key, address, name, phoneNumber, phoneSipAddress, externalUri, extension, createdAt, stamp } = row;
  const phone = phoneNumber === null ? null : { number: phoneNumber, sipAddress: phoneSipAddress ?? '' };
  return {
    id,
    key,
    address,
    name,
    phone,
    tagged: row.tagged === 1,
    subscribed: row.subscribed === 1,
    externalUri,
    extension,
    createdAt,
    stamp,
  };
}

function changeableValues({ name, phone, tagged, subscribed, externalUri, extension, stamp }: Contact): SqlValue[] {
  return [
    name,
    phone?.number ?? null,
    phone?.sipAddress ?? null,
    Number(tagged),
    Number(subscribed),
    externalUri,
    extension,
    stamp,
  ];
}

/** The rows of one list. Every statement is bound to its mailbox. */
export class SqlListRows implements ListRows {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  async items(): Promise<Omit<ListSnapshot, 'head'>> {
    return {
      groups: await this.sql.all(GROUPS, this.mailboxId),
      contacts: (await this.sql.all<ContactRow>(CONTACTS, this.mailboxId)).map(toContact),
      memberships: await this.sql.all(
        'SELECT contact_id AS "contactId", group_number AS "groupNumber" FROM memberships WHERE mailbox_id = ?',
        this.mailboxId,
      ),
    };
  }

  contactById(id: string): Promise<Contact | undefined> {
    return this.contact(CONTACT_BY_ID, id);
  }

  contactByKey(key: string): Promise<Contact | undefined> {
    return this.contact(CONTACT_BY_KEY, key);
  }

  insertContacts(contacts: readonly Contact[]): Promise<void> {
    const rows = contacts.map((contact) => [
      this.mailboxId,
      contact.id,
      contact.key,
      contact.address,
      contact.createdAt,
      ...changeableValues(contact),
    ]);
    return insertRows(this.sql, 'contacts', CONTACT_COLUMNS, rows);
  }

  async updateContact(contact: Contact): Promise<void> {
    await this.sql.run(UPDATE_CONTACT, ...changeableValues(contact), this.mailboxId, contact.id);
  }

  async deleteContact({ id }: Contact): Promise<void> {
    await this.sql.run('DELETE FROM contacts WHERE mailbox_id = ? AND id = ?', this.mailboxId, id);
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

  async insertGroup({ number, id, kind, name, smtpAddress, externalUri, stamp }: Group): Promise<void> {
    await this.sql.run(
      `INSERT INTO im_groups (mailbox_id, number, id, kind, name, name_key, smtp_address, smtp_key, external_uri, stamp)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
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
    );
  }

  async updateGroup({ id, name, externalUri, stamp }: Group): Promise<void> {
    await this.sql.run(
      'UPDATE im_groups SET name = ?, name_key = ?, external_uri = ?, stamp = ? WHERE mailbox_id = ? AND id = ?',
      name,
      nameKey(name),
      externalUri,
      stamp,
      this.mailboxId,
      id,
    );
  }

  async stampGroup(id: string, stamp: string): Promise<void> {
    await this.sql.run('UPDATE im_groups SET stamp = ? WHERE mailbox_id = ? AND id = ?', stamp, this.mailboxId, id);
  }

  async deleteGroup({ id }: Group): Promise<void> {
    await this.sql.run('DELETE FROM im_groups WHERE mailbox_id = ? AND id = ?', this.mailboxId, id);
  }

  groupsOf({ id }: Contact): Promise<Group[]> {
    return this.sql.all(GROUPS_OF, this.mailboxId, this.mailboxId, id);
  }

  async membersOf({ number }: Group): Promise<Contact[]> {
    return (await this.sql.all<ContactRow>(MEMBERS, this.mailboxId, this.mailboxId, number)).map(toContact);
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

  async receipts(): Promise<Receipt[]> {
    const rows = await this.sql.all<{ receipt: string }>(
      'SELECT receipt FROM receipts WHERE mailbox_id = ? ORDER BY version DESC',
      this.mailboxId,
    );
    return rows.map(({ receipt }) => JSON.parse(receipt) as Receipt);
  }

  async insertReceipt(version: number, receipt: Receipt): Promise<void> {
    await this.sql.run(
      'INSERT INTO receipts (mailbox_id, version, receipt) VALUES (?, ?, ?)',
      this.mailboxId,
      version,
      JSON.stringify(receipt),
    );
  }

  async deleteReceipts(): Promise<void> {
    await this.sql.run('DELETE FROM receipts WHERE mailbox_id = ?', this.mailboxId);
  }

  async changesSince({ version, stamp }: ListVersion): Promise<ItemChange[] | undefined> {
    const [known, ...later] = await this.sql.all<{ version: number; stamp: string; items: string }>(
      'SELECT version, stamp, items FROM changes WHERE mailbox_id = ? AND version >= ? ORDER BY version',
      this.mailboxId,
      Math.min(version, Number.MAX_SAFE_INTEGER),
    );
    if (known?.version !== version || known.stamp !== (stamp ?? known.stamp)) return undefined;
    type Entry = [ItemChange['kind'], ItemChange['action'], string, ItemChange['key']];
    return later.flatMap(({ items }) =>
      (JSON.parse(items) as Entry[]).map(([kind, action, id, key]) => ({ kind, action, id, key })),
    );
  }

  async saveVersion(head: ListHead, changes: readonly ItemChange[]): Promise<void> {
    const { version, stamp, contactCount, addedGroupCount, nextGroupNumber, migrationState } = head;
    await this.sql.run(
      version === 1
        ? `INSERT INTO lists (version, stamp, contact_count, added_group_count, next_group_number, migration_state, mailbox_id)
           VALUES (?, ?, ?, ?, ?, ?, ?)`
        : `UPDATE lists SET version = ?, stamp = ?, contact_count = ?, added_group_count = ?, next_group_number = ?,
           migration_state = ? WHERE mailbox_id = ?`,
      version,
      stamp,
      contactCount,
      addedGroupCount,
      nextGroupNumber,
      migrationState,
      this.mailboxId,
    );
    const items = JSON.stringify(changes.map(({ kind, action, id, key }) => [kind, action, id, key]));
    await this.sql.run(
      'INSERT INTO changes (mailbox_id, version, stamp, changed_at, items) VALUES (?, ?, ?, ?, ?)',
      this.mailboxId,
      version,
      stamp,
      Date.now(),
      items,
    );
    if (version % 100 === 0) {
      await this.sql.run(
        'DELETE FROM changes WHERE mailbox_id = ? AND version < ?',
        this.mailboxId,
        version - VERSIONS_KEPT,
      );
    }
    await this.sql.signal(this.mailboxId);
  }

  private async contact(statement: string, value: string): Promise<Contact | undefined> {
    const row = await this.sql.get<ContactRow>(statement, this.mailboxId, value);
    return row && toContact(row);
  }
}
