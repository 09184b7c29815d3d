import type { Sql } from './engines/engine.js';
import { reachableCardsStamp } from './privacy/card-stamps.js';

/** What the caches of a mailbox are checked against. */
export interface MailboxStamps {
  readonly listStamp: string;
  /** Of the presence cards that its owner can reach. Empty if there are none. */
  readonly cardsStamp: string;
}

/** For a select from `mailboxes`. */
export const STAMP_COLUMNS = `(SELECT stamp FROM lists WHERE mailbox_id = mailboxes.id) AS "listStamp",
  ${reachableCardsStamp('mailboxes.tenant_id')} AS "cardsStamp"`;
const STAMPS = `SELECT ${STAMP_COLUMNS} FROM mailboxes WHERE id = ?`;

/** Undefined once the mailbox is gone. */
export function stampsOf(sql: Pick<Sql, 'get'>, mailboxId: string): Promise<MailboxStamps | undefined> {
  return sql.get(STAMPS, mailboxId);
}

/**
 * The stamps that were read with a caller's account, which spare that call a statement. They last for this turn of the
 * event loop, so a call that is held up by anything reads them again.
 */
export class PrefetchedStamps {
  constructor(
    private readonly mailboxId: string,
    private stamps: MailboxStamps | undefined,
  ) {
    setImmediate(() => this.discard());
  }

  of(mailboxId: string): MailboxStamps | undefined {
    return mailboxId === this.mailboxId ? this.stamps : undefined;
  }

  discard(): void {
    this.stamps = undefined;
  }
}
