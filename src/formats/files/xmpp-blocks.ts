import { domainPart } from '../../domain/address.js';
import { bareJid } from '../../domain/list/xmpp-subscription.js';
import { BLOCKED_CONTAINER } from '../../domain/privacy/containers/manifest.js';
import { memberName, type Membership } from '../../domain/privacy/containers/member.js';
import type { PortableMember, Skipped } from '../../domain/transfer/portable-list.js';
import { attributeOf, isNamed } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import type { StreamedElement } from '../../xml/stream.js';
import { unknownElement } from '../roaming/to-portable.js';

const BLOCKING_NS = 'urn:xmpp:blocking';
const PRIVACY_NS = 'jabber:iq:privacy';

const trimmed = (element: StreamedElement | undefined, name: string): string | undefined =>
  attributeOf(element, name)?.trim();

export const holdsBlocks = (element: StreamedElement): boolean =>
  isNamed(element, BLOCKING_NS, 'blocklist') || isNamed(element, PRIVACY_NS, 'query');

function defaultListName({ children }: StreamedElement): string | undefined {
  return trimmed(
    children.find(({ name }) => name === 'default'),
    'name',
  );
}

export function defaultPrivacyList(element: StreamedElement): StreamedElement | undefined {
  if (!isNamed(element, PRIVACY_NS, 'query')) return undefined;
  const defaultName = defaultListName(element);
  return element.children.find((child) => child.name === 'list' && (trimmed(child, 'name') ?? '') === defaultName);
}

/** Those whom a block list or the default privacy list blocks. The rest goes to `skipped`. */
export function blocksIn(element: StreamedElement, skipped: Skipped[]): PortableMember[] {
  if (element.namespace === BLOCKING_NS)
    return itemsIn(element, skipped).map((item) => blocked(item, trimmed(item, 'jid') ?? '', skipped));
  const defaultName = defaultListName(element);
  return element.children.flatMap((child) => {
    const name = trimmed(child, 'name') ?? '';
    if (child.name === 'list' && name === defaultName)
      return itemsIn(child, skipped).flatMap((item) => denied(item, skipped));
    if (child.name === 'list')
      skipped.push({ line: child.line, what: `the privacy list ${name}`, reason: 'It is not the default one.' });
    else if (child.name !== 'default' && child.name !== 'active') skipped.push(unknownElement(child));
    return [];
  });
}

function itemsIn({ children }: StreamedElement, skipped: Skipped[]): StreamedElement[] {
  for (const child of children) if (child.name !== 'item') skipped.push(unknownElement(child));
  return children.filter(({ name }) => name === 'item');
}

function denied(item: StreamedElement, skipped: Skipped[]): PortableMember[] {
  const { line, children } = item;
  const [action = '', type, value = ''] = ['action', 'type', 'value'].map((name) => trimmed(item, name));
  if (action === 'deny' && type === 'jid') {
    if (children.length > 0)
      skipped.push({ line, what: `the kinds of stanza denied to ${value}`, reason: 'A block here is whole.' });
    return [blocked(item, value, skipped)];
  }
  // A final "allow all" is the default anyway, so it is not reported.
  if (action !== 'allow' || type !== undefined) {
    const what = `the privacy rule "${action} ${type === undefined ? 'all' : `${type} ${value}`}"`;
    skipped.push({ line, what, reason: 'Only rules that deny a JID are imported.' });
  }
  return [];
}

function blocked({ line }: StreamedElement, jid: string, skipped: Skipped[]): PortableMember {
  const [bare = '', resource] = jid.split('/');
  // A JID such as domain/resource must not block the whole domain, so it is passed on unchanged, to be refused.
  if (!bare.includes('@')) return { type: 'domain', value: jid, line };
  if (resource !== undefined)
    skipped.push({ line, what: `the resource of ${jid}`, reason: `A block here holds for all of ${bare}.` });
  return { type: 'user', value: bare, line };
}

const memberJid = ({ value }: Membership): string => value.replace(/^xmpp:/, '');

/**
 * Returns a test of whether the exported block list covers a JID. In XMPP a blocked domain covers all its users, with
 * no exceptions.
 */
export function blockChecker(memberships: readonly Membership[]): (jid: string) => boolean {
  const blocks = new Set(
    memberships.flatMap((member) => (member.container === BLOCKED_CONTAINER ? bareJid(memberJid(member)) : [])),
  );
  return (jid) => blocks.has(bareJid(jid)) || blocks.has(domainPart(bareJid(jid)));
}

/** The lines of a blocklist element, or none if nobody is blocked. */
export function blockListLines(memberships: readonly Membership[], leaveOut: (skipped: Skipped) => void): string[] {
  const items = memberships.flatMap((member) => {
    if (member.container !== BLOCKED_CONTAINER) return [];
    const jid = memberJid(member);
    if (/^[^:]+$/.test(jid)) return `  <item jid="${escapeXml(jid)}"/>`;
    leaveOut({ what: `the block of ${memberName(member)}`, reason: 'It has no XMPP form.' });
    return [];
  });
  return items.length > 0 ? [`<blocklist xmlns="${BLOCKING_NS}">`, ...items, '</blocklist>'] : [];
}
