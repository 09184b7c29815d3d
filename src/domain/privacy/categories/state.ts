import { parseXml } from '../../../xml/document.js';
import { attributeOf } from '../../../xml/element.js';
import { escapeXml } from '../../../xml/escape.js';
import { NS } from '../../../xml/namespaces.js';
import { Refusal } from '../../refusal.js';
import { checkedText } from '../../text.js';
import { PRIVATE_CONTAINER } from '../containers/manifest.js';
import type { Instance, State } from '../model.js';

const NAMESPACE = 'http://schemas.microsoft.com/2006/09/sip/state';

/** Lync's numbers, in which lower is more available. */
export const ONLINE_AVAILABILITY = 3500;
export const OFFLINE_STATE: State = { availability: 18_500 };

export const isOffline = ({ availability }: State): boolean => availability >= 18_000;

/** Parses a `state` value. Elements are matched by local name, so any namespace is accepted. */
export function readState(xml: string): State {
  const root = parseXml(xml);
  const [availability, activity] = ['availability', 'activity'].map((wanted) =>
    root.children.find(({ name }) => name === wanted),
  );
  const number = availability?.text.trim() ?? '';
  if (!/^\d{1,9}$/.test(number)) {
    const example = `<state><availability>${ONLINE_AVAILABILITY}</availability></state>`;
    throw new Refusal('invalid', `A state needs an availability that is a whole number, as in ${example}.`);
  }
  const token = attributeOf(activity, 'token');
  return {
    availability: Number(number),
    activity: token === undefined ? undefined : checkedText(token, 'The activity token'),
    manual: /^\s*(true|1)\s*$/.test(attributeOf(root, 'manual') ?? ''),
  };
}

/** The newest state that the user chose, or else the most available of those that their devices report. */
export function aggregateState(instances: readonly Instance[]): State | undefined {
  const states = instances
    .filter(({ container, facts }) => container === PRIVATE_CONTAINER && facts?.state)
    .sort((left, right) => (right.publishedAt ?? 0) - (left.publishedAt ?? 0) || left.instance - right.instance)
    .flatMap(({ facts }) => facts?.state ?? []);
  return states.find(({ manual }) => manual) ?? states.sort((left, right) => left.availability - right.availability)[0];
}

/** Every offline state is written alike, so that a blocked viewer cannot tell the block from being offline. */
export function writeState(state: State): string {
  const { availability, activity } = isOffline(state) ? OFFLINE_STATE : state;
  return (
    `<state xmlns="${NAMESPACE}" xmlns:xsi="${NS.xsi}" xsi:type="aggregateState"><availability>${availability}</availability>` +
    `${activity === undefined ? '' : `<activity token="${escapeXml(activity)}"/>`}</state>`
  );
}
