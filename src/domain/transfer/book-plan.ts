import { type ContactFields, fieldNamesOf, listAddressOf } from '../book/contact-fields.js';
import { isInBook } from '../book/folders.js';
import { isPersonalGroup } from '../book/group-members.js';
import { storedFieldsOf } from '../book/items.js';
import { composedName } from '../book/names.js';
import { isOtherProperty, keptLinesOf } from '../book/vcard-lines.js';
import { isListed, type StoredContact } from '../list/model.js';
import { checkedText } from '../text.js';
import type { TimeSlicer } from '../time-slice.js';
import { matchContacts } from './book-match.js';
import { contentsKey, imKeyOf, labelOf } from './contact-keys.js';
import { canJoinList, withMissingFields } from './filled-fields.js';
import type { PlanNotes } from './plan-notes.js';
import type { PortableBookContact, PortableContact, PortableList } from './portable-list.js';
import type { UidPlan } from './uid-plan.js';

/** A contact that the source has for the address book alone. */
export interface PlannedBookContact {
  readonly stored?: StoredContact;
  /** All the details of a new contact, or those that a stored one lacks. `contactFields`, if present, has all of its fields. */
  readonly details: { name?: string; contactFields?: ContactFields };
  /** It is to be in the address book, and is not yet. */
  readonly entersBook: boolean;
}

/** `contact` is set for a contact that also goes on the IM list. */
type IncomingContact = PortableBookContact & { readonly contact?: PortableContact; readonly key?: string };

const isGroup = ({ contactFields }: PortableBookContact | StoredContact): boolean => isPersonalGroup(contactFields);

/** Whether a merge has to read the address book. */
export function needsAddressBook({ contacts, cards = [] }: PortableList): boolean {
  return cards.length > 0 || contacts.some(({ contactFields }) => contactFields);
}

/** Works out what the address book lacks of a source, and which of its contacts the source puts on the IM list. */
export class BookPlan {
  readonly cards: PlannedBookContact[] = [];
  /** The stored contacts that join the IM list, by their new IM key. */
  readonly joiningList = new Map<string, StoredContact>();

  constructor(
    private readonly notes: PlanNotes,
    private readonly uids: UidPlan,
  ) {}

  async add(
    source: PortableList,
    listed: ReadonlyMap<string, StoredContact>,
    unlisted: readonly StoredContact[],
    slicer: TimeSlicer,
  ): Promise<void> {
    if (!needsAddressBook(source)) return;
    const claimed = new Set<string>();
    const newToList: IncomingContact[] = [];
    for (const contact of source.contacts) {
      if (slicer.isDue) await slicer.pause();
      const key = imKeyOf(contact.address);
      if (key === undefined || claimed.has(key)) continue;
      claimed.add(key);
      if (contact.contactFields && !listed.has(key))
        newToList.push({ name: contact.name, contactFields: contact.contactFields, contact, key });
    }
    const cards = await this.distinct(source.cards?.filter((card) => !isGroup(card)) ?? [], slicer);
    const others = [...listed].flatMap(([key, contact]) => (claimed.has(key) ? [] : [contact]));
    const matches = await matchContacts<IncomingContact>(
      [...cards, ...newToList],
      [...unlisted.filter((contact) => !isGroup(contact)), ...others],
      isEligibleMatch,
      slicer,
    );
    for (const incoming of newToList) {
      const stored = matches.get(incoming);
      if (stored && incoming.key !== undefined) this.joiningList.set(incoming.key, stored);
    }
    for (const incoming of cards) {
      this.uids.noteMatch(incoming.contactFields, matches.get(incoming));
      this.cards.push(this.planBookContact(incoming, matches.get(incoming)));
      if (slicer.isDue) await slicer.pause();
    }
  }

  /** Comes after all contacts are planned, since a member may have been matched to a contact with another UID. */
  async addPersonalGroups(source: PortableList, unlisted: readonly StoredContact[], slicer: TimeSlicer): Promise<void> {
    const groups: PortableBookContact[] = [];
    for (const group of await this.distinct(source.cards?.filter(isGroup) ?? [], slicer)) {
      groups.push(this.uids.withStoredMembers(group));
      if (slicer.isDue) await slicer.pause();
    }
    if (groups.length === 0) return;
    const matches = await matchContacts(groups, unlisted.filter(isGroup), () => true, slicer);
    for (const [group, stored] of matches) this.uids.noteMatch(group.contactFields, stored);
    // A group may be a member too.
    for (const group of groups) {
      this.cards.push(this.planBookContact(this.uids.withStoredMembers(group), matches.get(group)));
      if (slicer.isDue) await slicer.pause();
    }
  }

  /** Drops empty and repeated contacts, and gives each the name that it would be stored with. */
  private async distinct(cards: readonly PortableBookContact[], slicer: TimeSlicer): Promise<PortableBookContact[]> {
    const byContents = new Map<string, PortableBookContact>();
    for (const given of cards) {
      if (slicer.isDue) await slicer.pause();
      const { contactFields, name: text } = given;
      const name = text?.trim()
        ? this.notes.attempt(given, `the name of ${labelOf(undefined, contactFields)}`, () => checkedText(text, 'It'))
        : undefined;
      if (name === undefined && fieldNamesOf(contactFields).length === 0) continue;
      const others = keptLinesOf(contactFields)
        .filter(isOtherProperty)
        .map(({ tag }) => tag);
      const whole = [name, contactFields.Uid, contentsKey(contactFields), ...others].join('\0');
      if (byContents.has(whole)) this.notes.skip(given, labelOf(name, contactFields), 'It repeats an earlier contact.');
      else byContents.set(whole, { ...given, name: name ?? composedName(contactFields) });
    }
    return [...byContents.values()];
  }

  private planBookContact(incoming: PortableBookContact, stored: StoredContact | undefined): PlannedBookContact {
    const { name } = incoming;
    if (!stored) return { details: { name, contactFields: incoming.contactFields }, entersBook: true };
    const own = storedFieldsOf(stored);
    const contactFields = withMissingFields(
      own,
      incoming,
      stored.phone ? undefined : (stored.key ?? undefined),
      this.notes,
    );
    const details: PlannedBookContact['details'] = contactFields
      ? { contactFields }
      : isInBook(stored)
        ? {}
        : { contactFields: own };
    if (name !== undefined && name !== (stored.name ?? listAddressOf(own))) {
      if (stored.name === null) details.name = name;
      else this.notes.keep(incoming, `the name ${name} of ${stored.name}`, 'The contact has another, which stays.');
    }
    return { stored, details, entersBook: !isInBook(stored) };
  }
}

function isEligibleMatch({ contact, key, contactFields }: IncomingContact, stored: StoredContact): boolean {
  return !contact || (!isListed(stored) && canJoinList(stored, contactFields, contact.phone ? undefined : key));
}
