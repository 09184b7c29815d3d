import { isDeepStrictEqual } from 'node:util';
import { addressKey, isSmtpAddress, parseImAddress } from '../address.js';
import { isInBook } from '../book/folders.js';
import { isPersonalGroup } from '../book/group-members.js';
import { storedFieldsOf } from '../book/items.js';
import { builtInKindNamed, ENGLISH_NAMES } from '../culture.js';
import {
  BUILT_IN_NUMBERS,
  type BuiltInKind,
  type Contact,
  type ContactDetails,
  type Group,
  isBuiltIn,
  type Limits,
  type ListHead,
  type ListSnapshot,
  type StoredContact,
} from '../list/model.js';
import { narrowerSubscription } from '../list/xmpp-subscription.js';
import { Refusal } from '../refusal.js';
import { checkedText, MAX_LENGTH, nameKey } from '../text.js';
import { TimeSlicer } from '../time-slice.js';
import { BookPlan, type PlannedBookContact } from './book-plan.js';
import { canonicalJson } from './contact-keys.js';
import { ContainerPlan, type ContainerReport, type StoredContainers } from './container-plan.js';
import { withMissingFields } from './filled-fields.js';
import { checkLimit } from './list-limits.js';
import { PlanNotes } from './plan-notes.js';
import type { PortableContact, PortableGroup, PortableList, Skipped } from './portable-list.js';
import { UidPlan } from './uid-plan.js';

type Items = Omit<ListSnapshot, 'head'>;

export interface PlannedGroup extends Pick<Group, 'kind' | 'name' | 'smtpAddress'> {
  /** Absent for one that is to be added. */
  readonly stored?: Group;
  readonly preferredNumber?: number;
  externalUri: string | null;
}

export interface PlannedContact {
  readonly key: string;
  readonly address: string;
  /** The existing contact, if any. It may be an address-book contact that is not on the IM list yet. */
  readonly stored?: StoredContact;
  /** It is to be in the address book, and is not yet. */
  entersBook: boolean;
  /** All the details of a new contact, or those that a stored one lacks. `contactFields`, if present, has all of its fields. */
  readonly details: { -readonly [Field in keyof ContactDetails]?: ContactDetails[Field] };
  /** The groups that the contact has yet to join. */
  readonly groups: Set<PlannedGroup>;
}

/** Its counts of groups include personal groups. */
export interface MergeReport extends ContainerReport {
  readonly added: { readonly contacts: number; readonly groups: number };
  /** Items that were there, and gained a group, a tag or a field that was empty. */
  readonly extended: { readonly contacts: number; readonly groups: number };
  readonly alreadyThere: { readonly contacts: number; readonly groups: number };
  /** How many contacts enter the address book, and below, the IM list. Both count new contacts and existing ones. */
  readonly newInAddressBook: number;
  readonly newOnImList: number;
  readonly skipped: readonly Skipped[];
  /** Values in the source that were ignored because the store has a different one. */
  readonly kept: readonly Skipped[];
}

const FIELDS = {
  name: ['name', MAX_LENGTH.name],
  externalUri: ['external URI', MAX_LENGTH.externalUri],
  extension: ['extension', MAX_LENGTH.extension],
} as const;

/** The groups and contacts of a mailbox that does not exist yet. */
export const EMPTY_LIST_ITEMS: Items = {
  groups: (Object.entries(BUILT_IN_NUMBERS) as [BuiltInKind, number][]).map(([kind, number]) => ({
    id: kind,
    number,
    kind,
    name: ENGLISH_NAMES[kind],
    smtpAddress: null,
    externalUri: null,
    stamp: '',
  })),
  contacts: [],
  memberships: [],
};

export const addsAnything = (planned: PlannedContact | PlannedBookContact): boolean =>
  planned.entersBook || Object.keys(planned.details).length > 0 || ('groups' in planned && planned.groups.size > 0);

const isPlannedGroup = ({ stored, details }: PlannedContact | PlannedBookContact): boolean =>
  isPersonalGroup(stored?.contactFields ?? details.contactFields ?? null);

function countsOf(
  items: readonly (PlannedContact | PlannedBookContact)[],
): Record<'added' | 'extended' | 'alreadyThere', number> {
  const added = items.filter(({ stored }) => !stored).length;
  const extended = items.filter((planned) => planned.stored && addsAnything(planned)).length;
  return { added, extended, alreadyThere: items.length - added - extended };
}

