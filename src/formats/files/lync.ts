import { isUtf8 } from 'node:buffer';
import { mailboxKey } from '../../domain/address.js';
import { attributeOf } from '../../xml/element.js';
import type { Choose, StreamedElement } from '../../xml/stream.js';
import { booleanIn, numberedList, unknownElement, withoutStraySpaces } from '../roaming/to-portable.js';
import type { ImportEntry, Input } from './input.js';
import { lyncContainers } from './lync-containers.js';
import { xmlItems } from './xml-items.js';

const USER_ITEM = /^urn:lcd:/i;
const BASE64 = /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/;

const choose: Choose = (element, ancestors) => {
  if (element.name === 'HomedResource') return 'keep';
  if (element.name === 'DocItem') return USER_ITEM.test(attributeOf(element, 'Name') ?? '') ? 'enter' : 'note';
  return ancestors.length === 0 || element.name === 'Data' ? 'enter' : 'note';
};

/** Export-CsUserData's DocItemSet.xml, and the older dbimpexp file, which have the same HomedResource elements. */
export async function* readLync(input: Input): AsyncGenerator<ImportEntry> {
  for await (const { element, ancestors } of xmlItems(input, choose)) {
    const { name, line } = element;
    if (name === 'HomedResource')
      yield homedResource(
        element,
        ancestors.find((ancestor) => ancestor.name === 'DocItem'),
      );
    else if (name === 'DocItem')
      yield { skipped: { line, what: attributeOf(element, 'Name') ?? name, reason: 'It is no contact list.' } };
    else if (ancestors.length > 0) yield { skipped: unknownElement(element) };
  }
}

function homedResource(resource: StreamedElement, item: StreamedElement | undefined): ImportEntry {
  const within = (container: string): readonly StreamedElement[] =>
    resource.children.filter(({ name }) => name === container).flatMap(({ children }) => children);
  const groups = within('ContactGroups').map((group) => ({
    id: attributeOf(group, 'Number') ?? '',
    name: decoded(group, 'DisplayName') ?? '',
    externalUri: decoded(group, 'ExternalUri'),
    line: group.line,
  }));
  const contacts = within('Contacts').map((contact) => ({
    address: withoutStraySpaces(attributeOf(contact, 'Buddy') ?? ''),
    name: decoded(contact, 'DisplayName'),
    groups: attributeOf(contact, 'Groups'),
    subscribed: booleanIn(attributeOf(contact, 'SubscribePresence')),
    externalUri: decoded(contact, 'ExternalUri'),
    extension: contact.children.find(({ name }) => name.toLowerCase() === 'contactextension'),
    line: contact.line,
  }));
  const read = numberedList(groups, contacts, true);
  const others = resource.children.filter(
    ({ name, children }) => !/^(Contacts|ContactGroups|Containers)$/.test(name) && children.length > 0,
  );
  const skipped = [...read.skipped, ...others.map(unknownElement)];
  const containers = lyncContainers(within('Containers'), skipped);
  const owner = attributeOf(item, 'Name')?.replace(USER_ITEM, '') ?? attributeOf(resource, 'UserAtHost');
  return {
    list: {
      owner: owner && mailboxKey(owner),
      line: resource.line,
      ...read,
      containers,
      skipped,
    },
  };
}

/** We have seen no real export, so text that is not base64 of UTF-8 is taken as it is. */
function decoded(element: StreamedElement, attribute: string): string | undefined {
  const text = attributeOf(element, attribute);
  if (text === undefined) return undefined;
  const compact = text.replace(/\s/g, '');
  const bytes = compact.length < 100_000 && BASE64.test(compact) ? Buffer.from(compact, 'base64') : undefined;
  return bytes && isUtf8(bytes) ? bytes.toString().replace(/\0+$/, '') : text;
}
