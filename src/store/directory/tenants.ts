import { addressKey, domainPart, isDomainName } from '../../domain/address.js';
import { DEFAULT_HISTORY_LIMITS, type HistoryLimits } from '../../domain/history/entries.js';
import { randomId } from '../../domain/ids.js';
import { DEFAULT_LIMITS, type Limits } from '../../domain/list/model.js';
import { Refusal } from '../../domain/refusal.js';
import { checkedText, nameKey } from '../../domain/text.js';
import type { Actor } from '../audit.js';
import type { Engine, Sql } from '../engines/engine.js';
import { deleteCardsStamp, invalidateFederatedCards } from '../privacy/card-stamps.js';
import { TENANTS_SIGNAL } from '../privacy/signals.js';
import { accessSignal } from './access-signal.js';
import { countTenantContents, type TenantCounts } from './content-counts.js';
import {
  countGrants,
  type Grant,
  type GrantCounts,
  grantsToAddresses,
  grantsToDomains,
  lockLists,
  withdrawGrants,
} from './grants.js';
import { leftoverGrantsOf } from './leftover-grants.js';
import { noteRemovedUsers } from './removed-users.js';

export type TenantLimits = Limits & HistoryLimits;

interface TenantRow extends TenantLimits {
  readonly id: string;
  readonly name: string;
}

export interface Tenant extends TenantRow {
  readonly domains: readonly string[];
  readonly userCount: number;
  /** Its users and those of other tenants that federate count as `federated` for each other. */
  readonly federates: boolean;
  /** CardDAV lists the directory among each user's address books. */
  readonly listsDirectory: boolean;
}

export interface TenantChanges extends Partial<TenantLimits> {
  readonly name?: string;
  readonly federation?: boolean;
  readonly listDirectory?: boolean;
  readonly addDomains?: readonly string[];
  readonly removeDomains?: readonly string[];
}

export interface RemovedTenant extends Tenant {
  readonly removed: TenantCounts;
  readonly withdrawn: GrantCounts;
}

type RemovalCounts = Pick<RemovedTenant, 'removed' | 'withdrawn'>;

function hasUsersRefusal({ name, userCount }: Tenant, details: RemovalCounts): Refusal {
  return new Refusal('invalid', `The tenant ${name} has ${userCount} user(s).`, { field: 'withUsers', details });
}

/** Whether a tenant's removal was refused because it has users. The details are what it would have taken. */
export function isHasUsersRefusal(error: unknown): error is Refusal & { readonly details: RemovalCounts } {
  return error instanceof Refusal && error.field === 'withUsers';
}

const OPERATOR: Actor = { name: 'operator', operation: 'change of a tenant' };

const TENANTS = `SELECT id, name, max_contacts AS "maxContacts", max_groups AS "maxGroups", max_address_book AS "maxAddressBook",
    history_days AS "historyDays", history_mib AS "historyMib" FROM tenants`;
const BY_NAME = `${TENANTS} WHERE name_key = ?`;

/** Tenants and the domains that they own. */
export class Tenants {
  constructor(private readonly engine: Engine) {}

  list(): Promise<Tenant[]> {
    return this.engine.read(async (sql) => {
      const tenants: Tenant[] = [];
      for (const row of await sql.all<TenantRow>(`${TENANTS} ORDER BY name_key`))
        tenants.push(await describeTenant(sql, row));
      return tenants;
    });
  }

  async isEmpty(): Promise<boolean> {
    return (await this.engine.query.get('SELECT id FROM tenants LIMIT 1')) === undefined;
  }

  async has(name: string): Promise<boolean> {
    return (await this.engine.query.get(BY_NAME, nameKey(name))) !== undefined;
  }

  add(
    name: string,
    domains: readonly string[],
    settings: Partial<TenantLimits> & Pick<TenantChanges, 'federation' | 'listDirectory'> = {},
  ): Promise<Tenant> {
    return this.engine.writeDirectory(async (sql) => {
      const tenant = await insertTenant(sql, name, domains, settings);
      if (settings.federation) await setFederation(sql, tenant.id, true);
      if (settings.listDirectory === false) await setListsDirectory(sql, tenant.id, false);
      return describeTenant(sql, tenant);
    });
  }

