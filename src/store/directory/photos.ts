import { checkedPhoto } from '../../domain/photo.js';
import type { Sql } from '../engines/engine.js';
import { noteEntryChange } from './directory-versions.js';

/** Null removes the photo. */
export async function savePhoto(
  sql: Sql,
  { id, tenantId }: { readonly id: string; readonly tenantId: string },
  photo: Buffer | null,
): Promise<void> {
  const bytes = photo && checkedPhoto(photo);
  const before = await sql.get<{ bytes: Buffer }>('SELECT bytes FROM photos WHERE mailbox_id = ?', id);
  if (bytes ? before?.bytes.equals(bytes) : !before) return;
  await noteEntryChange(sql, tenantId, id);
  if (bytes === null) await sql.run('DELETE FROM photos WHERE mailbox_id = ?', id);
  else {
    await sql.run(
      'INSERT INTO photos (mailbox_id, bytes) VALUES (?, ?) ON CONFLICT (mailbox_id) DO UPDATE SET bytes = excluded.bytes',
      id,
      bytes,
    );
  }
}
