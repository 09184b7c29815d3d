import type { ItemChange, ListHead, ListSnapshot, ListVersion } from '../list/model.js';
import type { Mailbox } from '../mailbox.js';
import type { Feed, Watch } from './feed.js';

export interface ListUpdate {
  readonly snapshot: ListSnapshot;
  /** The changes since the caller's version. Absent if the log does not have that version. */
  readonly changes?: readonly ItemChange[];
}

/** The changes of an IM list. With no version to start from, the first update is the whole list. */
export class ListFeed implements Feed<ListUpdate> {
  readonly watch: Watch = (onChange) => this.mailbox.watch(onChange);
  /** The list's head, as `hasChanges` last read it. */
  head: ListHead | undefined;

  constructor(
    private readonly mailbox: Mailbox,
    private known: ListVersion = { version: 0 },
  ) {}

  async hasChanges(): Promise<boolean> {
    const { version, stamp } = (this.head = await this.mailbox.head());
    return version !== this.known.version || stamp !== (this.known.stamp ?? stamp);
  }

  async take(): Promise<ListUpdate> {
    const update = await this.mailbox.readSince(this.known);
    this.known = update.snapshot.head;
    return update;
  }
}
