import { type ContactFields, listAddressOf, overlayFields, type TextField } from '../../domain/book/contact-fields.js';
import type { Photo } from '../../domain/book/contact-photo.js';
import { isPersonalGroup } from '../../domain/book/group-members.js';
import { composedName } from '../../domain/book/names.js';
import { Refusal } from '../../domain/refusal.js';
import { acceptedFields } from '../../domain/transfer/accepted-fields.js';
import { labelOf } from '../../domain/transfer/contact-keys.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import type { ContactFieldsDraft } from '../files/flat-contact.js';
import { otherFieldsIn } from '../files/other-fields.js';
import { withEarlierFields, withoutStaleImAddresses } from './earlier-fields.js';
import { isFullNameInSurname } from './field-lines.js';
import { VCardFieldReader } from './field-reader.js';
import { UCS_PROPERTIES } from './fields.js';
import { linesToKeep, TOO_LONG } from './lines-to-keep.js';
import { fieldNamedBy, textOf, VCardProperties } from './properties.js';
import { storedFormsOf } from './stored-forms.js';
import { type Property, type VCard, VCardParser } from './syntax.js';

export interface VCardContents {
  /** Valid, with the name as `DisplayName`, the card's UID as `Uid`, and the fields that describe `photo`. */
  readonly contactFields: ContactFields;
  readonly photo?: Photo;
  /** The values that fit no field although they have one, and the lines that could not be kept. */
  readonly skipped: readonly Skipped[];
  /** Whether `vcardOf` gives back every line. A value that only its field refuses is still kept as a line. */
  readonly isComplete: boolean;
  /** The lines that `vcardOf` does not give back, each with the cause. */
  readonly lostLines: readonly Skipped[];
  readonly properties: VCardProperties;
}

function onlyCardIn(text: string): VCard {
  const parser = new VCardParser();
  for (const earlier of parser.parse(text))
    if (earlier) throw new Refusal('invalid', 'It holds more than one vCard.', { field: 'inputFile' });
  const vcard = parser.end();
  if (!vcard) throw new Refusal('invalid', 'It is not a vCard: it has no BEGIN:VCARD.', { field: 'inputFile' });
  return vcard;
}

/** Editors and mail programs pad lines, so values are trimmed, except in vCards that we exported with no such line. */
function tidied(
  read: ContactFieldsDraft,
  properties: VCardProperties,
  before: ContactFields | undefined,
): ContactFields {
  const isOurExport = properties.all(UCS_PROPERTIES.keptIn).length > 0;
  // Our exports mark a surname that equals the name. Those that have no UID are from before that mark.
  const isRealSurname = (): boolean =>
    (isOurExport && read.Uid === undefined) ||
    before?.Surname === read.Surname ||
    properties.all('N').some((property) => fieldNamedBy(property, ['Surname']));
  const isNameRepeated = isFullNameInSurname(read) && !isRealSurname();
  const fields = { ...read };
  if (isNameRepeated) delete fields.Surname;
  if (isOurExport && properties.all(UCS_PROPERTIES.padded).length === 0) return fields;
  for (const [field, value] of Object.entries(fields))
    if (typeof value === 'string' && !(isNameRepeated && field === 'DisplayName'))
      fields[field as TextField] = value.trim();
  return fields;
}

function unreadParts({ properties, overflowLine, invalidLines }: VCard): Skipped[] {
  const cut = properties.filter(({ isCut }) => isCut);
  return [
    ...cut.map(({ line, name, value }) => ({ line, what: `${name} "${value}"`, reason: TOO_LONG })),
    ...(overflowLine === undefined
      ? []
      : [{ line: overflowLine, what: 'the rest of the card', reason: 'It has too many properties.' }]),
    ...invalidLines.map((line) => ({ line, what: 'a line', reason: 'It is no property of a card.' })),
  ];
}

/**
 * Reads one vCard of version 2.1, 3.0 or 4.0, and refuses text that is not exactly one. Where it replaces an item,
 * `before` has that item's fields, of which those that a card cannot show are kept. With `isExact`, the card is to be
 * written again line for line, even where an import would improve on it.
 */
export function readVCard(card: string | VCard, before?: ContactFields, isExact = false): VCardContents {
  const vcard = typeof card === 'string' ? onlyCardIn(card) : card;
  const lines = before ? withoutStaleImAddresses(vcard.properties, before) : vcard.properties;
  const properties = new VCardProperties(lines);
  const rejected: Skipped[] = [];
  const skip = (
    property: Property,
    reason: string,
    part = textOf({ head: '', value: property.value.slice(0, 200) }),
  ): unknown => rejected.push({ line: property.line, what: `${property.name} "${part.slice(0, 80)}"`, reason });

  const { contactFields: read, destinations, photo } = new VCardFieldReader(properties, skip, before);
  let given = tidied(read, properties, before);
  for (const property of properties.all(UCS_PROPERTIES.otherFields)) {
    const others = otherFieldsIn(textOf(property), (part, reason) => skip(property, reason, part));
    const subclass = isPersonalGroup(given) && isPersonalGroup(others) ? { ItemClass: others.ItemClass } : {};
    given = { ...overlayFields(others, given), ...subclass };
  }
  if (before) given = withEarlierFields(given, before, properties.all('CLASS').length > 0);
  const composed = [given.GivenName, given.MiddleName, given.Surname].join(' ').replace(/ +/g, ' ').trim();
  if (!given.DisplayName?.trim() && composed) given = { ...given, DisplayName: composed };
  const contactFields = acceptedFields(given, (field, reason) =>
    rejected.push({ line: vcard.line, what: field === 'DisplayName' ? 'the name' : field, reason }),
  );

  const isVersion4 = properties.texts('VERSION')[0]?.trim() === '4.0';
  const version = isVersion4 ? '4.0' : '3.0';
  // An FN that is empty or too long stands for the name that the contact gets instead, until that name changes.
  const DisplayName = contactFields.DisplayName ?? composedName(contactFields) ?? listAddressOf(contactFields);
  const emptyName = isExact && properties.all('FN').length === 0 && lines.find(({ name }) => name === 'FN');
  if (emptyName) destinations.set(emptyName.line, { field: 'DisplayName' });
  const shown = isExact ? { ...contactFields, DisplayName } : contactFields;
  const storedForms = before && storedFormsOf(before, version, before.PhotoId === contactFields.PhotoId);
  const { entries, lost } = linesToKeep(lines, destinations, shown, version, isExact, storedForms);
  for (const { property, reason, hasField } of lost) if (!hasField) skip(property, reason);
  const unread = unreadParts(vcard);
  const named = rejected.map((item) => ({
    ...item,
    what: `${item.what} of ${labelOf(contactFields.DisplayName, contactFields)}`,
  }));
  return {
    contactFields: entries ? { ...contactFields, VCardLines: entries } : contactFields,
    photo: contactFields.PhotoId === undefined ? undefined : photo,
    skipped: [...named, ...unread],
    isComplete: lost.length + unread.length === 0,
    lostLines: [
      ...lost.map(({ property: { line, name }, reason }) => ({
        line,
        what: name,
        // The reader of a photo knows better what is wrong with it.
        reason: (name === 'PHOTO' ? rejected.find((each) => each.line === line)?.reason : undefined) ?? reason,
      })),
      ...unread,
    ],
    properties,
  };
}
