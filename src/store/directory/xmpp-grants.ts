import { bareJid, exceedsSubscribedFlag, jidOf, type XmppSubscription } from '../../domain/list/xmpp-subscription.js';
import type { Member } from '../../domain/privacy/containers/member.js';
import { IN_LIST, type Sql } from '../engines/engine.js';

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

/** Resolves to whether the contact still had one. No reply shows a subscription, so the list keeps its version. */
export async function endXmppSubscription(sql: Sql, mailboxId: string, contactKey: string): Promise<boolean> {
  const update = `UPDATE contacts SET xmpp_subscription = NULL
    WHERE mailbox_id = ? AND im_key = ? AND xmpp_subscription IS NOT NULL`;
  return (await sql.run(update, mailboxId, contactKey)) > 0;
}
