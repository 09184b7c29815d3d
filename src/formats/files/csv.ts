import { DATE_FIELDS } from '../../domain/book/contact-fields.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { type Column, type Columns, columnsOf, isCisco } from './csv-columns.js';
import { cellsOf, contactReader } from './csv-contact.js';
import { eachRow, findLayout, type Row } from './csv-rows.js';
import { inferDateOrder } from './dates.js';
import { FlatList } from './flat-list.js';
import { checkEntryCount, type DateOrder, type ImportEntry, type ReadOptions } from './input.js';

const CISCO_COLUMNS: readonly Column[] = ['userId', 'userDomain', 'contactId', 'contactDomain', 'Nickname', 'groups'];

async function ciscoLists(rows: readonly Row[], columns: Columns): Promise<FlatList[]> {
  const slicer = new TimeSlicer();
  const lists = new Map<string, FlatList>();
  for (const row of rows) {
    const { cells, line } = row;
    const all = (column: Column): string[] => cellsOf(row, columns[column]);
    const joined = (id: Column, domain: Column): string => {
      const [local = '', host] = [all(id)[0]?.trim(), all(domain)[0]?.trim()];
      return local.includes('@') || host === undefined ? local : `${local}@${host}`;
    };
    const owner = joined('userId', 'userDomain').toLowerCase();
    const list = lists.get(owner) ?? new FlatList(owner, line);
    lists.set(owner, list);
    if (cells.length < 4)
      list.skipped.push({ line, what: 'a row', reason: 'It has too few columns. Is the file cut off?' });
    else
      list.add({
        line,
        name: all('Nickname')[0],
        addresses: [joined('contactId', 'contactDomain')],
        groups: all('groups'),
      });
    if (slicer.isDue) await slicer.pause();
  }
  return [...lists.values()];
}

/** The date order that the unambiguous dates show, if they all agree. */
async function dateOrderOf(rows: readonly Row[], columns: Columns): Promise<DateOrder | undefined> {
  const slicer = new TimeSlicer();
  const positions = DATE_FIELDS.flatMap((field) => columns[field]);
  const orders = new Set<DateOrder>();
  for (const row of rows) {
    for (const order of cellsOf(row, positions).map((cell) => inferDateOrder(cell))) if (order) orders.add(order);
    if (slicer.isDue) await slicer.pause();
  }
  return orders.size === 1 ? [...orders][0] : undefined;
}

async function addressBookList(
  rows: readonly Row[],
  columns: Columns,
  { addressBook, dateOrder, limits, signal }: ReadOptions,
): Promise<FlatList> {
  const list = new FlatList();
  const read = contactReader(columns, dateOrder ?? (await dateOrderOf(rows, columns)), list.skipped);
  const slicer = new TimeSlicer(signal);
  for (const row of rows) {
    list[addressBook ? 'addToBook' : 'add'](read(row));
    checkEntryCount(rows.length + list.skipped.length, limits);
    if (slicer.isDue) await slicer.pause();
  }
  return list;
}

/** Cisco's export, or an address book from Outlook or a spreadsheet. Returns nothing for text that is neither. */
export async function readCsv(text: string, options: ReadOptions): Promise<ImportEntry[] | undefined> {
  const layout = await findLayout(text);
  if (!layout) return undefined;
  const { delimiter, header, fromLine } = layout;
  const columns = columnsOf(header);
  const used = (Object.keys(columns) as Column[]).filter((column) =>
    isCisco(columns) ? CISCO_COLUMNS.includes(column) : !CISCO_COLUMNS.slice(0, 4).includes(column),
  );
  const read = new Set(used.flatMap((column) => columns[column]));
  const unread = new Map<number, number>();
  const rows: Row[] = [];
  const addRow = (row: Row): void => {
    checkEntryCount(rows.push(row) + unread.size, options.limits);
    for (const [index, cell] of row.cells.entries())
      if (!read.has(index) && !unread.has(index) && cell.trim()) unread.set(index, row.line);
  };
  await eachRow(text, delimiter, fromLine, addRow, options);
  const unused = [...unread].map(([index, line]) => ({
    line,
    what: `the column ${header[index] || index + 1}`,
    reason: isCisco(columns) ? 'A list has no such field.' : 'A contact has no such field.',
  }));
  const lists = isCisco(columns) ? await ciscoLists(rows, columns) : [await addressBookList(rows, columns, options)];
  return [...unused.map((skipped) => ({ skipped })), ...lists.map((list) => ({ list }))];
}
