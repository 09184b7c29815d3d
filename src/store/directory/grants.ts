import { BLOCKED_CONTAINER } from '../../domain/privacy/containers/manifest.js';
import { type Member, memberName } from '../../domain/privacy/containers/member.js';
import { type Actor, appendAudit, summary } from '../audit.js';
import { IN_LIST, type Sql } from '../engines/engine.js';
import { invalidatePresenceCardsIfAny } from '../privacy/card-stamps.js';
import { publisherSignal } from '../privacy/signals.js';
import { endXmppSubscription, xmppGrantsTo } from './xmpp-grants.js';

// Containers and distribution lists name their members by address, so no foreign key takes a member out of them.

/**
 * An address or a domain in a user's container other than Blocked, an address in a distribution list, or a user's
 * imported XMPP subscription with an address.
 */
export interface Grant extends Member {
  /** The address key of the user whose container or contact it is, or of the distribution list. */
  readonly grantor: string;
  readonly tenantId: string;
  /** Null for a distribution list. */
  readonly mailboxId: string | null;
  /** Set for an XMPP subscription: the key of the contact that has it. */
  readonly contactKey?: string;
}

export interface GrantCounts {
  readonly containerMemberships: number;
  readonly distributionListMemberships: number;
  readonly xmppSubscriptions: number;
}

const IN_CONTAINERS = `
  SELECT type, value, address_key AS grantor, tenant_id AS "tenantId", mailbox_id AS "mailboxId"
  FROM container_members JOIN mailboxes ON id = mailbox_id
  WHERE type = ? AND value ${IN_LIST} AND container <> ${BLOCKED_CONTAINER} AND tenant_id <> ?`;
const IN_DISTRIBUTION_LISTS = `
  SELECT 'user' AS type, address_key AS value, list_key AS grantor, tenant_id AS "tenantId", NULL AS "mailboxId"
  FROM distribution_list_members WHERE address_key ${IN_LIST} AND tenant_id <> ?`;

/** What others have granted to these address keys. It looks in tenants that do not federate too, since they may later. */
export async function grantsToAddresses(sql: Sql, keys: readonly string[], exceptTenantId = ''): Promise<Grant[]> {
  const values = JSON.stringify(keys);
  return [
    ...(await sql.all<Grant>(IN_CONTAINERS, 'user', values, exceptTenantId)),
    ...(await sql.all<Grant>(IN_DISTRIBUTION_LISTS, values, exceptTenantId)),
    ...(await xmppGrantsTo(sql, keys, exceptTenantId)),
  ].filter(({ grantor, value }) => grantor !== value);
}

export function grantsToDomains(sql: Sql, domains: readonly string[], exceptTenantId = ''): Promise<Grant[]> {
  return sql.all(IN_CONTAINERS, 'domain', JSON.stringify(domains), exceptTenantId);
}

export function countGrants(grants: readonly Grant[]): GrantCounts {
  const distributionListMemberships = grants.filter(({ mailboxId }) => mailboxId === null).length;
  const xmppSubscriptions = grants.filter(({ contactKey }) => contactKey !== undefined).length;
  const containerMemberships = grants.length - distributionListMemberships - xmppSubscriptions;
  return { containerMemberships, distributionListMemberships, xmppSubscriptions };
}

/**
 * Waits for the writers of these lists, and keeps others out until the transaction ends. Only a directory write locks
 * more than one list, and those run one at a time, so the order among the lists does not matter.
 */
export async function lockLists(sql: Sql, mailboxIds: readonly string[]): Promise<void> {
  if (mailboxIds.length === 0) return;
  await sql.run(`UPDATE lists SET privacy_mode = privacy_mode WHERE mailbox_id ${IN_LIST}`, JSON.stringify(mailboxIds));
}

/**
 * Deletes grants, audits that for each grantor, and wakes watchers of their containers. Call it before the transaction
 * changes a directory entry or a tenant: to avoid deadlock, every writer locks lists before the presence cards' stamps.
 */
export async function withdrawGrants(sql: Sql, grants: readonly Grant[], actor: Actor): Promise<GrantCounts> {
  await lockLists(sql, [...new Set(grants.flatMap(({ mailboxId }) => mailboxId ?? []))]);
  const withdrawn: Grant[] = [];
  const byGrantor = new Map<string, Grant & { changes: string[] }>();
  for (const grant of grants) {
    const change = await deleteGrant(sql, grant);
    if (change === undefined) continue;
    withdrawn.push(grant);
    const entry = byGrantor.get(grant.grantor) ?? { ...grant, changes: [] };
    entry.changes.push(change);
    byGrantor.set(grant.grantor, entry);
  }
  for (const { tenantId, grantor, mailboxId, changes } of byGrantor.values()) {
    await appendAudit(sql, tenantId, grantor, actor, summary(changes));
    if (mailboxId !== null) await sql.signal(publisherSignal(grantor));
  }
  const fromContainers = withdrawn.filter(
    ({ mailboxId, contactKey }) => mailboxId !== null && contactKey === undefined,
  );
  for (const tenantId of new Set(fromContainers.map((grant) => grant.tenantId)))
    await invalidatePresenceCardsIfAny(sql, tenantId);
  return countGrants(withdrawn);
}

/** Resolves to the words for the audit record, or to nothing if the grantor has since removed or blocked the member. */
async function deleteGrant(sql: Sql, grant: Grant): Promise<string | undefined> {
  const { type, value, grantor, tenantId, mailboxId, contactKey } = grant;
  if (mailboxId === null) {
    const remove = 'DELETE FROM distribution_list_members WHERE tenant_id = ? AND list_key = ? AND address_key = ?';
    await sql.run(remove, tenantId, grantor, value);
    return `took ${value} out of the distribution list`;
  }
  if (contactKey !== undefined)
    return (await endXmppSubscription(sql, mailboxId, contactKey))
      ? `ended the XMPP subscription of ${contactKey}`
      : undefined;
  const deleted = await sql.get<{ container: number }>(
    `DELETE FROM container_members WHERE mailbox_id = ? AND type = ? AND value = ? AND container <> ${BLOCKED_CONTAINER}
     RETURNING container`,
    mailboxId,
    type,
    value,
  );
  return deleted && `took ${memberName(grant)} out of ${deleted.container}`;
}