/** Works out what a list lacks of another, without writing. It only ever adds, or narrows an XMPP subscription. */
export class MergePlan {
  /** The groups that the source names. */
  readonly groups = new Set<PlannedGroup>();
  readonly contacts = new Map<string, PlannedContact>();
  readonly privacy: ContainerPlan;
  private readonly notes: PlanNotes;
  private readonly uids: UidPlan;
  private readonly book: BookPlan;
  private cachedReport: MergeReport | undefined;
  private readonly resolved = new Map<PortableGroup, PlannedGroup | undefined>();
  private readonly known: PlannedGroup[];
  private readonly byName: Map<string, PlannedGroup>;
  private readonly storedContacts: Map<string, Contact>;
  private readonly memberships: Set<string>;

  private constructor(
    private readonly items: Items,
    source: PortableList,
    containers: StoredContainers,
  ) {
    this.notes = new PlanNotes(source.skipped);
    this.uids = new UidPlan(this.notes);
    this.book = new BookPlan(this.notes, this.uids);
    this.privacy = new ContainerPlan(containers, this.notes);
    this.known = items.groups.map((stored) => ({ ...stored, stored }));
    this.byName = new Map(this.known.map((group) => [nameKey(group.name), group]));
    this.storedContacts = new Map(items.contacts.map((contact) => [contact.key, contact]));
    this.memberships = new Set(items.memberships.map(({ contactId, groupNumber }) => `${contactId} ${groupNumber}`));
  }

  /**
   * `unlisted` has the address-book contacts that are not on the IM list. It matters only if
   * `needsAddressBook(given)`.
   */
  static async create(
    items: Items,
    given: PortableList,
    unlisted: readonly StoredContact[],
    containers: StoredContainers,
  ): Promise<MergePlan> {
    const slicer = new TimeSlicer();
    const plan = new MergePlan(items, given, containers);
    const source = await plan.uids.resolve(given, plan.storedContacts, unlisted, slicer);
    await plan.book.add(source, plan.storedContacts, unlisted, slicer);
    for (const group of source.groups.toSorted((left, right) => (left.number ?? 0) - (right.number ?? 0))) {
      plan.resolve(group);
      if (slicer.isDue) await slicer.pause();
    }
    for (const contact of source.contacts) {
      plan.notes.attempt(contact, contact.address, () => plan.planContact(contact));
      if (slicer.isDue) await slicer.pause();
    }
    for (const { key, groups } of plan.contacts.values())
      if (!plan.storedContacts.has(key) && groups.size === 0) groups.add(plan.builtIn('otherContacts'));
    await plan.book.addPersonalGroups(source, unlisted, slicer);
    await plan.privacy.add(source.containers ?? [], slicer);
    return plan;
  }

  get cards(): readonly PlannedBookContact[] {
    return this.book.cards;
  }

  /** The source's contacts and groups that will not be imported in full. */
  get incomplete(): ReadonlySet<object> {
    return this.notes.incomplete;
  }

  get report(): MergeReport {
    return (this.cachedReport ??= this.buildReport());
  }

  private buildReport(): MergeReport {
    const [contacts, groups] = [[...this.contacts.values(), ...this.cards], [...this.groups]];
    const people = countsOf(contacts.filter((planned) => !isPlannedGroup(planned)));
    const personal = countsOf(this.cards.filter(isPlannedGroup));
    const added = { contacts: people.added, groups: personal.added + groups.filter(({ stored }) => !stored).length };
    const extended = {
      contacts: people.extended,
      groups:
        personal.extended +
        groups.filter(({ stored, externalUri }) => stored && stored.externalUri !== externalUri).length,
    };
    const unchangedGroups = groups.filter(
      ({ stored, externalUri }) => stored && stored.externalUri === externalUri && !isBuiltIn(stored.kind),
    );
    const alreadyThere = { contacts: people.alreadyThere, groups: personal.alreadyThere + unchangedGroups.length };
    return {
      added,
      extended,
      alreadyThere,
      newInAddressBook: contacts.filter(({ entersBook }) => entersBook).length,
      newOnImList: [...this.contacts.keys()].filter((key) => !this.storedContacts.has(key)).length,
      ...this.privacy.report,
      skipped: this.notes.skipped.toSorted((left, right) => (left.line ?? 0) - (right.line ?? 0)),
      kept: this.notes.kept,
    };
  }

