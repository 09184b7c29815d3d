import type { PhotoRows } from '../../domain/book/contact-photo.js';
import { IN_LIST, type Sql } from '../engines/engine.js';

const DELETE_UNUSED = `
  DELETE FROM contact_photos WHERE mailbox_id = ? AND id ${IN_LIST}
    AND NOT EXISTS (SELECT 1 FROM contacts WHERE mailbox_id = contact_photos.mailbox_id AND photo_id = contact_photos.id)
    AND NOT EXISTS (SELECT 1 FROM history WHERE mailbox_id = contact_photos.mailbox_id AND photo_id = contact_photos.id)`;

/** The photos of one mailbox's contacts. */
export class SqlPhotoRows implements PhotoRows {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  async get(id: string): Promise<Buffer | undefined> {
    const select = 'SELECT bytes FROM contact_photos WHERE mailbox_id = ? AND id = ?';
    return (await this.sql.get<{ bytes: Buffer }>(select, this.mailboxId, id))?.bytes;
  }

  async has(id: string): Promise<boolean> {
    const select = 'SELECT id FROM contact_photos WHERE mailbox_id = ? AND id = ?';
    return (await this.sql.get(select, this.mailboxId, id)) !== undefined;
  }

  put(id: string, bytes: Buffer): Promise<void> {
    const insert = 'INSERT INTO contact_photos (mailbox_id, id, bytes) VALUES (?, ?, ?) ON CONFLICT DO NOTHING';
    return this.sql.send(insert, this.mailboxId, id, bytes);
  }

  /** Deletes those of these photos that neither a contact nor the history has. */
  async deleteUnused(ids: readonly string[]): Promise<void> {
    if (ids.length > 0) await this.sql.send(DELETE_UNUSED, this.mailboxId, JSON.stringify(ids));
  }
}
