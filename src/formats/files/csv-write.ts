import { stringify } from 'csv-stringify/sync';
import { type ContactFieldName, DATE_FIELDS } from '../../domain/book/contact-fields.js';
import { isPersonalGroup } from '../../domain/book/group-members.js';
import { isLabel, isOtherProperty, keptLinesOf } from '../../domain/book/vcard-lines.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { type Column, titleOf } from './csv-columns.js';
import { FORMULA_START } from './csv-rows.js';
import { FIELD_COLUMNS } from './csv-titles.js';
import { MIDDAY } from './dates.js';
import type { ExportedContact } from './flat-export.js';
import type { LeftOut } from './left-out.js';
import { otherFieldsText } from './other-fields.js';

/** Every export starts with these columns. Any other is written only if a contact has a value for it. */
const FIXED_COLUMNS: readonly Column[] = ['name', 'im', 'groups'];
const OPTIONAL_COLUMNS: readonly Column[] = [...FIELD_COLUMNS, 'otherFields', 'keptIn', 'imGroups', 'telUri'];
const FIELDS_WITH_COLUMN = new Set<ContactFieldName>([...FIELD_COLUMNS, 'ImAddress1', 'Categories']);
const ONLY_IN_VCARD = /^(Uid$|VCardLines$|Photo)/;

const listCell = (values: readonly string[] = []): string =>
  values.map((value) => value.replace(/[\\;]/g, '\\$&')).join(';');

function cellsOf({ contact, contactFields, groups, keptIn }: ExportedContact): Partial<Record<Column, string>> {
  const { name, address, phone } = contact;
  if (!keptIn) return { name: name ?? '', im: address ?? '', groups: listCell(groups) };
  return {
    ...contactFields,
    name: name ?? address ?? '',
    im: contactFields.ImAddress1,
    groups: listCell(contactFields.Categories),
    Children: listCell(contactFields.Children),
    ...Object.fromEntries(DATE_FIELDS.map((field) => [field, contactFields[field]?.replace(/T.*/, '')])),
    otherFields: otherFieldsText(contact, (field) => FIELDS_WITH_COLUMN.has(field) || ONLY_IN_VCARD.test(field)),
    keptIn,
    imGroups: listCell(groups),
    telUri: phone && address ? address : '',
  };
}

/** Finds the columns that the contacts need, and notes what no column can hold. */
export async function csvColumnsFor(contacts: Iterable<ExportedContact>, lost: LeftOut): Promise<Column[]> {
  const slicer = new TimeSlicer();
  const filled = new Set<string>();
  for (const entry of contacts) {
    const { contact, contactFields } = entry;
    if (slicer.isDue) await slicer.pause();
    if (isPersonalGroup(contactFields)) {
      lost.add('the personal group', contact);
      continue;
    }
    if (contactFields.PhotoId !== undefined) lost.add('the photo', contact);
    if (keptLinesOf(contactFields).some((line) => isOtherProperty(line) || isLabel(line)))
      lost.add('the labels and other vCard properties', contact);
    for (const [column, cell] of Object.entries(cellsOf(entry))) if (cell) filled.add(column);
    for (const field of DATE_FIELDS)
      if (contactFields[field]?.endsWith(MIDDAY) === false) lost.add(`the time of day in ${field}`, contact);
  }
  // "Title" needs "Job Title" beside it, or an import would take it for the job title.
  if (filled.has('NamePrefix')) filled.add('JobTitle');
  return [...FIXED_COLUMNS, ...OPTIONAL_COLUMNS.filter((column) => filled.has(column))];
}

/** UTF-8 with a byte-order mark, without which Excel takes it for a legacy encoding. */
export function* writeCsv(contacts: Iterable<ExportedContact>, columns: readonly Column[]): Generator<string> {
  yield `\uFEFF${columns.map(titleOf).join()}\r\n`;
  for (const entry of contacts) {
    if (isPersonalGroup(entry.contactFields)) continue;
    const cells = cellsOf(entry);
    const row = columns
      .map((column) => cells[column] ?? '')
      .map((cell) => (FORMULA_START.test(cell) ? `'${cell}` : cell));
    yield stringify([row], { quoted: true, record_delimiter: '\r\n' });
  }
}