  /** The name or address of each contact that it would add. */
  get newContactNames(): string[] {
    return [...this.contacts.values(), ...this.cards].flatMap((planned) =>
      planned.stored ? [] : (planned.details.name ?? ('address' in planned ? planned.address : [])),
    );
  }

  /** Refuses a merge that would take the list or the address book over a limit. */
  checkLimits(limits: Limits, { bookCount }: Pick<ListHead, 'bookCount'>): void {
    const { newOnImList, newInAddressBook } = this.report;
    const newGroups = [...this.groups].filter(({ stored }) => !stored).length;
    checkLimit(limits, 'maxContacts', this.items.contacts.length, newOnImList);
    checkLimit(limits, 'maxGroups', this.items.groups.length - EMPTY_LIST_ITEMS.groups.length, newGroups);
    checkLimit(limits, 'maxAddressBook', bookCount, newInAddressBook);
  }

  resolve(group: PortableGroup): PlannedGroup | undefined {
    if (!this.resolved.has(group)) {
      const planned = this.notes.attempt(group, `the group ${group.name}`, () => this.planGroup(group));
      this.resolved.set(group, planned);
      if (planned) this.groups.add(planned);
    }
    return this.resolved.get(group);
  }

  private planGroup(group: PortableGroup): PlannedGroup {
    const planned =
      group.smtpAddress === undefined
        ? this.ordinaryGroup(group)
        : this.distributionGroup(group, group.smtpAddress.trim());
    const { externalUri } = group;
    if (!externalUri) return planned;
    this.notes.attempt(group, `the external URI of the group ${group.name}`, () => {
      planned.externalUri ??= checkedText(externalUri, 'It', MAX_LENGTH.externalUri);
      if (planned.externalUri !== externalUri) this.notes.keep(group, `the external URI of the group ${group.name}`);
    });
    return planned;
  }

  private ordinaryGroup(group: PortableGroup): PlannedGroup {
    const kind = group.builtIn ?? builtInKindNamed(group.name);
    const known = kind ? this.builtIn(kind) : this.byName.get(nameKey(group.name));
    if (known?.kind === 'distribution')
      throw new Refusal('conflict', 'A distribution group has that name.', {
        code: 'ErrorImGroupDisplayNameAlreadyExists',
      });
    return known ?? this.newGroup(group, { kind: 'user', name: group.name, smtpAddress: null });
  }

  private distributionGroup(group: PortableGroup, smtpAddress: string): PlannedGroup {
    if (!isSmtpAddress(checkedText(smtpAddress, 'Its address')))
      throw new Refusal('invalid', `"${smtpAddress}" is not an SMTP address.`);
    const known = this.known.find(
      (other) => other.smtpAddress !== null && addressKey(other.smtpAddress) === addressKey(smtpAddress),
    );
    if (known) return known;
    const isFree = (name: string): boolean =>
      name.trim() !== '' && !builtInKindNamed(name) && !this.byName.has(nameKey(name));
    const name = [group.name, smtpAddress].find(isFree);
    if (name === undefined)
      throw new Refusal('conflict', 'Another group has that name.', { code: 'ErrorImGroupDisplayNameAlreadyExists' });
    if (name !== group.name && group.name.trim())
      this.notes.skip(group, `the name ${group.name}`, `Another group has it, so this one is called ${name}.`);
    return this.newGroup(group, { kind: 'distribution', name, smtpAddress });
  }

  private newGroup({ number }: PortableGroup, details: Pick<Group, 'kind' | 'name' | 'smtpAddress'>): PlannedGroup {
    if (checkedText(details.name, 'Its name').trim() === '') throw new Refusal('invalid', 'It has no name.');
    const planned: PlannedGroup = { ...details, externalUri: null, preferredNumber: number };
    this.known.push(planned);
    this.byName.set(nameKey(details.name), planned);
    return planned;
  }

