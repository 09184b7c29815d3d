import { Revision } from '../../domain/list/revision.js';
import { bareJid, exceedsSubscribedFlag, jidOf, type XmppSubscription } from '../../domain/list/xmpp-subscription.js';
import type { Member } from '../../domain/privacy/containers/member.js';
import { IN_LIST, type Sql } from '../engines/engine.js';
import { headOf } from '../lists/head.js';
import { SqlListRows } from '../lists/list-rows.js';

interface SubscriptionRow {
  readonly grantor: string;
  readonly tenantId: string;
  readonly mailboxId: string;
  readonly contactKey: string;
  readonly subscription: string;
}

// The condition on xmpp_subscription lets both engines use the partial index contacts_with_xmpp_subscription.
const SUBSCRIPTIONS = `
  SELECT im_key AS "contactKey", xmpp_subscription AS subscription, address_key AS grantor, tenant_id AS "tenantId",
    mailbox_id AS "mailboxId"
  FROM contacts JOIN mailboxes ON mailboxes.id = mailbox_id
  WHERE xmpp_subscription IS NOT NULL AND tenant_id <> ?`;
const BY_KEY = `${SUBSCRIPTIONS} AND im_key ${IN_LIST}`;
const WITH_A_RESOURCE = `${SUBSCRIPTIONS} AND im_key > 'xmpp:' AND im_key < 'xmpp;' AND im_key LIKE '%@%/%'`;

/** The imported subscriptions that were agreed with these address keys, under any spelling that has the same bare JID. */
export async function xmppGrantsTo(
  sql: Sql,
  keys: readonly string[],
  exceptTenantId: string,
): Promise<(SubscriptionRow & Member)[]> {
  const contactKeys = keys.flatMap((key) => ['sip', 'sips', 'xmpp'].map((scheme) => `${scheme}:${key}`));
  const rows = [
    ...(await sql.all<SubscriptionRow>(BY_KEY, exceptTenantId, JSON.stringify(contactKeys))),
    ...(await sql.all<SubscriptionRow>(WITH_A_RESOURCE, exceptTenantId)),
  ];
  const wanted = new Set(keys);
  return rows
    .filter(({ subscription }) => exceedsSubscribedFlag(JSON.parse(subscription) as XmppSubscription))
    .map((row) => ({ ...row, type: 'user' as const, value: bareJid(jidOf(row.contactKey) ?? '') }))
    .filter(({ value }) => wanted.has(value));
}

/**
 * Resolves to whether the contact still had one. The list must be locked. It gets a new version, by which cached lists
 * and planned imports learn of the change.
 */
export async function endXmppSubscription(sql: Sql, mailboxId: string, contactKey: string): Promise<boolean> {
  const rows = new SqlListRows(sql, mailboxId);
  const contact = await rows.contactByKey(contactKey);
  if (!contact?.xmppSubscription) return false;
  const head = await headOf(sql, mailboxId);
  const revision = new Revision(rows, head, head);
  await revision.changeContact(contact, { xmppSubscription: null });
  await revision.finish();
  return true;
}
