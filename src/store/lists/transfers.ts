import type { ImList } from '../../domain/list/im-list.js';
import { DEFAULT_LIMITS, type Limits, type MigrationState, type StoredContact } from '../../domain/list/model.js';
import { INITIAL_LIST_HEAD } from '../../domain/list/revision.js';
import { Refusal } from '../../domain/refusal.js';
import type { MergeReport } from '../../domain/transfer/merge-plan.js';
import { applyMerge } from '../../domain/transfer/merge.js';
import { isCurrent, type PreparedMerge, prepareMerge } from '../../domain/transfer/prepared-merge.js';
import type { PhotoBytes, PortableList } from '../../domain/transfer/portable-list.js';
import { lostMemberCount } from '../../domain/transfer/roll-back-losses.js';
import { rollBack, type RollBackReport } from '../../domain/transfer/roll-back.js';
import type { Actor } from '../audit.js';
import { accountAt, type Accounts, findAccount, insertAccount } from '../directory/accounts.js';
import { checkedAddress, refuseTaken } from '../directory/directory-address.js';
import { domainOf, ownerOf } from '../directory/tenants.js';
import type { Engine, Sql } from '../engines/engine.js';
import { SqlContainerRows } from '../privacy/container-rows.js';
import { type MailboxContents, mergeTarget, readContents, readContentsAndPhotos } from './contents.js';
import { lockedHead } from './head.js';
import type { StoredMailbox } from './mailbox.js';
import type { Owner } from './owner.js';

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

const STATUS = `
  SELECT address, migration_state AS state, contact_count AS contacts, source, holds_only_copy AS "holdsOnlyCopy",
    done_in_run AS "doneInRun", (SELECT count(*) FROM receipts WHERE mailbox_id = id) AS imports
  FROM mailboxes JOIN lists ON lists.mailbox_id = id LEFT JOIN migrations ON migrations.mailbox_id = id`;

/** After so many plans that a change has overtaken, an import is planned while it holds the lock. */
const MAX_PLANS_WITHOUT_LOCK = 3;

/** Imports and migrations into the store, and the records that let them be resumed or rolled back. */
export class Transfers {
  constructor(
    private readonly engine: Engine,
    private readonly accounts: Accounts,
    private readonly mailbox: (owner: Owner, actor: Actor) => StoredMailbox,
  ) {}

  /**
   * Adds what a mailbox lacks, and the mailbox itself if need be, whole or not at all. It is planned before the lock is
   * taken, so that other writers wait only while its rows are written.
   */
  async merge(address: string, source: PortableList, actor: Actor, state?: MigrationState): Promise<Merged> {
    const apply = (list: ImList, prepared: PreparedMerge): Promise<MergeReport> => {
      // Pulling a migrated mailbox again must not reset its state.
      if (state && list.revision.head.migrationState !== 'migrated') list.revision.setMigrationState(state);
      return applyMerge(list, prepared);
    };
    const applyOrReplan = (sql: Sql, owner: Owner, prepared?: PreparedMerge): Promise<MergeReport> =>
      this.mailbox(owner, actor).changeWithin(sql, async (list) =>
        prepared && (await isCurrent(prepared, list))
          ? apply(list, prepared)
          : apply(list, await prepareMerge(source, await mergeTarget(sql, owner.id, source))),
      );

    const known = await this.accounts.find(address);
    if (!known) {
      const prepared = await prepareMerge(source);
      return this.engine.writeDirectory(async (sql) => {
        const found = await findAccount(sql, address);
        const owner = found ?? (await insertAccount(sql, address, {}));
        return { createdMailbox: !found, ...(await applyOrReplan(sql, owner, prepared)) };
      });
    }
    let report: MergeReport | undefined;
    for (let plans = 0; !report && plans < MAX_PLANS_WITHOUT_LOCK; plans++) {
      const prepared = await this.prepare(known, source);
      report = await this.mailbox(known, actor).change(async (list) =>
        (await isCurrent(prepared, list)) ? apply(list, prepared) : undefined,
      );
    }
    report ??= await this.engine.write((sql) => applyOrReplan(sql, known), known.id);
    return { createdMailbox: false, ...report };
  }

  /** What `merge` would report or refuse. */
  async preview(address: string, source: PortableList, maxNames?: number): Promise<Merged> {
    const owner = await this.accounts.find(address);
    const { plan, head } = await this.prepare(owner, source);
    const tenant = await this.tenantOf(checkedAddress(owner?.address ?? address));
    if (!owner && tenant) await this.engine.read((sql) => refuseTaken(sql, tenant.id, address));
    plan.checkLimits(tenant ?? DEFAULT_LIMITS, head ?? INITIAL_LIST_HEAD);
    return {
      createdMailbox: !owner,
      ...plan.report,
      ...(maxNames && { newcomers: plan.newContactNames.slice(0, maxNames) }),
    };
  }

  private async prepare(owner: Owner | undefined, source: PortableList): Promise<PreparedMerge> {
    return prepareMerge(source, owner && (await this.engine.read((sql) => mergeTarget(sql, owner.id, source))));
  }

  /** One state of the list, of its containers and, if wanted, of the rest of the address book. */
  contents(owner: Owner, withBook: boolean): Promise<MailboxContents> {
    return this.mappedContents(owner, withBook ? (contact) => contact : undefined);
  }

  /** Like `contents`, but keeps only what `map` makes of each contact that is not on the IM list. See `readContents`. */
  mappedContents<Unlisted>(
    owner: Owner,
    map: ((contact: StoredContact) => Unlisted) | undefined,
    book?: string,
    photos?: PhotoBytes,
  ): Promise<MailboxContents<Unlisted>> {
    return this.engine.read((sql) =>
      photos ? readContentsAndPhotos(sql, owner, map, book, photos) : readContents(sql, owner, map, book),
    );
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
