import { type Limits, MIGRATION_STATES, type MigrationState } from '../../domain/list/model.js';
import { Refusal } from '../../domain/refusal.js';
import type { ReplyBudget } from '../../domain/reply/budget.js';
import { nameKey } from '../../domain/text.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { type Actor, appendAudit } from '../audit.js';
import { type Engine, IN_LIST, joinTransaction, type Sql } from '../engines/engine.js';
import { type Account, Accounts } from './accounts.js';
import { checkedAddress } from './directory-address.js';
import {
  type DistributionList,
  type DistributionListEdit,
  DistributionLists,
  type ListContents,
} from './distribution-lists.js';
import { describeTenant, domainOf, ownerOf, tenantNamed } from './tenants.js';
import { deleteToken, HAS_HA1, schemesOf, type TokenRecord } from './tokens.js';

export interface ManagedUser {
  readonly address: string;
  readonly name: string | null;
  readonly isAdmin: boolean;
  readonly isDisabled: boolean;
  /** A user who may impersonate can be changed only by the operator. */
  readonly mayImpersonate: boolean;
  readonly contacts: number;
  readonly migrationState: MigrationState;
  readonly tokens: readonly {
    readonly id: string;
    readonly kind: string;
    readonly name: string | null;
    readonly createdAt: number;
    readonly schemes?: TokenRecord['schemes'];
  }[];
}

export interface TenantOverview {
  readonly name: string;
  readonly domains: readonly string[];
  readonly federates: boolean;
  readonly limits: Limits;
  /** How many users are in each state. */
  readonly migration: Readonly<Record<MigrationState, number>>;
  readonly users: readonly ManagedUser[];
  /** Whether more users match than are given. */
  readonly hasMoreUsers: boolean;
  readonly lists: readonly DistributionList[];
}

const USERS_PER_PAGE = 100;
const USERS = `
  SELECT id, address_key AS key, address, name, is_admin AS "isAdmin", is_disabled AS "isDisabled", may_impersonate AS "mayImpersonate",
    contact_count AS contacts, migration_state AS "migrationState"
  FROM mailboxes JOIN lists ON mailbox_id = id
  WHERE tenant_id = ? AND address_key > ? ORDER BY address_key LIMIT 1000`;
const TOKENS = `SELECT mailbox_id AS holder, id, kind, name, created_at AS "createdAt", ${HAS_HA1} FROM tokens WHERE mailbox_id ${IN_LIST} ORDER BY created_at`;
const STATES_AFTER = `
  SELECT migration_state AS state, count(*) AS count, max(id) AS last FROM (
    SELECT id, migration_state FROM mailboxes JOIN lists ON mailbox_id = id WHERE tenant_id = ? AND id > ? ORDER BY id LIMIT 2000
  ) AS batch GROUP BY migration_state ORDER BY last`;

type Flag = 'isAdmin' | 'isDisabled' | 'mayImpersonate';
type UserRow = Omit<ManagedUser, Flag | 'tokens'> & Record<Flag, number> & { id: string; key: string };

/**
 * Returns up to one more than a page, to show that more match. Matching is done here, since SQLite folds only ASCII
 * case.
 */
async function usersMatching(sql: Sql, tenantId: string, search: string): Promise<UserRow[]> {
  const wanted = nameKey(search);
  const slicer = new TimeSlicer();
  const found: UserRow[] = [];
  for (let after: string | undefined = ''; after !== undefined && found.length <= USERS_PER_PAGE;) {
    const rows: UserRow[] = await sql.all<UserRow>(USERS, tenantId, after);
    found.push(...rows.filter(({ address, name }) => nameKey(`${address} ${name ?? ''}`).includes(wanted)));
    after = rows.at(-1)?.key;
    await slicer.pause();
  }
  return found.slice(0, USERS_PER_PAGE + 1);
}

async function migrationCounts(sql: Sql, tenantId: string): Promise<TenantOverview['migration']> {
  const slicer = new TimeSlicer();
  const counts = Object.fromEntries(MIGRATION_STATES.map((state) => [state, 0])) as Record<MigrationState, number>;
  for (let after: string | undefined = ''; after !== undefined;) {
    const rows: { state: MigrationState; count: number; last: string }[] = await sql.all(STATES_AFTER, tenantId, after);
    for (const { state, count } of rows) counts[state] += count;
    after = rows.at(-1)?.last;
    await slicer.pause();
  }
  return counts;
}

const denied = (message: string): Refusal => new Refusal('denied', message);

/**
 * What an administrator may do within their own tenant. Each action checks the right and writes its audit entry in its
 * own transaction.
 */
export class Administration {
  constructor(
    private readonly engine: Engine,
    private readonly admin: Account,
    private readonly requestId: string,
  ) {}

