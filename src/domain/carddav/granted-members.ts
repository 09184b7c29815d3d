import { hash } from 'node:crypto';
import { type ContactFields, withoutFields } from '../book/contact-fields.js';
import { linesOfMembers, membersOf, uidsBesides } from '../book/group-members.js';
import { type MemberSource, type VisibleMember, visibleMembers } from '../book/member-items.js';
import { encodeLine, groupOf, type KeptLine, keptLinesOf } from '../book/vcard-lines.js';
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

/** Adds lines of members to those of a group. They take its spelling of MEMBER, and group names that it leaves free. */
function withMemberLines(contactFields: ContactFields, added: readonly KeptLine[]): ContactFields {
  const own = keptLinesOf(contactFields);
  if (added.length === 0) return contactFields;
  const taken = new Set(own.map(groupOf));
  const all = new Set([...taken, ...added.map(groupOf)]);
  const prefix = own.some(({ text }) => /^([\w-]+\.)?KIND[;:]/i.test(text)) ? '' : 'X-ADDRESSBOOKSERVER-';
  function freeName(name: string): string {
    let free = name;
    if (taken.has(name.toUpperCase())) while (all.has(free.toUpperCase())) free += 'x';
    return free;
  }
  const lines = added.map(({ tag, text }) => ({
    tag,
    text: text
      .replace(/^[\w-]+(?=\.)/, freeName)
      .replace(/^([\w-]+\.)?(?:X-ADDRESSBOOKSERVER-)?(?=MEMBER[;:])/i, `$1${prefix}`),
  }));
  return { ...contactFields, VCardLines: [...own, ...lines].map(encodeLine) };
}

export const membersDigest = ({ Members = [] }: ContactFields): string =>
  hash('sha256', Members.join('\n'), 'base64').slice(0, 12);

/** A grantee's edit of the group that they were shown, with the stored members that they were not. */
export function withHiddenMembers(given: ContactFields, shown: ContactFields, stored: ContactFields): ContactFields {
  const hidden = uidsBesides(stored, [...membersOf(shown), ...membersOf(given)]);
  const edited = withMemberLines(given, linesOfMembers(stored, hidden));
  const all = stored.Members ?? [];
  if (membersDigest(edited) === membersDigest(shown)) return withMembers(edited, all);
  const visible = new Set(shown.Members);
  return withMembers(edited, [...new Set([...(edited.Members ?? []), ...all.filter((each) => !visible.has(each))])]);
}
