import { mailboxKey } from '../../domain/address.js';
import { type ContactFields, overlayFields } from '../../domain/book/contact-fields.js';
import { checkedContactFields } from '../../domain/book/field-validation.js';
import { newMailboxId } from '../../domain/ids.js';
import { Refusal } from '../../domain/refusal.js';
import { nameKey } from '../../domain/text.js';
import { type Actor, appendAudit } from '../audit.js';
import type { Engine, Sql } from '../engines/engine.js';
import { createList } from '../lists/mailbox.js';
import { type MailboxStamps, PrefetchedStamps, STAMP_COLUMNS } from '../mailbox-stamps.js';
import { signalSubscriberLeaving } from '../privacy/subscribers.js';
import { accessSignal } from './access-signal.js';
import { countMailboxContents, type MailboxCounts } from './content-counts.js';
import { checkedName, claimAddress, releaseAddress } from './directory-address.js';
import { changeEntry } from './entries.js';
import { type GrantCounts, lockLists, withdrawGrants } from './grants.js';
import { leftoverGrantsOf, USER_REMOVED } from './leftover-grants.js';
import { savePhoto } from './photos.js';
import { lastRemovalAt, noteRemovedUsers } from './removed-users.js';
import { tenantNamed } from './tenants.js';

export interface AccountDetails {
  readonly name: string | null;
  /** Null for an account that signs in only with tokens, or not at all. */
  readonly passwordHash: string | null;
  readonly mayImpersonate: boolean;
  readonly isAdmin: boolean;
  readonly isDisabled: boolean;
}

export interface AccountChanges extends Partial<AccountDetails> {
  /** Fields of the user's entry in the directory. An empty one is removed. */
  readonly profile?: ContactFields;
  /** Null removes it. */
  readonly photo?: Buffer | null;
}

/** A user, who has one mailbox with the same id. */
export interface Account extends AccountDetails {
  readonly id: string;
  readonly address: string;
  readonly tenantId: string;
  readonly tenantName: string;
}

export interface AddedAccount extends Account {
  /** The leftover grants to the address's previous owner that were withdrawn. */
  readonly withdrawn: GrantCounts;
}

export interface RemovedAccount extends Account {
  readonly removed: MailboxCounts;
  readonly withdrawn: GrantCounts;
}

export interface StampedAccount {
  readonly account: Account;
  readonly stamps: PrefetchedStamps;
  /** Which of the digests asked about is the user's own, if any. */
  readonly ownDigest?: string;
}

type Flag = 'mayImpersonate' | 'isAdmin' | 'isDisabled';
type AccountRow = Omit<Account, Flag> & Record<Flag, number>;

interface ProfileRow {
  readonly profile: string | null;
}

const FIELDS = `mailboxes.id, address, tenant_id AS "tenantId", tenants.name AS "tenantName", mailboxes.name,
  password_hash AS "passwordHash", may_impersonate AS "mayImpersonate", is_admin AS "isAdmin", is_disabled AS "isDisabled"`;
const TABLES = 'mailboxes JOIN tenants ON tenants.id = tenant_id';
const ACCOUNTS = `SELECT ${FIELDS} FROM ${TABLES}`;
const WITH_PROFILES = `SELECT ${FIELDS}, profile FROM ${TABLES}`;
const WITH_STAMPS = `SELECT ${FIELDS}, ${STAMP_COLUMNS} FROM ${TABLES}`;
const HAS_TOKEN = 'mailboxes.id = (SELECT mailbox_id FROM tokens WHERE digest = ?)';
const BY_ADDRESS = `${ACCOUNTS} WHERE address_key = ?`;
const BY_TOKEN = `${ACCOUNTS} WHERE ${HAS_TOKEN}`;
const STAMPED_BY_ADDRESS = `${WITH_STAMPS} WHERE address_key = ?`;
const STAMPED_WITH_OWN_DIGEST = `
  SELECT ${FIELDS}, ${STAMP_COLUMNS},
    (SELECT max(digest) FROM tokens WHERE digest IN (?, ?) AND mailbox_id = mailboxes.id AND kind <> 'certificate') AS digest
  FROM ${TABLES} WHERE address_key = ?`;
const STAMPED_BY_TOKEN = `${WITH_STAMPS} WHERE ${HAS_TOKEN}`;

const IN_SHORT_DOMAIN = `
  SELECT address FROM mailboxes WHERE address_key > ? AND address_key < ?
  UNION SELECT address FROM tenants JOIN domains ON domains.tenant_id = tenants.id
    JOIN mailboxes ON address_key = ? || domains.name WHERE name_key = ?
  LIMIT 8`;

