import { CsvError, parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { isDomainName } from '../contacts/address.js';
import type { ListSnapshot } from '../contacts/model.js';
import { CISCO_HEADER, type Column, type Columns, columnsOf } from './csv-columns.js';
import { flatContacts, FlatList, splitEscaped } from './flat-list.js';
import { FormatError, type Found } from './input.js';

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

interface Layout {
  readonly delimiter: string;
  readonly header: readonly string[];
  /** The first line of data. */
  readonly fromLine: number;
}

const LINES_TO_SEARCH = 30;
/** A spreadsheet takes a cell that starts so for a formula. An apostrophe before it keeps it text. */
const FORMULA = /^'*\s*[=+\-@＝＋－＠]|^'*[\t\r]/;

const isCisco = (columns: Columns): boolean => columns.userId.length > 0 && columns.contactId.length > 0;

function eachRow(text: string, delimiter: string, fromLine: number, use: (row: Row) => void): void {
  const newlinesIn = (cells: readonly string[]): number => cells.join('').split('\n').length - 1;
  const body = text.replace(new RegExp(String.raw`^(?:.*\n?){${fromLine - 1}}`), '');
  let line = fromLine;
  try {
    parse(body, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (cells: string[]) => {
        if (cells.some((cell) => cell.trim()))
          use({
            cells: cells.map((cell) => (cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell)),
            line,
          });
        line += 1 + newlinesIn(cells);
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new FormatError(
      `The row at line ${line} ${error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'has a quote that is never closed. Is the file cut off?' : 'has text after a closing quote.'}`,
    );
  }
}

/** Looks for a header, below any title, or for a row of Cisco's export, which may have none. */
function findLayout(text: string): Layout | undefined {
  const lines = text.slice(0, 2 ** 16).split('\n', LINES_TO_SEARCH);
  const delimiters = new Set([/^"?sep=(.)/i.exec(text)?.[1] ?? ',', ',', ';', '\t', '|']);
  for (const [index, line] of lines.entries()) {
    const splits = [...delimiters].map((delimiter) => ({
      delimiter,
      cells: line.split(delimiter).map((cell) => cell.trim().replace(/^"|"$/g, '')),
    }));
    for (const { delimiter, cells } of splits.sort((left, right) => right.cells.length - left.cells.length)) {
      const columns = columnsOf(cells);
      if (isCisco(columns) || columns.im.length + columns.email.length > 0) {
        let header: readonly string[] = [];
        eachRow(line, delimiter, 1, (row) => (header = row.cells));
        return { delimiter, header, fromLine: index + 2 };
      }
      const hasDomains = [cells[1], cells[3]].every((cell = '') => cell.includes('.') && isDomainName(cell));
      if (hasDomains && cells.length >= 5) {
        // Rows above may be data too, with a domain left out. A title does not fill three cells.
        const first = lines.findIndex((other) => other.split(delimiter).filter((cell) => /\w/.test(cell)).length >= 3);
        return { delimiter, header: CISCO_HEADER, fromLine: (first === -1 ? index : first) + 1 };
      }
    }
  }
  return undefined;
}

/** Cisco's export, or an address book from Outlook or a spreadsheet. Returns nothing for text that is neither. */
export function readCsv(given: string): Found[] | undefined {
  const text = given.replace(/\r\n?/g, '\n');
  const layout = findLayout(text);
  if (!layout) return undefined;
  const { delimiter, header, fromLine } = layout;
  const columns = columnsOf(header);
  const read = new Set(Object.values(columns).flat());
  const lists = new Map<string, FlatList>(isCisco(columns) ? [] : [['', new FlatList()]]);
  const unread = new Map<number, number>();

  eachRow(text, delimiter, fromLine, ({ cells, line }) => {
    const all = (column: Column): string[] =>
      columns[column].map((index) => cells[index] ?? '').filter((cell) => cell.trim());
    const joined = (id: Column, domain: Column): string => {
      const [local = '', host] = [all(id)[0]?.trim(), all(domain)[0]?.trim()];
      return local.includes('@') || host === undefined ? local : `${local}@${host}`;
    };
    const owner = isCisco(columns) ? joined('userId', 'userDomain').toLowerCase() : '';
    const list = lists.get(owner) ?? new FlatList(owner, line);
    lists.set(owner, list);
    for (const [index, cell] of cells.entries())
      if (cell.trim() && !read.has(index) && !unread.has(index)) unread.set(index, line);
    if (isCisco(columns) && cells.length < 4)
      list.skipped.push({ line, what: 'a row', reason: 'It has too few columns. Is the file cut off?' });
    else if (isCisco(columns))
      list.add({
        line,
        name: all('nickname')[0],
        addresses: [joined('contactId', 'contactDomain')],
        groups: all('groups'),
      });
    else {
      const parts = (['firstName', 'middleName', 'lastName'] as const).flatMap(
        (column) => all(column)[0]?.trim() ?? [],
      );
      const name = all('name')[0] ?? (parts.length > 0 ? parts.join(' ') : all('nickname')[0]);
      const groups = all('groups').flatMap((cell) => splitEscaped(cell.replaceAll(' ::: ', ';'), ';', /[\\;]/));
      list.add({ line, name, addresses: [...all('im'), ...all('email')], groups });
    }
  });
  const unused = [...unread].map(([index, line]) => ({
    line,
    what: `the column ${header[index] || index + 1}`,
    reason: 'A list has no such field.',
  }));
  return [...unused.map((skipped) => ({ skipped })), ...[...lists.values()].map((list) => ({ list }))];
}

/** UTF-8 with a byte-order mark, without which Excel takes it for a legacy encoding. */
export function writeCsv(snapshot: ListSnapshot): string {
  const rows = flatContacts(snapshot).map(({ contact, groups }) =>
    [contact.name ?? '', contact.address, groups.map((name) => name.replace(/[\\;]/g, '\\$&')).join(';')].map((cell) =>
      FORMULA.test(cell) ? `'${cell}` : cell,
    ),
  );
  return `\uFEFFDisplay Name,IM Address,Categories\r\n${stringify(rows, { quoted: true, record_delimiter: '\r\n' })}`;
}
