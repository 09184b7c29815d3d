import { type ContactFieldName, EMAIL_FIELDS, fieldNamesOf, withoutFields } from '../book/contact-fields.js';
import type { ReplyBudget } from '../reply/budget.js';
import { sizeOf } from '../reply/size.js';
import type { Contact } from './model.js';

/**
 * Gets each contact of a list as it is read, and returns what to keep of it, or throws to stop the read. Each contact
 * may have 64 Ki characters of fields, so a whole list may not fit in memory.
 */
export type ContactTrimmer = (contact: Contact) => Contact;

/** Shorter fields are kept whole, so that an ordinary list can be cached whoever reads it. */
const MAX_UNTRIMMED_BYTES = 2048;
const ADDRESS_FIELDS = new Set<ContactFieldName>([...EMAIL_FIELDS, 'ImAddress1']);

/** Returns the same object if it drops nothing. */
export function trimmedTo(contact: Contact, isWanted: (field: ContactFieldName) => boolean): Contact {
  const { contactFields } = contact;
  if (!contactFields || sizeOf(contactFields, MAX_UNTRIMMED_BYTES).memory <= MAX_UNTRIMMED_BYTES) return contact;
  const unwanted = fieldNamesOf(contactFields).filter((field) => !isWanted(field));
  return unwanted.length === 0 ? contact : { ...contact, contactFields: withoutFields(contactFields, unwanted) };
}

export const untrimmed: ContactTrimmer = (contact) => contact;

/** For a reader that only names contacts, as the members of a group or in a roaming list. */
export const addressesOnly: ContactTrimmer = (contact) => trimmedTo(contact, (field) => ADDRESS_FIELDS.has(field));

/** Also counts what is kept towards a reply, in which each contact takes `markupBytes` or more besides its fields. */
export function countingTowards(budget: ReplyBudget, markupBytes: number, trim: ContactTrimmer): ContactTrimmer {
  return (contact) => {
    const kept = trim(contact);
    budget.expect(markupBytes + (kept.contactFields ? sizeOf(kept.contactFields).characters : 0));
    return kept;
  };
}
