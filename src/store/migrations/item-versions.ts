import type { Dialect } from '../engines/engine.js';

/** Schema 11: item versions, tombstones and field versions, and parts for the long versions of the change log. */
export function addItemVersions(dialect: Dialect): string {
  const { key, clustered } = dialect;
  const lastLogged = (folder: string, condition = ''): string => `coalesce((SELECT max(version) FROM logged
      WHERE mailbox_id = item.mailbox_id AND id = item.id AND folder = ${folder} ${condition}), 0)`;
  const setVersions = (table: string, folder: string): string => `
      UPDATE ${table} AS item SET added_version = ${lastLogged(folder, "AND action = 'added'")},
        changed_version = ${lastLogged(folder)};`;
  return `
    -- The versions that put the item in its folder, and that last changed it. 0 is before the oldest in the change log.
    ALTER TABLE contacts ADD COLUMN added_version BIGINT NOT NULL DEFAULT 0;
    ALTER TABLE contacts ADD COLUMN changed_version BIGINT NOT NULL DEFAULT 0;
    ALTER TABLE im_groups ADD COLUMN added_version BIGINT NOT NULL DEFAULT 0;
    ALTER TABLE im_groups ADD COLUMN changed_version BIGINT NOT NULL DEFAULT 0;

    CREATE TABLE tombstones (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      folder ${key} NOT NULL,
      removed_version BIGINT NOT NULL,
      id ${key} NOT NULL,
      added_version BIGINT NOT NULL,
      PRIMARY KEY (mailbox_id, folder, removed_version, id)
    ) ${clustered};
    CREATE INDEX tombstones_by_item ON tombstones (mailbox_id, id, folder, removed_version, added_version);

    CREATE TABLE replaced_stamps (
      mailbox_id ${key} NOT NULL,
      contact_id ${key} NOT NULL,
      stamp ${key} NOT NULL,
      version BIGINT NOT NULL,
      PRIMARY KEY (mailbox_id, contact_id, stamp),
      FOREIGN KEY (mailbox_id, contact_id) REFERENCES contacts ON DELETE CASCADE
    ) ${clustered};

    CREATE TABLE field_versions (
      mailbox_id ${key} NOT NULL,
      contact_id ${key} NOT NULL,
      field ${key} NOT NULL,
      version BIGINT NOT NULL,
      PRIMARY KEY (mailbox_id, contact_id, field),
      FOREIGN KEY (mailbox_id, contact_id) REFERENCES contacts ON DELETE CASCADE
    ) ${clustered};

    -- An older server that is still running would write items without versions. The new name makes its writes fail.
    ALTER TABLE changes RENAME COLUMN changed_at TO logged_at;
    -- change_count is set if the version goes on in change_parts.
    ALTER TABLE changes ADD COLUMN change_count INTEGER;
    CREATE TABLE change_parts (
      mailbox_id ${key} NOT NULL,
      version BIGINT NOT NULL,
      position INTEGER NOT NULL,
      items TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, version, position),
      FOREIGN KEY (mailbox_id, version) REFERENCES changes ON DELETE CASCADE
    );

    -- All of these are filled from the change log, so that sync states and ChangeKeys stay good.
    CREATE TEMPORARY TABLE logged (
      mailbox_id ${key}, version BIGINT, stamp TEXT, action TEXT, id ${key}, fields TEXT, folder ${key}
    );
    INSERT INTO logged
      SELECT mailbox_id, version, stamp, entry.value ->> 1 AS action, entry.value ->> 2 AS id, entry.value ->> 4 AS fields,
        CASE entry.value ->> 0 WHEN 'card' THEN 'contacts' WHEN 'contact' THEN 'quickcontacts' ELSE 'imcontactlist' END AS folder
      FROM changes, ${dialect.jsonElements('items', 'entry')} WHERE entry.value ->> 0 <> 'listing';
    CREATE INDEX logged_by_item ON logged (mailbox_id, id);
    ${setVersions('contacts', "CASE in_book WHEN 1 THEN 'contacts' ELSE 'quickcontacts' END")}
    ${setVersions('im_groups', "'imcontactlist'")}
    INSERT INTO tombstones
      SELECT DISTINCT mailbox_id, folder, version, id, ${lastLogged('item.folder', "AND action = 'added' AND version < item.version")}
      FROM logged AS item WHERE action = 'removed';
    INSERT INTO replaced_stamps
      SELECT DISTINCT logged.mailbox_id, logged.id, logged.stamp, version + 1
      FROM logged JOIN contacts ON contacts.mailbox_id = logged.mailbox_id AND contacts.id = logged.id
      WHERE logged.stamp <> contacts.stamp;
    INSERT INTO field_versions
      SELECT logged.mailbox_id, logged.id, field.atom, max(version)
      FROM logged JOIN contacts ON contacts.mailbox_id = logged.mailbox_id AND contacts.id = logged.id,
        ${dialect.jsonElements('fields', 'field')}
      GROUP BY 1, 2, 3;
    DROP TABLE logged;

    CREATE INDEX contacts_by_addition ON contacts (mailbox_id, in_book, added_version, id) WHERE added_version > 0;
    CREATE INDEX contacts_by_change ON contacts (mailbox_id, in_book, changed_version, id, added_version)
      WHERE changed_version > added_version;
  `;
}
