import type { Command } from 'commander';
import { BLOCKED_CONTAINER, STANDARD_CONTAINERS } from '../../../domain/privacy/containers/manifest.js';
import { memberName, type Membership } from '../../../domain/privacy/containers/member.js';
import { CONTACT_CARD_CATEGORY, PRIVACY_LEVELS, SERVICES_CATEGORY } from '../../../domain/privacy/manifest.js';
import { byKey, type Publisher } from '../../../domain/privacy/model.js';
import type { OwnState } from '../../../domain/privacy/privacy.js';
import {
  categoriesIn,
  directoryInstance,
  effectiveMemberships,
  resolveCategory,
} from '../../../domain/privacy/visibility.js';
import { operatorActor, type StoreOptions, subcommand, withStore } from '../command.js';
import { counted, printResult } from '../output.js';

interface Report {
  readonly data: object;
  readonly lines: string[];
}

export function privacyCommand(program: Command): void {
  subcommand(
    program,
    'privacy <address>',
    "Show a user's containers, or what a viewer sees of them and why",
    'ucs privacy ann@example.com',
    'ucs privacy ann@example.com --as bob@example.com',
  )
    .option('--as <viewer>', 'Another user of this store, who does not become a subscriber by this')
    .action(show);
}

async function show(given: string, options: StoreOptions & { readonly as?: string }): Promise<void> {
  const { data, lines } = await withStore(options, async (store) => {
    const owner = await store.accounts.get(given);
    const viewer = options.as === undefined ? owner : await store.accounts.get(options.as);
    const privacy = store.privacy(viewer, operatorActor('privacy'));
    return viewer.id === owner.id
      ? containers(owner.address, await privacy.ownState())
      : viewerReport(owner.address, viewer.address, await privacy.inspect(owner.address));
  });
  printResult(options, data, lines);
}

function containers(address: string, own: OwnState): Report {
  const { privacyMode, federates } = own;
  const all = own.containerIds.map((id) => ({
    id,
    name: STANDARD_CONTAINERS.get(id) ?? null,
    members: own.memberships.filter(({ container }) => container === id).map(({ type, value }) => ({ type, value })),
    instances: own.instances
      .filter(({ container }) => container === id)
      .sort(byKey)
      .map(({ category, instance, version, expireType }) => ({ category, instance, version, expireType })),
  }));
  const onOff = (flag: boolean): string => (flag ? 'on' : 'off');
  return {
    data: {
      address,
      privacyMode,
      federation: federates,
      endpoints: own.endpoints.map(({ id }) => id),
      containers: all,
    },
    lines: [
      `${address}: privacy mode ${onOff(privacyMode)}, federation ${onOff(federates)}, ${counted(own.endpoints.length, 'live endpoint')}`,
      ...all.flatMap(({ id, name, members, instances }) => [
        '',
        `${id} ${name ?? 'Added'}`,
        ...members.map((member) => `  member: ${memberName(member)}`),
        ...instances.map(
          (one) => `  holds: ${one.category} ${one.instance}, version ${one.version}, ${one.expireType ?? ''}`,
        ),
      ]),
    ],
  };
}

const describeMembership = (membership: Membership): string =>
  `${memberName(membership)} is in container ${membership.container}`;

function viewerReport(address: string, viewer: string, publisher: Publisher | undefined): Report {
  if (!publisher) {
    const rule = `Their tenants have not both turned federation on, so ${address} looks like nobody.`;
    return {
      data: { address, viewer, reachable: false, rule, categories: [] },
      lines: [`${viewer} sees nothing. ${rule}`],
    };
  }
  const memberships = effectiveMemberships(publisher);
  const [first] = memberships;
  const blocked = first?.container === BLOCKED_CONTAINER;
  const unnamed = publisher.privacyMode
    ? 'Privacy mode is on, and no container names them.'
    : 'No container holds them.';
  const rule = first ? `${blocked ? 'Blocked' : 'Most specific membership'}: ${describeMembership(first)}.` : unnamed;
  const reachesServices =
    publisher.endpoints.some(({ capabilities }) => capabilities.length > 0) &&
    memberships.some(({ container }) => PRIVACY_LEVELS.includes(container));
  const categories = categoriesIn(publisher, []).flatMap((category) => {
    const { by, instances } = resolveCategory(publisher, category);
    const values = instances.map(({ instance, value }) => ({ instance, value }));
    const isWithheld = category === SERVICES_CATEGORY && reachesServices;
    const whyNot = isWithheld ? 'the state is set to offline' : 'no container that counts for them holds it';
    const why = by ? describeMembership(by) : whyNot;
    const decided = { category, container: by?.container ?? null, rule: why, instances: values };
    if (category !== CONTACT_CARD_CATEGORY || publisher.network !== 'sameEnterprise') return [decided];
    const { instance, value } = directoryInstance(publisher.directoryCard);
    return [
      decided,
      { category, container: null, rule: 'the directory is open to its tenant', instances: [{ instance, value }] },
    ];
  });
  return {
    data: { address, viewer, reachable: true, network: publisher.network, blocked, rule, memberships, categories },
    lines: [
      `${address}, as ${viewer} (${publisher.network}) sees them. ${rule}`,
      ...categories.flatMap(({ category, rule, instances }) => [
        '',
        `${category}: ${instances.length > 0 ? 'seen' : 'not seen'}, because ${rule}`,
        ...instances.map(({ instance, value }) => `  ${instance}: ${value}`),
      ]),
    ],
  };
}
