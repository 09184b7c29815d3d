import { stringify } from 'csv-stringify/sync';
import { type ContactFieldName, DATE_FIELDS } from '../../domain/book/contact-fields.js';
import { type Column, titleOf } from './csv-columns.js';
import { FORMULA } from './csv-rows.js';
import { FIELD_COLUMNS } from './csv-titles.js';
import { MIDDAY } from './dates.js';
import type { ExportedContact } from './flat-export.js';
import type { LeftOut } from './left-out.js';
import { otherFieldsText } from './other-fields.js';

/** Every export starts with these columns. Any other is written only if a contact has a value for it. */
const FIXED_COLUMNS: readonly Column[] = ['name', 'im', 'groups'];
const OPTIONAL_COLUMNS: readonly Column[] = [...FIELD_COLUMNS, 'otherFields', 'keptIn', 'imGroups', 'telUri'];
const FIELDS_WITH_COLUMN = new Set<ContactFieldName>([...FIELD_COLUMNS, 'ImAddress1', 'Categories']);

const listCell = (values: readonly string[] = []): string =>
  values.map((value) => value.replace(/[\\;]/g, '\\$&')).join(';');

function cellsOf({ contact, card, groups, keptIn }: ExportedContact, lost: LeftOut): Partial<Record<Column, string>> {
  const { name, address, phone } = contact;
  if (!keptIn) return { name: name ?? '', im: address ?? '', groups: listCell(groups) };
  for (const field of DATE_FIELDS)
    if (card[field]?.endsWith(MIDDAY) === false) lost.add(`the time of day in ${field}`, contact);
  return {
    ...card,
    name: name ?? address ?? '',
    im: card.ImAddress1,
    groups: listCell(card.Categories),
    Children: listCell(card.Children),
    ...Object.fromEntries(DATE_FIELDS.map((field) => [field, card[field]?.replace(/T.*/, '')])),
    otherFields: otherFieldsText(contact, (field) => FIELDS_WITH_COLUMN.has(field)),
    keptIn,
    imGroups: listCell(groups),
    telUri: phone && address ? address : '',
  };
}

/** UTF-8 with a byte-order mark, without which Excel takes it for a legacy encoding. */
export function writeCsv(contacts: readonly ExportedContact[], lost: LeftOut): string {
  const records = contacts.map((entry) => cellsOf(entry, lost));
  // "Title" needs "Job Title" beside it, or an import would take it for the job title.
  const needs = (column: Column): boolean => records.some((cells) => cells[column]);
  const columns = [
    ...FIXED_COLUMNS,
    ...OPTIONAL_COLUMNS.filter((column) => needs(column) || (column === 'JobTitle' && needs('NamePrefix'))),
  ];
  const rows = records.map((cells) =>
    columns.map((column) => cells[column] ?? '').map((cell) => (FORMULA.test(cell) ? `'${cell}` : cell)),
  );
  return `\uFEFF${columns.map(titleOf).join()}\r\n${stringify(rows, { quoted: true, record_delimiter: '\r\n' })}`;
}
