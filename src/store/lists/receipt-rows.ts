import type { Receipt, ReceiptRows } from '../../domain/transfer/receipt.js';
import type { Sql } from '../engines/engine.js';

export class SqlReceiptRows implements ReceiptRows {
  constructor(
    private readonly sql: Sql,
    private readonly mailboxId: string,
  ) {}

  async all(): Promise<Receipt[]> {
    const rows = await this.sql.all<{ receipt: string }>(
      'SELECT receipt FROM receipts WHERE mailbox_id = ? ORDER BY version DESC',
      this.mailboxId,
    );
    return rows.map(({ receipt }) => JSON.parse(receipt) as Receipt);
  }

  /**
   * An import that changes only containers makes no new version, so `version` may be taken. The next number is then
   * used: only the order matters.
   */
  async insert(version: number, receipt: Receipt): Promise<void> {
    const last = await this.sql.get<{ version: number }>(
      'SELECT version FROM receipts WHERE mailbox_id = ? ORDER BY version DESC LIMIT 1',
      this.mailboxId,
    );
    await this.sql.send(
      'INSERT INTO receipts (mailbox_id, version, receipt) VALUES (?, ?, ?)',
      this.mailboxId,
      Math.max(version, (last?.version ?? 0) + 1),
      JSON.stringify(receipt),
    );
  }

  async deleteAll(): Promise<void> {
    await this.sql.send('DELETE FROM receipts WHERE mailbox_id = ?', this.mailboxId);
  }

  async erase(ids: ReadonlySet<string>): Promise<void> {
    const { sql, mailboxId } = this;
    const select = 'SELECT version, receipt AS text FROM receipts WHERE mailbox_id = ?';
    for (const { version, text } of await sql.all<{ version: number; text: string }>(select, mailboxId)) {
      const receipt = JSON.parse(text) as Receipt;
      const gains = receipt.gains.filter(({ id }) => !ids.has(id));
      const erased = JSON.stringify({
        ...receipt,
        gains,
        aliasMerges: receipt.aliasMerges?.filter(([id]) => !ids.has(id)),
      });
      const update = 'UPDATE receipts SET receipt = ? WHERE mailbox_id = ? AND version = ?';
      if (erased.length < text.length) await sql.send(update, erased, mailboxId, version);
    }
  }
}
