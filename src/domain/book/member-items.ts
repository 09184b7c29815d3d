import type { StoredContact } from '../list/model.js';
import { TimeSlicer } from '../time-slice.js';
import { type ContactFields, emailsOf, listAddressOf } from './contact-fields.js';
import type { FolderTree } from './folder-tree.js';
import type { FolderId } from './folders.js';
import { encodeMember, type GroupMember, membersOf, uidsBesides, withoutMembers } from './group-members.js';
import { storedFieldsOf } from './items.js';
import { uidOf } from './uid.js';

// Finds the items that the members of a personal group stand for.

/** What one caller can see of a mailbox. */
export interface MemberSource {
  folders(): Promise<FolderTree>;
  contactsWithUids(uids: readonly string[]): Promise<readonly { readonly contact: StoredContact }[]>;
}

export interface VisibleMember {
  readonly member: GroupMember;
  /** Absent for a bare address. It has only the fields that name the contact. */
  readonly contact?: StoredContact;
}

const UIDS_PER_READ = 100;

function withNamingFields(contact: StoredContact): StoredContact {
  const { EmailAddress1, EmailAddress2, EmailAddress3, ImAddress1, ItemClass, Uid } = storedFieldsOf(contact);
  return { ...contact, contactFields: { EmailAddress1, EmailAddress2, EmailAddress3, ImAddress1, ItemClass, Uid } };
}

/**
 * The members that the caller can see: bare addresses, and items outside the trash. Of several items with one UID, that
 * of the group's own book is meant.
 */
export async function visibleMembers(
  source: MemberSource,
  { contactFields, folderId }: { readonly contactFields: ContactFields | null; readonly folderId: FolderId },
): Promise<VisibleMember[]> {
  const members = membersOf(contactFields ?? {});
  const uids = [...new Set(members.flatMap(({ uid }) => uid ?? []))];
  const [tree, slicer] = [await source.folders(), new TimeSlicer()];
  const byUid = new Map<string, StoredContact>();
  for (let start = 0; start < uids.length; start += UIDS_PER_READ) {
    for (const { contact } of await source.contactsWithUids(uids.slice(start, start + UIDS_PER_READ))) {
      const isFallback = !byUid.has(uidOf(contact)) && !tree.isInTrash(contact.folderId);
      if (contact.folderId === folderId || isFallback) byUid.set(uidOf(contact), withNamingFields(contact));
    }
    await slicer.pause();
  }
  return members.flatMap((member): VisibleMember[] => {
    if (member.uid === undefined) return [{ member }];
    const contact = byUid.get(member.uid);
    return contact ? [{ member, contact }] : [];
  });
}

export function withOnlyMembers(contactFields: ContactFields, shown: readonly VisibleMember[]): ContactFields {
  const members = shown.map(({ member }) => member);
  return withoutMembers(contactFields, uidsBesides(contactFields, members));
}

/** An item less the members that the caller cannot see. */
export async function withVisibleMembers(source: MemberSource, item: StoredContact): Promise<StoredContact> {
  if (!item.contactFields?.Members) return item;
  return { ...item, contactFields: withOnlyMembers(item.contactFields, await visibleMembers(source, item)) };
}

/** The address that mail to a member goes to. */
export function addressOfMember({ member, contact }: VisibleMember): string | undefined {
  const contactFields = contact ? storedFieldsOf(contact) : {};
  return member.address ?? emailsOf(contactFields).find(Boolean) ?? listAddressOf(contactFields);
}

/** The members as bare addresses, for a group that leaves its mailbox. One with no address keeps its UID. */
export function asBareAddresses(members: readonly VisibleMember[]): string[] {
  return members.map((visible) => {
    const { member, contact } = visible;
    const address = addressOfMember(visible);
    return encodeMember(contact && address ? { address, name: contact.name ?? undefined } : member);
  });
}
