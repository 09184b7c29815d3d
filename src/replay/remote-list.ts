import { builtInKindNamed, ENGLISH_NAMES } from '../contacts/culture.js';
import { GROUP_TYPES, type GroupKind, isBuiltIn } from '../contacts/model.js';
import { nameKey } from '../contacts/text.js';
import { NS } from '../contract/namespaces.js';
import { type ContactSeed, groupsNamedIn, type GroupSeed, type ListSeed } from '../testing/seed.js';
import { attributeOf, childNamed, childrenNamed, type XmlElement } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import type { Connection } from './connection.js';
import type { IdMap } from './id-map.js';

const PHONE_PROPERTIES = ['TelUri', 'ImContactSipUriAddress']
  .map(
    (name) => `<t:ExtendedProperty DistinguishedPropertySetId="Address" PropertyName="${name}" PropertyType="String"/>`,
  )
  .join('');

const at = (parent: XmlElement | undefined, ...names: string[]): XmlElement | undefined =>
  names.reduce((element, name) => childNamed(element, NS.t, name), parent);
const idAt = (parent: XmlElement | undefined, ...names: string[]): string | undefined =>
  attributeOf(at(parent, ...names), 'Id');
const textField = (name: string, value: string | undefined): string =>
  value === undefined ? '' : `<m:${name}>${escapeXml(value)}</m:${name}>`;
const idField = (name: string, id: string | undefined): string =>
  id === undefined ? '' : `<m:${name} Id="${escapeXml(id)}"/>`;

/** Reads a list from any server that has Exchange's operations, with that server's ids. */
export async function readList(connection: Connection): Promise<Required<ListSeed>> {
  const reply = await connection.call(
    'GetImItemList',
    `<m:ExtendedProperties>${PHONE_PROPERTIES}</m:ExtendedProperties>`,
  );
  const list = childNamed(reply, NS.m, 'ImItemList');
  const groupNames = new Map<string | undefined, string[]>();
  const groups = childrenNamed(at(list, 'Groups'), NS.t, 'ImGroup').map((element) => {
    const group = toGroup(element);
    for (const member of at(element, 'MemberCorrelationKey')?.children ?? []) {
      groupNames.set(idAt(member), [...(groupNames.get(idAt(member)) ?? []), group.name]);
    }
    return group;
  });
  return {
    groups,
    contacts: childrenNamed(at(list, 'Personas'), NS.t, 'Persona').map((persona) => toContact(persona, groupNames)),
  };
}

function toGroup(group: XmlElement): GroupSeed {
  const kind =
    (Object.keys(GROUP_TYPES) as GroupKind[]).find((known) => GROUP_TYPES[known] === at(group, 'GroupType')?.text) ??
    'user';
  const name = isBuiltIn(kind) ? ENGLISH_NAMES[kind] : (at(group, 'DisplayName')?.text ?? '');
  const smtpAddress = kind === 'distribution' ? (at(group, 'SmtpAddress')?.text ?? name) : undefined;
  return { name, smtpAddress, id: idAt(group, 'ExchangeStoreId') };
}

function toContact(persona: XmlElement, groupNames: ReadonlyMap<string | undefined, string[]>): ContactSeed {
  // Exchange may join several stored contacts into one persona. The one in a group is the one on the list.
  const sourceIds = at(persona, 'Attributions')?.children.map((source) => idAt(source, 'SourceId')) ?? [];
  const id = sourceIds.find((sourceId) => groupNames.has(sourceId)) ?? sourceIds[0];
  const property = (name: string): string | undefined => {
    const values = at(persona, 'ExtendedProperties')?.children.map((attributed) => at(attributed, 'Value'));
    return at(
      values?.find((value) => attributeOf(at(value, 'ExtendedFieldURI'), 'PropertyName') === name),
      'Value',
    )?.text;
  };
  const imAddress = at(persona, 'ImAddress')?.text;
  const number = at(persona, 'OtherTelephones', 'PhoneNumberAttributedValue', 'Value', 'Number')?.text;
  const address = imAddress ?? property('TelUri') ?? `tel:${number ?? ''}`;
  const name = at(persona, 'DisplayName')?.text;
  return {
    address,
    name: name === '' || name === imAddress ? undefined : name,
    groups: groupNames.get(id),
    phone:
      imAddress === undefined && number !== undefined
        ? { number, sipAddress: property('ImContactSipUriAddress') ?? address }
        : undefined,
    id,
    personaId: idAt(persona, 'PersonaId'),
  };
}

