import { Refusal } from '../../domain/refusal.js';
import type { Dialect } from '../engines/engine.js';
import { addBooks } from './books.js';
import { addDirectoryVersions } from './directory-versions.js';
import { addItemVersions } from './item-versions.js';
import { addPhotosSharingAndHistory } from './photos-sharing-history.js';

/** Migration N is at index N - 1. One that has been released is never edited: add the next. */
const MIGRATIONS: readonly ((dialect: Dialect) => string)[] = [
  ({ key, clustered }) => `
    CREATE TABLE tenants (
      id ${key} PRIMARY KEY,
      name TEXT NOT NULL,
      name_key ${key} NOT NULL UNIQUE,
      max_contacts INTEGER NOT NULL,
      max_groups INTEGER NOT NULL
    ) ${clustered};

    CREATE TABLE domains (
      tenant_id ${key} NOT NULL REFERENCES tenants ON DELETE CASCADE,
      name ${key} NOT NULL UNIQUE,
      PRIMARY KEY (tenant_id, name)
    ) ${clustered};

    CREATE TABLE mailboxes (
      id ${key} PRIMARY KEY,
      tenant_id ${key} NOT NULL REFERENCES tenants ON DELETE CASCADE,
      address TEXT NOT NULL,
      address_key ${key} NOT NULL UNIQUE,
      name TEXT,
      password_hash TEXT,
      may_impersonate INTEGER NOT NULL,
      is_admin INTEGER NOT NULL,
      is_disabled INTEGER NOT NULL,
      created_at BIGINT NOT NULL
    ) ${clustered};
    CREATE INDEX mailboxes_by_tenant ON mailboxes (tenant_id, address_key);

    CREATE TABLE tokens (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      id ${key} NOT NULL UNIQUE,
      digest ${key} NOT NULL UNIQUE,
      name TEXT,
      created_at BIGINT NOT NULL,
      PRIMARY KEY (mailbox_id, id)
    ) ${clustered};

    CREATE TABLE distribution_lists (
      tenant_id ${key} NOT NULL REFERENCES tenants ON DELETE CASCADE,
      address_key ${key} NOT NULL,
      address TEXT NOT NULL,
      name TEXT,
      PRIMARY KEY (tenant_id, address_key)
    ) ${clustered};

    CREATE TABLE distribution_list_members (
      tenant_id ${key} NOT NULL,
      list_key ${key} NOT NULL,
      address_key ${key} NOT NULL,
      address TEXT NOT NULL,
      PRIMARY KEY (tenant_id, list_key, address_key),
      FOREIGN KEY (tenant_id, list_key) REFERENCES distribution_lists ON DELETE CASCADE
    ) ${clustered};

    CREATE TABLE lists (
      mailbox_id ${key} PRIMARY KEY REFERENCES mailboxes ON DELETE CASCADE,
      version BIGINT NOT NULL,
      stamp TEXT NOT NULL,
      contact_count INTEGER NOT NULL,
      added_group_count INTEGER NOT NULL,
      next_group_number INTEGER NOT NULL,
      migration_state TEXT NOT NULL
    ) ${clustered};

    CREATE TABLE im_groups (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      number INTEGER NOT NULL,
      id ${key} NOT NULL,
      kind TEXT NOT NULL,
      name TEXT NOT NULL,
      name_key ${key} NOT NULL,
      smtp_address TEXT,
      smtp_key ${key},
      stamp TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, number),
      UNIQUE (mailbox_id, id),
      UNIQUE (mailbox_id, name_key),
      UNIQUE (mailbox_id, smtp_key)
    ) ${clustered};

    -- im_key and im_address may be null, which leaves room for contacts that are not on the IM list.
    CREATE TABLE contacts (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      id ${key} NOT NULL,
      im_key ${key},
      im_address TEXT,
      name TEXT,
      phone_number TEXT,
      phone_sip_address TEXT,
      is_tagged INTEGER NOT NULL,
      created_at BIGINT NOT NULL,
      stamp TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, id),
      UNIQUE (mailbox_id, im_key)
    ) ${clustered};

    CREATE TABLE memberships (
      mailbox_id ${key} NOT NULL,
      contact_id ${key} NOT NULL,
      group_number INTEGER NOT NULL,
      PRIMARY KEY (mailbox_id, contact_id, group_number),
      FOREIGN KEY (mailbox_id, contact_id) REFERENCES contacts ON DELETE CASCADE,
      FOREIGN KEY (mailbox_id, group_number) REFERENCES im_groups ON DELETE CASCADE
    ) ${clustered};
    CREATE INDEX memberships_by_group ON memberships (mailbox_id, group_number);

    -- One row for each version of a list. items is JSON: [[kind, action, id, key], ...].
    CREATE TABLE changes (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      version BIGINT NOT NULL,
      stamp TEXT NOT NULL,
      changed_at BIGINT NOT NULL,
      items TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, version)
    ) ${clustered};
  `,
  ({ key, bytes, clustered }) => `
    ALTER TABLE tokens ADD COLUMN kind TEXT NOT NULL DEFAULT 'token';

    CREATE TABLE identity_providers (
      tenant_id ${key} PRIMARY KEY REFERENCES tenants ON DELETE CASCADE,
      issuer ${key} NOT NULL,
      audience TEXT NOT NULL,
      keys TEXT NOT NULL,
      claim TEXT NOT NULL
    ) ${clustered};
    CREATE INDEX identity_providers_by_issuer ON identity_providers (issuer);

    -- at is in microseconds since 1970.
    CREATE TABLE audit (
      tenant_id ${key} NOT NULL REFERENCES tenants ON DELETE CASCADE,
      at BIGINT NOT NULL,
      id ${key} NOT NULL,
      actor ${key} NOT NULL,
      subject ${key} NOT NULL,
      operation TEXT NOT NULL,
      detail TEXT NOT NULL,
      request_id TEXT,
      PRIMARY KEY (tenant_id, at, id)
    ) ${clustered};

    -- Always empty: readiness writes a row and removes it, to learn whether writing works.
    CREATE TABLE probes (filler ${bytes} NOT NULL);
  `,
  ({ key, clustered, signals }) => `
    ALTER TABLE contacts ADD COLUMN is_subscribed INTEGER NOT NULL DEFAULT 1;
    ALTER TABLE contacts ADD COLUMN external_uri TEXT;
    ALTER TABLE contacts ADD COLUMN extension TEXT;
    ALTER TABLE im_groups ADD COLUMN external_uri TEXT;

    -- What an import or a migration added, as JSON, so that it can be taken back.
    CREATE TABLE receipts (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      version BIGINT NOT NULL,
      receipt TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, version)
    ) ${clustered};

    -- done_in_run names the unfinished run that has migrated the mailbox.
    CREATE TABLE migrations (
      mailbox_id ${key} PRIMARY KEY REFERENCES mailboxes ON DELETE CASCADE,
      source TEXT NOT NULL,
      holds_only_copy INTEGER NOT NULL,
      done_in_run ${key}
    ) ${clustered};
    ${signals}
  `,
  ({ key, clustered }) => `
    CREATE TABLE secrets (name ${key} PRIMARY KEY, value TEXT NOT NULL) ${clustered};
    CREATE TABLE spent_challenges (expires_at BIGINT NOT NULL, ticket ${key} NOT NULL, PRIMARY KEY (expires_at, ticket)) ${clustered};
  `,
  ({ key, bytes, clustered }) => `
    ALTER TABLE tenants ADD COLUMN max_address_book INTEGER NOT NULL DEFAULT 50000;
    ALTER TABLE lists ADD COLUMN book_count INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE contacts ADD COLUMN in_book INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE contacts ADD COLUMN card TEXT;
    ALTER TABLE contacts ADD COLUMN modified_at BIGINT;

    -- These two are null until keyOlderEntries has given the row its keys.
    ALTER TABLE mailboxes ADD COLUMN profile TEXT;
    ALTER TABLE distribution_lists ADD COLUMN id ${key};
    CREATE INDEX unkeyed_mailboxes ON mailboxes (id) WHERE profile IS NULL;
    CREATE UNIQUE INDEX distribution_lists_by_id ON distribution_lists (id);
    CREATE INDEX mailboxes_by_tenant_and_id ON mailboxes (tenant_id, id);

    CREATE TABLE contact_keys (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      kind INTEGER NOT NULL,
      key ${key} NOT NULL,
      id ${key} NOT NULL,
      name_key ${key} NOT NULL,
      PRIMARY KEY (mailbox_id, kind, key, id)
    ) ${clustered};

    CREATE TABLE directory_keys (
      tenant_id ${key} NOT NULL REFERENCES tenants ON DELETE CASCADE,
      kind INTEGER NOT NULL,
      key ${key} NOT NULL,
      id ${key} NOT NULL,
      name_key ${key} NOT NULL,
      PRIMARY KEY (tenant_id, kind, key, id)
    ) ${clustered};

    CREATE TABLE photos (mailbox_id ${key} PRIMARY KEY REFERENCES mailboxes ON DELETE CASCADE, bytes ${bytes} NOT NULL);

    CREATE TABLE subscriptions (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      id ${key} NOT NULL,
      terms TEXT NOT NULL,
      watermark TEXT NOT NULL,
      expires_at BIGINT NOT NULL,
      PRIMARY KEY (mailbox_id, id)
    ) ${clustered};
  `,
  ({ key, clustered }) => `
    ALTER TABLE tenants ADD COLUMN federates INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE lists ADD COLUMN privacy_mode INTEGER NOT NULL DEFAULT 0;

    CREATE TABLE stamps (name ${key} PRIMARY KEY, stamp TEXT NOT NULL) ${clustered};
    INSERT INTO stamps SELECT 'cards', id FROM mailboxes WHERE profile <> '{}' LIMIT 1;

    -- Only those that a user has added.
    CREATE TABLE containers (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      id INTEGER NOT NULL,
      PRIMARY KEY (mailbox_id, id)
    ) ${clustered};

    CREATE TABLE container_members (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      type ${key} NOT NULL,
      value ${key} NOT NULL,
      container INTEGER NOT NULL,
      PRIMARY KEY (mailbox_id, type, value)
    ) ${clustered};
    INSERT INTO container_members SELECT id, 'sameEnterprise', '', 200 FROM mailboxes;
    INSERT INTO container_members SELECT id, 'federated', '', 100 FROM mailboxes;

    CREATE TABLE instances (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      category ${key} NOT NULL,
      container INTEGER NOT NULL,
      instance BIGINT NOT NULL,
      version BIGINT NOT NULL,
      published_at BIGINT NOT NULL,
      expire_type TEXT NOT NULL,
      expires_at BIGINT,
      endpoint_id ${key},
      facts TEXT,
      value TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, category, container, instance)
    ) ${clustered};

    CREATE TABLE endpoints (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      id ${key} NOT NULL,
      registered_at BIGINT NOT NULL,
      expires_at BIGINT NOT NULL,
      availability BIGINT NOT NULL,
      capabilities TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, id)
    ) ${clustered};

    CREATE TABLE subscribers (
      subscriber_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      noted_at BIGINT NOT NULL,
      acknowledged INTEGER NOT NULL,
      PRIMARY KEY (subscriber_id, mailbox_id)
    ) ${clustered};
    CREATE INDEX subscribers_by_publisher ON subscribers (mailbox_id);
  `,
  ({ key, clustered }) => `
    CREATE TABLE sessions (
      digest ${key} PRIMARY KEY,
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      password_mark TEXT NOT NULL,
      expires_at BIGINT NOT NULL
    ) ${clustered};
    CREATE INDEX sessions_by_mailbox ON sessions (mailbox_id);

    CREATE TABLE past_calls (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      position BIGINT NOT NULL,
      call TEXT NOT NULL
    );
    CREATE INDEX past_calls_by_mailbox ON past_calls (mailbox_id, position);
    CREATE INDEX past_calls_by_age ON past_calls (position);
  `,
  // An import leaves long rows in these two, and a search of a clustered table reads the whole of each row that it passes.
  ({ key, clustered }) =>
    clustered &&
    `
    ALTER TABLE changes RENAME TO clustered_changes;
    CREATE TABLE changes (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      version BIGINT NOT NULL,
      stamp TEXT NOT NULL,
      changed_at BIGINT NOT NULL,
      items TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, version)
    );
    INSERT INTO changes SELECT * FROM clustered_changes;
    DROP TABLE clustered_changes;

    ALTER TABLE receipts RENAME TO clustered_receipts;
    CREATE TABLE receipts (
      mailbox_id ${key} NOT NULL REFERENCES mailboxes ON DELETE CASCADE,
      version BIGINT NOT NULL,
      receipt TEXT NOT NULL,
      PRIMARY KEY (mailbox_id, version)
    );
    INSERT INTO receipts SELECT * FROM clustered_receipts;
    DROP TABLE clustered_receipts;
  `,
  ({ key, clustered }) => `
    ALTER TABLE contacts ADD COLUMN xmpp_subscription TEXT;

    CREATE TABLE removed_users (address_digest ${key} PRIMARY KEY, removed_at BIGINT NOT NULL) ${clustered};

    -- These find what was granted to an address, and whether it has had an owner before.
    CREATE INDEX container_members_by_member ON container_members (type, value);
    CREATE INDEX distribution_list_members_by_address ON distribution_list_members (address_key);
    CREATE INDEX contacts_with_xmpp_subscription ON contacts (im_key) WHERE xmpp_subscription IS NOT NULL;
    CREATE INDEX audit_removals ON audit (subject) WHERE detail IN ('removed the user and the list', 'removed the distribution list');
  `,
  () => 'ALTER TABLE tokens ADD COLUMN ha1_hashes TEXT;',
  addItemVersions,
  addBooks,
  addPhotosSharingAndHistory,
  addDirectoryVersions,
];

export const SCHEMA_VERSION = MIGRATIONS.length;

/** The scripts that bring a store from its schema version to ours. */
export function migrationsAfter(version: number, dialect: Dialect, storeName: string): string[] {
  if (version > SCHEMA_VERSION) {
    throw new Refusal(
      'invalid',
      `${storeName} comes from a newer release: its schema is version ${version}, and this release knows up to ` +
        `${SCHEMA_VERSION}. It was left untouched. Upgrade unified-contact-store.`,
    );
  }
  return MIGRATIONS.slice(version).map((migration) => migration(dialect));
}

/** Every table that holds data, each after those that it refers to. */
export function tableNames(dialect: Dialect): string[] {
  const scripts = MIGRATIONS.map((migration) => migration({ ...dialect, signals: '' }));
  return [...new Set(scripts.join('').match(/(?<=CREATE TABLE )\w+/g))];
}
