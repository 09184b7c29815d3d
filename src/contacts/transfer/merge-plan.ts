import { addressKey, isSmtpAddress, parseImAddress } from '../address.js';
import { builtInKindNamed, ENGLISH_NAMES } from '../culture.js';
import {
  BUILT_IN_NUMBERS,
  type BuiltInKind,
  type Contact,
  type ContactDetails,
  type Group,
  isBuiltIn,
  type Limits,
  type ListSnapshot,
} from '../model.js';
import { Refusal } from '../refusal.js';
import { checkedText, LONGEST, nameKey } from '../text.js';
import type { PortableContact, PortableGroup, PortableList, Skipped } from './portable-list.js';

type Items = Omit<ListSnapshot, 'head'>;

export interface PlannedGroup extends Pick<Group, 'kind' | 'name' | 'smtpAddress'> {
  /** Absent for one that is to be added. */
  readonly stored?: Group;
  readonly wishedNumber?: number;
  externalUri: string | null;
}

export interface PlannedContact {
  readonly key: string;
  readonly address: string;
  readonly stored?: Contact;
  /** All of a new contact, or what a stored one lacks. */
  readonly details: { -readonly [Field in keyof ContactDetails]?: ContactDetails[Field] };
  /** Those that it is not in yet. */
  readonly groups: Set<PlannedGroup>;
}

export interface MergeReport {
  readonly added: { readonly contacts: number; readonly groups: number };
  /** Items that were there, and gained a group, a tag or a field that was empty. */
  readonly extended: { readonly contacts: number; readonly groups: number };
  readonly alreadyThere: { readonly contacts: number; readonly groups: number };
  readonly skipped: readonly Skipped[];
  /** What the store keeps of an item, where the source says otherwise. */
  readonly kept: readonly Skipped[];
}

const FIELDS = {
  name: ['name', LONGEST.name],
  externalUri: ['external URI', LONGEST.externalUri],
  extension: ['extension', LONGEST.extension],
} as const;

