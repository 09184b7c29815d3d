import { randomUUID } from 'node:crypto';
import { type ContactFields, EMAIL_FIELDS, IM_FIELDS, listAddressOf } from '../book/contact-fields.js';
import { isInBook } from '../book/folders.js';
import { encodeMember, isPersonalGroup, membersOf } from '../book/group-members.js';
import { storedFieldsOf } from '../book/items.js';
import { uidOf } from '../book/uid.js';
import { isListed, type StoredContact } from '../list/model.js';
import { nameKey } from '../text.js';
import type { TimeSlicer } from '../time-slice.js';
import { canonicalJson, imKeyOf, labelOf, numberKey, numbersOf } from './contact-keys.js';
import { canJoinList, withMissingFields } from './filled-fields.js';
import type { PlanNotes } from './plan-notes.js';
import type { PortableBookContact, PortableContact, PortableList } from './portable-list.js';

type Entry = PortableBookContact | PortableContact;
type EntryWithFields = Entry & { readonly contactFields: ContactFields };
type Person = Pick<PortableBookContact, 'name' | 'contactFields'>;

const isForList = (entry: Entry): entry is PortableContact => 'address' in entry;
const hasFields = (entry: Entry): entry is EntryWithFields => entry.contactFields !== undefined;
const listKeyFor = (entry: Entry): string | undefined =>
  isForList(entry) && !entry.phone ? imKeyOf(entry.address) : undefined;

function addressesAndNumbersOf(contactFields: ContactFields): string[] {
  const addresses = [...IM_FIELDS, ...EMAIL_FIELDS].flatMap((field) => contactFields[field] ?? []);
  return [...addresses.map((text) => imKeyOf(text) ?? text), ...numbersOf(contactFields).map(numberKey)];
}

/** Some programs give different people one UID, so it counts only with the same name, address or number. */
function isSamePerson(left: Person, right: Person): boolean {
  const groups = [left, right].filter(({ contactFields }) => isPersonalGroup(contactFields));
  if (groups.length > 0) return groups.length === 2;
  const [leftName, rightName] = [left, right].map(({ name, contactFields }) =>
    nameKey(name ?? listAddressOf(contactFields) ?? ''),
  );
  if (leftName === rightName) return true;
  const known = new Set(addressesAndNumbersOf(left.contactFields));
  return addressesAndNumbersOf(right.contactFields).some((key) => known.has(key));
}

/** Keeps UIDs unique through a merge, and knows under which UID each of the source's contacts ends up. */
export class UidPlan {
  private readonly stored = new Map<string, StoredContact>();
  private readonly replacements = new Map<string, string>();

  constructor(private readonly notes: PlanNotes) {}

  /**
   * The source with one entry for each UID. If a stored contact has that UID, it is the same person, and the entry is in
   * a form that matches it.
   */
  async resolve(
    source: PortableList,
    listed: ReadonlyMap<string, StoredContact>,
    unlisted: readonly StoredContact[],
    slicer: TimeSlicer,
  ): Promise<PortableList> {
    const given: Entry[] = [...source.contacts, ...(source.cards ?? [])];
    if (!given.some(({ contactFields }) => contactFields?.Uid !== undefined)) return source;
    for (const contact of [...listed.values(), ...unlisted]) {
      const uid = uidOf(contact);
      if (isInBook(contact) || !this.stored.has(uid)) this.stored.set(uid, contact);
      if (slicer.isDue) await slicer.pause();
    }
    const namedOnList = new Set<string | undefined>();
    const entries: Entry[] = [];
    for (const entry of await this.oneForEachUid(given, slicer)) {
      for (const each of hasFields(entry) ? this.forStoredContact(entry, listed) : [entry]) {
        entries.push(each);
        if (isForList(each)) namedOnList.add(imKeyOf(each.address));
      }
      if (slicer.isDue) await slicer.pause();
    }
    const [contacts, cards]: [PortableContact[], PortableBookContact[]] = [[], []];
    for (const entry of entries) {
      const stored = this.stored.get(entry.contactFields?.Uid ?? '');
      if (isForList(entry)) contacts.push(entry);
      // A stored contact is planned once: with the IM list, if the source names it there.
      else if (stored && isListed(stored) && namedOnList.has(stored.key))
        contacts.push({ ...entry, address: stored.address, groups: [], inBook: true });
      else cards.push(entry);
    }
    return { ...source, contacts, cards };
  }

