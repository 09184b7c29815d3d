import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { isDomainName } from '../../domain/address.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { CISCO_HEADER, columnsOf, isHeader } from './csv-columns.js';
import { type ReadOptions, unreadableFile } from './input.js';

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

export interface Layout {
  readonly delimiter: string;
  readonly header: readonly string[];
  /** The first line of data. */
  readonly fromLine: number;
}

const LINES_TO_SEARCH = 30;
/** A spreadsheet takes a cell that starts so for a formula. An apostrophe before it keeps it text. */
export const FORMULA_START = /^'*\s*[=+\-@＝＋－＠]|^'*[\t\r]/;

const CHUNK_LENGTH = 2 ** 11;

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Never cuts between CR and LF, or within a character. */
function* chunksOf(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = start + CHUNK_LENGTH;
    if (/[\n\uDC00-\uDFFF]/.test(text.charAt(end))) end++;
    yield withLineFeeds(text.slice(start, end));
  }
}

export async function eachRow(
  text: string,
  delimiter: string,
  fromLine: number,
  use: (row: Row) => void,
  { limits, signal }: ReadOptions = {},
): Promise<void> {
  const maxRowLength = limits?.maxRowLength ?? Infinity;
  const newlinesIn = (cells: readonly string[]): number => cells.join('').split('\n').length - 1;
  const body = text.replace(new RegExp(String.raw`^(?:[^\r\n]*(?:\r\n?|\n)?){${fromLine - 1}}`), '');
  let line = fromLine;
  /** How much has gone to the parser since the chunk in which the last row ended. */
  let rowLength = 0;
  async function* input(): AsyncGenerator<Buffer> {
    const slicer = new TimeSlicer(signal);
    for (const chunk of chunksOf(body)) {
      if (rowLength > maxRowLength)
        throw unreadableFile(
          `The row at line ${line} has over ${maxRowLength} characters, or a quote that is never closed.`,
          {
            details: { exceeded: 'maxRowLength' },
          },
        );
      rowLength += chunk.length;
      yield Buffer.from(chunk);
      await slicer.pause();
    }
  }
  try {
    const parser = parse({
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (cells: string[]) => {
        if (cells.some((cell) => cell.trim()))
          use({
            cells: cells.map((cell) => (cell.startsWith("'") && FORMULA_START.test(cell) ? cell.slice(1) : cell)),
            line,
          });
        line += 1 + newlinesIn(cells);
        rowLength = 0;
        return null;
      },
    });
    await pipeline(input(), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw unreadableFile(
      `The row at line ${line} ${error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'has a quote that is never closed. Is the file cut off?' : 'has text after a closing quote.'}`,
    );
  }
}

/** Looks for a header, below any title, or for a row of Cisco's export, which may have none. */
export async function findLayout(text: string): Promise<Layout | undefined> {
  const lines = withLineFeeds(text.slice(0, 2 ** 16)).split('\n', LINES_TO_SEARCH);
  const delimiters = new Set([/^"?sep=(.)/i.exec(text)?.[1] ?? ',', ',', ';', '\t', '|']);
  for (const [index, line] of lines.entries()) {
    const splits = [...delimiters].map((delimiter) => ({
      delimiter,
      cells: line.split(delimiter).map((cell) => cell.trim().replace(/^"|"$/g, '')),
    }));
    for (const { delimiter, cells } of splits.sort((left, right) => right.cells.length - left.cells.length)) {
      if (isHeader(columnsOf(cells))) {
        let header: readonly string[] = [];
        await eachRow(line, delimiter, 1, (row) => (header = row.cells));
        return { delimiter, header, fromLine: index + 2 };
      }
      const hasDomains = [cells[1], cells[3]].every((cell = '') => cell.includes('.') && isDomainName(cell));
      if (hasDomains && cells.length >= 5) {
        // Earlier rows may be data that lacks a domain, so start at the first with three cells filled. A title line has
        // fewer.
        const first = lines.findIndex((other) => other.split(delimiter).filter((cell) => /\w/.test(cell)).length >= 3);
        return { delimiter, header: CISCO_HEADER, fromLine: (first === -1 ? index : first) + 1 };
      }
    }
  }
  return undefined;
}
