import { isDeepStrictEqual } from 'node:util';
import { type ContactFieldName, type ContactFields, fieldNamesOf, withoutFields } from '../book/contact-fields.js';
import { MAX_LONG_FIELD_LENGTH } from '../book/field-validation.js';
import { storedFieldsOf } from '../book/items.js';
import type { StoredContact } from '../list/model.js';
import { acceptedFields } from './accepted-fields.js';
import { labelOf, listKeyOf } from './contact-keys.js';
import { missingFields } from './missing-fields.js';
import { missingLines } from './missing-lines.js';
import type { PlanNotes } from './plan-notes.js';
import type { PortableBookContact } from './portable-list.js';

/**
 * `own` plus the fields and vCard lines that it lacks of `incoming`, or undefined if it lacks none. With `key`, fields
 * that would change that IM-list key are left out.
 */
export function withMissingFields(
  own: ContactFields,
  incoming: PortableBookContact,
  key: string | undefined,
  notes: PlanNotes,
): ContactFields | undefined {
  if (isDeepStrictEqual(own, incoming.contactFields)) return undefined;
  const named = (fields: readonly string[]): string =>
    `${[...new Set(fields.map((field) => field.replace(/^Photo.+/, 'the photo')))].join(', ')} of ${labelOf(incoming.name, incoming.contactFields)}`;
  const { missing, conflicting } = missingFields(own, incoming.contactFields);
  if (conflicting.length > 0) notes.keep(incoming, named(conflicting), 'The contact has another, which stays.');
  const wanted = fieldNamesOf(missing);
  let contactFields = own;
  if (wanted.length > 0) {
    contactFields = { ...own, ...missing };
    if (key !== undefined && listKeyOf(contactFields) !== key) {
      const moving = wanted.filter((field) => /^(Im|Email)Address/.test(field));
      notes.keep(incoming, named(moving), 'It would change its address on the IM list.');
      contactFields = withoutFields(contactFields, moving);
    }
    contactFields = acceptedFields(contactFields, (field, reason) => notes.skip(incoming, named([field]), reason), own);
  }
  const isGained = (field: ContactFieldName): boolean => contactFields[field] !== undefined;
  const gained = wanted.filter(isGained);
  if (incoming.contactFields.VCardLines) {
    const refused = [...conflicting, ...wanted.filter((field) => !isGained(field))];
    const lines = missingLines(own, incoming.contactFields, gained, refused);
    if (lines.conflicting.length > 0)
      notes.keep(incoming, named(lines.conflicting), 'The contact has another, which stays.');
    const VCardLines = [...(own.VCardLines ?? []), ...lines.missing];
    if (VCardLines.join('\n').length > MAX_LONG_FIELD_LENGTH)
      notes.skip(incoming, named(['the other vCard properties']), 'The contact has no room for them.');
    else if (lines.missing.length > 0) return { ...contactFields, VCardLines };
  }
  return gained.length > 0 ? contactFields : undefined;
}

/** A stored contact can join the IM list only if its merged fields give its key there. A phone contact has no such key. */
export function canJoinList(stored: StoredContact, incoming: ContactFields, key: string | undefined): boolean {
  const own = storedFieldsOf(stored);
  return key === undefined || listKeyOf({ ...own, ...missingFields(own, incoming).missing }) === key;
}