  /** What was granted to a domain that the tenant gives up is withdrawn, or it would pass to the domain's next owner. */
  update(name: string, changes: TenantChanges, actor = OPERATOR): Promise<Tenant & { withdrawn: GrantCounts }> {
    return this.engine.writeDirectory(async (sql) => {
      const before = await tenantNamed(sql, name);
      const removedDomains = (changes.removeDomains ?? []).map(addressKey);
      const withdrawn = await withdrawGrants(sql, await grantsToDomains(sql, removedDomains), actor);

      const newName = changes.name === undefined ? before.name : await checkedUniqueName(sql, changes.name, before.id);
      await sql.run(
        'UPDATE tenants SET name = ?, name_key = ?, max_contacts = ?, max_groups = ?, max_address_book = ?, history_days = ?, history_mib = ? WHERE id = ?',
        newName,
        nameKey(newName),
        ...limitValues(changes, before),
        before.id,
      );
      if (changes.federation !== undefined) await setFederation(sql, before.id, changes.federation);
      if (changes.listDirectory !== undefined) await setListsDirectory(sql, before.id, changes.listDirectory);
      for (const domain of changes.addDomains ?? []) await claimDomain(sql, before.id, domain);
      for (const domain of removedDomains) await releaseDomain(sql, before, domain);
      return { ...(await describeTenant(sql, await tenantNamed(sql, newName))), withdrawn };
    });
  }

  /** Refuses a tenant that has users, unless they are to go with it. What other tenants granted to it goes too. */
  remove(name: string, { withUsers, actor = OPERATOR }: { withUsers: boolean; actor?: Actor }): Promise<RemovedTenant> {
    return this.engine.writeDirectory(async (sql) => {
      const tenant = await describeTenant(sql, await tenantNamed(sql, name));
      const users = await sql.all<{ id: string; address: string }>(
        'SELECT id, address FROM mailboxes WHERE tenant_id = ?',
        tenant.id,
      );
      const mailboxIds = users.map(({ id }) => id);
      if (withUsers) await lockLists(sql, mailboxIds);
      const removed = await countTenantContents(sql, tenant.id, mailboxIds);
      const grants = await grantsToTenant(sql, tenant);
      if (tenant.userCount > 0 && !withUsers)
        throw hasUsersRefusal(tenant, { removed, withdrawn: countGrants(grants) });
      const withdrawn = await withdrawGrants(sql, grants, actor);
      await noteRemovedUsers(
        sql,
        users.map(({ address }) => address),
      );
      await setFederation(sql, tenant.id, false);
      await deleteCardsStamp(sql, tenant.id);
      await sql.signal(accessSignal(tenant.id));
      await sql.run('DELETE FROM tenants WHERE id = ?', tenant.id);
      return { ...tenant, removed, withdrawn };
    });
  }
}

/** What other tenants have granted to its domains, its users and its distribution lists, also those removed earlier. */
async function grantsToTenant(sql: Sql, { id, domains }: Tenant): Promise<Grant[]> {
  const entries = await sql.all<{ key: string }>(
    `SELECT address_key AS key FROM mailboxes WHERE tenant_id = ?
     UNION ALL SELECT address_key FROM distribution_lists WHERE tenant_id = ?`,
    id,
    id,
  );
  const keys = entries.map(({ key }) => key);
  const leftovers = await leftoverGrantsOf(sql, ({ tenantId }) => tenantId === id);
  return [
    ...(await grantsToDomains(sql, domains, id)),
    ...(await grantsToAddresses(sql, keys, id)),
    ...leftovers.filter(({ tenantId }) => tenantId !== id),
  ];
}

export async function tenantNamed(sql: Sql, name: string): Promise<TenantRow> {
  const tenant = await sql.get<TenantRow>(BY_NAME, nameKey(name));
  if (!tenant) throw new Refusal('invalid', `There is no tenant ${name}.`);
  return tenant;
}

export function domainOf(address: string): string {
  return addressKey(domainPart(address));
}

export function ownerOf(sql: Sql, domain: string): Promise<TenantRow | undefined> {
  return sql.get(`${TENANTS} WHERE id = (SELECT tenant_id FROM domains WHERE name = ?)`, domain);
}

/** Creates a tenant for a domain that has none. It is named after the domain, with a suffix if that name is taken. */
export async function insertTenantFor(sql: Sql, domain: string): Promise<TenantRow> {
  let name = domain;
  for (let suffix = 2; await sql.get(BY_NAME, nameKey(name)); suffix++) name = `${domain}-${suffix}`;
  return insertTenant(sql, name, [domain]);
}

