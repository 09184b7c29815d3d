import type { Capability, Endpoint, Instance, ParsedValue, PublishedData } from '../../domain/privacy/model.js';
import { instanceKeyText } from '../../domain/privacy/publications.js';
import { IN_LIST, insertRows, type Sql, type SqlValue } from '../engines/engine.js';

// The rows of instances and endpoints. One that has expired stays until its owner's next write, and readers pass over it.

export interface InstanceRow extends Omit<Instance, 'facts'> {
  readonly mailboxId: string;
  readonly facts: string | null;
}

export const INSTANCE_FIELDS = `
  mailbox_id AS "mailboxId", category, container, instance, version, value, facts, published_at AS "publishedAt",
  expires_at AS "expiresAt"`;
const OWN_INSTANCES = `
  SELECT ${INSTANCE_FIELDS}, expire_type AS "expireType", endpoint_id AS "endpointId"
  FROM instances WHERE mailbox_id = ? AND (expires_at IS NULL OR expires_at > ?)`;
const ENDPOINTS = `
  SELECT mailbox_id AS "mailboxId", id, registered_at AS "registeredAt", expires_at AS "expiresAt", availability, capabilities
  FROM endpoints WHERE mailbox_id ${IN_LIST} AND expires_at > ? ORDER BY registered_at, id`;

const INSTANCE_COLUMNS = [
  'mailbox_id',
  'category',
  'container',
  'instance',
  'version',
  'value',
  'facts',
  'published_at',
  'expire_type',
  'expires_at',
  'endpoint_id',
];
const ENDPOINT_COLUMNS = ['mailbox_id', 'id', 'registered_at', 'expires_at', 'availability', 'capabilities'];

export function toInstance(row: InstanceRow): Instance {
  return Object.assign(row, { facts: row.facts === null ? undefined : (JSON.parse(row.facts) as ParsedValue) });
}

export async function endpointsOf(
  sql: Sql,
  mailboxIds: readonly string[],
  now: number,
): Promise<(Endpoint & { mailboxId: string })[]> {
  type Row = Omit<Endpoint, 'capabilities'> & { mailboxId: string; capabilities: string };
  const rows = await sql.all<Row>(ENDPOINTS, JSON.stringify(mailboxIds), now);
  return rows.map((row) => ({ ...row, capabilities: JSON.parse(row.capabilities) as Capability[] }));
}

export async function readPublishedData(sql: Sql, mailboxId: string, now: number): Promise<PublishedData> {
  return {
    instances: (await sql.all<InstanceRow>(OWN_INSTANCES, mailboxId, now)).map(toInstance),
    endpoints: await endpointsOf(sql, [mailboxId], now),
  };
}

function difference<Item>(before: readonly Item[], after: readonly Item[]): { removed: Item[]; added: Item[] } {
  const [old, current] = [new Set(before), new Set(after)];
  return { removed: before.filter((item) => !current.has(item)), added: after.filter((item) => !old.has(item)) };
}

/** Writes what differs. Resolves to the instances that were stored, and to those that were removed and not replaced. */
export async function savePublishedData(
  sql: Sql,
  mailboxId: string,
  before: PublishedData,
  after: PublishedData,
): Promise<{ stored: Instance[]; removed: Instance[] }> {
  const instances = difference(before.instances, after.instances);
  for (const { category, container, instance } of instances.removed) {
    const remove = 'DELETE FROM instances WHERE mailbox_id = ? AND category = ? AND container = ? AND instance = ?';
    await sql.run(remove, mailboxId, category, container, instance);
  }
  const instanceRows = instances.added.map((stored): SqlValue[] => [
    mailboxId,
    stored.category,
    stored.container,
    stored.instance,
    stored.version,
    stored.value,
    stored.facts ? JSON.stringify(stored.facts) : null,
    stored.publishedAt ?? null,
    stored.expireType ?? null,
    stored.expiresAt ?? null,
    stored.endpointId ?? null,
  ]);
  await insertRows(sql, 'instances', INSTANCE_COLUMNS, instanceRows);

  const endpoints = difference(before.endpoints, after.endpoints);
  for (const { id } of endpoints.removed)
    await sql.run('DELETE FROM endpoints WHERE mailbox_id = ? AND id = ?', mailboxId, id);
  const endpointRows = endpoints.added.map(({ id, registeredAt, expiresAt, availability, capabilities }) => [
    mailboxId,
    id,
    registeredAt,
    expiresAt,
    availability,
    JSON.stringify(capabilities),
  ]);
  await insertRows(sql, 'endpoints', ENDPOINT_COLUMNS, endpointRows);
  const kept = new Set(instances.added.map(instanceKeyText));
  return {
    stored: instances.added,
    removed: instances.removed.filter((instance) => !kept.has(instanceKeyText(instance))),
  };
}
