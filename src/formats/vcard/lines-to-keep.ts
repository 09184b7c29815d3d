import { hash } from 'node:crypto';
import { type ContactFields, valuesOf } from '../../domain/book/contact-fields.js';
import { MAX_LONG_FIELD_LENGTH } from '../../domain/book/field-validation.js';
import { decodeMember, isPersonalGroup } from '../../domain/book/group-members.js';
import { encodeLine } from '../../domain/book/vcard-lines.js';
import { isXmlText } from '../../domain/text.js';
import { escapeValue, isBlank, lineText } from './content-line.js';
import { fieldLines } from './field-lines.js';
import type { Destination } from './field-reader.js';
import { ITEM_FIELDS, SHARED_LINES, UCS_PROPERTIES } from './fields.js';
import { memberLine } from './members.js';
import { withoutBytes } from './photo.js';
import type { Property } from './syntax.js';
import { inVersion, type Version } from './versions.js';

// Makes the field `VCardLines` of a card that has been read. See domain/book/vcard-lines.ts for its form.

/** Gives the version of the lines that follow it. Those before the first such entry are in version 3.0. */
const versionEntry = (version: Version): string => encodeLine({ tag: 'meta', text: `VERSION:${version}` });
export const VERSION_4_ENTRY = versionEntry('4.0');

/** For the text of a line in the card's version, the stored lines of the other version that are served as that text. */
export type StoredForms = ReadonlyMap<string, string[]>;

const WRITTEN_AFRESH = new Set(['VERSION', ...Object.values(UCS_PROPERTIES)]);
const LABELS = new Set(['X-ABLABEL', 'X-ABADR']);
const METADATA = new Set(['PRODID', 'REV', 'UID']);

/** Stored lines hold these, so the function must not change between releases. */
export function digestOf(values: readonly string[]): string {
  return values.length === 0 ? '' : hash('sha1', values.join('\0'), 'base64').slice(0, 8);
}

function fieldTag({ field, item }: Destination, contactFields: ContactFields): string | undefined {
  const values = valuesOf(contactFields, field);
  if (item !== undefined) return values.includes(item) ? `${field}=${digestOf([item])}` : undefined;
  if (ITEM_FIELDS.has(field) && values.length === 0) return undefined;
  const others = SHARED_LINES.get(field)?.filter((each) => each !== field && contactFields[each] !== undefined) ?? [];
  return [field, ...others].map((each) => `${each}=${digestOf(valuesOf(contactFields, each))}`).join();
}

/** The digest is the same for a property in any group and either version. */
function tagWithoutField(property: Property): string {
  if (LABELS.has(property.name) && property.group) return 'label';
  if (METADATA.has(property.name) || isBlank(property)) return 'meta';
  return `other=${digestOf([lineText(inVersion(property, '3.0')).replace(/^[\w-]+\./, '')])}`;
}

/** Whether a line is a group's N that only repeats its name, and so must follow a new one. */
function repeatsGroupName(property: Property, contactFields: ContactFields): boolean {
  if (property.name !== 'N' || property.group || property.parameters || !isPersonalGroup(contactFields)) return false;
  return property.value.replace(/(?<!;);+$/, '') === escapeValue(contactFields.DisplayName ?? '');
}

/** Such lines are made from the field, so that thousands of members fit. */
function isPlainMemberLine(property: Property, member: string, version: Version): boolean {
  const own = memberLine(decodeMember(member));
  return lineText(property) === lineText(version === '3.0' ? own : inVersion(own, version));
}

export const TOO_LONG = 'It is too long.';

export interface LinesToKeep {
  /** Absent if the fields alone give every line of the card. */
  readonly entries?: string[];
  /** The properties that neither a field nor a line holds. */
  readonly lost: { readonly property: Property; readonly reason: string; readonly hasField: boolean }[];
}

/** With `isExact`, a line is left to the fields only if they give its very text. */
export function linesToKeep(
  properties: readonly Property[],
  destinations: ReadonlyMap<number, Destination>,
  contactFields: ContactFields,
  version: Version,
  isExact: boolean,
  storedForms?: StoredForms,
): LinesToKeep {
  const members = new Set(contactFields.Members);
  const lost: LinesToKeep['lost'] = [];
  let lines: { property: Property; tag: string; text: string; isInField: boolean; isStored: boolean }[] = [];
  for (const property of properties) {
    if (property.isCut || WRITTEN_AFRESH.has(property.name)) continue;
    let destination = destinations.get(property.line);
    if (destination && repeatsGroupName(property, contactFields)) {
      if (!isExact || property.value === `${escapeValue(contactFields.DisplayName ?? '')};;;;`) continue;
      destination = { field: 'DisplayName' };
    }
    const member =
      destination?.field === 'Members' && members.has(destination.item ?? '') ? destination.item : undefined;
    if (member !== undefined && isPlainMemberLine(property, member, version)) continue;
    const isPhoto = destination?.field === 'PhotoId';
    const tag =
      member === undefined ? destination && fieldTag(destination, contactFields) : `Members=${digestOf([member])}`;
    const isInField = tag !== undefined && !tag.endsWith('=');
    const given = lineText(isPhoto ? withoutBytes(property) : property);
    const stored = storedForms?.get(given)?.shift();
    const text = stored ?? given;
    if (isPhoto && !isInField) lost.push({ property, reason: 'It is no photo.', hasField: true });
    else if (!isXmlText(text))
      lost.push({ property, reason: 'It holds a control character.', hasField: destination !== undefined });
    else
      lines.push({ property, tag: tag ?? tagWithoutField(property), text, isInField, isStored: stored !== undefined });
  }

  if (
    lines.every(({ property, isInField, isStored }) => !isStored && !property.group && (isInField || isBlank(property)))
  ) {
    const own = fieldLines(contactFields).map((line) => lineText(version === '3.0' ? line : inVersion(line, version)));
    const written = new Set(own);
    // A repeated line would come back once, and version 4.0 has a property of its own for the anniversary.
    const isWritten = (text: string): boolean =>
      isExact ? written.delete(text) && !(version === '4.0' && text.startsWith('X-MS-ANNIVERSARY')) : written.has(text);
    if (lines.every(({ text }) => isWritten(text))) return { lost };
  }

  const lengthOf = ({ tag, text, isStored }: (typeof lines)[number]): number =>
    tag.length + text.length + 2 + (isStored ? 2 * (VERSION_4_ENTRY.length + 1) : 0);
  let length = lines.reduce((sum, line) => sum + lengthOf(line), VERSION_4_ENTRY.length);
  if (length > MAX_LONG_FIELD_LENGTH) {
    const dropped = new Set<(typeof lines)[number]>();
    for (const line of lines.toSorted((left, right) => lengthOf(right) - lengthOf(left))) {
      if (length <= MAX_LONG_FIELD_LENGTH) break;
      length -= lengthOf(line);
      dropped.add(line);
      const { property, isInField } = line;
      if (isExact || !isInField) lost.push({ property, reason: TOO_LONG, hasField: destinations.has(property.line) });
    }
    lines = lines.filter((line) => !dropped.has(line));
  }
  const entries = version === '4.0' ? [VERSION_4_ENTRY] : [];
  const otherEntry = versionEntry(version === '4.0' ? '3.0' : '4.0');
  for (const line of lines)
    if (line.isStored) entries.push(otherEntry, encodeLine(line), versionEntry(version));
    else entries.push(encodeLine(line));
  return { entries, lost };
}
