import { GROUP_TYPES, type GroupKind, isBuiltIn } from '../../domain/list/model.js';
import type { PortableGroup } from '../../domain/transfer/portable-list.js';
import type { GetImItemListRequestType, PathToExtendedFieldType } from '../../formats/contract/types.generated.js';
import { attributeOf, childNamed, childrenNamed, isNamed, type XmlElement } from '../../xml/element.js';
import { NS } from '../../xml/namespaces.js';
import { GROUP_PATHS } from './persona-paths.js';
import { type Attribution, type RemotePersona, remotePersona, unknownValuesIn } from './remote-persona.js';
import { type SourceValue, textOf, valuesIn } from './source-values.js';

export interface RemoteGroup extends PortableGroup {
  /** Empty if the source gives none. */
  readonly id: string;
  readonly memberIds: readonly string[];
  /** Whether the group has a member that is not given as an ItemId. */
  readonly hasMemberWithoutId: boolean;
  readonly values: readonly SourceValue[];
}

export interface RemoteContact extends Attribution {
  readonly persona: RemotePersona;
  /** False for a contact of the address book that is only linked to one on the IM list. */
  readonly isListed: boolean;
  readonly groups: readonly RemoteGroup[];
}

/** A list as Exchange's operations show it, with the ids that it has on its server. */
export interface RemoteList {
  readonly groups: readonly RemoteGroup[];
  readonly contacts: readonly RemoteContact[];
  /** What the list holds besides groups and personas. */
  readonly unknownValues: readonly SourceValue[];
}

export const PHONE_PROPERTIES: PathToExtendedFieldType[] = ['TelUri', 'ImContactSipUriAddress'].map((PropertyName) => ({
  DistinguishedPropertySetId: 'Address',
  PropertyName,
  PropertyType: 'String',
}));

export const WITH_PHONE_FIELDS: GetImItemListRequestType = {
  ExtendedProperties: { ExtendedProperty: PHONE_PROPERTIES },
};

/** Reads a reply to GetImItemList or GetImItems. */
export function remoteList(reply: XmlElement): RemoteList {
  const list = childNamed(reply, NS.m, 'ImItemList');
  const [groupList, personaList] = [childNamed(list, NS.t, 'Groups'), childNamed(list, NS.t, 'Personas')];
  const groupElements = childrenNamed(groupList, NS.t, 'ImGroup');
  const personaElements = childrenNamed(personaList, NS.t, 'Persona');

  const groups = groupElements.map(remoteGroup);
  const groupsOf = new Map<string, RemoteGroup[]>();
  for (const group of groups) for (const id of group.memberIds) groupsOf.set(id, [...(groupsOf.get(id) ?? []), group]);
  const contacts = personaElements.map(remotePersona).flatMap((persona) => {
    const isListed = ({ id, isQuickContact }: Attribution): boolean => isQuickContact || groupsOf.has(id);
    // The persona is on the list for one of its contacts, even if nothing says which.
    const allAreListed = !persona.attributions.some(isListed);
    return persona.attributions.map((contact) => ({
      ...contact,
      persona,
      isListed: allAreListed || isListed(contact),
      groups: groupsOf.get(contact.id) ?? [],
    }));
  });
  const strays = [
    list && unknownValuesIn(list, [groupList, personaList]),
    groupList && unknownValuesIn(groupList, groupElements),
    personaList && unknownValuesIn(personaList, personaElements),
  ].flatMap((values) => values ?? []);
  return { groups, contacts, unknownValues: strays };
}

function remoteGroup(group: XmlElement): RemoteGroup {
  const values = valuesIn(group, GROUP_PATHS);
  const name = textOf(values, 'DisplayName') ?? '';
  const type = textOf(values, 'ItemClass');
  const kind = (Object.keys(GROUP_TYPES) as GroupKind[]).find((known) => GROUP_TYPES[known] === type) ?? 'user';
  const members = childrenNamed(group, NS.t, 'MemberCorrelationKey').flatMap(({ children }) => children);
  const memberIds = members.flatMap((member) => (isNamed(member, NS.t, 'ItemId') && attributeOf(member, 'Id')) || []);
  return {
    id: attributeOf(childNamed(group, NS.t, 'ExchangeStoreId'), 'Id') ?? '',
    name,
    builtIn: isBuiltIn(kind) ? kind : undefined,
    smtpAddress: kind === 'distribution' ? (textOf(values, 'smtpAddress') ?? name) : undefined,
    memberIds,
    hasMemberWithoutId: memberIds.length < members.length,
    values,
  };
}
