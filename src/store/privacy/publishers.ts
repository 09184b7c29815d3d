import { addressKey, domainPart } from '../../domain/address.js';
import type { ContactFields } from '../../domain/book/contact-fields.js';
import { directoryEntry } from '../../domain/directory.js';
import type { Membership } from '../../domain/privacy/containers/member.js';
import { CONTACT_CARD_CATEGORY, SERVICES_CATEGORY, STATE_CATEGORY } from '../../domain/privacy/manifest.js';
import type { Endpoint, Instance, Publisher } from '../../domain/privacy/model.js';
import { IN_LIST, type Sql, type SqlValue } from '../engines/engine.js';
import type { Owner } from '../lists/owner.js';
import { reachableCardsStamp } from './card-stamps.js';
import { endpointsOf, INSTANCE_FIELDS, type InstanceRow, toInstance } from './publication-rows.js';

export interface StoredPublisher extends Publisher {
  readonly id: string;
  /** When the viewer was last recorded as this publisher's subscriber. */
  readonly notedAt: number | null;
}

interface PublisherRow {
  readonly id: string;
  readonly key: string;
  readonly address: string;
  readonly name: string | null;
  readonly profile: string | null;
  readonly tenantId: string;
  readonly privacyMode: number;
  readonly notedAt: number | null;
  readonly byUser: number | null;
  readonly byDomain: number | null;
  readonly byNetwork: number | null;
  readonly byEveryone: number | null;
}

/**
 * A condition on `mailboxes`: the user is in the viewer's tenant, or both tenants federate. It takes the viewer's
 * tenant id twice.
 */
export const REACHABLE_TENANT_CONDITION = `(tenant_id = ? OR
  (SELECT federates FROM tenants WHERE id = ?) = 1 AND (SELECT federates FROM tenants WHERE id = tenant_id) = 1)`;

const containerOf = (type: string, value: string): string =>
  `(SELECT container FROM container_members WHERE mailbox_id = mailboxes.id AND type = ${type} AND value = ${value})`;

const PUBLISHERS = `
  SELECT id, address_key AS key, address, name, profile, tenant_id AS "tenantId",
    (SELECT privacy_mode FROM lists WHERE mailbox_id = mailboxes.id) AS "privacyMode",
    (SELECT noted_at FROM subscribers WHERE subscriber_id = ? AND mailbox_id = mailboxes.id) AS "notedAt",
    ${containerOf("'user'", '?')} AS "byUser",
    ${containerOf("'domain'", '?')} AS "byDomain",
    ${containerOf("CASE WHEN tenant_id = ? THEN 'sameEnterprise' ELSE 'federated' END", "''")} AS "byNetwork",
    ${containerOf("'everyone'", "''")} AS "byEveryone"
  FROM mailboxes WHERE address_key ${IN_LIST} AND ${REACHABLE_TENANT_CONDITION}`;

const INSTANCES = `SELECT ${INSTANCE_FIELDS} FROM instances WHERE mailbox_id ${IN_LIST} AND (expires_at IS NULL OR expires_at > ?)`;
const INSTANCES_OF_CATEGORIES = `${INSTANCES} AND category ${IN_LIST}`;

/** A row for each instance, one for a publisher who has none, and one with the stamp alone if there is no publisher. */
const CARD_PUBLISHERS = `
  SELECT "cardsStamp", publishers.*, ${INSTANCE_FIELDS}
  FROM (SELECT ${reachableCardsStamp('?')} AS "cardsStamp") AS reachable
    LEFT JOIN (${PUBLISHERS}) AS publishers ON true
    LEFT JOIN instances ON instances.mailbox_id = publishers.id AND category = '${CONTACT_CARD_CATEGORY}'
      AND (expires_at IS NULL OR expires_at > ?)`;

type CardRow = { readonly cardsStamp: string } & (PublisherRow | { readonly id: null }) &
  (InstanceRow | { readonly mailboxId: null });

type LoadingPublisher = StoredPublisher & { readonly instances: Instance[]; readonly endpoints: Endpoint[] };

