import { mailboxKey } from '../../domain/address.js';
import type { Culture } from '../../domain/culture.js';
import { MailboxIds } from '../../domain/ids.js';
import { addressesOnly, untrimmed } from '../../domain/list/contact-trimmer.js';
import { ImList } from '../../domain/list/im-list.js';
import {
  DEFAULT_LIMITS,
  type Limits,
  type ListChanges,
  type ListHead,
  type ListItems,
  type ListSnapshot,
  type ListVersion,
} from '../../domain/list/model.js';
import { INITIAL_LIST_HEAD, type NewVersion, Revision } from '../../domain/list/revision.js';
import type { BookMailbox, Mailbox, MailboxView, OwnerName } from '../../domain/mailbox.js';
import { Containers } from '../../domain/privacy/containers/containers.js';
import { Refusal } from '../../domain/refusal.js';
import { type Actor, appendAudit, summary } from '../audit.js';
import { savePhoto } from '../directory/photos.js';
import type { Engine, Sql } from '../engines/engine.js';
import { appendHistory } from '../history/append.js';
import { SqlContainerRows } from '../privacy/container-rows.js';
import { booksGrantedTo, ownersSharingWith } from '../sharing/grant-rows.js';
import { SharedMailbox } from '../sharing/shared-mailbox.js';
import { listChangesSince } from './change-log.js';
import { headOf, lockedHead } from './head.js';
import { readList } from './list-cache.js';
import { changedIds, readItems, readItemsWithMembers } from './list-part.js';
import { SqlListRows } from './list-rows.js';
import { StoredSubscriptions } from './subscriptions.js';
import { SqlMailboxView } from './view.js';
import type { Owner } from './owner.js';
import type { Watchers } from './watchers.js';

function auditDetail(newVersion: NewVersion | undefined, containers: Containers): string {
  const items = newVersion?.changes.filter(({ action }) => action !== 'regrouped') ?? [];
  const changeSummary = summary([
    ...(newVersion?.sharingChanges ?? []),
    ...items.map(({ action, kind, key }) => `${action} ${kind} ${key}`),
    ...containers.changes,
  ]);
  return newVersion ? `version ${newVersion.version}${changeSummary && `, ${changeSummary}`}` : changeSummary;
}

export async function createList(sql: Sql, mailboxId: string): Promise<void> {
  const revision = new Revision(new SqlListRows(sql, mailboxId), INITIAL_LIST_HEAD, DEFAULT_LIMITS);
  await revision.addBuiltInGroups();
  await revision.finish();
  await new SqlContainerRows(sql, mailboxId).addDefaults();
}

export class StoredMailbox implements Mailbox {
  readonly ids: MailboxIds;
  resultingVersion: Required<ListVersion> | undefined;

  /** With a `condition`, the first change is refused unless the list is at that version. */
  constructor(
    private readonly engine: Engine,
    private readonly watchers: Watchers,
    private readonly owner: Owner,
    private readonly actor: Actor,
    private condition?: ListVersion,
  ) {
    this.ids = new MailboxIds(owner.id);
  }

  get address(): string {
    return this.owner.address;
  }

  get subscriptions(): StoredSubscriptions {
    return new StoredSubscriptions(this.engine, this.owner.id);
  }

  async sharedBy(name: OwnerName): Promise<BookMailbox | undefined> {
    const { engine, owner: user } = this;
    const [column, value] = 'id' in name ? ['id', name.id] : ['address_key', mailboxKey(name.address)];
    const select = `SELECT id, tenant_id AS "tenantId", address FROM mailboxes WHERE tenant_id = ? AND ${column} = ?`;
    const owner = await engine.query.get<Owner>(select, user.tenantId, value);
    if (!owner || owner.id === user.id || (await booksGrantedTo(engine.query, owner.id, user)).isEmpty)
      return undefined;
    return this.asGranteeOf(owner);
  }

  async sharedMailboxes(): Promise<BookMailbox[]> {
    return (await ownersSharingWith(this.engine.query, this.owner)).map((owner) => this.asGranteeOf(owner));
  }

