import { parseXml } from '../../xml/document.js';
import { elementsOf } from '../../xml/element.js';
import { domainPart } from '../address.js';
import { additive, type Change, destructive, type Effect, effectsOn, quoted } from '../effect.js';
import { contactLabel } from '../list/list-effects.js';
import { type MemberType, STANDARD_CONTAINERS } from './containers/manifest.js';
import { type Member, memberName, personKey } from './containers/member.js';
import type { Endpoint, Instance } from './model.js';
import type { OwnState } from './privacy.js';
import { instanceKeyText } from './publications.js';

const MEMBER_LABELS: Readonly<Record<Exclude<MemberType, 'user'>, string>> = {
  domain: 'Everyone at ',
  sameEnterprise: 'Everyone in the organisation',
  federated: 'Everyone in federated organisations',
  publicCloud: 'Everyone on public networks',
  everyone: 'Everyone else',
};

function containerLabel(id: number): string {
  const name = STANDARD_CONTAINERS.get(id);
  return name ? `container ${id} (${name})` : `container ${id}`;
}

/** How the containers, publications, endpoints and subscribers of two states of a mailbox differ. */
export function privacyEffects(before: OwnState, after: OwnState): Effect[] {
  const instances = new Map(after.instances.map((instance) => [instanceKeyText(instance), instance]));
  const endpoints = new Map(after.endpoints.map((endpoint) => [endpoint.id, endpoint]));
  const acknowledged = new Set(after.subscribers.filter((one) => one.acknowledged).map(({ address }) => address));
  return [
    ...effectsOn('Privacy mode', [
      before.privacyMode !== after.privacyMode && destructive(`is turned ${after.privacyMode ? 'on' : 'off'}`),
    ]),
    ...before.containerIds.flatMap((id) =>
      effectsOn(`Container ${id}`, [!after.containerIds.includes(id) && destructive('is deleted')]),
    ),
    ...memberEffects(before, after),
    ...before.endpoints.flatMap((endpoint) => endpointEffects(endpoint, endpoints.get(endpoint.id))),
    ...before.instances.flatMap((instance) => instanceEffects(instance, instances.get(instanceKeyText(instance)))),
    ...before.subscribers.flatMap((subscriber) =>
      effectsOn(`The subscriber ${subscriber.address}`, [
        !subscriber.acknowledged &&
          acknowledged.has(subscriber.address) &&
          destructive('is acknowledged, and no longer shows as new'),
      ]),
    ),
  ];
}

function memberEffects(before: OwnState, after: OwnState): Effect[] {
  const containersIn = ({ memberships }: OwnState): Map<string, number> =>
    new Map(memberships.map((membership) => [memberName(membership), membership.container]));
  const [old, current] = [containersIn(before), containersIn(after)];
  const contacts = new Map(before.list.contacts.map((contact) => [personKey(contact.key), contact]));

  function labelOf({ type, value }: Member): string {
    if (type !== 'user') return MEMBER_LABELS[type] + value;
    const contact = contacts.get(value);
    return contact ? contactLabel(contact) : value;
  }
  function changeOf(member: Member): Change | false {
    const [own, to] = [old.get(memberName(member)), current.get(memberName(member))];
    if (own === to) return false;
    if (to === undefined) return own !== undefined && destructive(`leaves ${containerLabel(own)}`);
    // A user's own entry overrides that of their domain, and so can lift a block.
    const domain = member.type === 'user' && memberName({ type: 'domain', value: domainPart(member.value) });
    const from = own ?? (domain ? old.get(domain) : undefined);
    return from === undefined || from === to
      ? additive(`joins ${containerLabel(to)}`)
      : destructive(`moves from ${containerLabel(from)} to ${containerLabel(to)}`);
  }

  const members = new Map([...before.memberships, ...after.memberships].map((one) => [memberName(one), one]));
  return [...members.values()].flatMap((member) => effectsOn(labelOf(member), [changeOf(member)]));
}

function endpointEffects(before: Endpoint, after: Endpoint | undefined): Effect[] {
  const services = before.capabilities.map(({ name }) => name).join(', ');
  const subject = `The endpoint ${before.id}${services && ` (${services})`}`;
  if (!after) return effectsOn(subject, [destructive('is ended')]);
  return effectsOn(subject, [
    before.availability !== after.availability &&
      destructive(`gets the availability ${after.availability} in place of ${before.availability}`),
    JSON.stringify(before.capabilities) !== JSON.stringify(after.capabilities) &&
      destructive('has its capabilities replaced'),
    after.expiresAt < before.expiresAt && destructive('has its lease shortened'),
  ]);
}

function instanceEffects(before: Instance, after: Instance | undefined): Effect[] {
  if (after?.version === before.version) return [];
  const subject = `The ${before.category} ${excerptOf(before)} in ${containerLabel(before.container)}`;
  return effectsOn(subject, [destructive(after ? `is replaced by ${excerptOf(after)}` : 'is deleted')]);
}

/** The text of its value, or the markup if it has no text. */
function excerptOf({ value }: Instance): string {
  const texts = [...elementsOf(parseXml(value))].map(({ text }) => text);
  return quoted(texts.join(' ').trim() || value);
}