function toAccount(row: AccountRow): Account {
  const { id, address, tenantId, tenantName, name, passwordHash } = row;
  const [mayImpersonate, isAdmin, isDisabled] = [row.mayImpersonate === 1, row.isAdmin === 1, row.isDisabled === 1];
  return { id, address, tenantId, tenantName, name, passwordHash, mayImpersonate, isAdmin, isDisabled };
}

function toStampedAccount(row: (AccountRow & MailboxStamps) | undefined): StampedAccount | undefined {
  return row && { account: toAccount(row), stamps: new PrefetchedStamps(row.id, row) };
}

function toProfile(row: ProfileRow | undefined): ContactFields {
  return JSON.parse(row?.profile ?? '{}') as ContactFields;
}

export class Accounts {
  constructor(private readonly engine: Engine) {}

  /** Looks across tenants, so it is for signing in and for the operator. */
  find(address: string): Promise<Account | undefined> {
    return findAccount(this.engine.query, address);
  }

  async findByToken(digest: string): Promise<Account | undefined> {
    const row = await this.engine.query.get<AccountRow>(BY_TOKEN, digest);
    return row && toAccount(row);
  }

  /** Like `find`, with the stamps that most calls need next. */
  async findStamped(address: string): Promise<StampedAccount | undefined> {
    return toStampedAccount(await this.engine.query.get(STAMPED_BY_ADDRESS, mailboxKey(address)));
  }

  /** Like `findStamped`, and in the same statement looks for two digests among the user's tokens and application passwords. */
  async findStampedWithDigests(
    address: string,
    digests: readonly [string, string],
  ): Promise<StampedAccount | undefined> {
    type Row = AccountRow & MailboxStamps & { digest: string | null };
    const row = await this.engine.query.get<Row>(STAMPED_WITH_OWN_DIGEST, ...digests, mailboxKey(address));
    const found = toStampedAccount(row);
    return found && { ...found, ownDigest: row?.digest ?? undefined };
  }

  async findStampedByToken(digest: string): Promise<StampedAccount | undefined> {
    return toStampedAccount(await this.engine.query.get(STAMPED_BY_TOKEN, digest));
  }

  /** The addresses of `user` in domains whose first label, or whose tenant's name, is `shortDomain`. At most a few. */
  async addressesInShortDomain(user: string, shortDomain: string): Promise<string[]> {
    const start = mailboxKey(`${user}@${shortDomain}`);
    const parameters = [`${start}.`, `${start}/`, mailboxKey(`${user}@`), nameKey(shortDomain)];
    return (await this.engine.query.all<{ address: string }>(IN_SHORT_DOMAIN, ...parameters)).map(
      ({ address }) => address,
    );
  }

  async findInTenant(tenantId: string, address: string): Promise<Account | undefined> {
    const account = await this.find(address);
    return account?.tenantId === tenantId ? account : undefined;
  }

  /** When the address's previous owner was removed, if it has had one. */
  lastRemovalAt(address: string): Promise<number | undefined> {
    return lastRemovalAt(this.engine.query, address);
  }

  /** Like `find`, but an unknown address is an error. */
  get(address: string): Promise<Account> {
    return accountAt(this.engine.query, address);
  }

  list(tenantName?: string): Promise<{ account: Account; profile: ContactFields }[]> {
    return this.engine.read(async (sql) => {
      const rows =
        tenantName === undefined
          ? await sql.all<AccountRow & ProfileRow>(`${WITH_PROFILES} ORDER BY address_key`)
          : await sql.all<AccountRow & ProfileRow>(
              `${WITH_PROFILES} WHERE tenant_id = ? ORDER BY address_key`,
              (await tenantNamed(sql, tenantName)).id,
            );
      return rows.map((row) => ({ account: toAccount(row), profile: toProfile(row) }));
    });
  }

  isEmpty(): Promise<boolean> {
    return hasNoAccounts(this.engine.query);
  }

  add(address: string, details: AccountChanges = {}): Promise<AddedAccount> {
    return this.engine.writeDirectory((sql) => insertAccount(sql, address, details));
  }

  /** Adds the account only to a store that has none. */
  addFirst(address: string, details: Partial<AccountDetails>): Promise<Account | undefined> {
    return this.engine.writeDirectory(async (sql) =>
      (await hasNoAccounts(sql)) ? insertAccount(sql, address, details) : undefined,
    );
  }

