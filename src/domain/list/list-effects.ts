import {
  type ContactFieldName,
  type ContactFields,
  differingFields,
  listAddressOf,
  valuesOf,
} from '../book/contact-fields.js';
import type { FolderTree } from '../book/folder-tree.js';
import { isInBook } from '../book/folders.js';
import { contactFieldsOf } from '../book/items.js';
import { additive, type Change, destructive, type Effect, effectsOn, fieldChange, quoted } from '../effect.js';
import { type Group, isListed, type ListSnapshot, type StoredContact } from './model.js';

export interface ListState {
  readonly list: ListSnapshot;
  /** The contacts that the call touches, on the IM list or off it. An address book is too large to compare whole. */
  readonly touched: readonly StoredContact[];
  /** For each contact that has been moved, the folder that it is now in, by the id that it had. */
  readonly moves: ReadonlyMap<string, string>;
  /** How many more contacts the call touches. */
  readonly omittedCount: number;
  readonly folders: FolderTree;
}

/** Such as "Bob (bob@example.com)". */
export function contactLabel(contact: StoredContact): string {
  const contactFields = contactFieldsOf(contact);
  const address = (contact.address ?? listAddressOf(contactFields))?.replace(/^sip:/i, '');
  const name = contact.name ?? contactFields.CompanyName;
  if (name && address) return `${name} (${address})`;
  return name ?? address ?? 'A contact with no name or address';
}

/** How the groups and contacts of two states of a mailbox differ. */
export function listEffects(before: ListState, after: ListState): Effect[] {
  const groupsAfter = new Map(after.list.groups.map((group) => [group.id, group]));
  const contactsBefore = new Map(before.touched.map((contact) => [contact.id, contact]));
  const contactsAfter = new Map(after.touched.map((contact) => [contact.id, contact]));
  const [groupsOfBefore, groupsOfAfter] = [groupsByContact(before.list), groupsByContact(after.list)];
  const contactEffects = [...new Map([...contactsAfter, ...contactsBefore])].flatMap(([id, contact]) => {
    const [old, current] = [contactsBefore.get(id), contactsAfter.get(id)];
    const subject = contactLabel(contact);
    const folderId = after.moves.get(id);
    if (folderId !== undefined) {
      const kind = after.folders.isInTrash(folderId) ? destructive : additive;
      return effectsOn(subject, [kind(`moves to ${quoted(after.folders.pathOf(folderId))}`)]);
    }
    if (!current) return effectsOn(subject, [destructive('is deleted')]);
    if (old && isListed(old) && !isListed(current))
      return effectsOn(subject, [destructive('leaves the IM list, and stays in the address book')]);
    return effectsOn(subject, [
      ...(old ? detailChanges(old, current) : []),
      ...membershipChanges(groupsOfBefore.get(id) ?? [], groupsOfAfter.get(id) ?? []),
    ]);
  });
  return [
    ...before.list.groups.flatMap((group) => groupEffects(group, groupsAfter.get(group.id))),
    ...contactEffects.sort((left, right) => left.subject.localeCompare(right.subject, 'en')),
    ...effectsOn(`${after.omittedCount} more contacts`, [
      after.omittedCount > 0 && destructive('are moved or deleted'),
    ]),
    ...effectsOn('The list', [
      fieldChange('the migration state', before.list.head.migrationState, after.list.head.migrationState),
    ]),
  ];
}

function groupsByContact({ groups, memberships }: ListSnapshot): Map<string, Group[]> {
  const byNumber = new Map(groups.map((group) => [group.number, group]));
  const byContact = new Map<string, Group[]>();
  for (const { contactId, groupNumber } of memberships) {
    const group = byNumber.get(groupNumber);
    if (group) byContact.set(contactId, [...(byContact.get(contactId) ?? []), group]);
  }
  return byContact;
}

function groupEffects(before: Group, after: Group | undefined): Effect[] {
  const subject = `The group ${quoted(before.name)}${before.smtpAddress ? ` (${before.smtpAddress})` : ''}`;
  if (!after) return effectsOn(subject, [destructive('is deleted')]);
  return effectsOn(subject, [
    before.name !== after.name && destructive(`is renamed ${quoted(after.name)}`),
    fieldChange('ExternalUri', before.externalUri ?? '', after.externalUri ?? ''),
  ]);
}

function changeOf(field: ContactFieldName, before: ContactFields, after: ContactFields): Change | false {
  const [old, current] = [valuesOf(before, field), valuesOf(after, field)];
  if (field === 'PhotoId')
    return old.length === 0
      ? additive('gets a photo')
      : destructive(current.length === 0 ? 'loses its photo' : 'gets another photo');
  if (field === 'Members') {
    const kept = new Set(current);
    const lost = old.filter((member) => !kept.has(member)).length;
    return lost > 0 ? destructive(`loses ${lost} of its members`) : additive('gets members');
  }
  return !field.startsWith('Photo') && fieldChange(field, old.join(', '), current.join(', '));
}

function detailChanges(before: StoredContact, after: StoredContact): (Change | false)[] {
  const [old, current] = [contactFieldsOf(before), contactFieldsOf(after)];
  return [
    ...differingFields(old, current).map((field) => changeOf(field, old, current)),
    fieldChange('the telephone number', ownNumber(before), ownNumber(after)),
    fieldChange('Subscribed', String(before.subscribed), String(after.subscribed)),
    fieldChange('ExternalUri', before.externalUri ?? '', after.externalUri ?? ''),
    fieldChange('ContactExtension', before.extension ?? '', after.extension ?? ''),
    before.tagged !== after.tagged && (after.tagged ? additive('is tagged') : destructive('is untagged')),
  ];
}

/** An address-book contact's phone number is compared here. A quick contact's is already compared as OtherTelephone. */
const ownNumber = (contact: StoredContact): string => (isInBook(contact) ? (contact.phone?.number ?? '') : '');

function membershipChanges(before: readonly Group[], after: readonly Group[]): Change[] {
  const onlyIn = (groups: readonly Group[], others: readonly Group[]): Group[] =>
    groups.filter(({ id }) => !others.some((other) => other.id === id));
  return [
    ...onlyIn(before, after).map(({ name }) => destructive(`leaves ${quoted(name)}`)),
    ...onlyIn(after, before).map(({ name }) => additive(`joins ${quoted(name)}`)),
  ];
}
