import type { Contact } from '../../domain/list/model.js';
import { jidOf, type XmppSubscription } from '../../domain/list/xmpp-subscription.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { escapeXml } from '../../xml/escape.js';
import { type ExportContents, flatContacts } from './flat-export.js';
import { LeftOut } from './left-out.js';
import { blockChecker, blockListLines } from './xmpp-blocks.js';
import { ROSTER_NS } from './xmpp-roster.js';
import { subscriptionAttributes } from './xmpp-subscription-attributes.js';

type LeaveOut = (skipped: Skipped) => void;

interface RosterEntry {
  readonly jid: string;
  readonly contact: Contact;
  readonly groups: readonly string[];
}

/** One entry for each JID. If contacts share a JID, one that was imported from a roster wins. */
function rosterEntries(contents: ExportContents, leaveOut: LeaveOut): RosterEntry[] {
  const entries = new Map<string, RosterEntry>();
  for (const { contact, groups } of flatContacts(contents)) {
    const jid = jidOf(contact.address);
    if (jid === undefined) {
      leaveOut({ what: contact.address, reason: 'It has no XMPP form.' });
      continue;
    }
    const duplicate = entries.get(jid.toLowerCase())?.contact;
    const wins = !duplicate || (contact.xmppSubscription !== null && duplicate.xmppSubscription === null);
    if (wins) entries.set(jid.toLowerCase(), { jid, contact, groups });
    if (duplicate)
      leaveOut({ what: (wins ? duplicate : contact).address, reason: 'Another contact has the same JID.' });
  }
  return [...entries.values()];
}

/**
 * The imported subscription, less what the user has ended here since. Without one, neither side is known to have agreed
 * to anything, so the user only asks. RFC 6121 has their server send that request when they sign in.
 */
function exportedSubscription(
  { xmppSubscription, subscribed }: Contact,
  { isBlocked, isHiddenFrom }: { readonly isBlocked: boolean; readonly isHiddenFrom: boolean },
): XmppSubscription {
  const { outgoing, incoming } = xmppSubscription ?? { outgoing: 'pending', incoming: 'none' };
  return {
    outgoing: !subscribed || (isBlocked && outgoing === 'pending') ? 'none' : outgoing,
    incoming: isBlocked || isHiddenFrom ? 'none' : incoming,
  };
}

function itemLine({ jid, contact, groups }: RosterEntry, subscription: XmppSubscription): string {
  const name = contact.name === null ? '' : ` name="${escapeXml(contact.name)}"`;
  const children = groups.map((group) => `<group>${escapeXml(group)}</group>`).join('');
  return `  <item jid="${escapeXml(jid)}"${name} ${subscriptionAttributes(subscription)}>${children}</item>`;
}

export function writeXep0227(contents: ExportContents, owner: string, leaveOut: LeaveOut): string {
  const memberships = contents.containers?.memberships ?? [];
  const isBlocked = blockChecker(memberships);
  const items: string[] = [];
  const requests: string[] = [];
  const withheld = new LeftOut();
  for (const entry of rosterEntries(contents, leaveOut)) {
    const { jid, contact } = entry;
    const isHiddenFrom = contents.presenceHiddenFrom?.has(contact.id) ?? false;
    const subscription = exportedSubscription(contact, { isBlocked: isBlocked(jid), isHiddenFrom });
    items.push(itemLine(entry, subscription));
    if (subscription.incoming === 'pending')
      requests.push(`<presence xmlns="jabber:client" type="subscribe" from="${escapeXml(jid)}"/>`);
    if (subscription.incoming !== (contact.xmppSubscription?.incoming ?? 'none'))
      withheld.add('the incoming subscription', contact);
  }
  withheld.report("They may not see the user's presence here.").forEach(leaveOut);
  const lines = [
    `<query xmlns="${ROSTER_NS}">`,
    ...items,
    '</query>',
    ...requests,
    ...blockListLines(memberships, leaveOut),
  ];
  const [user = '', host = ''] = owner.toLowerCase().split('@').map(escapeXml);
  return `<?xml version="1.0" encoding="utf-8"?>
<server-data xmlns="urn:xmpp:pie:0">
  <host jid="${host}">
    <user name="${user}">
${lines.map((line) => `      ${line}\n`).join('')}    </user>
  </host>
</server-data>
`;
}
