import { type ContactFieldName, type ContactFields, fieldNamesOf, valuesOf } from '../../domain/book/contact-fields.js';
import { isPersonalGroup } from '../../domain/book/group-members.js';
import type { KeptLine } from '../../domain/book/vcard-lines.js';
import { isInCard, ITEM_FIELDS } from './fields.js';
import { digestOf } from './lines-to-keep.js';

/** A card shows these, but no line is made from them. */
const WITHOUT_LINES = new Set<ContactFieldName>(['VCardLines', 'PhotoSize', 'PhotoContentType']);

/**
 * Whether the kept lines are the whole card still: each has the values that it came with, and no field lacks a line.
 * Most cards are like that, and this costs far less than bringing them up to date. It may miss some.
 */
export function isUnedited(contactFields: ContactFields, kept: readonly KeptLine[]): boolean {
  if (isPersonalGroup(contactFields)) return false;
  const fed = new Set<string>();
  for (const { tag } of kept) if (/^[A-Z]/.test(tag)) for (const part of tag.split(',')) fed.add(part);
  const unmatched = new Set(fed);
  const isFed = (field: ContactFieldName, values: readonly string[]): boolean => {
    const part = `${field}=${digestOf(values)}`;
    unmatched.delete(part);
    return fed.has(part);
  };
  // FN and N are written even with no value.
  if (!isFed('Surname', valuesOf(contactFields, 'Surname')) || contactFields.DisplayName === undefined) return false;
  for (const field of fieldNamesOf(contactFields)) {
    if (field === 'Surname' || WITHOUT_LINES.has(field) || !isInCard(field, contactFields)) continue;
    const values = valuesOf(contactFields, field);
    if (!(ITEM_FIELDS.has(field) ? values.every((item) => isFed(field, [item])) : isFed(field, values))) return false;
  }
  // What is left must be of fields that were empty, and still are.
  return [...unmatched].every((part) => part.endsWith('='));
}
