import { domainPart } from '../../domain/address.js';
import type { Contact } from '../../domain/list/model.js';
import { bareJid, jidOf } from '../../domain/list/xmpp-subscription.js';
import { memberName, membersFor } from '../../domain/privacy/containers/member.js';
import { PRIVACY_LEVELS, STATE_CATEGORY } from '../../domain/privacy/manifest.js';
import type { ContainerState } from '../../domain/privacy/model.js';
import { resolveCategory } from '../../domain/privacy/visibility.js';
import type { Sql } from '../engines/engine.js';
import type { Owner } from '../lists/owner.js';
import { readPublishedData } from './publication-rows.js';

/** Of the contacts with an incoming XMPP subscription, the ids of those whom the containers do not show the owner's real state. */
export async function presenceHiddenFrom(
  sql: Sql,
  owner: Owner,
  contacts: readonly Contact[],
  { memberships: all, privacyMode }: ContainerState,
): Promise<Set<string>> {
  const subscribers = contacts.filter(({ xmppSubscription }) => (xmppSubscription?.incoming ?? 'none') !== 'none');
  if (subscribers.length === 0) return new Set();
  const published = await readPublishedData(sql, owner.id, Date.now());
  const domains = await sql.all<{ name: string }>('SELECT name FROM domains WHERE tenant_id = ?', owner.tenantId);
  const ownDomains = new Set(domains.map(({ name }) => name));
  const byName = new Map(all.map((membership) => [memberName(membership), membership]));

  function seesState({ address }: Contact): boolean {
    const viewer = bareJid(jidOf(address) ?? address);
    const network = ownDomains.has(domainPart(viewer)) ? 'sameEnterprise' : 'federated';
    const memberships = membersFor(viewer, network).flatMap((member) => byName.get(memberName(member)) ?? []);
    const { by } = resolveCategory(
      { ...published, network, privacyMode, memberships, directoryCard: {} },
      STATE_CATEGORY,
    );
    return by !== undefined && PRIVACY_LEVELS.includes(by.container);
  }
  return new Set(subscribers.filter((contact) => !seesState(contact)).map(({ id }) => id));
}
