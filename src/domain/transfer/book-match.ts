import { addressKey } from '../address.js';
import { type ContactFields, fieldNamesOf, listAddressOf } from '../book/contact-fields.js';
import { storedFieldsOf } from '../book/items.js';
import { uidOf } from '../book/uid.js';
import type { StoredContact } from '../list/model.js';
import { nameKey } from '../text.js';
import type { TimeSlicer } from '../time-slice.js';
import { contentsKey, listKeyOf, numberKey, numbersOf } from './contact-keys.js';
import { missingFields } from './missing-fields.js';
import type { PortableBookContact } from './portable-list.js';

interface MatchRule {
  keys(name: string, contactFields: ContactFields, uid: string | undefined): string[];
  confirms?(own: ContactFields, incomingFields: ContactFields): boolean;
}

/** Bounds the work for a name or a number that thousands share. */
const MAX_CANDIDATES = 50;

function addressOf(contactFields: ContactFields): string[] {
  const address = listAddressOf(contactFields);
  return address === undefined ? [] : [listKeyOf(contactFields) ?? addressKey(address)];
}

function covers(own: ContactFields, incomingFields: ContactFields): boolean {
  const { missing, conflicting } = missingFields(own, incomingFields);
  return fieldNamesOf(missing).length + conflicting.length === 0;
}

/** The rules for deciding that two contacts are the same person, the most certain first. */
const MATCH_RULES: readonly MatchRule[] = [
  { keys: (_, __, uid) => (uid === undefined ? [] : [uid]) },
  { keys: (name, contactFields) => [`${name}\0${contentsKey(contactFields)}`] },
  { keys: (name, contactFields) => addressOf(contactFields).map((address) => `${name}\0${address}`) },
  { keys: (_, contactFields) => addressOf(contactFields) },
  {
    keys: (name, contactFields) => numbersOf(contactFields).map((number) => `${name}\0${numberKey(number)}`),
    confirms: (own, incomingFields) => addressOf(own).length === 0 || addressOf(incomingFields).length === 0,
  },
  {
    keys: (name) => (name ? [name] : []),
    confirms: (own, incomingFields) => covers(own, incomingFields) || covers(incomingFields, own),
  },
];

/**
 * Matches incoming contacts to stored ones by their UIDs, and else by their contents. A stored contact
 * is matched at most once, because different people may share an address or a name.
 */
export async function matchContacts<Incoming extends PortableBookContact>(
  incomingContacts: readonly Incoming[],
  stored: readonly StoredContact[],
  isEligible: (incoming: Incoming, contact: StoredContact) => boolean,
  slicer: TimeSlicer,
): Promise<Map<Incoming, StoredContact>> {
  const matches = new Map<Incoming, StoredContact>();
  const unmatched = new Set(stored);
  const hasUids = incomingContacts.some(({ contactFields }) => contactFields.Uid !== undefined);
  for (const rule of MATCH_RULES) {
    if (unmatched.size === 0 || matches.size === incomingContacts.length) break;
    const index = new Map<string, Set<StoredContact>>();
    for (const contact of unmatched) {
      for (const key of rule.keys(
        nameKey(contact.name ?? ''),
        storedFieldsOf(contact),
        hasUids ? uidOf(contact) : undefined,
      ))
        index.set(key, (index.get(key) ?? new Set<StoredContact>()).add(contact));
      if (slicer.isDue) await slicer.pause();
    }
    const find = (incoming: Incoming): StoredContact | undefined => {
      let tried = 0;
      for (const key of rule.keys(nameKey(incoming.name ?? ''), incoming.contactFields, incoming.contactFields.Uid)) {
        const candidates = index.get(key);
        for (const contact of candidates ?? []) {
          if (!unmatched.has(contact)) candidates?.delete(contact);
          else if (++tried > MAX_CANDIDATES) return undefined;
          else if (
            isEligible(incoming, contact) &&
            rule.confirms?.(storedFieldsOf(contact), incoming.contactFields) !== false
          )
            return contact;
        }
      }
      return undefined;
    };
    for (const incoming of incomingContacts) {
      const contact = matches.has(incoming) ? undefined : find(incoming);
      if (contact && unmatched.delete(contact)) matches.set(incoming, contact);
      if (slicer.isDue) await slicer.pause();
    }
  }
  return matches;
}
