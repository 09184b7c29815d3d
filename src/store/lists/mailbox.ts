import { MailboxIds } from '../../contacts/ids.js';
import { ImList } from '../../contacts/im-list.js';
import type { Mailbox } from '../../contacts/mailbox.js';
import {
  DEFAULT_LIMITS,
  type ItemChange,
  type Limits,
  type ListHead,
  type ListSnapshot,
} from '../../contacts/model.js';
import { Refusal } from '../../contacts/refusal.js';
import { Revision, UNBORN_LIST } from '../../contacts/revision.js';
import { type Actor, appendAudit } from '../audit.js';
import type { Engine, Sql } from '../engines/engine.js';
import { SqlListRows } from './list-rows.js';

const HEAD = `
  SELECT version, stamp, contact_count AS "contactCount", added_group_count AS "addedGroupCount",
    next_group_number AS "nextGroupNumber", migration_state AS "migrationState",
    max_contacts AS "maxContacts", max_groups AS "maxGroups"
  FROM lists JOIN mailboxes ON mailboxes.id = lists.mailbox_id JOIN tenants ON tenants.id = mailboxes.tenant_id
  WHERE lists.mailbox_id = ?`;

export interface Owner {
  readonly id: string;
  readonly tenantId: string;
  readonly address: string;
}

const MOST_ITEMS_IN_A_SUMMARY = 5;

function summary(version: number, changes: readonly ItemChange[]): string {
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
  private readonly id: string;

  constructor(
    private readonly engine: Engine,
    private readonly owner: Owner,
    private readonly actor: Actor,
  ) {
    this.id = owner.id;
    this.ids = new MailboxIds(owner.id);
  }

  async stamp(): Promise<string | undefined> {
    return (await this.engine.query.get<{ stamp: string }>('SELECT stamp FROM lists WHERE mailbox_id = ?', this.id))
      ?.stamp;
  }

  read(): Promise<ListSnapshot> {
    return this.engine.read(async (sql) => ({
      head: await this.head(sql, HEAD),
      ...(await new SqlListRows(sql, this.id).items()),
    }));
  }

  change<Result>(work: (list: ImList) => Promise<Result> | Result): Promise<Result> {
    return this.engine.write(async (sql) => {
      const head = await this.head(sql, HEAD + this.engine.dialect.lockingLists);
      const rows = new SqlListRows(sql, this.id);
      const revision = new Revision(rows, head, head);
      const result = await work(new ImList(rows, revision));
      const made = await revision.finish();
      if (made)
        await appendAudit(
          sql,
          this.owner.tenantId,
          this.owner.address,
          this.actor,
          summary(made.version, made.changes),
        );
      return result;
    });
  }

  private async head(sql: Sql, statement: string): Promise<ListHead & Limits> {
    const head = await sql.get<ListHead & Limits>(statement, this.id);
    if (!head) throw new Refusal('ErrorNonExistentMailbox', 'The mailbox has been removed.');
    return head;
  }
}
