import type { Dialect } from '../engines/engine.js';

/** Schema 14: versions of each tenant's directory, whether CardDAV lists it, and an index of personal groups. */
export function addDirectoryVersions({ key, clustered }: Dialect): string {
  return `
    ALTER TABLE tenants ADD COLUMN lists_directory INTEGER NOT NULL DEFAULT 1;

    -- It repeats what the card says, so that the personal groups of a book can be looked up.
    ALTER TABLE contacts ADD COLUMN has_members INTEGER NOT NULL DEFAULT 0;
    UPDATE contacts SET has_members = 1 WHERE card LIKE '%"Members":[%';
    CREATE INDEX personal_groups ON contacts (mailbox_id, folder_id, has_members, id) WHERE has_members = 1;

    -- Each version changes one entry.
    CREATE TABLE directory_versions (
      tenant_id ${key} NOT NULL REFERENCES tenants ON DELETE CASCADE,
      version BIGINT NOT NULL,
      stamp TEXT NOT NULL,
      logged_at BIGINT NOT NULL,
      PRIMARY KEY (tenant_id, version)
    ) ${clustered};

    -- The version that last changed each user or distribution list, or that removed it.
    CREATE TABLE entry_versions (
      tenant_id ${key} NOT NULL REFERENCES tenants ON DELETE CASCADE,
      id ${key} NOT NULL,
      version BIGINT NOT NULL,
      stamp TEXT NOT NULL,
      is_removed INTEGER NOT NULL,
      PRIMARY KEY (tenant_id, id)
    ) ${clustered};
    CREATE INDEX entry_versions_by_version ON entry_versions (tenant_id, version);
    CREATE INDEX removed_entries ON entry_versions (tenant_id, version) WHERE is_removed = 1;

    INSERT INTO entry_versions
    SELECT tenant_id, id, row_number() OVER (PARTITION BY tenant_id ORDER BY id), CAST(random() AS TEXT), 0 FROM (
      SELECT tenant_id, id FROM mailboxes UNION ALL SELECT tenant_id, id FROM distribution_lists WHERE id IS NOT NULL
    ) AS entries;
    INSERT INTO directory_versions SELECT tenant_id, version, stamp, 0 FROM entry_versions;
  `;
}
