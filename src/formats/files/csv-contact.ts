import {
  DATE_FIELDS,
  EMAIL_FIELDS,
  IM_FIELDS,
  listAddressOf,
  overlayFields,
  PLACES,
  type TextField,
} from '../../domain/book/contact-fields.js';
import { joinNonEmpty } from '../../domain/book/names.js';
import { labelOf } from '../../domain/transfer/contact-keys.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { type Column, type Columns, titleKey, titleOf } from './csv-columns.js';
import type { Row } from './csv-rows.js';
import { FIELD_COLUMNS, type FieldColumn } from './csv-titles.js';
import { isEmptyDate, readDate } from './dates.js';
import { splitEscaped } from './escapes.js';
import { type ContactFieldsDraft, type FlatContact, keptInNamed } from './flat-contact.js';
import type { DateOrder } from './input.js';
import { otherFieldsIn } from './other-fields.js';

/**
 * The spellings of each value, normalized by `titleKey`. Normal counts as unset, since Outlook writes it in every row.
 */
const CHOICES: Partial<Record<FieldColumn, Record<string, RegExp>>> = {
  Importance: { Normal: /^normale?$/, Low: /^(low|niedrig|basse|faible)$/, High: /^(high|hoch|haute|elevee)$/ },
  Sensitivity: {
    Normal: /^normale?$/,
    Personal: /^person(al|lich|nel)$/,
    Private: /^priv(ate?|e)$/,
    Confidential: /^(confidenti[ae]l|vertraulich)$/,
  },
};

const YES = /^(true|yes|on|wahr|ja|ein|vrai|oui|1)$/;
const NO = /^(false|no|off|falsch|nein|aus|faux|non|0)$/;

const ADDRESS_COLUMNS = new Set<FieldColumn>([...EMAIL_FIELDS, 'ImAddress2', 'ImAddress3']);

export function cellsOf({ cells }: Row, positions: readonly number[]): string[] {
  return positions.map((index) => cells[index] ?? '').filter((cell) => cell.trim());
}

function listIn(cells: readonly string[]): string[] {
  // Google joins the values of a cell with three colons.
  return cells
    .flatMap((cell) => splitEscaped(cell.replaceAll(' ::: ', ';'), ';', 'csv'))
    .map((text) => text.trim())
    .filter(Boolean);
}

/** Returns the field's value, undefined if the cell means "not set", or the reason to reject the cell. */
function valueOf(field: FieldColumn, cell: string, order?: DateOrder): string | undefined | { problem: string } {
  if ((DATE_FIELDS as readonly string[]).includes(field)) {
    const reading = isEmptyDate(cell) ? undefined : readDate(cell, order);
    return reading && 'time' in reading ? reading.time : reading;
  }
  const choices = CHOICES[field];
  if (!choices) return cell;
  const [choice] = Object.entries(choices).find(([, words]) => words.test(titleKey(cell))) ?? [];
  return choice === 'Normal' ? undefined : (choice ?? { problem: `It is none of ${Object.keys(choices).join(', ')}.` });
}

/** Reads the rows of an address book from Outlook or a spreadsheet. */
export function contactReader(
  columns: Columns,
  order: DateOrder | undefined,
  skipped: Skipped[],
): (row: Row) => FlatContact {
  const present = FIELD_COLUMNS.filter((field) => columns[field].length > 0 && !ADDRESS_COLUMNS.has(field));
  return (row) => {
    const { line } = row;
    const all = (column: Column): string[] => cellsOf(row, columns[column]);
    const contactFields: ContactFieldsDraft = {};
    const rejected: [Column, string, string][] = [];
    const rejectExtra = (column: Column, cell: string): unknown =>
      rejected.push([column, cell, 'A contact has no room for another.']);

    for (const field of present) {
      const [cell, ...others] = all(field);
      if (cell === undefined) continue;
      if (field === 'Children') {
        contactFields.Children = listIn([cell, ...others]);
        continue;
      }
      const value = valueOf(field, cell, order);
      if (typeof value === 'object') rejected.push([field, cell, value.problem]);
      else if (value !== undefined) contactFields[field] = value;
      for (const other of others) if (other !== cell) rejectExtra(field, other);
    }
    for (const cell of all('isPrivate')) {
      if (YES.test(titleKey(cell))) contactFields.Sensitivity = 'Private';
      else if (!NO.test(titleKey(cell))) rejected.push(['isPrivate', cell, 'It is neither True nor False.']);
    }
    const addresses = [IM_FIELDS, EMAIL_FIELDS].flatMap((fields: readonly TextField[]) => {
      const titled = fields.map((field) => (field === 'ImAddress1' ? 'im' : field) as Column);
      const cells = titled.map(all);
      for (const [index, field] of fields.entries()) contactFields[field] = cells[index]?.[0];
      for (const cell of cells.flatMap((same) => same.slice(1))) {
        if (fields.some((field) => contactFields[field] === cell)) continue;
        const free = fields.find((field) => contactFields[field] === undefined);
        if (free) contactFields[free] = cell;
        else rejectExtra(titled[0] ?? 'im', cell);
      }
      return cells.flat();
    });
    for (const place of PLACES)
      contactFields[`${place}Street`] =
        joinNonEmpty('\n', contactFields[`${place}Street`], ...all(`${place}Lines`)) || undefined;
    contactFields.Categories = [...new Set(listIn(all('groups')))];
    const others = all('otherFields').map((cell) =>
      otherFieldsIn(cell, (part, reason) => rejected.push(['otherFields', part, reason])),
    );

    const parts = [contactFields.GivenName, contactFields.MiddleName, contactFields.Surname].map((part) =>
      part?.trim(),
    );
    const name = all('name')[0] ?? (joinNonEmpty(' ', ...parts) || contactFields.Nickname);
    for (const [column, cell, reason] of rejected)
      skipped.push({
        line,
        what: `${titleOf(column)} "${cell.slice(0, 80)}" of ${labelOf(name, contactFields)}`,
        reason,
      });
    const keptIn = keptInNamed(all('keptIn')[0]);
    return {
      line,
      name,
      contactFields: [...others, contactFields].reduce(overlayFields),
      keptIn,
      addresses: keptIn ? [listAddressOf(contactFields) ?? ''] : addresses,
      telUri: all('telUri')[0],
      groups: keptIn ? listIn(all('imGroups')) : contactFields.Categories,
    };
  };
}