async function setFederation(sql: Sql, tenantId: string, enabled: boolean): Promise<void> {
  const update = 'UPDATE tenants SET federates = ? WHERE id = ? AND federates <> ?';
  if (await sql.run(update, Number(enabled), tenantId, Number(enabled))) await invalidateFederatedCards(sql, tenantId);
  await sql.signal(TENANTS_SIGNAL);
}

async function setListsDirectory(sql: Sql, tenantId: string, isListed: boolean): Promise<void> {
  await sql.run('UPDATE tenants SET lists_directory = ? WHERE id = ?', Number(isListed), tenantId);
}

function limitValues(given: Partial<TenantLimits>, otherwise: TenantLimits): number[] {
  return (['maxContacts', 'maxGroups', 'maxAddressBook', 'historyDays', 'historyMib'] as const).map(
    (limit) => given[limit] ?? otherwise[limit],
  );
}

async function insertTenant(
  sql: Sql,
  givenName: string,
  domains: readonly string[],
  limits: Partial<TenantLimits> = {},
): Promise<TenantRow> {
  const id = randomId();
  const name = await checkedUniqueName(sql, givenName, id);
  await sql.run(
    'INSERT INTO tenants (id, name, name_key, max_contacts, max_groups, max_address_book, history_days, history_mib) VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
    id,
    name,
    nameKey(name),
    ...limitValues(limits, { ...DEFAULT_LIMITS, ...DEFAULT_HISTORY_LIMITS }),
  );
  for (const domain of domains) await claimDomain(sql, id, domain);
  return tenantNamed(sql, name);
}

async function checkedUniqueName(sql: Sql, name: string, tenantId: string): Promise<string> {
  if (checkedText(name, 'The tenant name').trim() === '') throw new Refusal('invalid', 'The tenant name is blank.');
  if (await sql.get('SELECT id FROM tenants WHERE name_key = ? AND id <> ?', nameKey(name), tenantId)) {
    throw new Refusal('invalid', `There is already a tenant ${name}.`);
  }
  return name.trim();
}

async function claimDomain(sql: Sql, tenantId: string, given: string): Promise<void> {
  const domain = addressKey(given);
  if (!isDomainName(domain)) throw new Refusal('invalid', `"${given}" is not a domain such as example.com.`);
  const owner = await ownerOf(sql, domain);
  if (!owner) await sql.run('INSERT INTO domains (tenant_id, name) VALUES (?, ?)', tenantId, domain);
  else if (owner.id !== tenantId)
    throw new Refusal('invalid', `The domain ${domain} belongs to the tenant ${owner.name}.`);
}

async function releaseDomain(sql: Sql, tenant: TenantRow, domain: string): Promise<void> {
  if ((await sql.run('DELETE FROM domains WHERE tenant_id = ? AND name = ?', tenant.id, domain)) === 0) {
    throw new Refusal('invalid', `The tenant ${tenant.name} does not have the domain ${domain}.`);
  }
  const remainingEntry = await sql.get<{ address: string }>(
    `SELECT address FROM (
       SELECT tenant_id, address, address_key FROM mailboxes
       UNION ALL SELECT tenant_id, address, address_key FROM distribution_lists
     ) AS directory WHERE tenant_id = ? AND address_key LIKE ? ESCAPE '!' LIMIT 1`,
    tenant.id,
    `%@${domain.replaceAll('_', '!_')}`,
  );
  if (remainingEntry)
    throw new Refusal('invalid', `The domain ${domain} is still in use, by ${remainingEntry.address} for one.`);
}

export async function describeTenant(sql: Sql, tenant: TenantRow): Promise<Tenant> {
  const domains = await sql.all<{ name: string }>(
    'SELECT name FROM domains WHERE tenant_id = ? ORDER BY name',
    tenant.id,
  );
  const users = await sql.get<{ count: number; federates: number; listsDirectory: number }>(
    `SELECT federates, lists_directory AS "listsDirectory", (SELECT count(*) FROM mailboxes WHERE tenant_id = tenants.id) AS count
     FROM tenants WHERE id = ?`,
    tenant.id,
  );
  return {
    ...tenant,
    domains: domains.map(({ name }) => name),
    userCount: users?.count ?? 0,
    federates: users?.federates === 1,
    listsDirectory: users?.listsDirectory === 1,
  };
}
