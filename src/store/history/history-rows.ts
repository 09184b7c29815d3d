import type { FolderId } from '../../domain/book/folders.js';
import type { ContactEntry, HistoryEntry, HistoryRecord, HistoryRows } from '../../domain/history/entries.js';
import type { LogPart } from '../../domain/list/model.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { IN_LIST, type Sql } from '../engines/engine.js';
import { logFrom } from '../lists/change-log.js';
import { deleteRecords } from './retention.js';

type Row = Omit<HistoryRecord, 'entry'> & { readonly id: string; readonly content: string };

const ROWS_PER_READ = 100;
const RECORDS = 'SELECT version, id, at, actor, protocol, operation, content FROM history WHERE mailbox_id = ?';
const AFTER = `${RECORDS} AND (version, id) > (?, ?) ORDER BY version, id LIMIT ${ROWS_PER_READ}`;
const BEFORE = `${RECORDS} AND (version, id) < (?, ?) AND folder_id = coalesce(?, folder_id)
  ORDER BY version DESC, id DESC LIMIT ${ROWS_PER_READ}`;
const START = `
  SELECT version, logged_at AS at FROM changes
  WHERE mailbox_id = ? AND version >= (SELECT history_start FROM lists WHERE mailbox_id = ?) ORDER BY version LIMIT 1`;
const VERSION_AT = 'SELECT version FROM changes WHERE mailbox_id = ? AND logged_at <= ? ORDER BY version DESC LIMIT 1';

/** The history of one mailbox. */
export class SqlHistoryRows implements HistoryRows {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  async start(): Promise<{ version: number; at: number }> {
    const start = await this.sql.get<{ version: number; at: number }>(START, this.mailboxId, this.mailboxId);
    if (!start) throw new Error('The change log has lost the current version.');
    return start;
  }

  async versionAt(time: number): Promise<number | undefined> {
    return (await this.sql.get<{ version: number }>(VERSION_AT, this.mailboxId, time))?.version;
  }

  after(version: number): AsyncIterable<HistoryRecord> {
    return this.records(version + 1, (last) => this.sql.all(AFTER, this.mailboxId, last.version, last.id));
  }

  newestFirst(folderId?: FolderId): AsyncIterable<HistoryRecord> {
    return this.records(Number.MAX_SAFE_INTEGER, ({ version, id }) =>
      this.sql.all(BEFORE, this.mailboxId, version, id, folderId ?? null),
    );
  }

  changesAfter(version: number): AsyncIterable<LogPart> {
    return logFrom(this.sql, this.mailboxId, version + 1);
  }

  async erase(uids: readonly string[]): Promise<void> {
    await deleteRecords(this.sql, this.mailboxId, `uid ${IN_LIST}`, JSON.stringify(uids));
  }

  replace(version: number, entry: ContactEntry): Promise<void> {
    const update = 'UPDATE history SET content = ? WHERE mailbox_id = ? AND version = ? AND id = ?';
    return this.sql.send(update, JSON.stringify(entry), this.mailboxId, version, entry.before.id);
  }

  private async *records(
    version: number,
    pageFrom: (last: Pick<Row, 'version' | 'id'>) => Promise<Row[]>,
  ): AsyncGenerator<HistoryRecord> {
    const slicer = new TimeSlicer();
    for (let last: Pick<Row, 'version' | 'id'> | undefined = { version, id: '' }; last;) {
      const rows = await pageFrom(last);
      for (const { content, ...row } of rows) yield { ...row, entry: JSON.parse(content) as HistoryEntry };
      last = rows[ROWS_PER_READ - 1];
      await slicer.pause();
    }
  }
}
