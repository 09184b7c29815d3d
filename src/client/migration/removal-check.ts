import { labelOf } from '../../domain/transfer/contact-keys.js';
import type { CopyVerifier } from './copy-verifier.js';
import { portableContact } from './portable-contact.js';
import type { RemoteContact, RemoteGroup } from './remote-list.js';
import { pathsOf } from './source-values.js';
import type { SourceList } from './source.js';

/** For each member's id that no persona shows, the contacts that the source finds for it. Absent where it did not say. */
export type MemberLookups = ReadonlyMap<string, readonly string[] | undefined>;

export function contactLabel(contact: RemoteContact): string {
  const { address, name, contactFields } = portableContact(contact);
  return contact.isListed && address ? address : labelOf(name, contactFields);
}

/** The members of a list's groups that are none of its contacts. */
export function unknownMemberIds({ groups, contacts }: SourceList, removedIds: ReadonlySet<string>): string[] {
  const known = new Set(contacts.map(({ id }) => id));
  return [...new Set(groups.flatMap(({ memberIds }) => memberIds))].filter(
    (id) => !known.has(id) && !removedIds.has(id),
  );
}

/** Says why an item must stay at the source: for a value of its own, or for one that its removal could take along. */
export class RemovalCheck {
  private readonly unknownMembers: ReadonlySet<string>;

  constructor(
    private readonly list: SourceList,
    private readonly verifier: CopyVerifier,
    private readonly lookups: MemberLookups,
    private readonly removedIds: ReadonlySet<string>,
  ) {
    this.unknownMembers = new Set(unknownMemberIds(list, removedIds));
  }

  /** Exchange does not say what a removal does to linked contacts, so a persona goes whole or not at all. */
  reasonsToKeepContact({ id }: RemoteContact): string[] {
    const personas = new Set(this.list.contacts.flatMap((contact) => (contact.id === id ? contact.persona : [])));
    const linked = this.list.contacts.filter(({ persona }) => personas.has(persona));
    const unattributed = [...personas].flatMap((persona) => persona.unattributed);
    return [
      ...this.reasonsOfAnyItem(id),
      ...(unattributed.length > 0 ? [`The source does not say which contact has ${pathsOf(unattributed)}.`] : []),
      ...linked.flatMap((contact) => {
        const reasons = this.ownReasons(contact);
        if (contact.id === id) return reasons;
        return reasons.map((reason) => `It is linked to ${contactLabel(contact)}: ${reason}`);
      }),
    ];
  }

  /** A group's removal ends the membership of each contact that is still in it. */
  reasonsToKeepGroup(group: RemoteGroup): string[] {
    const staying = this.list.contacts.filter(({ id }) => group.memberIds.includes(id) && !this.removedIds.has(id));
    return [
      ...this.reasonsOfAnyItem(group.id),
      ...this.unreadReason(group.id),
      ...this.verifier.missingOfGroup(group),
      ...this.unknownMemberReason(group),
      ...(staying.length > 0 ? [`It has members that stay: ${staying.map(contactLabel).join(', ')}.`] : []),
    ];
  }

  unknownMemberReason({ hasMemberWithoutId: hasNamelessMember, memberIds }: RemoteGroup): string[] {
    return hasNamelessMember || memberIds.some((id) => this.unknownMembers.has(id))
      ? ['It has a member that has no persona, or whose id is in another form.']
      : [];
  }

  private reasonsOfAnyItem(id: string): string[] {
    const { unknownValues: strays } = this.list;
    return [
      ...(id === '' ? ['The source gives it no id.'] : []),
      ...(strays.length > 0 ? [`The list has ${pathsOf(strays)}, which may be about it.`] : []),
    ];
  }

  private unreadReason(id: string): string[] {
    const reason = this.list.unread.get(id);
    return reason === undefined ? [] : [reason];
  }

  private ownReasons(contact: RemoteContact): string[] {
    const groups = contact.isListed ? this.list.groups.filter((group) => this.mayBeUnknownMember(contact, group)) : [];
    return [
      ...this.unreadReason(contact.id),
      ...this.verifier.missingOfContact(contact, this.list.containerByUser),
      ...groups.map(({ name }) => `It may be in the group ${name}, under an id in another form.`),
    ];
  }

  /** Assumes so unless the source's lookup rules it out, and always for a contact that is in no known group. */
  private mayBeUnknownMember(
    contact: RemoteContact,
    { hasMemberWithoutId: hasNamelessMember, memberIds }: RemoteGroup,
  ): boolean {
    const mayBe = (id: string): boolean =>
      contact.groups.length === 0 || id === contact.persona.id || (this.lookups.get(id)?.includes(contact.id) ?? true);
    return hasNamelessMember || memberIds.some((id) => this.unknownMembers.has(id) && mayBe(id));
  }
}
