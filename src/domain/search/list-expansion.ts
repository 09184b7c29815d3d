import { isPersonalGroup } from '../book/group-members.js';
import { type VisibleMember, visibleMembers } from '../book/member-items.js';
import type { Directory, DirectoryEntry, DirectoryMember } from '../directory.js';
import { Refusal } from '../refusal.js';
import { checkedArgument } from '../text.js';
import type { Filter } from './filter.js';
import { findUnordered } from './find.js';
import type { SearchScope } from './people.js';

/** A member of a personal group, or of a distribution list. */
export type ListMember = VisibleMember | DirectoryMember;

type Convert<Result> = (member: ListMember) => Promise<Result>;

const noSuchGroup = (): Refusal => new Refusal('not-found', 'There is no such group.', { field: 'item' });

/** Finds a distribution list by its address, its name or the part before the @, as in Microsoft's examples. */
async function findList(directory: Directory, name: string): Promise<DirectoryEntry | undefined> {
  if (name.includes('@')) return directory.entryAt(name);
  const parts: Filter[] = [
    { test: 'compare', field: 'DisplayName', relation: '=', value: name },
    {
      test: 'contains',
      field: 'EmailAddress1',
      mode: 'Prefixed',
      value: `${name}@`,
      ignoreCase: true,
      ignoreAccents: true,
    },
  ];
  const lists = (
    await directory.withSearchSource((source) => findUnordered([source], { test: 'or', parts }, 100))
  ).filter(({ kind }) => kind === 'list');
  if (lists.length > 1)
    throw new Refusal('invalid', 'Several lists have that name. Give the address.', {
      code: 'ErrorNameResolutionMultipleResults',
      field: 'name',
    });
  return lists[0];
}

export async function mapListMembers<Result>(
  directory: Directory,
  name: string,
  convert: Convert<Result>,
): Promise<Result[]> {
  const list = await findList(directory, checkedArgument('name', name.trim(), 'The name of the list'));
  if (list?.kind !== 'list')
    throw new Refusal('not-found', 'The directory has no such distribution list.', {
      code: 'ErrorNameResolutionNoResults',
      field: 'name',
    });
  return directory.mapMembers(list, convert);
}

export function mapPersonalGroupMembers<Result>(
  { mailbox, culture }: SearchScope,
  id: string,
  convert: Convert<Result>,
): Promise<Result[]> {
  return mailbox.withView(culture, async (view) => {
    const [item] = await view.contacts([id]);
    if (!item || !isPersonalGroup(item.contactFields)) throw noSuchGroup();
    const results: Result[] = [];
    for (const member of await visibleMembers(view, item.contact)) results.push(await convert(member));
    return results;
  });
}

/** A distribution group has the members of the list at its address. */
export async function mapGroupMembers<Result>(
  { mailbox, directory, culture }: SearchScope,
  id: string,
  convert: Convert<Result>,
): Promise<Result[]> {
  const [item] = await mailbox.withView(culture, (view) => view.itemsIn('imcontactlist').byIds([id]));
  if (item?.kind !== 'group') throw noSuchGroup();
  const { smtpAddress, members } = item.group;
  if (smtpAddress !== null) return mapListMembers(directory, smtpAddress, convert);
  const results: Result[] = [];
  for (const contact of members) results.push(await convert({ member: {}, contact }));
  return results;
}
