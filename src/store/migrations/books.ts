import type { Dialect } from '../engines/engine.js';

/** Schema 12: any number of books, and the trash. The address book becomes the book Contacts. */
export function addBooks({ key, clustered }: Dialect): string {
  return `
    -- Added books, and those well-known folders that have held an address-book contact.
    CREATE TABLE books (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      id ${key} NOT NULL,
      parent_id ${key} NOT NULL,
      name TEXT NOT NULL,
      item_count INTEGER NOT NULL,
      added_version BIGINT NOT NULL,
      changed_version BIGINT NOT NULL,
      PRIMARY KEY (mailbox_id, id)
    ) ${clustered};
    INSERT INTO books
      SELECT mailbox_id, 'contacts', 'msgfolderroot', 'Contacts', sum(item_count), 0, max(version) FROM (
        SELECT mailbox_id, 1 AS item_count, added_version AS version FROM contacts WHERE in_book = 1
        UNION ALL SELECT mailbox_id, 0, removed_version FROM tombstones WHERE folder = 'contacts'
      ) AS items GROUP BY mailbox_id;

    -- A book was in this parent from added_version until version.
    CREATE TABLE former_parents (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      version BIGINT NOT NULL,
      id ${key} NOT NULL,
      parent_id ${key} NOT NULL,
      added_version BIGINT NOT NULL,
      PRIMARY KEY (mailbox_id, version, id)
    ) ${clustered};

    DROP INDEX contacts_by_addition;
    DROP INDEX contacts_by_change;
    ALTER TABLE contacts ADD COLUMN folder_id ${key} NOT NULL DEFAULT 'quickcontacts';
    UPDATE contacts SET folder_id = 'contacts' WHERE in_book = 1;
    ALTER TABLE contacts DROP COLUMN in_book;
    CREATE INDEX contacts_by_book ON contacts (mailbox_id, folder_id, id) WHERE folder_id <> 'quickcontacts';
    CREATE INDEX contacts_by_addition ON contacts (mailbox_id, folder_id, added_version, id) WHERE added_version > 0;
    CREATE INDEX contacts_by_change ON contacts (mailbox_id, folder_id, changed_version, id, added_version)
      WHERE changed_version > added_version;

    ALTER TABLE contact_keys RENAME TO keys_of_one_book;
    CREATE TABLE contact_keys (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      folder_id ${key} NOT NULL,
      kind INTEGER NOT NULL,
      key ${key} NOT NULL,
      id ${key} NOT NULL,
      name_key ${key} NOT NULL,
      PRIMARY KEY (mailbox_id, folder_id, kind, key, id)
    ) ${clustered};
    INSERT INTO contact_keys SELECT mailbox_id, 'contacts', kind, key, id, name_key FROM keys_of_one_book;
    DROP TABLE keys_of_one_book;
  `;
}
