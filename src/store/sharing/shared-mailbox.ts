import type { Culture } from '../../domain/culture.js';
import type { MailboxIds } from '../../domain/ids.js';
import type { ImList } from '../../domain/list/im-list.js';
import type { BookMailbox, MailboxView } from '../../domain/mailbox.js';
import { Refusal } from '../../domain/refusal.js';
import type { Engine } from '../engines/engine.js';
import { headOf } from '../lists/head.js';
import type { StoredMailbox } from '../lists/mailbox.js';
import type { Owner } from '../lists/owner.js';
import { SqlMailboxView } from '../lists/view.js';
import { booksGrantedTo } from './grant-rows.js';
import { SharedMailboxView } from './shared-view.js';

/** Another's mailbox, as far as its books are shared with `grantee`. */
export class SharedMailbox implements BookMailbox {
  readonly ids: MailboxIds;
  readonly address: string;

  /** A call `isConditional` if it names a version of the grantee's own list. */
  constructor(
    private readonly engine: Engine,
    private readonly whole: StoredMailbox,
    private readonly grantee: Owner,
    private readonly isConditional: boolean,
  ) {
    this.ids = whole.ids;
    this.address = whole.address;
  }

  withView<Result>(culture: Culture, work: (view: MailboxView) => Promise<Result>): Promise<Result> {
    const { mailboxId } = this.ids;
    return this.engine.read(async (sql) => {
      const whole = new SqlMailboxView(sql, mailboxId, await headOf(sql, mailboxId), culture);
      return work(new SharedMailboxView(sql, mailboxId, whole, await booksGrantedTo(sql, mailboxId, this.grantee)));
    });
  }

  async change<Result>(work: (list: ImList) => Promise<Result> | Result): Promise<Result> {
    if (this.isConditional)
      throw new Refusal('invalid', 'A change of a shared book cannot depend on the version of your own list.', {
        field: 'ifVersion',
      });
    return this.engine.write((sql) => this.whole.changeWithin(sql, work, this.grantee), this.ids.mailboxId);
  }

  watch(onChange: () => void): Promise<() => void> {
    return this.whole.watch(onChange);
  }
}
