import { hash } from 'node:crypto';
import { type ContactFields, withoutFields } from './contact-fields.js';
import { bareUid } from './uid.js';
import { encodeLine, fedBy, groupOf, isLabel, type KeptLine, keptLinesOf } from './vcard-lines.js';

// A personal group is an item of a book like a contact, with its own ItemClass and the field `Members`.

export const GROUP_CLASS = 'IPM.DistList';

export const isPersonalGroup = (contactFields: ContactFields | null): boolean =>
  /^IPM\.DistList(\.|$)/i.test(contactFields?.ItemClass ?? '');

/** Another item of the mailbox, or a bare address. */
export interface GroupMember {
  /** The UID of a contact or a group. A member whose item is missing is kept, since the item may yet come, or come back. */
  readonly uid?: string;
  /** With a `uid`, which of the contact's addresses is meant, unless that is its first. */
  readonly address?: string;
  readonly name?: string;
  /** Absent for SMTP. */
  readonly routingType?: string;
  /** Set if the client said that a bare address is a user's or a list's. */
  readonly mailboxType?: 'Mailbox' | 'PublicDL';
}

/** A value of `Members`: a UID alone, or else JSON. */
export function encodeMember({ uid, address, name, routingType, mailboxType }: GroupMember): string {
  const isPlain = uid !== undefined && !uid.startsWith('{') && (address ?? name ?? routingType) === undefined;
  return isPlain ? uid : JSON.stringify({ uid, address, name, routingType, mailboxType });
}

export function decodeMember(text: string): GroupMember {
  return text.startsWith('{') ? (JSON.parse(text) as GroupMember) : { uid: text };
}

export const membersOf = ({ Members = [] }: ContactFields): GroupMember[] => Members.map(decodeMember);

/** The lines of a group's vCard that name the members with these UIDs, and the labels of those lines. */
export function linesOfMembers(contactFields: ContactFields, uids: ReadonlySet<string>): KeptLine[] {
  const lines = keptLinesOf(contactFields);
  const isOfOne = (line: KeptLine): boolean =>
    fedBy(line).has('Members') && uids.has(bareUid(bareUid(line.text.replace(/^(?:"[^"]*"|[^":])*:/, '').trim())));
  const groups = new Set(lines.filter(isOfOne).flatMap((line) => groupOf(line) ?? []));
  return lines.filter((line) => isOfOne(line) || (isLabel(line) && groups.has(groupOf(line) ?? '')));
}

/** A group less the members with these UIDs, of whom its vCard's lines then hold nothing either. */
export function withoutMembers(contactFields: ContactFields, uids: ReadonlySet<string>): ContactFields {
  const Members = contactFields.Members?.filter((member) => !uids.has(decodeMember(member).uid ?? ''));
  if (Members?.length === contactFields.Members?.length) return contactFields;
  const dropped = new Set(linesOfMembers(contactFields, uids).map(encodeLine));
  const VCardLines = contactFields.VCardLines?.filter((line) => !dropped.has(line));
  return {
    ...withoutFields(contactFields, ['Members', 'VCardLines']),
    ...(Members?.length && { Members }),
    ...(VCardLines?.length && { VCardLines }),
  };
}

/** The UIDs of a group's members, less those of `others`. */
export function uidsBesides(contactFields: ContactFields, others: readonly GroupMember[]): Set<string> {
  const uids = new Set(membersOf(contactFields).flatMap(({ uid }) => uid ?? []));
  for (const { uid } of others) uids.delete(uid ?? '');
  return uids;
}

/** Names a member within its group. */
export const memberKey = (member: GroupMember): string => hash('sha256', encodeMember(member), 'base64').slice(0, 24);
