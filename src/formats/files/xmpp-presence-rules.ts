import { addressKey, domainPart } from '../../domain/address.js';
import { bareJid } from '../../domain/list/xmpp-subscription.js';
import { attributeOf } from '../../xml/element.js';
import type { StreamedElement } from '../../xml/stream.js';
import { defaultPrivacyList } from './xmpp-blocks.js';

interface RosterEntry {
  readonly jid: string;
  readonly groups: readonly string[];
  readonly subscription: string;
}

/**
 * Tells whether the default privacy list keeps the user's presence from a contact. Most of its rules are not imported,
 * so a subscription that one overrides would otherwise come into force on the next server.
 */
export function presenceDenier(elements: readonly StreamedElement[]): (entry: RosterEntry) => boolean {
  const rules = elements
    .flatMap((element) => defaultPrivacyList(element)?.children ?? [])
    .filter(({ name }) => name === 'item')
    .filter(({ children }) => children.length === 0 || children.some(({ name }) => name === 'presence-out'))
    .sort((left, right) => Number(attributeOf(left, 'order') ?? 0) - Number(attributeOf(right, 'order') ?? 0));
  // The first rule that matches decides. They are indexed, since a roster and a list may both be long.
  const firstRules = new Map<string, { position: number; denies: boolean }>();
  for (const [position, rule] of rules.entries()) {
    const [action, type, value = ''] = ['action', 'type', 'value'].map((name) => attributeOf(rule, name)?.trim());
    const key = type === undefined ? 'all' : `${type} ${type === 'jid' ? addressKey(value) : value}`;
    if (!firstRules.has(key)) firstRules.set(key, { position, denies: action === 'deny' });
  }
  return ({ jid, groups, subscription }) => {
    const jids = [addressKey(jid), bareJid(jid), domainPart(bareJid(jid))].map((each) => `jid ${each}`);
    const keys = [...jids, ...groups.map((group) => `group ${group}`), `subscription ${subscription}`, 'all'];
    const [first] = keys.flatMap((key) => firstRules.get(key) ?? []).sort((a, b) => a.position - b.position);
    return first?.denies ?? false;
  };
}
