import type { ImList } from '../../domain/list/im-list.js';
import {
  DEFAULT_LIMITS,
  type Limits,
  type ListSnapshot,
  type MigrationState,
  type StoredContact,
} from '../../domain/list/model.js';
import { INITIAL_LIST_HEAD } from '../../domain/list/revision.js';
import { Refusal } from '../../domain/refusal.js';
import { needsAddressBook } from '../../domain/transfer/book-plan.js';
import type { StoredContainers } from '../../domain/transfer/container-plan.js';
import { EMPTY_LIST_ITEMS, MergePlan, type MergeReport } from '../../domain/transfer/merge-plan.js';
import { merge } from '../../domain/transfer/merge.js';
import type { PortableList } from '../../domain/transfer/portable-list.js';
import { lostMemberCount } from '../../domain/transfer/roll-back-losses.js';
import { rollBack, type RollBackReport } from '../../domain/transfer/roll-back.js';
import type { Actor } from '../audit.js';
import { accountAt, type Accounts, findAccount, insertAccount } from '../directory/accounts.js';
import { checkedAddress, refuseTaken } from '../directory/directory-address.js';
import { domainOf, ownerOf } from '../directory/tenants.js';
import type { Engine } from '../engines/engine.js';
import { SqlContainerRows } from '../privacy/container-rows.js';
import { presenceHiddenFrom } from '../privacy/hidden-presence.js';
import { headOf, lockedHead } from './head.js';
import { SqlListRows } from './list-rows.js';
import type { Owner, StoredMailbox } from './mailbox.js';

export interface Merged extends MergeReport {
  readonly createdMailbox: boolean;
  /** In a preview that asks for them: the first of the contacts that it would add. */
  readonly newcomers?: readonly string[];
}

export interface MigrationStatus {
  readonly address: string;
  readonly state: MigrationState;
  readonly contacts: number;
  /** How many imports and migrations a rollback would take back. */
  readonly imports: number;
  readonly source: string | null;
  readonly holdsOnlyCopy: boolean;
  readonly doneInRun: string | null;
}

function onlyCopyRefusal(source: string, details: RollBackReport): Refusal {
  const message = `This store holds the only copy: the list was removed from ${source}.`;
  return new Refusal('invalid', message, { field: 'force', details });
}

/** Whether a rollback was refused because the source no longer has the list. The details are what it would have taken. */
export function isOnlyCopyRefusal(error: unknown): error is Refusal & { readonly details: RollBackReport } {
  return error instanceof Refusal && error.field === 'force';
}

interface MailboxContents extends ListSnapshot {
  readonly unlisted: StoredContact[];
  readonly containers: StoredContainers;
  readonly presenceHiddenFrom: ReadonlySet<string>;
}

const STATUS = `
  SELECT address, migration_state AS state, contact_count AS contacts, source, holds_only_copy AS "holdsOnlyCopy",
    done_in_run AS "doneInRun", (SELECT count(*) FROM receipts WHERE mailbox_id = id) AS imports
  FROM mailboxes JOIN lists ON lists.mailbox_id = id LEFT JOIN migrations ON migrations.mailbox_id = id`;

/** Imports and migrations into the store, and the records that let them be resumed or rolled back. */
export class Transfers {
  constructor(
    private readonly engine: Engine,
    private readonly accounts: Accounts,
    private readonly mailbox: (owner: Owner, actor: Actor) => StoredMailbox,
  ) {}

  /** Adds what a mailbox lacks, and the mailbox itself if need be, whole or not at all. */
  async merge(address: string, source: PortableList, actor: Actor, state?: MigrationState): Promise<Merged> {
    const work = (list: ImList): Promise<MergeReport> => {
      // Pulling a migrated mailbox again must not reset its state.
      if (state && list.revision.head.migrationState !== 'migrated') list.revision.setMigrationState(state);
      return merge(list, source);
    };
    const known = await this.accounts.find(address);
    if (known) return { createdMailbox: false, ...(await this.mailbox(known, actor).change(work)) };
    return this.engine.writeDirectory(async (sql) => {
      const found = await findAccount(sql, address);
      const owner = found ?? (await insertAccount(sql, address, {}));
      return {
        createdMailbox: !found,
        ...(await this.mailbox(owner, actor).changeWithin(sql, work)),
      };
    });
  }

