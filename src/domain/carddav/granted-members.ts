import { hash } from 'node:crypto';
import { type ContactFields, withoutFields } from '../book/contact-fields.js';
import { encodeMember } from '../book/group-members.js';
import { type MemberSource, type VisibleMember, visibleMembers } from '../book/member-items.js';
import type { StoredContact } from '../list/model.js';

// The members of a personal group in a shared book, as a grantee sees them over CardDAV.

/** Bare addresses, and the visible items of the group's own book. So the vCard depends on no other book. */
export async function membersShownToGrantee(source: MemberSource, group: StoredContact): Promise<VisibleMember[]> {
  const members = await visibleMembers(source, group);
  return members.filter(({ contact }) => (contact?.folderId ?? group.folderId) === group.folderId);
}

function withMembers(contactFields: ContactFields, Members: readonly string[]): ContactFields {
  return Members.length > 0 ? { ...contactFields, Members } : withoutFields(contactFields, ['Members']);
}

export const withOnlyMembers = (contactFields: ContactFields, shown: readonly VisibleMember[]): ContactFields =>
  withMembers(
    contactFields,
    shown.map(({ member }) => encodeMember(member)),
  );

export const membersDigest = ({ Members = [] }: ContactFields): string =>
  hash('sha256', Members.join('\n'), 'base64').slice(0, 12);

/** A grantee's edit of the group that they were shown, with the stored members that they were not. */
export function withHiddenMembers(edited: ContactFields, shown: ContactFields, stored: ContactFields): ContactFields {
  const all = stored.Members ?? [];
  if (membersDigest(edited) === membersDigest(shown)) return withMembers(edited, all);
  const visible = new Set(shown.Members);
  return withMembers(edited, [...new Set([...(edited.Members ?? []), ...all.filter((each) => !visible.has(each))])]);
}
