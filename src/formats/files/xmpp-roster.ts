import { bareJid } from '../../domain/list/xmpp-subscription.js';
import { BLOCKED_CONTAINER } from '../../domain/privacy/containers/manifest.js';
import type { PortableContact, PortableGroup, PortableList } from '../../domain/transfer/portable-list.js';
import { attributeOf } from '../../xml/element.js';
import type { StreamedElement } from '../../xml/stream.js';
import { unknownElement } from '../roaming/to-portable.js';
import { blocksIn, holdsBlocks } from './xmpp-blocks.js';
import { presenceDenier } from './xmpp-presence-rules.js';
import { readSubscription, subscriptionName } from './xmpp-subscription-attributes.js';

export const ROSTER_NS = 'jabber:iq:roster';

/** In any namespace, since Prosody writes it without `jabber:client`. */
export const isSubscriptionRequest = (element: StreamedElement): boolean =>
  element.name === 'presence' && attributeOf(element, 'type')?.trim() === 'subscribe';

const jidIn = (element: StreamedElement, attribute: string): string => attributeOf(element, attribute)?.trim() ?? '';

/** Makes one list of a user's roster, blocks and unanswered subscription requests. */
export function rosterList(owner: string | undefined, elements: readonly StreamedElement[]): PortableList {
  const roster = elements.filter(({ namespace }) => namespace === ROSTER_NS).flatMap(({ children }) => children);
  const items = roster.filter(({ name }) => name === 'item');
  const skipped = roster.filter(({ name }) => name !== 'item').map(unknownElement);
  const requests = new Map(elements.filter(isSubscriptionRequest).map((each) => [bareJid(jidIn(each, 'from')), each]));
  const deniesPresence = presenceDenier(elements);

  const knownGroups = new Map<string, PortableGroup>();
  function groupOf({ text, line }: StreamedElement): PortableGroup {
    const group = knownGroups.get(text) ?? { name: text.trim(), line };
    knownGroups.set(text, group);
    return group;
  }

  function contactOf(item: StreamedElement): PortableContact {
    const jid = jidIn(item, 'jid');
    const groups = item.children.filter(({ name, text }) => name === 'group' && text.trim()).map(groupOf);
    const given = readSubscription(item, requests.has(bareJid(jid)), skipped);
    const isDenied =
      given.incoming !== 'none' &&
      deniesPresence({ jid, groups: groups.map(({ name }) => name), subscription: subscriptionName(given) });
    if (isDenied) {
      const what = `the incoming subscription of ${jid.slice(0, 256)}`;
      skipped.push({ line: item.line, what, reason: "The privacy list denies them the user's presence." });
    }
    return {
      // A gateway has no @, and so is no SIP address.
      address: /^[^@/]+@[^@/]+$/.test(jid) ? jid : `xmpp:${jid}`,
      name: attributeOf(item, 'name'),
      groups,
      subscribed: attributeOf(item, 'subscription') === undefined ? undefined : given.outgoing !== 'none',
      xmppSubscription: isDenied ? { ...given, incoming: 'none' } : given,
      line: item.line,
    };
  }

  const contacts = items.map(contactOf);
  const onRoster = new Set(items.map((item) => bareJid(jidIn(item, 'jid'))));
  for (const [jid, { line }] of requests)
    if (!onRoster.has(jid))
      skipped.push({
        line,
        what: `the subscription request of ${jid.slice(0, 256)}`,
        reason: 'They are not on the roster.',
      });
  const members = elements.filter(holdsBlocks).flatMap((element) => blocksIn(element, skipped));
  return {
    owner,
    line: elements[0]?.line,
    groups: [],
    contacts,
    containers: [{ id: BLOCKED_CONTAINER, members }],
    skipped,
  };
}
