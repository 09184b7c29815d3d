import type { ImItemListType, PersonaType, Responses } from '../../../src/formats/contract/types.generated.js';
import { call } from '../../server/request.js';
import { useLongPoll } from '../../server/use-long-poll.js';
import { foldForSearch } from '../../ui/format-text.js';

export const BLOCKED = 32_000;
/** Short enough for a proxy's usual timeout. */
const WaitSeconds = 25;

export interface Group {
  readonly id: string;
  readonly name: string;
  readonly kind: string;
  readonly smtpAddress?: string;
  readonly members: ReadonlySet<string>;
}

export interface Contact {
  readonly id: string;
  readonly name: string;
  /** As it is shown: an IM address without sip:, or a number. */
  readonly address: string;
  /** The contact's value as a container member. A phone contact has none. */
  readonly member?: string;
  readonly tagged: boolean;
  readonly persona: PersonaType;
  readonly searchText: string;
}

export interface List {
  readonly groups: readonly Group[];
  readonly contacts: readonly Contact[];
}

export type Containers = NonNullable<Responses['GetContainers']['Container']>;

export const takesContacts = ({ kind }: Group): boolean => kind !== 'DG' && kind !== 'Tagged';

function listOf({ Groups, Personas }: ImItemListType = {}): List {
  const groups = (Groups?.ImGroup ?? []).map((group) => ({
    id: group.ExchangeStoreId?.Id ?? '',
    name: group.DisplayName,
    kind: group.GroupType.replace(/.*\./, ''),
    smtpAddress: group.SmtpAddress,
    members: new Set(group.MemberCorrelationKey?.ItemId.map(({ Id }) => Id)),
  }));
  const tags = groups.find(({ kind }) => kind === 'Tagged')?.members;
  const contacts = (Personas?.Persona ?? []).map((persona) => {
    const { ImAddress, OtherTelephones, DisplayName, CompanyName = '', Title = '' } = persona;
    const id = persona.Attributions?.Attribution[0]?.SourceId.Id ?? '';
    const address =
      ImAddress?.replace(/^sip:/, '') ?? OtherTelephones?.PhoneNumberAttributedValue?.[0]?.Value.Number ?? '';
    const name = DisplayName && DisplayName !== ImAddress ? DisplayName : address;
    const member =
      ImAddress &&
      address
        .toLowerCase()
        .normalize()
        .replace(/^(?:(?:sips|smtp|mailto):)?([^@:]+@[^:;?]+).*/, '$1');
    return {
      id,
      name,
      address,
      member,
      persona,
      tagged: tags?.has(id) ?? false,
      searchText: foldForSearch([name, address, CompanyName, Title].join(' ')),
    };
  });
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return { groups, contacts: contacts.sort((left, right) => compare(left.name, right.name)) };
}

export async function readList(signal?: AbortSignal): Promise<List> {
  return listOf((await call('GetImItemList', {}, signal)).ImItemList);
}

/** The list, which follows the change feed. */
export function useList(): { value?: List; error?: string } {
  const { value, error } = useLongPoll<{ SinceVersion?: number; Stamp?: string; list: List }>(async (last, signal) => {
    const { SinceVersion, Stamp } = last ?? {};
    const response = await call('GetImListChanges', { SinceVersion, Stamp, WaitSeconds }, signal);
    if (last && response.Stamp === Stamp) return last;
    // The list is read after its version, so that the next poll reports any change in between.
    return {
      SinceVersion: response.Version,
      Stamp: response.Stamp,
      list: await readList(signal),
    };
  });
  return { value: value?.list, error };
}

export function useContainers(): { value?: Containers; error?: string } {
  const { value, error } = useLongPoll<Responses['GetContainers']>(async (last, signal) => {
    const response = await call('GetContainers', { Token: last?.Token, WaitSeconds }, signal);
    return last && last.Token === response.Token ? last : response;
  });
  return { value: value?.Container, error };
}

export function levelName(containers: Containers, level: number | undefined): string {
  return containers.find(({ Id }) => Id === level)?.Name ?? (level === undefined ? 'Default' : `Container ${level}`);
}

/** The container of each person who is named in one. */
export function levelsIn(containers: Containers): Map<string | undefined, number> {
  return new Map(
    containers.flatMap(({ Id, Member = [] }) =>
      Member.filter(({ Type }) => Type === 'user').map(({ Value }) => [Value, Id] as const),
    ),
  );
}
