import { cultureFor } from '../domain/culture.js';
import type { Directory } from '../domain/directory.js';
import type { Effect } from '../domain/effect.js';
import { mailboxEffects, type MailboxState } from '../domain/mailbox-effects.js';
import type { Mailbox } from '../domain/mailbox.js';
import type { Privacy } from '../domain/privacy/privacy.js';
import { Refusal } from '../domain/refusal.js';
import { type Engine, joinTransaction, type Sql } from './engines/engine.js';
import { changesSince } from './lists/change-log.js';
import { lockedHead } from './lists/head.js';

export interface MailboxAccess {
  readonly mailbox: Mailbox;
  readonly privacy: Privacy;
  readonly directory: Directory;
}

/**
 * Runs `work` on a mailbox in a transaction that is rolled back, and resolves to what it would have changed. Work that
 * is refused changes nothing. `open` must use no engine but the one that it is given.
 */
export async function dryRun(
  engine: Engine,
  mailboxId: string,
  open: (engine: Engine) => MailboxAccess,
  work: (access: MailboxAccess) => Promise<unknown>,
): Promise<Effect[]> {
  let effects: Effect[] = [];
  async function compare(sql: Sql): Promise<never> {
    const access = open(joinTransaction(engine, sql));
    const head = await lockedHead(sql, engine.dialect, mailboxId);
    await sql.run('SAVEPOINT dry_run');
    await work(access);
    // The changed contacts are known only after the work, so the new state is read first, and the old one after the
    // rollback.
    const touchedIds = ((await changesSince(sql, mailboxId, head)) ?? []).map(({ id }) => id);
    const after = await stateOf(access, touchedIds);
    await sql.run('ROLLBACK TO SAVEPOINT dry_run');
    effects = mailboxEffects(await stateOf(access, touchedIds), after);
    // An engine rolls back only when the work throws, and then sends no signal.
    throw new Refusal('invalid', 'A dry run is never committed.');
  }

  try {
    return await engine.write(compare, mailboxId);
  } catch (error) {
    if (error instanceof Refusal) return effects;
    throw error;
  }
}

async function stateOf(
  { mailbox, privacy, directory }: MailboxAccess,
  touchedIds: readonly string[],
): Promise<MailboxState> {
  const touched = await mailbox.withView(cultureFor('en'), (view) => view.contacts(touchedIds));
  return {
    ...(await privacy.ownState()),
    address: mailbox.address,
    touched: touched.map(({ contact }) => contact),
    photo: await directory.photoOf(mailbox.address),
    subscriptions: await mailbox.subscriptions.live(),
  };
}