/** A list that is not there yet. */
export const NO_ITEMS: Items = {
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

export const gainsSomething = ({ details, groups }: PlannedContact): boolean =>
  groups.size > 0 || Object.keys(details).length > 0;

/** Works out what a list lacks of another, without writing. It only ever adds. */
export class MergePlan {
  /** The groups that the source names. */
  readonly groups = new Set<PlannedGroup>();
  readonly contacts = new Map<string, PlannedContact>();
  /** The source's contacts and groups of which something will not be in the list. */
  readonly incomplete = new Set<PortableContact | PortableGroup>();
  private readonly skipped: Skipped[];
  private readonly kept: Skipped[] = [];
  private readonly resolved = new Map<PortableGroup, PlannedGroup | undefined>();
  private readonly known: PlannedGroup[];
  private readonly byName: Map<string, PlannedGroup>;
  private readonly storedContacts: Map<string, Contact>;
  private readonly memberships: Set<string>;

  constructor(
    private readonly items: Items,
    source: PortableList,
  ) {
    this.skipped = [...source.skipped];
    this.known = items.groups.map((stored) => ({ ...stored, stored }));
    this.byName = new Map(this.known.map((group) => [nameKey(group.name), group]));
    this.storedContacts = new Map(items.contacts.map((contact) => [contact.key, contact]));
    this.memberships = new Set(items.memberships.map(({ contactId, groupNumber }) => `${contactId} ${groupNumber}`));

    for (const group of source.groups.toSorted((left, right) => (left.number ?? 0) - (right.number ?? 0)))
      this.resolve(group);
    for (const contact of source.contacts) this.attempt(contact, contact.address, () => this.planContact(contact));
    for (const { stored, groups } of this.contacts.values())
      if (!stored && groups.size === 0) groups.add(this.builtIn('otherContacts'));
  }

  get report(): MergeReport {
    const [contacts, groups] = [[...this.contacts.values()], [...this.groups]];
    const added = {
      contacts: contacts.filter(({ stored }) => !stored).length,
      groups: groups.filter(({ stored }) => !stored).length,
    };
    const extended = {
      contacts: contacts.filter((contact) => contact.stored && gainsSomething(contact)).length,
      groups: groups.filter(({ stored, externalUri }) => stored && stored.externalUri !== externalUri).length,
    };
    const unchangedGroups = groups.filter(
      ({ stored, externalUri }) => stored && stored.externalUri === externalUri && !isBuiltIn(stored.kind),
    );
    const alreadyThere = {
      contacts: contacts.length - added.contacts - extended.contacts,
      groups: unchangedGroups.length,
    };
    return {
      added,
      extended,
      alreadyThere,
      skipped: this.skipped.toSorted((left, right) => (left.line ?? 0) - (right.line ?? 0)),
      kept: this.kept,
    };
  }

  /** Refuses a merge that would take the list over a limit. */
  checkLimits({ maxContacts, maxGroups }: Limits): void {
    const { added } = this.report;
    const check = (code: Refusal['code'], noun: string, have: number, more: number, limit: number): void => {
      if (more === 0 || have + more <= limit) return;
      throw new OverListLimit(
        code,
        noun,
        have + more,
        `It would have ${have + more} ${noun} (${have} there, ${more} new), and the limit is ${limit}.`,
      );
    };
    check('ErrorImContactLimitReached', 'contacts', this.items.contacts.length, added.contacts, maxContacts);
    check(
      'ErrorImGroupLimitReached',
      'groups',
      this.items.groups.length - NO_ITEMS.groups.length,
      added.groups,
      maxGroups,
    );
  }

  resolve(group: PortableGroup): PlannedGroup | undefined {
    if (!this.resolved.has(group)) {
      const planned = this.attempt(group, `the group ${group.name}`, () => this.planGroup(group));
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
    this.attempt(group, `the external URI of the group ${group.name}`, () => {
      planned.externalUri ??= checkedText(externalUri, 'It', LONGEST.externalUri);
      if (planned.externalUri !== externalUri) this.keep(group, `the external URI of the group ${group.name}`);
    });
    return planned;
  }

  private ordinaryGroup(group: PortableGroup): PlannedGroup {
    const kind = group.builtIn ?? builtInKindNamed(group.name);
    const known = kind ? this.builtIn(kind) : this.byName.get(nameKey(group.name));
    if (known?.kind === 'distribution')
      throw new Refusal('ErrorImGroupDisplayNameAlreadyExists', 'A distribution group has that name.');
    return known ?? this.newGroup(group, { kind: 'user', name: group.name, smtpAddress: null });
  }

  private distributionGroup(group: PortableGroup, smtpAddress: string): PlannedGroup {
    if (!isSmtpAddress(checkedText(smtpAddress, 'Its address')))
      throw new Refusal('ErrorInvalidArgument', `"${smtpAddress}" is not an SMTP address.`);
    const known = this.known.find(
      (other) => other.smtpAddress !== null && addressKey(other.smtpAddress) === addressKey(smtpAddress),
    );
    if (known) return known;
    const isFree = (name: string): boolean =>
      name.trim() !== '' && !builtInKindNamed(name) && !this.byName.has(nameKey(name));
    const name = [group.name, smtpAddress].find(isFree);
    if (name === undefined) throw new Refusal('ErrorImGroupDisplayNameAlreadyExists', 'Another group has that name.');
    if (name !== group.name && group.name.trim())
      this.skip(group, `the name ${group.name}`, `Another group has it, so this one is called ${name}.`);
    return this.newGroup(group, { kind: 'distribution', name, smtpAddress });
  }

  private newGroup({ number }: PortableGroup, details: Pick<Group, 'kind' | 'name' | 'smtpAddress'>): PlannedGroup {
    if (checkedText(details.name, 'Its name').trim() === '')
      throw new Refusal('ErrorInvalidArgument', 'It has no name.');
    const planned = { ...details, externalUri: null, wishedNumber: number };
    this.known.push(planned);
    this.byName.set(nameKey(details.name), planned);
    return planned;
  }

  private planContact(contact: PortableContact): void {
    const { key, spelling: address } = parseImAddress(contact.address, 'The address');
    const stored = this.storedContacts.get(key);
    const planned = this.contacts.get(key) ?? { key, address, stored, details: {}, groups: new Set() };
    this.contacts.set(key, planned);
    const { details } = planned;

    for (const field of Object.keys(FIELDS) as (keyof typeof FIELDS)[]) {
      const value = contact[field];
      if (!value?.trim()) continue;
      const [noun, longest] = FIELDS[field];
      const present = stored?.[field] ?? details[field];
      if (present === undefined)
        this.attempt(contact, `the ${noun} of ${address}`, () => (details[field] = checkedText(value, 'It', longest)));
      else if (present !== value) this.keep(contact, `the ${noun} of ${address}`);
    }
    const { phone, subscribed } = contact;
    if (phone && key.startsWith('tel:') && !stored?.phone) {
      this.attempt(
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
      this.keep(contact, `"subscribed" of ${address}`);

    let tagged = contact.tagged === true;
    for (const portable of contact.groups) {
      const group = this.resolve(portable);
      if (!group) this.incomplete.add(contact);
      else if (group.kind === 'distribution')
        this.skip(contact, `${address} in ${group.name}`, 'A distribution group takes no members.');
      else if (group.kind === 'tagged') tagged = true;
      else if (!stored || !group.stored || !this.memberships.has(`${stored.id} ${group.stored.number}`))
        planned.groups.add(group);
    }
    if (tagged && !stored?.tagged) details.tagged = true;
  }

  builtIn(kind: BuiltInKind): PlannedGroup {
    const group = this.known.find((known) => known.kind === kind);
    if (!group) throw new Error(`The list has lost its built-in group ${kind}.`);
    return group;
  }

  /** What the rules refuse is skipped, with their reason. */
  private attempt<Result>(item: PortableContact | PortableGroup, what: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.skip(item, what, error.message);
      return undefined;
    }
  }

  private skip(item: PortableContact | PortableGroup, what: string, reason: string): void {
    this.incomplete.add(item);
    this.skipped.push({ line: item.line, what: what.slice(0, 300), reason });
  }

  private keep(item: PortableContact | PortableGroup, what: string): void {
    this.incomplete.add(item);
    this.kept.push({ line: item.line, what, reason: 'The list has another, which stays.' });
  }
}

export class OverListLimit extends Refusal {
  constructor(
    code: Refusal['code'],
    readonly noun: string,
    readonly needed: number,
    message: string,
  ) {
    super(code, message);
  }
}