  /** Records the contact, stored or planned, that takes in an incoming one. */
  noteMatch({ Uid }: ContactFields, match: StoredContact | string | undefined): void {
    const uid = typeof match === 'object' ? uidOf(match) : match;
    if (Uid !== undefined && uid !== undefined && uid !== Uid) this.replacements.set(Uid, uid);
  }

  isStored(uid: string): boolean {
    return this.stored.has(uid);
  }

  /** A group whose members have the UIDs that they will be stored with. */
  withStoredMembers(group: PortableBookContact): PortableBookContact {
    const { contactFields } = group;
    if (this.replacements.size === 0 || !contactFields.Members) return group;
    const replaced = (uid: string): string => this.replacements.get(uid) ?? uid;
    // A UID that was taken is replaced by a new one, and that by the UID of a matching contact.
    const members = membersOf(contactFields).map((member) =>
      encodeMember({ ...member, uid: member.uid && replaced(replaced(member.uid)) }),
    );
    return { ...group, contactFields: { ...contactFields, Members: [...new Set(members)] } };
  }

  /** Merges the cards of one person into the first. Another person with that UID gets a new one. */
  private async oneForEachUid(given: readonly Entry[], slicer: TimeSlicer): Promise<Entry[]> {
    const entries: Entry[] = [];
    const firsts = new Map<string, { index: number; entry: EntryWithFields }>();
    for (const entry of given.toSorted((left, right) => (left.line ?? 0) - (right.line ?? 0))) {
      if (slicer.isDue) await slicer.pause();
      const uid = entry.contactFields?.Uid;
      const first = uid === undefined ? undefined : firsts.get(uid);
      if (uid === undefined || !hasFields(entry)) entries.push(entry);
      else if (this.isOfAnotherContact(uid, entry)) {
        const renamed = this.withNewUid(entry);
        entries.push(renamed);
        if (!first && !this.replacements.has(uid)) this.noteMatch(entry.contactFields, renamed.contactFields.Uid);
      } else if (!first) firsts.set(uid, { index: entries.push(entry) - 1, entry });
      else if (isSamePerson(first.entry, entry)) entries[first.index] = first.entry = this.merged(first.entry, entry);
      else entries.push(this.withNewUid(entry));
    }
    for (const uid of firsts.keys()) this.replacements.delete(uid);
    return entries;
  }

  private isOfAnotherContact(uid: string, entry: Person): boolean {
    const stored = this.stored.get(uid);
    if (!stored) return false;
    return !isSamePerson({ name: stored.name ?? undefined, contactFields: storedFieldsOf(stored) }, entry);
  }

  private merged(first: EntryWithFields, later: EntryWithFields): EntryWithFields {
    const label = labelOf(later.name, later.contactFields);
    if (first.name !== undefined && later.name !== undefined && first.name !== later.name)
      this.notes.keep(later, `the name ${later.name} of ${first.name}`, 'The contact has another, which stays.');
    else if (!isForList(later) && canonicalJson(first.contactFields) === canonicalJson(later.contactFields))
      this.notes.skip(later, label, 'It repeats an earlier contact.');
    const contactFields = withMissingFields(first.contactFields, later, listKeyFor(first), this.notes);
    const merged = { ...first, name: first.name ?? later.name, contactFields: contactFields ?? first.contactFields };
    if (!isForList(first)) return merged;
    const { groups = [], inBook = false } = isForList(later) ? later : { inBook: true };
    return { ...merged, groups: [...first.groups, ...groups], inBook: inBook || first.inBook };
  }

  private withNewUid(entry: EntryWithFields): EntryWithFields {
    this.notes.keep(entry, `the UID of ${labelOf(entry.name, entry.contactFields)}`, 'Another contact has it.');
    return { ...entry, contactFields: { ...entry.contactFields, Uid: randomUUID() } };
  }

  private forStoredContact(entry: EntryWithFields, listed: ReadonlyMap<string, StoredContact>): Entry[] {
    const { name, contactFields, line } = entry;
    const stored = this.stored.get(contactFields.Uid ?? '');
    if (!stored || !isForList(entry)) return [entry];
    const { address, phone, groups } = entry;
    const key = imKeyOf(address) ?? address;
    if (isListed(stored)) return [key === stored.key ? entry : { ...entry, address: stored.address, phone: undefined }];
    const card = { name, contactFields, line };
    if (listed.has(key)) return [card, { address, phone, groups, line }];
    if (canJoinList(stored, contactFields, listKeyFor(entry))) return [entry];
    this.notes.keep(
      entry,
      `the IM list for ${labelOf(name, contactFields)}`,
      'The contact has another address, which stays.',
    );
    return [card];
  }
}
