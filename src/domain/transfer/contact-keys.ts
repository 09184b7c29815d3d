import { parseImAddress } from '../address.js';
import { type ContactFields, fieldNamesOf, listAddressOf, PHONE_FIELDS } from '../book/contact-fields.js';
import { Refusal } from '../refusal.js';

/** The key that the IM list would give this text, if it is an address. */
export function imKeyOf(text: string | undefined): string | undefined {
  try {
    return text === undefined ? undefined : parseImAddress(text).key;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function listKeyOf(contactFields: ContactFields): string | undefined {
  return imKeyOf(listAddressOf(contactFields));
}

/** Equal for spellings of a number that differ only in their separators. */
export function numberKey(number: string): string {
  return number.toLowerCase().replace(/^\s*tel:|[\s()./-]/g, '');
}

export function numbersOf(contactFields: ContactFields): string[] {
  return PHONE_FIELDS.flatMap((field) => contactFields[field] ?? []);
}

/** JSON with sorted keys, which is equal for contacts that have the same fields. */
export function canonicalJson(contactFields: ContactFields): string {
  return JSON.stringify(contactFields, fieldNamesOf(contactFields).sort());
}

/** Equal for contacts that differ only in their UID, or in how a vCard spelled their fields. */
export function contentsKey(contactFields: ContactFields): string {
  const fields = fieldNamesOf(contactFields).filter((field) => field !== 'Uid' && field !== 'VCardLines');
  return JSON.stringify(contactFields, fields.sort());
}

/** What to call a contact in a report. */
export function labelOf(name: string | null | undefined, contactFields: ContactFields): string {
  return (name ?? listAddressOf(contactFields) ?? numbersOf(contactFields)[0] ?? 'a contact').slice(0, 256);
}