  /** What `merge` would report or refuse. */
  async preview(address: string, source: PortableList, maxNames?: number): Promise<Merged> {
    const owner = await this.accounts.find(address);
    const stored = owner && (await this.contents(owner, needsAddressBook(source)));
    const plan = new MergePlan(stored ?? EMPTY_LIST_ITEMS, source, stored?.unlisted, stored?.containers);
    const tenant = await this.tenantOf(checkedAddress(owner?.address ?? address));
    if (!owner && tenant) await this.engine.read((sql) => refuseTaken(sql, tenant.id, address));
    plan.checkLimits(tenant ?? DEFAULT_LIMITS, stored?.head ?? INITIAL_LIST_HEAD);
    return {
      createdMailbox: !owner,
      ...plan.report,
      ...(maxNames && { newcomers: plan.newContactNames.slice(0, maxNames) }),
    };
  }

  /** One state of the list, of its containers and, if wanted, of the rest of the address book. */
  contents(owner: Owner, withBook: boolean): Promise<MailboxContents> {
    return this.engine.read(async (sql) => {
      const rows = new SqlListRows(sql, owner.id);
      const items = await rows.items();
      const containers = await new SqlContainerRows(sql, owner.id).state();
      return {
        head: await headOf(sql, owner.id),
        ...items,
        unlisted: withBook ? await rows.unlisted() : [],
        containers,
        presenceHiddenFrom: await presenceHiddenFrom(sql, owner, items.contacts, containers),
      };
    });
  }

  tenantOf(address: string): Promise<(Limits & { id: string; name: string }) | undefined> {
    return this.engine.read((sql) => ownerOf(sql, domainOf(address)));
  }

  /** Of one mailbox, or of all. */
  async status(owner?: Owner): Promise<MigrationStatus[]> {
    type Row = Omit<MigrationStatus, 'holdsOnlyCopy'> & { holdsOnlyCopy: number | null };
    const { query } = this.engine;
    const rows = await (owner
      ? query.all<Row>(`${STATUS} WHERE id = ?`, owner.id)
      : query.all<Row>(`${STATUS} ORDER BY address_key`));
    return rows.map((row) => ({ ...row, holdsOnlyCopy: row.holdsOnlyCopy === 1 }));
  }

  setState(owner: Owner, state: MigrationState, actor: Actor): Promise<void> {
    return this.mailbox(owner, actor).change((list) => list.revision.setMigrationState(state));
  }

  /** Once set, `holdsOnlyCopy` stays until a rollback. */
  async noteMigration(
    owner: Owner,
    source: string,
    { holdsOnlyCopy, doneInRun }: { holdsOnlyCopy?: boolean; doneInRun?: string },
  ): Promise<void> {
    await this.engine.write((sql) =>
      sql.run(
        `INSERT INTO migrations (mailbox_id, source, holds_only_copy, done_in_run) VALUES (?, ?, ?, ?)
         ON CONFLICT (mailbox_id) DO UPDATE SET source = excluded.source, done_in_run = excluded.done_in_run,
           holds_only_copy = excluded.holds_only_copy | migrations.holds_only_copy`,
        owner.id,
        source,
        holdsOnlyCopy ? 1 : 0,
        doneInRun ?? null,
      ),
    );
  }

  async endRun(run: string): Promise<void> {
    await this.engine.write((sql) => sql.run('UPDATE migrations SET done_in_run = NULL WHERE done_in_run = ?', run));
  }

  rollBack(address: string, actor: Actor, { force }: { force: boolean }): Promise<RollBackReport> {
    return this.engine.write(async (sql) => {
      const owner = await accountAt(sql, address);
      const mailbox = this.mailbox(owner, actor);
      await lockedHead(sql, this.engine.dialect, owner.id);
      const onlyCopy = await sql.get<{ source: string }>(
        'SELECT source FROM migrations WHERE mailbox_id = ? AND holds_only_copy = 1',
        owner.id,
      );
      const containerRows = new SqlContainerRows(sql, owner.id);
      const membersBefore = await containerRows.memberships();
      const { report, chosen } = await mailbox.changeWithin(sql, async (list) => {
        await sql.run('DELETE FROM migrations WHERE mailbox_id = ?', owner.id);
        const published = await sql.all<{ container: number }>(
          'SELECT DISTINCT container FROM instances WHERE mailbox_id = ?',
          owner.id,
        );
        return rollBack(list, new Set(published.map(({ container }) => container)));
      });
      // Removing a contact also removes its container membership when that change ends, so a second change restores
      // those that the user chose.
      if (chosen.length > 0)
        await mailbox.changeWithin(sql, async ({ containers }) => {
          for (const { container, ...member } of chosen) await containers.add(container, member);
        });
      const members = lostMemberCount(membersBefore, await containerRows.memberships());
      const counted = { ...report, removed: { ...report.removed, members } };
      // The refusal comes last so that it has the counts. It undoes the transaction.
      if (onlyCopy && !force) throw onlyCopyRefusal(onlyCopy.source, counted);
      return counted;
    });
  }
}