  /** `search` narrows the users. */
  overview(search: string, budget?: ReplyBudget): Promise<TenantOverview> {
    return this.engine.read(async (sql) => {
      const { tenantId, tenantName } = await this.checkIsAdmin(sql);
      const { name, domains, federates, maxContacts, maxGroups, maxAddressBook } = await describeTenant(
        sql,
        await tenantNamed(sql, tenantName),
      );
      const rows = await usersMatching(sql, tenantId, search);
      const tokens = await sql.all<ManagedUser['tokens'][number] & { holder: string; hasHa1: number }>(
        TOKENS,
        JSON.stringify(rows.map(({ id }) => id)),
      );
      return {
        name,
        domains,
        federates,
        limits: { maxContacts, maxGroups, maxAddressBook },
        migration: await migrationCounts(sql, tenantId),
        users: rows.slice(0, USERS_PER_PAGE).map(({ id: userId, isAdmin, isDisabled, mayImpersonate, ...user }) => ({
          address: user.address,
          name: user.name,
          contacts: user.contacts,
          migrationState: user.migrationState,
          isAdmin: isAdmin === 1,
          isDisabled: isDisabled === 1,
          mayImpersonate: mayImpersonate === 1,
          tokens: tokens.flatMap(({ holder, hasHa1, ...token }) =>
            holder === userId && mayImpersonate === 0 ? [{ ...token, ...schemesOf(token.kind, hasHa1) }] : [],
          ),
        })),
        hasMoreUsers: rows.length > USERS_PER_PAGE,
        lists: await new DistributionLists(joinTransaction(this.engine, sql)).list(tenantId, budget),
      };
    });
  }

  addUser(address: string, name: string | undefined, passwordHash: string): Promise<void> {
    return this.auditedWrite('AddUser', address, async (engine, sql) => {
      await this.checkDomain(sql, address);
      await new Accounts(engine).add(address, { name, passwordHash });
      return 'added the user';
    });
  }

  setDisabled(address: string, isDisabled: boolean): Promise<void> {
    return this.auditedWrite(isDisabled ? 'DisableUser' : 'EnableUser', address, async (engine) => {
      const { id } = await this.manageableAccount(engine, address);
      if (id === this.admin.id) throw denied('An administrator cannot disable their own account.');
      await new Accounts(engine).update(address, { isDisabled });
      return isDisabled ? 'disabled the user' : 'enabled the user';
    });
  }

  resetPassword(address: string, passwordHash: string): Promise<void> {
    return this.auditedWrite('ResetPassword', address, async (engine) => {
      await this.manageableAccount(engine, address);
      await new Accounts(engine).update(address, { passwordHash });
      return 'reset the password';
    });
  }

  /** Certificates and application passwords count as tokens here. */
  revokeToken(address: string, tokenId: string): Promise<void> {
    return this.auditedWrite('RevokeToken', address, async (engine, sql) => {
      const { id } = await this.manageableAccount(engine, address);
      if (!(await deleteToken(sql, id, tokenId))) throw new Refusal('not-found', 'The user has no token with that id.');
      return `revoked the token ${tokenId}`;
    });
  }

  saveList(address: string, name: string, members: readonly string[], isNew: boolean): Promise<void> {
    return this.auditedWrite(isNew ? 'AddDistributionList' : 'SetDistributionList', address, async (engine, sql) => {
      await this.checkDomain(sql, address);
      const lists = new DistributionLists(engine);
      const saved = await (isNew ? lists.add(address, name, members) : lists.update(address, { name, members }));
      return `${isNew ? 'added' : 'changed'} the distribution list, with ${saved.members.length} member(s)`;
    });
  }

  editList(address: string, edit: DistributionListEdit): Promise<void> {
    return this.auditedWrite('SetDistributionList', address, async (engine, sql) => {
      await this.checkDomain(sql, address);
      const saved = await new DistributionLists(engine).merge(address, edit);
      return `changed the distribution list, with ${saved.members.length} member(s)`;
    });
  }

  removeList(address: string, expected?: ListContents): Promise<void> {
    return this.auditedWrite('RemoveDistributionList', address, async (engine, sql) => {
      await this.checkDomain(sql, address);
      await new DistributionLists(engine).remove(address, this.actor('RemoveDistributionList'), expected);
      return 'removed the distribution list';
    });
  }

  private auditedWrite(
    operation: string,
    subject: string,
    work: (engine: Engine, sql: Sql) => Promise<string>,
  ): Promise<void> {
    return this.engine.writeDirectory(async (sql) => {
      await this.checkIsAdmin(sql);
      const detail = await work(joinTransaction(this.engine, sql), sql);
      await appendAudit(sql, this.admin.tenantId, subject, this.actor(operation), detail);
    });
  }

  private actor(operation: string): Actor {
    return { name: this.admin.address, operation: `console ${operation}`, requestId: this.requestId };
  }

  private async checkIsAdmin(sql: Sql): Promise<Account> {
    const now = await new Accounts(joinTransaction(this.engine, sql)).find(this.admin.address);
    if (now?.id !== this.admin.id || !now.isAdmin || now.isDisabled) throw denied('Only an administrator may do this.');
    return now;
  }

  /** Another tenant's domain is refused in the same words as one that nobody has. */
  private async checkDomain(sql: Sql, address: string): Promise<void> {
    const domain = domainOf(checkedAddress(address));
    if ((await ownerOf(sql, domain))?.id !== this.admin.tenantId)
      throw denied(`${domain} is not a domain of your tenant.`);
  }

  /**
   * The account, if an administrator may change it. One that may impersonate is refused, since its password would open
   * every mailbox of the tenant.
   */
  private async manageableAccount(engine: Engine, address: string): Promise<Account> {
    const account = await new Accounts(engine).findInTenant(this.admin.tenantId, address);
    if (!account) throw new Refusal('not-found', 'Your tenant has no such user.', { code: 'ErrorNonExistentMailbox' });
    if (account.mayImpersonate)
      throw denied(`${account.address} may act for others, so only the operator can change it.`);
    return account;
  }
}
