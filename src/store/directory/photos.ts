import { checkedPhoto } from '../../domain/photo.js';
import type { Sql } from '../engines/engine.js';

/** Null removes the photo. */
export async function savePhoto(sql: Sql, mailboxId: string, photo: Buffer | null): Promise<void> {
  if (photo === null) await sql.run('DELETE FROM photos WHERE mailbox_id = ?', mailboxId);
  else {
    await sql.run(
      'INSERT INTO photos (mailbox_id, bytes) VALUES (?, ?) ON CONFLICT (mailbox_id) DO UPDATE SET bytes = excluded.bytes',
      mailboxId,
      checkedPhoto(photo),
    );
  }
}
