import { Refusal } from '../../domain/refusal.js';
import { MAX_SUBSCRIPTIONS, type Subscription, type Subscriptions } from '../../domain/sync/subscriptions.js';
import { type Engine, IN_LIST, NO_CALLER, type Sql } from '../engines/engine.js';
import { lockedHead } from './head.js';

type StoredOptions = Omit<Subscription, 'id' | 'watermark' | 'expiresAt'>;

const expiry = ({ minutes }: StoredOptions): number => Date.now() + minutes * 60_000;

export class StoredSubscriptions implements Subscriptions {
  constructor(
    private readonly engine: Engine,
    private readonly mailboxId: string,
  ) {}

  add({ id, watermark, ...terms }: Omit<Subscription, 'expiresAt'>): Promise<void> {
    const { engine, mailboxId } = this;
    return engine.write(async (sql) => {
      await lockedHead(sql, engine.dialect, mailboxId);
      await sql.run('DELETE FROM subscriptions WHERE mailbox_id = ? AND expires_at < ?', mailboxId, Date.now());
      const { length } = await sql.all('SELECT id FROM subscriptions WHERE mailbox_id = ?', mailboxId);
      if (length >= MAX_SUBSCRIPTIONS)
        throw new Refusal('over-limit', `The mailbox has ${length} subscriptions, which is the limit.`, {
          code: 'ErrorExceededSubscriptionCount',
        });
      await sql.run(
        'INSERT INTO subscriptions (mailbox_id, id, terms, watermark, expires_at) VALUES (?, ?, ?, ?, ?)',
        mailboxId,
        id,
        JSON.stringify(terms),
        watermark,
        expiry(terms),
      );
    }, mailboxId);
  }

  async byIds(ids: readonly string[]): Promise<Subscription[]> {
    const rows = await this.engine.query.all<Omit<Subscription, keyof StoredOptions> & { terms: string }>(
      `SELECT id, terms, watermark, expires_at AS "expiresAt" FROM subscriptions WHERE mailbox_id = ? AND id ${IN_LIST}`,
      this.mailboxId,
      JSON.stringify(ids),
    );
    return rows.map(({ terms, ...row }) => ({ ...row, ...(JSON.parse(terms) as StoredOptions) }));
  }

  async live(): Promise<Subscription[]> {
    const select = 'SELECT id FROM subscriptions WHERE mailbox_id = ? AND expires_at > ?';
    const rows = await this.engine.query.all<{ id: string }>(select, this.mailboxId, Date.now());
    return this.byIds(rows.map(({ id }) => id));
  }

  /** It outlasts the call, since a client may disconnect as soon as it has its events. */
  renew(subscriptions: readonly Subscription[]): Promise<void> {
    const update = async (sql: Sql): Promise<void> => {
      for (const subscription of subscriptions) {
        const { id, watermark } = subscription;
        await sql.run(
          'UPDATE subscriptions SET watermark = ?, expires_at = ? WHERE mailbox_id = ? AND id = ?',
          watermark,
          expiry(subscription),
          this.mailboxId,
          id,
        );
      }
    };
    return this.engine.write(update, this.mailboxId, NO_CALLER);
  }

  remove(id: string): Promise<boolean> {
    return this.engine.write(async (sql) => {
      // Wakes any stream that is open on the subscription, so that it ends.
      await sql.signal(this.mailboxId);
      return (await sql.run('DELETE FROM subscriptions WHERE mailbox_id = ? AND id = ?', this.mailboxId, id)) > 0;
    }, this.mailboxId);
  }
}