  private asGranteeOf(owner: Owner): BookMailbox {
    const { engine, watchers, actor } = this;
    const whole = new StoredMailbox(engine, watchers, owner, actor);
    return new SharedMailbox(engine, whole, this.owner, this.condition !== undefined);
  }

  head(): Promise<ListHead & Limits> {
    return headOf(this.engine.query, this.owner.id);
  }

  read(trim = untrimmed): Promise<ListSnapshot> {
    return readList(this.engine, this.owner.id, undefined, trim);
  }

  readItems(contactIds: readonly string[], groupIds: readonly string[], trim = untrimmed): Promise<ListItems> {
    const { id } = this.owner;
    return this.engine.read(async (sql) => {
      // Refuses a mailbox that has been removed.
      await headOf(sql, id);
      return readItemsWithMembers(sql, id, { contactIds, groupIds }, trim);
    });
  }

  readChanges(version: ListVersion): Promise<ListChanges | undefined> {
    const { id } = this.owner;
    return this.engine.read(async (sql) => {
      const head = await headOf(sql, id);
      const changes = await listChangesSince(sql, id, version, head);
      if (!changes) return undefined;
      const ids = changedIds(changes.filter(({ action }) => action !== 'regrouped'));
      return { head, changes, ...(await readItems(sql, id, ids, addressesOnly)) };
    });
  }

  withView<Result>(culture: Culture, work: (view: MailboxView) => Promise<Result>): Promise<Result> {
    const { id } = this.owner;
    return this.engine.read(async (sql) => work(new SqlMailboxView(sql, id, await headOf(sql, id), culture)));
  }

  setPhoto(photo: Buffer | null): Promise<void> {
    const { engine, owner } = this;
    return engine.write(async (sql) => {
      await lockedHead(sql, engine.dialect, owner.id);
      await savePhoto(sql, owner, photo);
      await appendAudit(sql, owner.tenantId, owner.address, this.actor, photo ? 'set the photo' : 'removed the photo');
    }, owner.id);
  }

  readSince(version: ListVersion): ReturnType<Mailbox['readSince']> {
    return this.engine.read(async (sql) => {
      const snapshot = await new SqlListRows(sql, this.owner.id).snapshot();
      return { snapshot, changes: await listChangesSince(sql, this.owner.id, version, snapshot.head) };
    });
  }

  watch(onChange: () => void): Promise<() => void> {
    return this.watchers.watch([this.owner.id], onChange);
  }

  async change<Result>(work: (list: ImList) => Promise<Result> | Result): Promise<Result> {
    const result = await this.engine.write((sql) => this.changeWithin(sql, work), this.owner.id);
    this.condition = undefined;
    return result;
  }

  /** Like `change`, within the caller's transaction. With a `grantee`, the list holds them to their grants. */
  async changeWithin<Result>(
    sql: Sql,
    work: (list: ImList) => Promise<Result> | Result,
    grantee?: Owner,
  ): Promise<Result> {
    const { owner, condition } = this;
    const head = await lockedHead(sql, this.engine.dialect, owner.id);
    if (condition && (condition.version !== head.version || (condition.stamp ?? head.stamp) !== head.stamp)) {
      throw new Refusal('conflict', `The list is no longer at the version given. It is at ${head.version}.`, {
        field: 'ifVersion',
      });
    }
    const rows = new SqlListRows(sql, owner.id);
    const revision = new Revision(rows, head, head);
    const containerRows = new SqlContainerRows(sql, owner.id);
    const containers = new Containers(containerRows, head.privacyMode === 1);
    const granted = grantee && (await booksGrantedTo(sql, owner.id, grantee));
    const result = await work(new ImList(rows, revision, containers, granted));
    const newVersion = await revision.finish();
    if (newVersion?.history.length || newVersion?.droppedPhotoIds.length)
      await appendHistory(sql, owner.id, newVersion, this.actor, head);
    if (newVersion) await containers.applyListChanges(newVersion.changes);
    if (containers.changes.length > 0) await containerRows.signalChange(owner);
    if (newVersion ?? containers.changes.length > 0)
      await appendAudit(sql, owner.tenantId, owner.address, this.actor, auditDetail(newVersion, containers));
    this.resultingVersion = newVersion ?? head;
    return result;
  }
}
