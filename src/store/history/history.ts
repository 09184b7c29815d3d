import { cultureFor } from '../../domain/culture.js';
import { eraseContacts, type ErasedContact } from '../../domain/history/erase.js';
import { type PastChange, pastChanges } from '../../domain/history/listing.js';
import { restoreBook } from '../../domain/history/restore-book.js';
import { restoreMailbox } from '../../domain/history/restore-mailbox.js';
import type { RestoreStep } from '../../domain/history/restore-steps.js';
import type { ImList } from '../../domain/list/im-list.js';
import type { Mailbox } from '../../domain/mailbox.js';
import { Refusal } from '../../domain/refusal.js';
import type { Engine } from '../engines/engine.js';
import { headOf } from '../lists/head.js';
import { SqlMailboxView } from '../lists/view.js';
import { historySizeOf } from './append.js';
import { SqlHistoryRows } from './history-rows.js';
import { purgeMailbox } from './retention.js';

function checkCanBeUndone({ revision }: ImList, historyMib: number): void {
  const bytes = revision.history.entries().reduce((sum, entry) => sum + historySizeOf(entry), 0);
  const neededMib = Math.ceil(bytes / 2 ** 20);
  if (neededMib <= historyMib) return;
  const message = `This restore could not be undone: what it replaces takes ${neededMib} MiB, and the history keeps ${historyMib}.`;
  throw new Refusal('over-limit', `${message} First raise the tenant's --history-mib.`);
}

/** The past of one mailbox. What has expired is purged first, so that it is never shown or restored. */
export class MailboxHistory {
  constructor(
    private readonly engine: Engine,
    private readonly mailboxId: string,
    private readonly mailbox: Mailbox,
  ) {}

  async list(options: { readonly book?: string; readonly limit: number }): Promise<PastChange[]> {
    const { engine, mailboxId } = this;
    await purgeMailbox(engine, mailboxId);
    return engine.read(async (sql) => {
      const view = new SqlMailboxView(sql, mailboxId, await headOf(sql, mailboxId), cultureFor('en'));
      return pastChanges(view, new SqlHistoryRows(sql, mailboxId), options);
    });
  }

  /** Makes one new version, in which the mailbox or a book is as it was at `time`. A restore to `before` undoes it. */
  async restore(
    time: number,
    { book, dryRun }: { book?: string; dryRun?: boolean },
  ): Promise<{ steps: RestoreStep[]; before: number }> {
    await purgeMailbox(this.engine, this.mailboxId);
    const { historyMib } = await headOf(this.engine.query, this.mailboxId);
    let before = 0;
    const steps = await this.change(dryRun, async (list) => {
      // The new version may be logged in this very millisecond.
      before = Date.now() - 1;
      const done = await (book === undefined ? restoreMailbox(list, time) : restoreBook(list, time, book));
      checkCanBeUndone(list, historyMib);
      return done;
    });
    return { steps, before };
  }

  async erase(text: string, { all = false, dryRun }: { all?: boolean; dryRun?: boolean }): Promise<ErasedContact[]> {
    const erased = await this.change(dryRun, (list) => eraseContacts(list, text, all));
    if (!dryRun) await this.engine.emptyLog();
    return erased;
  }

  private async change<Step>(dryRun: boolean | undefined, work: (list: ImList) => Promise<Step[]>): Promise<Step[]> {
    if (!dryRun) return this.mailbox.change(work);
    let steps: Step[] = [];
    // An engine rolls back only when the work throws.
    const rollBack = new Refusal('invalid', 'A dry run is never committed.');
    return this.mailbox
      .change<Step[]>(async (list) => {
        steps = await work(list);
        throw rollBack;
      })
      .catch((error: unknown) => {
        if (error === rollBack) return steps;
        throw error;
      });
  }
}
