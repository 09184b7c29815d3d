import type { Culture } from '../../domain/culture.js';
import type { Directory } from '../../domain/directory.js';
import type { Mailbox } from '../../domain/mailbox.js';
import type { Privacy } from '../../domain/privacy/privacy.js';
import type { ChangeSource, Feed } from '../../domain/sync/feed.js';

export type WaitResult = 'changed' | 'timed-out' | 'aborted';

/** All that a call can reach. Each part is bound to the mailbox that the call acts on, or to its tenant. */
export interface Scope {
  readonly mailbox: Mailbox;
  readonly privacy: Privacy;
  readonly directory: Directory;
  readonly culture: Culture;
  /**
   * Waits until the source has changes. It is aborted when the caller leaves or the server stops: then answer without
   * another read, since thousands of waits may end together.
   */
  readonly waitFor: (source: ChangeSource, seconds: number) => Promise<WaitResult>;
}

/** What a subscription follows. For example, `({ mailbox }) => new ListFeed(mailbox)`. */
export type Topic<Change> = (scope: Scope) => Feed<Change>;
