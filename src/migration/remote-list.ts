import { GROUP_TYPES, type GroupKind, isBuiltIn } from '../contacts/model.js';
import type { PortableContact, PortableGroup } from '../contacts/transfer/portable-list.js';
import type { GetImItemListRequestType, ImItemListType, PersonaType } from '../contract/types.generated.js';

export type RemoteGroup = PortableGroup & { readonly id: string };
export type RemoteContact = PortableContact & { readonly id: string; readonly personaId: string };

/** A list as Exchange's operations show it, with the ids that it has on its server. */
export interface RemoteList {
  readonly groups: readonly RemoteGroup[];
  readonly contacts: readonly RemoteContact[];
}

export const WITH_PHONE_FIELDS: GetImItemListRequestType = {
  ExtendedProperties: {
    ExtendedProperty: ['TelUri', 'ImContactSipUriAddress'].map((PropertyName) => ({
      DistinguishedPropertySetId: 'Address',
      PropertyName,
      PropertyType: 'String',
    })),
  },
};

export function remoteList({ Groups, Personas }: ImItemListType = {}): RemoteList {
  const groupsOf = new Map<string, RemoteGroup[]>();
  const groups = (Groups?.ImGroup ?? []).map(
    ({ DisplayName: name, GroupType, SmtpAddress, ExchangeStoreId, MemberCorrelationKey }) => {
      const kind =
        (Object.keys(GROUP_TYPES) as GroupKind[]).find((known) => GROUP_TYPES[known] === GroupType) ?? 'user';
      const group = {
        id: ExchangeStoreId?.Id ?? '',
        name,
        builtIn: isBuiltIn(kind) ? kind : undefined,
        smtpAddress: kind === 'distribution' ? (SmtpAddress ?? name) : undefined,
      };
      for (const { Id } of MemberCorrelationKey?.ItemId ?? []) groupsOf.set(Id, [...(groupsOf.get(Id) ?? []), group]);
      return group;
    },
  );
  return { groups, contacts: (Personas?.Persona ?? []).flatMap((persona) => contactsOf(persona, groupsOf)) };
}

/** Exchange may join several stored contacts into one persona. Each that is in a group is on the list. */
function contactsOf(persona: PersonaType, groupsOf: ReadonlyMap<string, RemoteGroup[]>): RemoteContact[] {
  const sources = persona.Attributions?.Attribution ?? [];
  const listed = sources.filter(({ SourceId }) => groupsOf.has(SourceId.Id));
  const property = (name: string): string | undefined =>
    persona.ExtendedProperties?.ExtendedPropertyAttributedValue?.find(
      ({ Value }) => Value.ExtendedFieldURI.PropertyName === name,
    )?.Value.Value;
  return (listed.length > 0 ? listed : sources.slice(0, 1)).map(({ Id, SourceId }) => {
    const own = persona.ImAddresses?.StringAttributedValue?.find(({ Attributions }) =>
      Attributions.Attribution.includes(Id),
    );
    const imAddress = own?.Value ?? persona.ImAddress;
    const number =
      imAddress === undefined ? persona.OtherTelephones?.PhoneNumberAttributedValue?.[0]?.Value.Number : undefined;
    const address = imAddress ?? property('TelUri') ?? (number === undefined ? '' : `tel:${number}`);
    return {
      id: SourceId.Id,
      personaId: persona.PersonaId.Id,
      address,
      name: persona.DisplayName === imAddress ? undefined : persona.DisplayName || undefined,
      phone: number === undefined ? undefined : { number, sipAddress: property('ImContactSipUriAddress') ?? address },
      groups: groupsOf.get(SourceId.Id) ?? [],
    };
  });
}
