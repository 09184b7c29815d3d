import { hash } from 'node:crypto';
import { type Outcome, outcomeOf } from '../../core/transfer/outcome.js';
import { allowMigrationAdvice } from '../../core/transfer/transfer-advice.js';
import type { Store } from '../../store/store.js';
import { AuthenticationError, ContactStoreError } from '../errors.js';
import { isTransient } from '../retry.js';
import type { ContactStoreClient } from '../types.js';
import { listToCopy } from './list-to-copy.js';
import { isSameStore, type Removal, removeFromSource } from './remove-from-source.js';
import { Source } from './source.js';

export interface MigrateOptions {
  readonly client: ContactStoreClient;
  /** The source's URL. */
  readonly from: string;
  readonly removeFromSource?: boolean;
}

export type Migrated =
  | (Outcome & { readonly notCarried?: string; readonly source?: Removal; readonly doneEarlier?: undefined })
  | { readonly mailbox: string; readonly doneEarlier: true; readonly refused?: undefined };

const ACTOR = { name: 'operator', operation: 'ucs migrate' };
const NOT_CARRIED =
  "The source has no change feed, and Exchange's operations do not carry subscribed, externalURI or contactExtension.";
const NOT_LISTED =
  'The source is an older ucs that cannot list extended properties. Only those of Lync and Outlook were asked for.';
const CONCURRENT_MAILBOXES = 4;

/** Pulls lists from another server. After a run that broke off, the next passes over the mailboxes that it finished. */
export class Migration {
  private readonly source: Source;
  private readonly run: string;

  constructor(
    private readonly store: Store,
    private readonly options: MigrateOptions,
  ) {
    this.source = new Source(options.client);
    this.run = hash('sha1', `${options.from} ${options.removeFromSource === true}`);
  }

  async *migrate(mailboxes: readonly string[]): AsyncGenerator<Migrated> {
    for (let start = 0; start < mailboxes.length; start += CONCURRENT_MAILBOXES) {
      const results = await Promise.allSettled(
        mailboxes.slice(start, start + CONCURRENT_MAILBOXES).map((mailbox) => this.migrateOne(mailbox)),
      );
      const outcomes = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
      yield* outcomes;
      for (const result of results) if (result.status === 'rejected') throw result.reason;
    }
    await this.store.transfers.endRun(this.run);
  }

  private async migrateOne(mailbox: string): Promise<Migrated> {
    try {
      return await this.move(mailbox);
    } catch (error) {
      // Wrong credentials and a source that stays away would fail every mailbox alike.
      if (!(error instanceof ContactStoreError) || error instanceof AuthenticationError || isTransient(error))
        throw error;
      return { mailbox, refused: `The source said: ${error.message}` };
    }
  }

  private async move(mailbox: string): Promise<Migrated> {
    const { store, source, options } = this;
    const { transfers } = store;
    const known = await store.accounts.find(mailbox);
    const [before] = known ? await transfers.status(known) : [];
    if (before?.doneInRun === this.run) return { mailbox, doneEarlier: true };
    if (before?.state === 'disabled')
      return { mailbox, refused: `Its migration is disabled. ${allowMigrationAdvice(mailbox)}` };
    if (known && options.removeFromSource && (await isSameStore(source, mailbox, store.mailbox(known, ACTOR)))) {
      throw new Error('The source is this same store, or a copy of it. Nothing was removed.');
    }

    const read = await source.read(mailbox);
    const outcome = await outcomeOf(store, mailbox, transfers.merge(mailbox, listToCopy(read), ACTOR, 'migrating'));
    if (outcome.refused !== undefined) return outcome;
    const owner = await store.accounts.get(mailbox);
    const removal = options.removeFromSource
      ? await removeFromSource(source, mailbox, {
          readBack: () => transfers.contents(owner, true),
          beforeFirstRemoval: () => transfers.noteMigration(owner, options.from, { holdsOnlyCopy: true }),
        })
      : undefined;
    await transfers.setState(owner, 'migrated', ACTOR);
    await transfers.noteMigration(owner, options.from, { doneInRun: this.run });
    const notCarried = read.isOlderUcs ? NOT_LISTED : read.feed ? undefined : NOT_CARRIED;
    return { ...outcome, notCarried, source: removal };
  }
}
