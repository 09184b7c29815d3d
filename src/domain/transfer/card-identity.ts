import { parseImAddress } from '../address.js';
import { type Card, fieldsOf, listAddressOf, PHONE_FIELDS } from '../book/card.js';
import { Refusal } from '../refusal.js';

/** The key that the IM list would give this text, if it is an address. */
export function keyOf(text: string | undefined): string | undefined {
  try {
    return text === undefined ? undefined : parseImAddress(text).key;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function listKeyOf(card: Card): string | undefined {
  return keyOf(listAddressOf(card));
}

/** Equal for spellings of a number that differ only in their separators. */
export function numberKey(number: string): string {
  return number.toLowerCase().replace(/^\s*tel:|[\s()./-]/g, '');
}

export function numbersOf(card: Card): string[] {
  return PHONE_FIELDS.flatMap((field) => card[field] ?? []);
}

/** JSON with sorted keys, which is equal for contacts that have the same fields. */
export function cardText(card: Card): string {
  return JSON.stringify(card, fieldsOf(card).sort());
}

/** What to call a contact in a report. */
export function labelOf(name: string | null | undefined, card: Card): string {
  return (name ?? listAddressOf(card) ?? numbersOf(card)[0] ?? 'a contact').slice(0, 256);
}
