import { addressKey, isSmtpAddress } from '../../domain/address.js';
import { Refusal } from '../../domain/refusal.js';
import { checkedText } from '../../domain/text.js';
import type { Actor } from '../audit.js';
import type { Sql } from '../engines/engine.js';
import { type GrantCounts, grantsToAddresses, withdrawGrants } from './grants.js';
import { leftoverGrantsTo, noteWithdrawingRemoval } from './leftover-grants.js';
import { domainOf, insertTenantFor, ownerOf } from './tenants.js';

const ADDRESS_REUSE: Actor = { name: 'store', operation: 'reuse of an address' };

export function checkedAddress(text: string): string {
  const address = checkedText(text.trim(), 'The address');
  if (!isSmtpAddress(address)) throw new Refusal('invalid', `"${text}" is not an address such as ann@example.com.`);
  return address;
}

/** A blank name is no name. */
export function checkedName(name: string | null | undefined): string | null {
  return name?.trim() ? checkedText(name, 'The name') : null;
}

/**
 * Takes an address for a new user or distribution list, and withdraws what is left of the grants to its last owner.
 * A domain that no tenant owns gets a tenant of its own.
 */
export async function claimAddress(
  sql: Sql,
  text: string,
): Promise<{ address: string; key: string; tenantId: string; withdrawn: GrantCounts }> {
  const address = checkedAddress(text);
  const key = addressKey(address);
  const domain = domainOf(address);
  const tenant = (await ownerOf(sql, domain)) ?? (await insertTenantFor(sql, domain));
  await refuseTaken(sql, tenant.id, address);
  const withdrawn = await withdrawGrants(sql, await leftoverGrantsTo(sql, key), ADDRESS_REUSE);
  return { address, key, tenantId: tenant.id, withdrawn };
}

/** Withdraws what was granted to a user or distribution list. Call it before removing their directory entry. */
export async function releaseAddress(sql: Sql, address: string, actor: Actor): Promise<GrantCounts> {
  await noteWithdrawingRemoval(sql);
  return withdrawGrants(sql, await grantsToAddresses(sql, [addressKey(address)]), actor);
}

export async function refuseTaken(sql: Sql, tenantId: string, address: string): Promise<void> {
  const key = addressKey(address);
  if (await sql.get('SELECT id FROM mailboxes WHERE address_key = ?', key)) {
    throw new Refusal('invalid', `There is already a user ${address}.`);
  }
  if (await sql.get('SELECT address FROM distribution_lists WHERE tenant_id = ? AND address_key = ?', tenantId, key)) {
    throw new Refusal('invalid', `There is already a distribution list ${address}.`);
  }
}