/** Adds what a server's list lacks of a starting list, and pairs the ids of the two. */
export async function plantList(connection: Connection, seed: ListSeed, ids: IdMap): Promise<void> {
  const bind = (expected: string | undefined, actual: string | undefined): void => {
    if (expected !== undefined && actual !== undefined) ids.bind(expected, actual);
  };
  const keyOf = (name: string): string => builtInKindNamed(name) ?? ` ${nameKey(name)}`;
  const groupIds = new Map((await readList(connection)).groups.map(({ name, id }) => [keyOf(name), id]));
  for (const group of groupsNamedIn(seed)) {
    if (!groupIds.has(keyOf(group.name))) groupIds.set(keyOf(group.name), await addGroup(connection, group));
    bind(group.id, groupIds.get(keyOf(group.name)));
  }
  for (const contact of seed.contacts ?? []) {
    const names = [...(contact.groups ?? []), ...(contact.tagged ? [ENGLISH_NAMES.tagged] : [])];
    // Tagged comes last, since joining it first would put a new contact in Other Contacts too.
    const [first, ...others] = names
      .map(keyOf)
      .sort((left, right) => Number(left === 'tagged') - Number(right === 'tagged'))
      .map((key) => idField('GroupId', groupIds.get(key)));
    const persona = await addContact(connection, contact, first ?? '');
    const id = idAt(persona, 'Attributions', 'Attribution', 'SourceId');
    for (const group of others) await connection.call('AddImContactToGroup', idField('ContactId', id) + group);
    bind(contact.id, id);
    bind(contact.personaId, idAt(persona, 'PersonaId'));
  }
}

async function addGroup(connection: Connection, { name, smtpAddress }: GroupSeed): Promise<string | undefined> {
  const operation = smtpAddress === undefined ? 'AddImGroup' : 'AddDistributionGroupToImList';
  const reply = await connection.call(
    operation,
    textField('SmtpAddress', smtpAddress) + textField('DisplayName', name),
  );
  return idAt(childNamed(reply, NS.m, 'ImGroup'), 'ExchangeStoreId');
}

async function addContact(
  connection: Connection,
  { address, name, phone }: ContactSeed,
  group: string,
): Promise<XmlElement | undefined> {
  let reply: XmlElement | undefined;
  if (phone) {
    const fields =
      textField('TelUriAddress', address) +
      textField('ImContactSipUriAddress', phone.sipAddress) +
      textField('ImTelephoneNumber', phone.number);
    reply = await connection.call('AddNewTelUriContactToGroup', fields + group);
  }
  if (!phone || name !== undefined) {
    reply = await connection.call(
      'AddNewImContactToGroup',
      textField('ImAddress', address) + textField('DisplayName', name) + group,
    );
  }
  return childNamed(reply, NS.m, 'Persona');
}

/** Removes every contact and every added group. */
export async function clearList(connection: Connection): Promise<void> {
  const { groups, contacts } = await readList(connection);
  for (const { id } of contacts) await connection.call('RemoveContactFromImList', idField('ContactId', id));
  for (const { id, name, smtpAddress } of groups) {
    if (builtInKindNamed(name)) continue;
    await connection.call(
      smtpAddress === undefined ? 'RemoveImGroup' : 'RemoveDistributionGroupFromImList',
      idField('GroupId', id),
    );
  }
}