  /** A detail that is undefined stays as it is. */
  update(address: string, changes: AccountChanges): Promise<Account> {
    return this.engine.writeDirectory(async (sql) => {
      const account = await accountAt(sql, address);
      const { id } = account;
      const profile = changes.profile && overlayFields(await profileOf(sql, id), changes.profile);
      const columns = {
        name: changes.name === undefined ? undefined : checkedName(changes.name),
        password_hash: changes.passwordHash,
        may_impersonate: changes.mayImpersonate,
        is_admin: changes.isAdmin,
        is_disabled: changes.isDisabled,
        profile: profile && JSON.stringify(checkedContactFields(profile)),
      };
      await changeEntry(sql, account.tenantId, account.address, async () => {
        for (const [column, value] of Object.entries(columns)) {
          if (value === undefined) continue;
          await sql.run(
            `UPDATE mailboxes SET ${column} = ? WHERE id = ?`,
            typeof value === 'boolean' ? Number(value) : value,
            id,
          );
        }
      });
      // Deleted now, or the sessions would be valid again once the account is enabled.
      if (changes.isDisabled) await sql.run('DELETE FROM sessions WHERE mailbox_id = ?', id);
      await sql.signal(accessSignal(id));
      if (changes.photo !== undefined) await savePhoto(sql, account, changes.photo);
      return accountAt(sql, address);
    });
  }

  /** All that the mailbox holds goes with it, and so do its tokens and what others granted to the user. */
  remove(address: string, actor: Actor): Promise<RemovedAccount> {
    return this.engine.writeDirectory(async (sql) => {
      const account = await accountAt(sql, address);
      await lockLists(sql, [account.id]);
      const removed = await countMailboxContents(sql, [account.id]);
      const withdrawn = await releaseAddress(sql, account.address, actor);
      // The second wakes those who follow its shared books.
      await sql.signal(accessSignal(account.id), account.id);
      await signalSubscriberLeaving(sql, account.id);
      await changeEntry(sql, account.tenantId, account.address, () =>
        sql.run('DELETE FROM mailboxes WHERE id = ?', account.id),
      );
      await noteRemovedUsers(sql, [account.address]);
      await appendAudit(sql, account.tenantId, account.address, actor, USER_REMOVED);
      return { ...account, removed, withdrawn };
    });
  }

  /**
   * Call this before pruning the audit record up to `time`, since only that record shows which removals left grants
   * behind.
   */
  withdrawLeftoverGrants(time: number, actor: Actor): Promise<GrantCounts> {
    return this.engine.writeDirectory(async (sql) =>
      withdrawGrants(sql, await leftoverGrantsOf(sql, ({ at }) => at < time * 1000), actor),
    );
  }
}

export async function findAccount(sql: Pick<Sql, 'get'>, address: string): Promise<Account | undefined> {
  const row = await sql.get<AccountRow>(BY_ADDRESS, mailboxKey(address));
  return row && toAccount(row);
}

export async function accountAt(sql: Pick<Sql, 'get'>, address: string): Promise<Account> {
  const account = await findAccount(sql, address);
  if (!account) throw new Refusal('invalid', `There is no user ${address}.`);
  return account;
}

async function profileOf(sql: Pick<Sql, 'get'>, id: string): Promise<ContactFields> {
  return toProfile(await sql.get<ProfileRow>('SELECT profile FROM mailboxes WHERE id = ?', id));
}

async function hasNoAccounts(sql: Pick<Sql, 'get'>): Promise<boolean> {
  return (await sql.get('SELECT id FROM mailboxes LIMIT 1')) === undefined;
}

export async function insertAccount(sql: Sql, given: string, details: AccountChanges): Promise<AddedAccount> {
  const { address, key, tenantId, withdrawn } = await claimAddress(sql, given);
  const id = newMailboxId();
  const flags = [details.mayImpersonate, details.isAdmin, details.isDisabled].map((flag) => (flag ? 1 : 0));
  await changeEntry(sql, tenantId, address, () =>
    sql.run(
      `INSERT INTO mailboxes
       (id, tenant_id, address, address_key, name, password_hash, created_at, may_impersonate, is_admin, is_disabled, profile)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      id,
      tenantId,
      address,
      key,
      checkedName(details.name),
      details.passwordHash ?? null,
      Date.now(),
      ...flags,
      JSON.stringify(checkedContactFields(details.profile ?? {})),
    ),
  );
  if (details.photo) await savePhoto(sql, { id, tenantId }, details.photo);
  await createList(sql, id);
  return { ...(await accountAt(sql, address)), withdrawn };
}
