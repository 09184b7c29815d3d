import type { MailboxIds } from './ids.js';
import type { ImList } from './im-list.js';
import type { ListSnapshot } from './model.js';

/** The only way to a list: nothing here can reach the rows of another mailbox. */
export interface Mailbox {
  readonly ids: MailboxIds;
  /** Differs whenever `read` would, whichever process made the change. Absent once the mailbox is gone. */
  stamp(): Promise<string | undefined>;
  read(): Promise<ListSnapshot>;
  /**
   * Makes one version of the list, whole or not at all, and resolves once that is durable. `work` may run more than
   * once, and must wait for nothing but the list.
   */
  change<Result>(work: (list: ImList) => Promise<Result> | Result): Promise<Result>;
}
