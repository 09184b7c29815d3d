import {
  type ContactFieldName,
  type ContactFields,
  DATE_FIELDS,
  fieldNamesOf,
  PHONE_FIELDS,
  PLACES,
  POSTAL_PARTS,
} from '../book/contact-fields.js';
import { fedBy, isOtherProperty, type KeptLine, keptLinesOf, nameOf } from '../book/vcard-lines.js';
import { numberKey } from './contact-keys.js';

// A vCard's lines take their fields in order. Once a field is deleted, the next line of its kind is read into it, though
// the contact has that value already: in another field, or as a line that no field had room for.

/** The fields for one number or one postal address. */
type Slot = readonly ContactFieldName[];

const PHONE_SLOTS: readonly Slot[] = PHONE_FIELDS.map((field) => [field]);
const POSTAL_SLOTS: readonly Slot[] = PLACES.map((place) => POSTAL_PARTS.map((part) => `${place}${part}` as const));
/** The fields that share a line. */
const SHARED_LINES: readonly Slot[] = [...POSTAL_SLOTS, ['CompanyName', 'Department']];

const textsIn = (contactFields: ContactFields, slot: Slot): string[] =>
  slot.map((field) => String(contactFields[field] ?? '').trim());

/** A value that `incoming` has in both slots is meant to be there twice. */
function heldInOtherSlots(
  own: ContactFields,
  incoming: ContactFields,
  slots: readonly Slot[],
  normalize: (text: string) => string,
): ContactFieldName[] {
  const keyOf = (contactFields: ContactFields, slot: Slot): string =>
    normalize(textsIn(contactFields, slot).join('\0'));
  const given = slots.filter((slot) => slot.some((field) => incoming[field] !== own[field] && incoming[field]));
  if (given.length === 0) return [];
  const unmatched = slots.filter((slot) => keyOf(own, slot) !== keyOf(incoming, slot)).map((slot) => keyOf(own, slot));
  return given.filter((slot) => unmatched.includes(keyOf(incoming, slot))).flat();
}

/** The parts of a line's value, unescaped. */
function componentsOf({ text }: KeptLine): string[] {
  const parts = text.slice(text.indexOf(':') + 1).match(/(?:\\.|[^;])+/g) ?? [];
  return parts.map((part) => part.replace(/\\(.)/g, (_, next: string) => (/n/i.test(next) ? '\n' : next)).trim());
}

function heldInLines(own: ContactFields, incoming: ContactFields): ContactFieldName[] {
  const lines = keptLinesOf(own);
  const unread = lines.filter(isOtherProperty);
  if (unread.length === 0) return [];
  if (incoming.VCardLines) {
    const texts = new Set(unread.map(({ text }) => text));
    return keptLinesOf(incoming).flatMap((line) => (texts.has(line.text) ? [...fedBy(line).keys()] : []));
  }
  // A card has no kept lines if they are all in their plainest form, so its values are compared instead.
  const propertyByField = new Map(
    lines.flatMap((line) => [...fedBy(line).keys()].map((field) => [field, nameOf(line)])),
  );
  return fieldNamesOf(incoming).filter((field) => {
    const slot = SHARED_LINES.find((fields) => fields.includes(field)) ?? [field];
    const name = slot.map((each) => propertyByField.get(each)).find(Boolean);
    const isDate = DATE_FIELDS.some((date) => date === field);
    const texts = textsIn(incoming, slot).flatMap((text) => (isDate ? text.replace(/T.*/, '') : text) || []);
    return unread.some((line) => nameOf(line) === name && texts.every((text) => componentsOf(line).includes(text)));
  });
}

/** The fields of `incoming` whose values `own` has in another place. */
export function shiftedFields(own: ContactFields, incoming: ContactFields): ContactFieldName[] {
  return [
    ...heldInOtherSlots(own, incoming, PHONE_SLOTS, numberKey),
    ...heldInOtherSlots(own, incoming, POSTAL_SLOTS, String),
    ...heldInLines(own, incoming),
  ];
}
