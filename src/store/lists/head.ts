import type { HistoryLimits } from '../../domain/history/entries.js';
import type { Limits, ListHead } from '../../domain/list/model.js';
import { Refusal } from '../../domain/refusal.js';
import type { Dialect, Sql } from '../engines/engine.js';

type HeadRow = ListHead & Limits & HistoryLimits & { readonly privacyMode: number; readonly historyBytes: number };

const HEAD = `
  SELECT version, stamp, contact_count AS "contactCount", added_group_count AS "addedGroupCount", book_count AS "bookCount",
    next_group_number AS "nextGroupNumber", migration_state AS "migrationState", privacy_mode AS "privacyMode",
    max_contacts AS "maxContacts", max_groups AS "maxGroups", max_address_book AS "maxAddressBook",
    history_days AS "historyDays", history_mib AS "historyMib", history_bytes AS "historyBytes"
  FROM lists JOIN mailboxes ON mailboxes.id = lists.mailbox_id JOIN tenants ON tenants.id = mailboxes.tenant_id
  WHERE lists.mailbox_id = ?`;

export async function headOf(sql: Pick<Sql, 'get'>, mailboxId: string, locking = ''): Promise<HeadRow> {
  const head = await sql.get<HeadRow>(HEAD + locking, mailboxId);
  if (!head) throw new Refusal('not-found', 'The mailbox has been removed.', { code: 'ErrorNonExistentMailbox' });
  return head;
}

/** Reads the list's head, and locks the list against other writers until the transaction ends. */
export function lockedHead(sql: Sql, dialect: Dialect, mailboxId: string): Promise<HeadRow> {
  return headOf(sql, mailboxId, dialect.lockingLists);
}

export async function saveHead(sql: Sql, mailboxId: string, head: ListHead): Promise<void> {
  const { version, stamp, contactCount, addedGroupCount, bookCount, nextGroupNumber, migrationState } = head;
  await sql.send(
    version === 1
      ? `INSERT INTO lists (version, stamp, contact_count, added_group_count, book_count, next_group_number, migration_state, mailbox_id)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?)`
      : `UPDATE lists SET version = ?, stamp = ?, contact_count = ?, added_group_count = ?, book_count = ?, next_group_number = ?,
           migration_state = ? WHERE mailbox_id = ?`,
    version,
    stamp,
    contactCount,
    addedGroupCount,
    bookCount,
    nextGroupNumber,
    migrationState,
    mailboxId,
  );
}
