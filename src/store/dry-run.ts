import { mailboxKey } from '../domain/address.js';
import { folderChangedBy } from '../domain/book/folders.js';
import { cultureFor } from '../domain/culture.js';
import type { Directory } from '../domain/directory.js';
import { destructive, type Effect, effectsOn } from '../domain/effect.js';
import { randomId } from '../domain/ids.js';
import type { ItemChange } from '../domain/list/model.js';
import { mailboxEffects, type MailboxState } from '../domain/mailbox-effects.js';
import type { Mailbox } from '../domain/mailbox.js';
import type { Privacy } from '../domain/privacy/privacy.js';
import { Refusal } from '../domain/refusal.js';
import type { Grant } from '../domain/sharing/grant.js';
import type { Actor } from './audit.js';
import { type Engine, joinTransaction, type Sql } from './engines/engine.js';
import { changesSince } from './lists/change-log.js';
import { lockedHead } from './lists/head.js';
import type { Owner } from './lists/owner.js';

/** As many as one call may name. Only a call on a whole book touches more. */
const MAX_CONTACTS_LISTED = 1000;

const OTHERS_CHANGED =
  'SELECT DISTINCT subject FROM audit WHERE tenant_id = ? AND at >= ? AND request_id = ? AND subject <> ?';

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
  { id: mailboxId, tenantId, address }: Owner,
  open: (engine: Engine, actor: Actor) => MailboxAccess,
  work: (access: MailboxAccess) => Promise<unknown>,
): Promise<Effect[]> {
  let effects: Effect[] = [];
  async function compare(sql: Sql): Promise<never> {
    const [requestId, startedAt] = [randomId(), Date.now()];
    const access = open(joinTransaction(engine, sql), { name: address, operation: 'dry run', requestId });
    const head = await lockedHead(sql, engine.dialect, mailboxId);
    await sql.run('SAVEPOINT dry_run');
    await work(access);
    // The changed contacts are known only after the work, so the new state is read first, and the old one after the
    // rollback.
    const changes = (await changesSince(sql, mailboxId, head)) ?? [];
    const after = await stateOf(access, changes);
    // The caller may not see all that changes in another's mailbox, so only that it changes is told.
    const others = await sql.all<{ subject: string }>(
      OTHERS_CHANGED,
      tenantId,
      startedAt * 1000,
      requestId,
      mailboxKey(address),
    );
    await sql.run('ROLLBACK TO SAVEPOINT dry_run');
    effects = [
      ...others.flatMap(({ subject }) => effectsOn(`A shared book of ${subject}`, [destructive('is changed')])),
      ...mailboxEffects(await stateOf(access, changes), after),
    ];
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
  changes: readonly ItemChange[],
): Promise<MailboxState> {
  // A moved contact is told of once, under the id that it had. A new address-book contact needs no mention.
  const newIds = new Set(changes.flatMap(({ kind, action, id }) => (kind === 'card' && action === 'added' ? id : [])));
  for (const { kind, action, id } of changes) if (kind === 'contact' && action === 'removed') newIds.delete(id);
  const contacts = changes.filter(({ kind, id }) => kind !== 'book' && kind !== 'group' && !newIds.has(id));
  const ids = [...new Set(contacts.map(({ id }) => id))];
  const grants: Grant[] = [];
  const [touched, folders] = await mailbox.withView(cultureFor('en'), async (view) => {
    for (const { kind, id } of changes) if (kind === 'book') grants.push(...(await view.grantsOf(id)));
    return [await view.contacts(ids.slice(0, MAX_CONTACTS_LISTED)), await view.folders()] as const;
  });
  return {
    ...(await privacy.ownState()),
    address: mailbox.address,
    touched: touched.map(({ contact }) => contact),
    omittedCount: Math.max(0, ids.length - MAX_CONTACTS_LISTED),
    moves: new Map(
      changes.flatMap((change) => (change.movedFrom ? [[change.movedFrom, folderChangedBy(change) ?? '']] : [])),
    ),
    folders,
    grants,
    photo: await directory.photoOf(mailbox.address),
    subscriptions: await mailbox.subscriptions.live(),
  };
}
