import { type ContactFields, fieldNamesOf, listAddressOf, overlayFields } from '../../domain/book/contact-fields.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { labelOf } from '../../domain/transfer/contact-keys.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { type FlatContact, keptInNamed } from './flat-contact.js';
import { FlatList } from './flat-list.js';
import { checkEntryCount, type ImportEntry, type ReadOptions } from './input.js';
import { otherFieldsIn } from './other-fields.js';
import { imProperties, VCardFieldReader } from './vcard-field-reader.js';
import { NAME_PARTS, UCS_PROPERTIES } from './vcard-fields.js';
import { textOf, VCardProperties } from './vcard-properties.js';
import { parseVCards, type Property } from './vcard-syntax.js';

/** These properties describe the file, not the person, so they are skipped without a report. */
const METADATA_PROPERTIES = ['VERSION', 'PRODID', 'REV', 'UID'];

/** Editors and mail programs pad lines, so values are trimmed, except in vCards that we exported. */
function trimmed(contactFields: ContactFields): ContactFields {
  return Object.fromEntries(
    Object.entries(contactFields).map(([field, value]) => [field, typeof value === 'string' ? value.trim() : value]),
  );
}

function contactOf(properties: VCardProperties, line: number, skipped: Skipped[]): FlatContact {
  const [formattedName, ...otherNames] = properties.texts('FN');
  const rejected = otherNames
    .filter((other) => other !== formattedName)
    .map((other) => ({ line, what: `FN "${other.slice(0, 80)}"`, reason: 'A contact has one.' }));
  const skip = (property: Property, reason: string, part = textOf(property)): unknown =>
    rejected.push({ line: property.line, what: `${property.name} "${part.slice(0, 80)}"`, reason });
  const { contactFields } = new VCardFieldReader(properties, skip);
  const others = properties
    .all(UCS_PROPERTIES.otherFields)
    .map((property) => otherFieldsIn(textOf(property), (part, reason) => skip(property, reason, part)));
  const name =
    formattedName ??
    ([contactFields.GivenName, contactFields.MiddleName, contactFields.Surname].join(' ').replace(/ +/g, ' ').trim() ||
      undefined);
  for (const item of rejected) skipped.push({ ...item, what: `${item.what} of ${labelOf(name, contactFields)}` });
  const keptIn = keptInNamed(properties.texts(UCS_PROPERTIES.keptIn)[0]);
  // N may not be left out, so a name that has no parts is often written as the first of them.
  const parts = fieldNamesOf(contactFields).filter((field) => (NAME_PARTS as readonly string[]).includes(field));
  const isFullNameInSurname = parts.length === 1 && contactFields.Surname === formattedName;
  if (!keptIn && isFullNameInSurname) delete contactFields.Surname;
  const addresses = keptIn
    ? [listAddressOf(contactFields) ?? '']
    : [...imProperties(properties).map(textOf), ...properties.texts('EMAIL')];
  return {
    line,
    name: keptIn || isFullNameInSurname ? name : name?.trim(),
    contactFields: [...others, keptIn ? contactFields : trimmed(contactFields)].reduce(overlayFields),
    keptIn,
    addresses,
    phoneNumbers: properties.texts('TEL'),
    telUri: properties.texts(UCS_PROPERTIES.telUri)[0],
    groups: properties.values(keptIn ? UCS_PROPERTIES.groups : 'CATEGORIES'),
  };
}

export async function readVcards(text: string, { addressBook, limits, signal }: ReadOptions): Promise<ImportEntry[]> {
  const slicer = new TimeSlicer(signal);
  const list = new FlatList();
  const unread = new Map<string, number>();
  let count = 0;
  for await (const { line, properties: all, invalidLines: strayLines, overflowLine } of parseVCards(
    text,
    limits,
    slicer,
  )) {
    const properties = new VCardProperties(all);
    list[addressBook ? 'addToBook' : 'add'](contactOf(properties, line, list.skipped));
    for (const cut of properties.cutProperties())
      list.skipped.push({ line: cut.line, what: `${cut.name} "${cut.value}"`, reason: 'It is too long.' });
    if (overflowLine !== undefined)
      list.skipped.push({ line: overflowLine, what: 'the rest of the card', reason: 'It has too many properties.' });
    for (const invalidLine of strayLines)
      list.skipped.push({ line: invalidLine, what: 'a line', reason: 'It is no property of a card.' });
    for (const { name, line: first } of properties.unreadProperties())
      if (!METADATA_PROPERTIES.includes(name) && !unread.has(name)) unread.set(name, first);
    checkEntryCount(++count + list.skipped.length + unread.size, limits);
    if (slicer.isDue) await slicer.pause();
  }
  return [
    ...[...unread].map(([name, line]) => ({
      skipped: { line, what: `every ${name}`, reason: 'A contact has no such field.' },
    })),
    { list },
  ];
}
