import { IM_GROUPS } from '../../domain/book/folders.js';
import { uidOf } from '../../domain/book/uid.js';
import type { HistoryEntry, HistoryLimits } from '../../domain/history/entries.js';
import type { NewVersion } from '../../domain/list/revision.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import type { Actor } from '../audit.js';
import { insertRows, type Sql, type SqlValue } from '../engines/engine.js';
import { SqlPhotoRows } from '../lists/photo-rows.js';
import { trimHistory } from './retention.js';

const COLUMNS =
  'mailbox_id version at actor protocol operation id folder_id uid photo_id photo_size size content'.split(' ');
/** What a row and its index take besides its content. */
const ROW_BYTES = 200;
const ROWS_PER_STEP = 100;

/** The values from `id` to `photo_id`. */
function keysOf(entry: HistoryEntry): SqlValue[] {
  if (entry.kind === 'additions') return [`+${entry.folderId}`, entry.folderId, null, null];
  if (entry.kind !== 'contact')
    return [entry.before.id, entry.kind === 'book' ? entry.before.id : IM_GROUPS, null, null];
  const { before } = entry;
  return [before.id, before.folderId, uidOf(before), before.contactFields?.PhotoId ?? null];
}

/** A photo counts towards the version that takes it from its contact. */
function lostPhotoBytes(entry: HistoryEntry): number {
  const isLost = entry.kind === 'contact' && (entry.action === 'deleted' || entry.fields?.includes('PhotoId'));
  return isLost ? Number(entry.before.contactFields?.PhotoSize ?? 0) : 0;
}

export const historySizeOf = (entry: HistoryEntry, content = JSON.stringify(entry)): number =>
  ROW_BYTES + Buffer.byteLength(content) + lostPhotoBytes(entry);

/** Stores what a version has replaced, and keeps the mailbox's history within its limits. */
export async function appendHistory(
  sql: Sql,
  mailboxId: string,
  { version, history, droppedPhotoIds }: NewVersion,
  { name, protocol = 'command line', operation }: Actor,
  { historyDays, historyMib, historyBytes }: HistoryLimits & { readonly historyBytes: number },
): Promise<void> {
  const slicer = new TimeSlicer();
  const at = Date.now();
  let bytes = 0;
  for (let start = 0; start < history.length; start += ROWS_PER_STEP) {
    const rows = history.slice(start, start + ROWS_PER_STEP).map((entry) => {
      const content = JSON.stringify(entry);
      const size = historySizeOf(entry, content);
      bytes += size;
      return [
        mailboxId,
        version,
        at,
        name,
        protocol,
        operation,
        ...keysOf(entry),
        lostPhotoBytes(entry),
        size,
        content,
      ];
    });
    await insertRows(sql, 'history', COLUMNS, rows);
    if (slicer.isDue) await slicer.pause();
  }
  if (bytes > 0) {
    await sql.send('UPDATE lists SET history_bytes = history_bytes + ? WHERE mailbox_id = ?', bytes, mailboxId);
    const maxBytes = historyDays === 0 ? 0 : historyMib * 2 ** 20;
    // At most twice what was added, so that no write takes long after a limit was lowered. The purge does the rest.
    const excess = Math.min(historyBytes + bytes - maxBytes, 2 * bytes);
    const wholeFrom = bytes <= maxBytes ? version : undefined;
    if (excess > 0) await trimHistory(sql, mailboxId, { bytes: excess, before: 0, wholeFrom });
  }
  await new SqlPhotoRows(sql, mailboxId).deleteUnused(droppedPhotoIds);
}
