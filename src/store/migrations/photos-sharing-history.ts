import type { Dialect } from '../engines/engine.js';

/** Schema 13: photos, sharing and history. */
export function addPhotosSharingAndHistory({ key, bytes, clustered }: Dialect): string {
  return `
    -- The first four repeat a field of the card, so that it can be looked up.
    ALTER TABLE contacts ADD COLUMN uid ${key};
    ALTER TABLE contacts ADD COLUMN resource_name ${key};
    ALTER TABLE contacts ADD COLUMN photo_id ${key};
    ALTER TABLE contacts ADD COLUMN is_private INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE contacts ADD COLUMN item_number INTEGER;
    ALTER TABLE tombstones ADD COLUMN is_private INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE tombstones ADD COLUMN resource_name TEXT;
    UPDATE contacts SET is_private = 1 WHERE card LIKE '%"Sensitivity":"Private"%'
      OR card LIKE '%"x:Boolean:00062008-0000-0000-c000-000000000046:#34054":"true"%';
    UPDATE contacts SET item_number = numbered.item_number FROM (
      SELECT mailbox_id, id, row_number() OVER (PARTITION BY mailbox_id, folder_id ORDER BY created_at, id) AS item_number
      FROM contacts WHERE folder_id <> 'quickcontacts'
    ) AS numbered WHERE contacts.mailbox_id = numbered.mailbox_id AND contacts.id = numbered.id;
    CREATE INDEX contacts_by_uid ON contacts (mailbox_id, uid) WHERE uid IS NOT NULL;
    CREATE INDEX contacts_by_resource_name ON contacts (mailbox_id, resource_name) WHERE resource_name IS NOT NULL;
    CREATE INDEX contacts_by_photo ON contacts (mailbox_id, photo_id) WHERE photo_id IS NOT NULL;
    CREATE INDEX private_contacts ON contacts (mailbox_id, folder_id, id) WHERE is_private = 1;

    ALTER TABLE books ADD COLUMN last_item_number INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE books ADD COLUMN items_changed_at BIGINT NOT NULL DEFAULT 0;
    ALTER TABLE books ADD COLUMN shared_items_changed_at BIGINT NOT NULL DEFAULT 0;
    ALTER TABLE books ADD COLUMN properties TEXT;
    UPDATE books SET last_item_number = item_count;

    CREATE TABLE contact_photos (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      id ${key} NOT NULL,
      bytes ${bytes} NOT NULL,
      PRIMARY KEY (mailbox_id, id)
    );

    -- grantee_id is that of a user, a distribution list or the tenant. The two columns after it repeat it, so that a
    -- grant goes with its grantee.
    CREATE TABLE book_grants (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      book_id ${key} NOT NULL,
      grantee_id ${key} NOT NULL,
      user_id ${key} REFERENCES mailboxes ON DELETE CASCADE,
      list_id ${key} REFERENCES distribution_lists (id) ON DELETE CASCADE,
      level TEXT NOT NULL,
      version BIGINT NOT NULL,
      PRIMARY KEY (mailbox_id, book_id, grantee_id)
    ) ${clustered};
    CREATE INDEX book_grants_by_grantee ON book_grants (grantee_id, mailbox_id);
    CREATE INDEX book_grants_by_user ON book_grants (user_id);
    CREATE INDEX book_grants_by_list ON book_grants (list_id);

    -- What each version replaced or deleted. content is JSON, and size includes photo_size.
    CREATE TABLE history (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      version BIGINT NOT NULL,
      id ${key} NOT NULL,
      at BIGINT NOT NULL,
      actor TEXT NOT NULL,
      protocol TEXT NOT NULL,
      operation TEXT NOT NULL,
      folder_id ${key} NOT NULL,
      uid ${key},
      photo_id ${key},
      photo_size INTEGER NOT NULL,
      size INTEGER NOT NULL,
      content TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, version, id)
    );
    CREATE INDEX history_by_photo ON history (mailbox_id, photo_id) WHERE photo_id IS NOT NULL;

    -- history_start is the oldest version that can be restored.
    ALTER TABLE lists ADD COLUMN history_start BIGINT NOT NULL DEFAULT 1;
    ALTER TABLE lists ADD COLUMN history_bytes BIGINT NOT NULL DEFAULT 0;
    UPDATE lists SET history_start = version;
    ALTER TABLE tenants ADD COLUMN history_days INTEGER NOT NULL DEFAULT 30;
    ALTER TABLE tenants ADD COLUMN history_mib INTEGER NOT NULL DEFAULT 256;

    -- The mailboxes that upgradeOlderContacts has yet to finish, and the last contact of each that it has done.
    CREATE TABLE pending_upgrades (
      mailbox_id ${key} PRIMARY KEY REFERENCES mailboxes ON DELETE CASCADE,
      last_id ${key} NOT NULL
    ) ${clustered};
    INSERT INTO pending_upgrades SELECT id, '' FROM mailboxes WHERE profile <> '{}' OR id IN (
      SELECT mailbox_id FROM contacts WHERE card IS NOT NULL
    );
  `;
}
