import type { ContactTrimmer } from '../../domain/list/contact-trimmer.js';
import type { Contact } from '../../domain/list/model.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import type { Sql } from '../engines/engine.js';
import { CONTACT_COLUMNS, type ContactRow, toContact } from './contact-row.js';

/** Bounds the memory and the time of one statement. Most lists need only one. */
export const CONTACTS_PER_READ = 256;

/** The range on im_key makes both engines use its index, and skip unlisted contacts. */
const LISTED_AFTER = `
  SELECT ${CONTACT_COLUMNS} FROM contacts WHERE mailbox_id = ? AND im_key > ? ORDER BY im_key LIMIT ${CONTACTS_PER_READ}`;

/** The contacts on an IM list, in no order. Call it within a transaction. */
export async function listedContacts(sql: Sql, mailboxId: string, trim: ContactTrimmer): Promise<Contact[]> {
  const slicer = new TimeSlicer();
  const contacts: Contact[] = [];
  for (let after: string | null | undefined = ''; typeof after === 'string';) {
    const rows: ContactRow[] = await sql.all(LISTED_AFTER, mailboxId, after);
    for (const row of rows) {
      if (slicer.isDue) await slicer.pause();
      contacts.push(trim(toContact(row) as Contact));
    }
    after = rows[CONTACTS_PER_READ - 1]?.key;
  }
  return contacts;
}
