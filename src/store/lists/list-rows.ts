import { addressKey } from '../../contacts/address.js';
import type { ListRows } from '../../contacts/list-rows.js';
import type { Contact, Group, ItemChange, ListHead, ListSnapshot } from '../../contacts/model.js';
import { nameKey } from '../../contacts/text.js';
import type { Sql, SqlValue } from '../engines/engine.js';

interface ContactRow extends Omit<Contact, 'phone' | 'tagged'> {
  readonly phoneNumber: string | null;
  readonly phoneSipAddress: string | null;
  readonly tagged: number;
}

const CONTACTS = `
  SELECT id, im_key AS key, im_address AS address, name, phone_number AS "phoneNumber",
    phone_sip_address AS "phoneSipAddress", is_tagged AS tagged, created_at AS "createdAt", stamp
  FROM contacts WHERE mailbox_id = ?`;

const GROUPS = `SELECT id, number, kind, name, smtp_address AS "smtpAddress", stamp FROM im_groups WHERE mailbox_id = ?`;

// Whole statements are constants, so that finding a prepared one does not have to hash new text.
const CONTACT_BY_ID = `${CONTACTS} AND id = ?`;
const CONTACT_BY_KEY = `${CONTACTS} AND im_key = ?`;
const MEMBERS = `${CONTACTS} AND id IN (SELECT contact_id FROM memberships WHERE mailbox_id = ? AND group_number = ?)`;
const GROUP_BY_ID = `${GROUPS} AND id = ?`;
const GROUP_BY_NUMBER = `${GROUPS} AND number = ?`;
const GROUP_BY_NAME = `${GROUPS} AND name_key = ?`;
const GROUP_BY_ADDRESS = `${GROUPS} AND smtp_key = ?`;
const GROUPS_OF = `${GROUPS} AND number IN (SELECT group_number FROM memberships WHERE mailbox_id = ? AND contact_id = ?)`;

function toContact(row: ContactRow): Contact {
  const { id, key, address, name, phoneNumber, phoneSipAddress, createdAt, stamp } = row;
  const phone = phoneNumber === null ? null : { number: phoneNumber, sipAddress: phoneSipAddress ?? '' };
  return { id, key, address, name, phone, tagged: row.tagged === 1, createdAt, stamp };
}

function changeableColumns({ name, phone, tagged, stamp }: Contact): SqlValue[] {
  return [name, phone?.number ?? null, phone?.sipAddress ?? null, Number(tagged), stamp];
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

  async insertContact(contact: Contact): Promise<void> {
    await this.sql.run(
      `INSERT INTO contacts
         (mailbox_id, id, im_key, im_address, created_at, name, phone_number, phone_sip_address, is_tagged, stamp)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      this.mailboxId,
      contact.id,
      contact.key,
      contact.address,
      contact.createdAt,
      ...changeableColumns(contact),
    );
  }

  async updateContact(contact: Contact): Promise<void> {
    await this.sql.run(
      `UPDATE contacts SET name = ?, phone_number = ?, phone_sip_address = ?, is_tagged = ?, stamp = ?
       WHERE mailbox_id = ? AND id = ?`,
      ...changeableColumns(contact),
      this.mailboxId,
      contact.id,
    );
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

  async insertGroup({ number, id, kind, name, smtpAddress, stamp }: Group): Promise<void> {
    await this.sql.run(
      `INSERT INTO im_groups (mailbox_id, number, id, kind, name, name_key, smtp_address, smtp_key, stamp)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      this.mailboxId,
      number,
      id,
      kind,
      name,
      nameKey(name),
      smtpAddress,
      smtpAddress && addressKey(smtpAddress),
      stamp,
    );
  }

  async updateGroup({ id, name, stamp }: Group): Promise<void> {
    await this.sql.run(
      'UPDATE im_groups SET name = ?, name_key = ?, stamp = ? WHERE mailbox_id = ? AND id = ?',
      name,
      nameKey(name),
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

  async deleteMembership({ id }: Contact, { number }: Group): Promise<boolean> {
    const remove = 'DELETE FROM memberships WHERE mailbox_id = ? AND contact_id = ? AND group_number = ?';
    return (await this.sql.run(remove, this.mailboxId, id, number)) > 0;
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
  }

  private async contact(statement: string, value: string): Promise<Contact | undefined> {
    const row = await this.sql.get<ContactRow>(statement, this.mailboxId, value);
    return row && toContact(row);
  }
}
