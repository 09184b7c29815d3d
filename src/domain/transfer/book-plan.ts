import {
  type ContactFieldName,
  type ContactFields,
  fieldNamesOf,
  listAddressOf,
  withoutFields,
} from '../book/contact-fields.js';
import { isInBook } from '../book/folders.js';
import { storedFieldsOf } from '../book/items.js';
import { composedName } from '../book/names.js';
import { isListed, type StoredContact } from '../list/model.js';
import { checkedText } from '../text.js';
import type { TimeSlicer } from '../time-slice.js';
import { acceptedFields } from './accepted-fields.js';
import { matchContacts } from './book-match.js';
import { canonicalJson, imKeyOf, labelOf, listKeyOf } from './contact-keys.js';
import { missingFields } from './missing-fields.js';
import type { PlanNotes } from './plan-notes.js';
import type { PortableBookContact, PortableContact, PortableList } from './portable-list.js';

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

/** Whether a merge has to read the address book. */
export function needsAddressBook({ contacts, cards = [] }: PortableList): boolean {
  return cards.length > 0 || contacts.some(({ contactFields }) => contactFields);
}

/**
 * `own` plus the fields that it lacks of `incoming`, or undefined if it lacks none. With `key`, fields that would
 * change that IM-list key are left out.
 */
export function withMissingFields(
  own: ContactFields,
  incoming: PortableBookContact,
  key: string | undefined,
  notes: PlanNotes,
): ContactFields | undefined {
  const named = (fields: readonly ContactFieldName[]): string =>
    `${fields.join(', ')} of ${labelOf(incoming.name, incoming.contactFields)}`;
  const { missing, conflicting } = missingFields(own, incoming.contactFields);
  if (conflicting.length > 0) notes.keep(incoming, named(conflicting), 'The contact has another, which stays.');
  let fields = fieldNamesOf(missing);
  if (fields.length === 0) return undefined;
  let contactFields = { ...own, ...missing };
  if (key !== undefined && listKeyOf(contactFields) !== key) {
    const moving = fields.filter((field) => /^(Im|Email)Address/.test(field));
    notes.keep(incoming, named(moving), 'It would change its address on the IM list.');
    contactFields = withoutFields(contactFields, moving);
    fields = fields.filter((field) => !moving.includes(field));
  }
  contactFields = acceptedFields(contactFields, (field, reason) => notes.skip(incoming, named([field]), reason), own);
  return fields.some((field) => contactFields[field] !== undefined) ? contactFields : undefined;
}

/** Works out what the address book lacks of a source, and which of its contacts the source puts on the IM list. */
export class BookPlan {
  readonly cards: PlannedBookContact[] = [];
  /** The stored contacts that join the IM list, by their new IM key. */
  readonly joiningList = new Map<string, StoredContact>();

  constructor(private readonly notes: PlanNotes) {}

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
    const cards = await this.distinct(source.cards ?? [], slicer);
    const others = [...listed].flatMap(([key, contact]) => (claimed.has(key) ? [] : [contact]));
    const matches = await matchContacts<IncomingContact>(
      [...cards, ...newToList],
      [...unlisted, ...others],
      isEligibleMatch,
      slicer,
    );
    for (const incoming of newToList) {
      const stored = matches.get(incoming);
      if (stored && incoming.key !== undefined) this.joiningList.set(incoming.key, stored);
    }
    for (const incoming of cards) {
      this.cards.push(this.planBookContact(incoming, matches.get(incoming)));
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
      const whole = `${name ?? ''}\0${canonicalJson(contactFields)}`;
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

/** A stored contact can join the IM list only if its merged fields give the same address as the incoming contact's. */
function isEligibleMatch({ contact, key, contactFields }: IncomingContact, stored: StoredContact): boolean {
  if (!contact) return true;
  const own = storedFieldsOf(stored);
  return (
    !isListed(stored) &&
    (contact.phone !== undefined || listKeyOf({ ...own, ...missingFields(own, contactFields).missing }) === key)
  );
}
