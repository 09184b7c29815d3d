import {
  type ContactFieldName,
  type ContactFields,
  DATE_FIELDS,
  fieldNamesOf,
  IM_FIELDS,
  subjectOf,
  valuesOf,
} from '../../domain/book/contact-fields.js';
import { isPersonalGroup } from '../../domain/book/group-members.js';
import { MIDDAY } from '../files/dates.js';
import { nameOf } from './content-line.js';
import { fieldLines } from './field-lines.js';
import { addressKeyOf } from './field-reader.js';
import { isInCard } from './fields.js';
import { textOf } from './properties.js';
import type { Property } from './syntax.js';
import { updatedLines } from './updated-lines.js';

// What a card that replaces an item takes over from it.

const isAmong = (fields: readonly ContactFieldName[], field: ContactFieldName): boolean => fields.includes(field);

/** Whether a value differs from the earlier one only in what writing and reading a card changes. */
function isSameValue(field: ContactFieldName, earlier: ContactFields, now: ContactFields): boolean {
  const comparable = (text: string): string => {
    if (isAmong(DATE_FIELDS, field) && valuesOf(now, field)[0]?.endsWith(MIDDAY)) return text.replace(/T.*/, '');
    const plain = text.trim().replace(/\r\n?/g, '\n');
    return isAmong(IM_FIELDS, field) ? plain.replace(/^sip:/i, '') : plain;
  };
  const [left, right] = [earlier, now].map((fields) => valuesOf(fields, field).map(comparable).join('\0'));
  return left === right;
}

/** The fields of a card, and those of `before` that a card cannot show. A private contact stays so unless CLASS says otherwise. */
export function withEarlierFields(read: ContactFields, before: ContactFields, hasClass: boolean): ContactFields {
  const stays = (field: ContactFieldName): boolean => {
    if (field === 'Sensitivity') return !hasClass || (before.Sensitivity === 'Normal' && !read.Sensitivity);
    if (field === 'ItemClass') return isPersonalGroup(read) === isPersonalGroup(before);
    if (field === 'Uid') return read.Uid === undefined;
    if (field === 'PostalAddressIndex' && before[field] === 'None') return read[field] === undefined;
    const subject = subjectOf(field) ?? (isInCard(field, before) ? field : undefined);
    return subject === undefined ? read[field] === undefined : isSameValue(subject, before, read);
  };
  const kept = fieldNamesOf(before).filter((field) => field !== 'VCardLines' && stays(field));
  return { ...read, ...Object.fromEntries(kept.map((field) => [field, before[field]])) };
}

/**
 * An IM address is written as IMPP and again in Outlook's property, which other clients carry along unseen. Where they
 * have changed or removed the IMPP, the second line must not bring the address back.
 */
export function withoutStaleImAddresses(properties: readonly Property[], before: ContactFields): readonly Property[] {
  if (!properties.some(({ name }) => name === 'X-MS-IMADDRESS')) return properties;
  const written = updatedLines(before, fieldLines(before)).filter((line) => nameOf(line) === 'IMPP');
  const removed = new Set(written.map((line) => addressKeyOf(textOf(line))));
  for (const property of properties) if (property.name === 'IMPP') removed.delete(addressKeyOf(textOf(property)));
  return properties.filter((each) => each.name !== 'X-MS-IMADDRESS' || !removed.has(addressKeyOf(textOf(each))));
}
