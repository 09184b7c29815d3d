import type { Subscriber } from '../../domain/privacy/model.js';
import { subscribersAt } from '../../domain/privacy/subscribers.js';
import { IN_LIST, type Sql } from '../engines/engine.js';
import type { Owner } from '../lists/owner.js';
import { REACHABLE_TENANT_CONDITION } from './publishers.js';
import { subscribersSignal } from './signals.js';

const DAY_MS = 86_400_000;
const SUBSCRIBER_TTL_MS = 30 * DAY_MS;

const SUBSCRIBERS = `
  SELECT id, address, acknowledged, tenant_id AS "tenantId" FROM subscribers JOIN mailboxes ON id = subscriber_id
  WHERE mailbox_id = ? AND noted_at > ? AND ${REACHABLE_TENANT_CONDITION} ORDER BY address_key`;

// Rows are locked in the order of ids, so that two of these statements cannot deadlock.
const UPSERT_SUBSCRIBER = `
  INSERT INTO subscribers (subscriber_id, mailbox_id, noted_at, acknowledged)
  SELECT ?, id, ?, 0 FROM mailboxes WHERE id ${IN_LIST} ORDER BY id
  ON CONFLICT (subscriber_id, mailbox_id) DO UPDATE SET noted_at = excluded.noted_at`;

/** A subscriber is recorded at most once a day, so that nearly all reads write nothing. */
export const needsRecording = (notedAt: number | null): boolean => (notedAt ?? 0) < Date.now() - DAY_MS;

export async function recordSubscriber(sql: Sql, subscriberId: string, publisherIds: readonly string[]): Promise<void> {
  const now = Date.now();
  await sql.run(
    'DELETE FROM subscribers WHERE subscriber_id = ? AND noted_at <= ?',
    subscriberId,
    now - SUBSCRIBER_TTL_MS,
  );
  await sql.run(UPSERT_SUBSCRIBER, subscriberId, now, JSON.stringify(publisherIds));
  await sql.signal(...publisherIds.map(subscribersSignal));
}

/** Wakes the publishers of a user who is about to be removed, whose rows go by cascade. */
export async function signalSubscriberLeaving(sql: Sql, subscriberId: string): Promise<void> {
  const select = 'SELECT mailbox_id AS id FROM subscribers WHERE subscriber_id = ?';
  for (const { id } of await sql.all<{ id: string }>(select, subscriberId)) await sql.signal(subscribersSignal(id));
}

export async function subscribersOf(sql: Sql, { id, tenantId }: Owner): Promise<(Subscriber & { id: string })[]> {
  type Row = Owner & { acknowledged: number };
  const rows = await sql.all<Row>(SUBSCRIBERS, id, Date.now() - SUBSCRIBER_TTL_MS, tenantId, tenantId);
  return rows.map((row) => ({
    id: row.id,
    address: row.address,
    acknowledged: row.acknowledged === 1,
    network: row.tenantId === tenantId ? 'sameEnterprise' : 'federated',
  }));
}

export async function acknowledge(sql: Sql, owner: Owner, addresses: readonly string[]): Promise<void> {
  const chosen = JSON.stringify(subscribersAt(await subscribersOf(sql, owner), addresses).map(({ id }) => id));
  await sql.run(
    `UPDATE subscribers SET acknowledged = 1 WHERE mailbox_id = ? AND subscriber_id ${IN_LIST}`,
    owner.id,
    chosen,
  );
  await sql.signal(subscribersSignal(owner.id));
}
