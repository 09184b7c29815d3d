import type { ContactFieldName } from '../../domain/book/contact-fields.js';
import type { Sql } from '../engines/engine.js';

const REPLACE_STAMP =
  'INSERT INTO replaced_stamps (mailbox_id, contact_id, stamp, version) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING';
const SET_FIELD_VERSION = `
  INSERT INTO field_versions (mailbox_id, contact_id, field, version) VALUES (?, ?, ?, ?)
  ON CONFLICT (mailbox_id, contact_id, field) DO UPDATE SET version = excluded.version`;
const FIELDS_SINCE = `
  SELECT field FROM replaced_stamps AS replaced LEFT JOIN field_versions AS later
    ON later.mailbox_id = replaced.mailbox_id AND later.contact_id = replaced.contact_id AND later.version >= replaced.version
  WHERE replaced.mailbox_id = ? AND replaced.contact_id = ? AND stamp = ?`;

/**
 * The version that last changed each field of one contact, and the version that replaced each of its stamps. Together
 * they tell whether an update with an old ChangeKey conflicts.
 */
export class FieldVersions {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
    private readonly contactId: string,
  ) {}

  stampReplaced(stamp: string, version: number): Promise<void> {
    return this.sql.send(REPLACE_STAMP, this.mailboxId, this.contactId, stamp, version);
  }

  async fieldsChanged(fields: readonly ContactFieldName[], version: number): Promise<void> {
    for (const field of fields) await this.sql.send(SET_FIELD_VERSION, this.mailboxId, this.contactId, field, version);
  }

  async changedSince(stamp: string): Promise<ContactFieldName[] | undefined> {
    const { sql, mailboxId, contactId } = this;
    const rows = await sql.all<{ field: ContactFieldName | null }>(FIELDS_SINCE, mailboxId, contactId, stamp);
    return rows.length > 0 ? rows.flatMap(({ field }) => field ?? []) : undefined;
  }
}
