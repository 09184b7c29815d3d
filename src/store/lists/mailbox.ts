import type { Culture } from '../../contacts/culture.js';
import { MailboxIds } from '../../contacts/ids.js';
import { ImList } from '../../contacts/im-list.js';
import type { Mailbox, MailboxView } from '../../contacts/mailbox.js';
import {
  DEFAULT_LIMITS,
  type ItemChange,
  type Limits,
  type ListHead,
  type ListSnapshot,
  type ListVersion,
} from '../../contacts/model.js';
import { Refusal } from '../../contacts/refusal.js';
import { Revision, UNBORN_LIST } from '../../contacts/revision.js';
import { type Actor, appendAudit } from '../audit.js';
import { savePhoto } from '../directory/photos.js';
import type { Engine, Sql } from '../engines/engine.js';
import { changesSince } from './change-log.js';
import { headOf, lockedHead } from './head.js';
import { SqlListRows } from './list-rows.js';
import { StoredSubscriptions } from './subscriptions.js';
import { SqlMailboxView } from './view.js';
import type { Watchers } from './watchers.js';

export interface Owner {
  readonly id: string;
  readonly tenantId: string;
  readonly address: string;
}

const MOST_ITEMS_IN_A_SUMMARY = 5;

function summary(version: number, all: readonly ItemChange[]): string {
  const changes = all.filter(({ action }) => action !== 'regrouped');
  const shown = changes.slice(0, MOST_ITEMS_IN_A_SUMMARY).map(({ action, kind, key }) => `, ${action} ${kind} ${key}`);
  const more = changes.length > shown.length ? `, and ${changes.length - shown.length} more` : '';
  return `version ${version}${shown.join('')}${more}`;
}

export async function createList(sql: Sql, mailboxId: string): Promise<void> {
  const revision = new Revision(new SqlListRows(sql, mailboxId), UNBORN_LIST, DEFAULT_LIMITS);
  await revision.addBuiltInGroups();
  await revision.finish();
}

export class StoredMailbox implements Mailbox {
  readonly ids: MailboxIds;
  versionLeft: Required<ListVersion> | undefined;

  /** With a `condition`, a change is refused unless the list is at that version. */
  constructor(
    private readonly engine: Engine,
    private readonly watchers: Watchers,
    private readonly owner: Owner,
    private readonly actor: Actor,
    private readonly condition?: ListVersion,
  ) {
    this.ids = new MailboxIds(owner.id);
  }

  get address(): string {
    return this.owner.address;
  }

  get subscriptions(): StoredSubscriptions {
    return new StoredSubscriptions(this.engine, this.owner.id);
  }

  async stamp(): Promise<string | undefined> {
    return (
      await this.engine.query.get<{ stamp: string }>('SELECT stamp FROM lists WHERE mailbox_id = ?', this.owner.id)
    )?.stamp;
  }

  head(): Promise<ListHead & Limits> {
    return headOf(this.engine.query, this.owner.id);
  }

  read(): Promise<ListSnapshot> {
    return this.engine.read((sql) => this.snapshot(sql));
  }

  browse<Result>(culture: Culture, work: (view: MailboxView) => Promise<Result>): Promise<Result> {
    const { id } = this.owner;
    return this.engine.read(async (sql) => work(new SqlMailboxView(sql, id, await headOf(sql, id), culture)));
  }

  setPhoto(photo: Buffer | null): Promise<void> {
    const { engine, owner } = this;
    return engine.write(async (sql) => {
      await lockedHead(sql, engine.dialect, owner.id);
      await savePhoto(sql, owner.id, photo);
      await appendAudit(sql, owner.tenantId, owner.address, this.actor, photo ? 'set the photo' : 'removed the photo');
    }, owner.id);
  }

  readSince(version: ListVersion): ReturnType<Mailbox['readSince']> {
    return this.engine.read(async (sql) => ({
      snapshot: await this.snapshot(sql),
      changes: await changesSince(sql, this.owner.id, version),
    }));
  }

  watch(onChange: () => void): Promise<() => void> {
    return this.watchers.watch(this.owner.id, onChange);
  }

  change<Result>(work: (list: ImList) => Promise<Result> | Result): Promise<Result> {
    return this.engine.write((sql) => this.changeWithin(sql, work), this.owner.id);
  }

  /** As a part of a larger transaction. */
  async changeWithin<Result>(sql: Sql, work: (list: ImList) => Promise<Result> | Result): Promise<Result> {
    const { owner, condition } = this;
    const head = await lockedHead(sql, this.engine.dialect, owner.id);
    if (condition && (condition.version !== head.version || (condition.stamp ?? head.stamp) !== head.stamp)) {
      throw new Refusal(
        'ErrorIrresolvableConflict',
        `The list is no longer at the version given. It is at ${head.version}.`,
      );
    }
    const rows = new SqlListRows(sql, owner.id);
    const revision = new Revision(rows, head, head);
    const result = await work(new ImList(rows, revision));
    const made = await revision.finish();
    if (made) await appendAudit(sql, owner.tenantId, owner.address, this.actor, summary(made.version, made.changes));
    this.versionLeft = made ?? head;
    return result;
  }

  private async snapshot(sql: Sql): Promise<ListSnapshot> {
    return { head: await headOf(sql, this.owner.id), ...(await new SqlListRows(sql, this.owner.id).items()) };
  }
}