/** The parameters of PUBLISHERS. */
function publisherParameters({ id, tenantId, address }: Owner, addressKeys: readonly string[]): SqlValue[] {
  const user = addressKey(address);
  return [id, user, domainPart(user), tenantId, JSON.stringify(addressKeys), tenantId, tenantId];
}

/** Returns a function that turns a row into a publisher as this viewer sees them, with no published data yet. */
function publisherReader(viewer: Owner): (row: PublisherRow) => LoadingPublisher {
  const user = addressKey(viewer.address);
  const domain = domainPart(user);
  return (row) => {
    const { id, address, name, notedAt } = row;
    const network = row.tenantId === viewer.tenantId ? 'sameEnterprise' : 'federated';
    const memberships: Membership[] = [];
    if (row.byUser !== null) memberships.push({ type: 'user', value: user, container: row.byUser });
    if (row.byDomain !== null) memberships.push({ type: 'domain', value: domain, container: row.byDomain });
    if (row.byNetwork !== null) memberships.push({ type: network, value: '', container: row.byNetwork });
    if (row.byEveryone !== null) memberships.push({ type: 'everyone', value: '', container: row.byEveryone });
    const profile = JSON.parse(row.profile ?? '{}') as ContactFields;
    const directoryCard = directoryEntry('user', id, address, name, profile).contactFields;
    const privacyMode = row.privacyMode === 1;
    return { id, notedAt, network, memberships, directoryCard, privacyMode, instances: [], endpoints: [] };
  };
}

/**
 * Like `loadReachablePublishers` for presence cards alone, with the stamp that the cards have. It is one statement, so
 * it needs no transaction.
 */
export async function loadCardPublishers(
  sql: Pick<Sql, 'all'>,
  viewer: Owner,
  addressKeys: readonly string[],
): Promise<{ stamp: string; publishers: ReadonlyMap<string, Publisher> }> {
  const parameters = [viewer.tenantId, viewer.tenantId, ...publisherParameters(viewer, addressKeys), Date.now()];
  const rows = await sql.all<CardRow>(CARD_PUBLISHERS, ...parameters);
  const toPublisher = publisherReader(viewer);
  const publishers = new Map<string, LoadingPublisher>();
  for (const row of rows) {
    if (row.id === null) continue;
    const publisher = publishers.get(row.key) ?? toPublisher(row);
    publishers.set(row.key, publisher);
    if (row.mailboxId !== null) publisher.instances.push(toInstance(row));
  }
  return { stamp: rows[0]?.cardsStamp ?? '', publishers };
}

/**
 * The publishers at these addresses that the viewer can reach, by address key, with their data in these categories, or
 * in all if none is given. It takes at most three queries.
 */
export async function loadReachablePublishers(
  sql: Sql,
  viewer: Owner,
  addressKeys: readonly string[],
  categories: readonly string[],
): Promise<Map<string, StoredPublisher>> {
  const rows = await sql.all<PublisherRow>(PUBLISHERS, ...publisherParameters(viewer, addressKeys));
  const toPublisher = publisherReader(viewer);
  const publishers = new Map<string, StoredPublisher>();
  const byId = new Map<string, LoadingPublisher>();
  for (const row of rows) {
    const publisher = toPublisher(row);
    publishers.set(row.key, publisher);
    byId.set(row.id, publisher);
  }
  if (rows.length === 0) return publishers;

  const [ids, now] = [[...byId.keys()], Date.now()];
  const wantsServices = categories.length === 0 || categories.includes(SERVICES_CATEGORY);
  const instances = await (categories.length === 0
    ? sql.all<InstanceRow>(INSTANCES, JSON.stringify(ids), now)
    : sql.all<InstanceRow>(
        INSTANCES_OF_CATEGORIES,
        JSON.stringify(ids),
        now,
        JSON.stringify(wantsServices ? [...categories, STATE_CATEGORY] : categories),
      ));
  for (const row of instances) byId.get(row.mailboxId)?.instances.push(toInstance(row));
  if (wantsServices)
    for (const endpoint of await endpointsOf(sql, ids, now)) byId.get(endpoint.mailboxId)?.endpoints.push(endpoint);
  return publishers;
}
