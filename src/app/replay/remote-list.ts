import { portableContact } from '../../client/migration/portable-contact.js';
import { remoteList, WITH_PHONE_FIELDS } from '../../client/migration/remote-list.js';
import { builtInKindNamed, ENGLISH_NAMES } from '../../domain/culture.js';
import { nameKey } from '../../domain/text.js';
import type { PortableGroup } from '../../domain/transfer/portable-list.js';
import { loadContract } from '../../formats/contract/contract.js';
import { ElementWriter } from '../../formats/soap/element-writer.js';
import { attributeOf, childNamed, type XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { NS } from '../../xml/namespaces.js';
import { type ContactSeed, type GroupSeed, groupsNamedIn, type ListSeed } from '../testing/seed.js';
import type { Connection } from './connection.js';
import type { IdMap } from './id-map.js';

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
  const { request } = (await loadContract()).messagesOf('GetImItemList');
  const fields = new ElementWriter()
    .write(request, WITH_PHONE_FIELDS)
    .toString()
    .replace(/^<[^>]*>|<[^>]*>$/g, '');
  const { groups, contacts } = remoteList(await connection.call('GetImItemList', fields));
  const nameOf = ({ name, builtIn }: PortableGroup): string => (builtIn ? ENGLISH_NAMES[builtIn] : name);
  return {
    groups: groups.map((group) => ({ name: nameOf(group), smtpAddress: group.smtpAddress, id: group.id })),
    contacts: contacts
      .filter(({ id, isListed }) => isListed && id !== '')
      .map((contact) => {
        const { address, name, phone, groups } = portableContact(contact);
        return { address, name, phone, groups: groups.map(nameOf), id: contact.id, personaId: contact.persona.id };
      }),
  };
}

/** Adds the seed's missing groups and contacts to a server's list, and maps the seed's ids to the server's. */
export async function seedRemoteList(connection: Connection, seed: ListSeed, ids: IdMap): Promise<void> {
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
