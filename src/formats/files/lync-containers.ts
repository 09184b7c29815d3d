// Only ContainerNumber and <UserMember Member> are confirmed. The rest are the spellings that a real file may have.
import { MEMBER_TYPES, type MemberType } from '../../domain/privacy/containers/manifest.js';
import type { PortableContainer, PortableMember, Skipped } from '../../domain/transfer/portable-list.js';
import type { StreamedElement } from '../../xml/stream.js';
import { unknownElement, withoutStraySpaces } from '../roaming/to-portable.js';

const MEMBER = /^(?:(user|domain)(?:member)?|(?:container)?member)$/i;
const WRAPPER = /^(?:(?:user|domain|container)?members|users|domains|publications)$/i;
const MEMBER_VALUE_ATTRIBUTES = ['member', 'userathost', 'uri', 'value', 'domain'];

const typeNamed = (name: string): MemberType | undefined =>
  MEMBER_TYPES.find((type) => type.toLowerCase() === name.toLowerCase());

function attribute({ attributes }: StreamedElement, wanted: string): string | undefined {
  const value = attributes.find(({ name }) => name.toLowerCase() === wanted)?.value.trim();
  return value === '' ? undefined : value;
}

/** Reads the children of Containers, and adds to `skipped` what has no place in ours. */
export function lyncContainers(elements: readonly StreamedElement[], skipped: Skipped[]): PortableContainer[] {
  return elements.flatMap((element) => {
    const { name, line } = element;
    const number = attribute(element, 'containernumber') ?? '';
    if (name.toLowerCase() !== 'container') skipped.push(unknownElement(element));
    else if (/^\d{1,9}$/.test(number)) return containerOf(element, Number(number), skipped);
    else {
      const what = `the container "${number.slice(0, 40)}" and all in it`;
      skipped.push({ line, what, reason: 'Its ContainerNumber is missing or is no number.' });
    }
    return [];
  });
}

function containerOf(element: StreamedElement, id: number, skipped: Skipped[]): PortableContainer {
  const members = allowedNetworks(element, id, skipped);
  const publications: StreamedElement[] = [];
  for (const child of element.children.flatMap((each) => (WRAPPER.test(each.name) ? each.children : each))) {
    if (MEMBER.test(child.name)) members.push(...memberOf(child, id, skipped));
    else if (child.name.toLowerCase() === 'publication') publications.push(child);
    else skipped.push({ line: child.line, what: `<${child.name}> in container ${id}`, reason: 'It is no member.' });
  }
  if (publications[0]) {
    const what = `${publications.length} publication${publications.length > 1 ? 's' : ''} in container ${id}`;
    skipped.push({ line: publications[0].line, what, reason: 'Only the members of a container are imported.' });
  }
  return { id, members, line: element.line };
}

/** Reads the Allow… attributes. Each grants access to a whole network, so only true, 1 or yes counts. */
function allowedNetworks({ attributes, line }: StreamedElement, id: number, skipped: Skipped[]): PortableMember[] {
  return attributes.flatMap(({ name, value }) => {
    if (!/^allow/i.test(name) || /^(false|0|no|)$/i.test(value.trim())) return [];
    const type = typeNamed(name.slice('allow'.length));
    if (type && /^(true|1|yes)$/i.test(value.trim())) return { type, value: '', line };
    const reason = type ? 'It is neither true nor false.' : 'It names no type of member.';
    skipped.push({ line, what: `${name} of container ${id}`, reason });
    return [];
  });
}

function memberOf(element: StreamedElement, id: number, skipped: Skipped[]): PortableMember[] {
  const { name, text, line, children } = element;
  const source = MEMBER_VALUE_ATTRIBUTES.find((each) => attribute(element, each) !== undefined);
  const value = withoutStraySpaces((source && attribute(element, source)) ?? text.trim());
  const looksLike = source === 'domain' || /^@?[^@:.]+\.[^@:]+$/.test(value) ? 'domain' : 'user';
  const given = attribute(element, 'type') ?? MEMBER.exec(name)?.[1] ?? looksLike;
  const type = typeNamed(given);
  for (const child of children) skipped.push(unknownElement(child));
  if (type) return [{ type, value, line }];
  const what = `${`${given} ${value}`.trim().slice(0, 256)} in container ${id}`;
  skipped.push({ line, what, reason: `The types of member are ${MEMBER_TYPES.join(', ')}.` });
  return [];
}
