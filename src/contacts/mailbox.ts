import type { MailboxIds } from './ids.js';
import type { ImList } from './im-list.js';
import type { ItemChange, Limits, ListHead, ListSnapshot, ListVersion } from './model.js';

/** The only way to a list: nothing here can reach the rows of another mailbox. */
export interface Mailbox {
  readonly ids: MailboxIds;
  /** Differs whenever `read` would, whichever process made the change. Absent once the mailbox is gone. */
  stamp(): Promise<string | undefined>;
  head(): Promise<ListHead & Limits>;
  read(): Promise<ListSnapshot>;
  /** The list, with the changes that led to it from a version. They are absent if the log does not have that version. */
  readSince(version: ListVersion): Promise<{ snapshot: ListSnapshot; changes?: readonly ItemChange[] }>;
  /** Calls back soon after any change, by any process, and at times without one. Resolves to a function that ends this. */
  watch(onChange: () => void): Promise<() => void>;
  /** The version that the last `change` left. */
  readonly versionLeft: Required<ListVersion> | undefined;
  /**
   * Makes one version of the list, whole or not at all, and resolves once that is durable. `work` may run more than
   * once, and must wait for nothing but the list.
   */
  change<Result>(work: (list: ImList) => Promise<Result> | Result): Promise<Result>;
}
