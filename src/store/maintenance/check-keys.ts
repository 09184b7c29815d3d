import type { Entry, SearchSource } from '../../domain/search/search-source.js';
import { directorySource } from '../directory/tenant-directory.js';
import { BATCH_ROWS, type Sql } from '../engines/engine.js';
import { bookSource } from '../lists/view.js';
import type { SqlKeyIndex } from '../search/key-index.js';

async function isSearchable(source: SearchSource<Entry> & { index: SqlKeyIndex }): Promise<boolean> {
  for (let last: string | undefined = ''; last !== undefined;) {
    const entries = await source.pageAfter(last, BATCH_ROWS);
    for (const entry of entries) if (!(await source.index.hasAllKeys(entry))) return false;
    last = entries.at(-1)?.id;
  }
  return true;
}

/** A line for each address book and directory in which a search would miss an entry. */
export async function findMissingSearchKeys(sql: Sql): Promise<string[]> {
  const problems = [];
  const books = `SELECT mailbox_id AS "mailboxId", books.id, address, item_count AS count
    FROM books JOIN mailboxes ON mailboxes.id = mailbox_id WHERE item_count > 0`;
  type Book = Record<'mailboxId' | 'id' | 'address', string> & { count: number };
  for (const { mailboxId, id, address, count } of await sql.all<Book>(books)) {
    if (!(await isSearchable(bookSource(sql, mailboxId, id, () => Promise.resolve(count)))))
      problems.push(`${address} has a contact that lacks its search keys.`);
  }
  for (const { id, name } of await sql.all<{ id: string; name: string }>('SELECT id, name FROM tenants')) {
    if (!(await isSearchable(directorySource(sql, id))))
      problems.push(`The directory of ${name} has an entry that lacks its search keys.`);
  }
  return problems;
}