  private planContact(contact: PortableContact): void {
    const { key, spelling: address } = parseImAddress(contact.address, 'The address');
    const stored = this.storedContacts.get(key) ?? this.book.joiningList.get(key);
    const planned = this.contacts.get(key) ?? {
      key,
      address,
      stored,
      entersBook: false,
      details: {},
      groups: new Set(),
    };
    this.contacts.set(key, planned);
    const { details } = planned;

    for (const field of Object.keys(FIELDS) as (keyof typeof FIELDS)[]) {
      const value = contact[field];
      if (!value?.trim()) continue;
      const [noun, longest] = FIELDS[field];
      const present = stored?.[field] ?? details[field];
      if (present === undefined)
        this.notes.attempt(
          contact,
          `the ${noun} of ${address}`,
          () => (details[field] = checkedText(value, 'It', longest)),
        );
      else if (present !== value) this.notes.keep(contact, `the ${noun} of ${address}`);
    }
    const { phone, subscribed } = contact;
    if (phone && key.startsWith('tel:') && !stored?.phone) {
      this.notes.attempt(
        contact,
        `the number of ${address}`,
        () =>
          (details.phone ??= {
            number: checkedText(phone.number, 'It'),
            sipAddress: checkedText(phone.sipAddress, 'It'),
          }),
      );
    }
    if (!stored && subscribed !== undefined) details.subscribed ??= subscribed;
    if (stored && subscribed !== undefined && subscribed !== stored.subscribed)
      this.notes.keep(contact, `"subscribed" of ${address}`);

    this.planXmppSubscription(planned, contact);
    this.planFields(planned, contact);

    let tagged = contact.tagged === true;
    for (const portable of contact.groups) {
      const group = this.resolve(portable);
      if (!group) this.notes.incomplete.add(contact);
      else if (group.kind === 'distribution')
        this.notes.skip(contact, `${address} in ${group.name}`, 'A distribution group takes no members.');
      else if (group.kind === 'tagged') tagged = true;
      else if (!stored || !group.stored || !this.memberships.has(`${stored.id} ${group.stored.number}`))
        planned.groups.add(group);
    }
    if (tagged && !stored?.tagged) details.tagged = true;
  }

  /** Nothing tells which of two rosters is newer, so a contact keeps only what both allow. */
  private planXmppSubscription({ address, stored, details }: PlannedContact, contact: PortableContact): void {
    const given = contact.xmppSubscription;
    if (!given) return;
    const present = details.xmppSubscription ?? stored?.xmppSubscription;
    const narrower = narrowerSubscription(present ?? given, given);
    if (!isDeepStrictEqual(narrower, present)) details.xmppSubscription = narrower;
    if (!isDeepStrictEqual(narrower, given))
      this.notes.keep(contact, `the XMPP subscription of ${address}`, 'An import never widens one.');
  }

  private planFields(planned: PlannedContact, { name, contactFields, inBook, line }: PortableContact): void {
    if (!contactFields) return;
    const { key, address, stored, details } = planned;
    const phone = stored?.phone ?? details.phone ?? null;
    const own = details.contactFields ?? (stored && storedFieldsOf(stored));
    let filled = own
      ? withMissingFields(own, { name, contactFields, line }, phone ? undefined : key, this.notes)
      : contactFields;
    // Of several cards that become one new contact, the first with a UID gives it.
    const { Uid } = contactFields;
    if (own && !stored && own.Uid === undefined && Uid !== undefined && !this.uids.isStored(Uid))
      filled = { ...(filled ?? own), Uid };
    this.uids.noteMatch(contactFields, stored ?? own?.Uid);
    const isStoredInBook = stored !== undefined && isInBook(stored);
    planned.entersBook ||= inBook === true && !isStoredInBook;
    const whole = filled ?? (planned.entersBook ? own : undefined);
    if (!whole) return;
    // A quick contact stores no fields if they would only repeat its address or number.
    const plain = phone ? { OtherTelephone: phone.number } : { ImAddress1: address };
    if (planned.entersBook || isStoredInBook || canonicalJson(whole) !== canonicalJson(plain))
      details.contactFields = whole;
  }

  builtIn(kind: BuiltInKind): PlannedGroup {
    const group = this.known.find((known) => known.kind === kind);
    if (!group) throw new Error(`The list has lost its built-in group ${kind}.`);
    return group;
  }
}
