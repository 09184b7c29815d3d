import { FIELD_TITLES, OTHER_TITLES } from './csv-titles.js';

const TITLES = { ...FIELD_TITLES, ...OTHER_TITLES };

export type Column = keyof typeof TITLES;

/** The positions of each column in a header, with the position of its preferred title first. */
export type Columns = Record<Column, number[]>;

export const CISCO_HEADER = ['User ID', 'User Domain', 'Contact ID', 'Contact Domain', 'Nickname', 'Group Name'];

export function titleKey(title: string): string {
  return title
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replace(/[^a-z\d]/g, '');
}

const TITLE_KEYS = Object.entries(TITLES).map(
  ([column, titles]) => [column, [...new Set(titles.split('|').map(titleKey))]] as const,
);

/** The title that we write. */
export function titleOf(column: Column): string {
  return TITLES[column].replace(/\|.*/, '');
}

export function columnsOf(header: readonly string[]): Columns {
  const keys = header.map(titleKey);
  const positions = (titles: readonly string[]): number[] =>
    titles.flatMap((title) =>
      keys.includes(title) ? keys.flatMap((key, index) => (key === title ? [index] : [])) : [],
    );
  const columns = Object.fromEntries(TITLE_KEYS.map(([column, titles]) => [column, positions(titles)])) as Columns;
  // Beside "Vorname", German says "Name" for the last name.
  if (columns.GivenName.length > 0 && columns.Surname.length === 0 && keys.includes('name'))
    columns.Surname = columns.name.splice(-1);
  // Outlook has "Title" for Dr. before the names, and French Outlook "Titre" again for the job. So does a spreadsheet.
  const firstName = Math.min(...columns.name, ...columns.GivenName, ...columns.Surname);
  const job = columns.NamePrefix.findLast((index) => /^tit(le|re)$/.test(keys[index] ?? '') && index > firstName);
  if (job !== undefined && columns.JobTitle.length === 0) {
    columns.JobTitle = [job];
    columns.NamePrefix = columns.NamePrefix.filter((index) => index !== job);
  }
  // Google's "E-mail 2 - Type" is Home or Work, where Outlook's is SMTP.
  if (keys.includes('email1value')) columns.EmailAddress2RoutingType = columns.EmailAddress3RoutingType = [];
  return columns;
}

export const isCisco = (columns: Columns): boolean => columns.userId.length > 0 && columns.contactId.length > 0;

/** A header has a column of addresses, or else one of names and one of another field. */
export function isHeader(columns: Columns): boolean {
  const count = (...names: Column[]): number => names.filter((name) => columns[name].length > 0).length;
  if (isCisco(columns) || count('im', 'EmailAddress1', 'EmailAddress2', 'EmailAddress3') > 0) return true;
  const names = count('name', 'GivenName', 'Surname');
  return names > 0 && count(...(Object.keys(columns) as Column[])) > names;
}
