import { DEFAULT_CONTAINERS } from '../../domain/privacy/containers/manifest.js';
import { IN_LIST, type Sql } from '../engines/engine.js';

// Counts what goes with a mailbox or a tenant. What every new mailbox has, and what is derived from other rows, is left out.

const IS_DEFAULT_MEMBER = Object.entries(DEFAULT_CONTAINERS)
  .map(([type, container]) => `(type = '${type}' AND container = ${container})`)
  .join(' OR ');

/** For each count, its table and the condition on its rows. */
const MAILBOX_CONTENTS = {
  imContacts: ['contacts', 'im_key IS NOT NULL'],
  addressBookOnlyContacts: ['contacts', 'im_key IS NULL'],
  groups: ['im_groups', "kind IN ('user', 'distribution')"],
  photos: ['photos'],
  contactPhotos: ['contact_photos'],
  bookGrants: ['book_grants'],
  earlierVersions: ['history', 'uid IS NOT NULL'],
  publications: ['instances'],
  containers: ['containers'],
  containerMembers: ['container_members', `NOT (${IS_DEFAULT_MEMBER})`],
  tokens: ['tokens', "kind = 'token'"],
  certificates: ['tokens', "kind = 'certificate'"],
  appPasswords: ['tokens', "kind = 'application password'"],
  consoleSessions: ['sessions'],
  endpoints: ['endpoints'],
  subscribers: ['subscribers'],
  subscriptions: ['subscriptions'],
  importReceipts: ['receipts'],
  pastCalls: ['past_calls'],
} as const;

const TENANT_CONTENTS = {
  users: ['mailboxes'],
  domains: ['domains'],
  distributionLists: ['distribution_lists'],
  distributionListMembers: ['distribution_list_members'],
  identityProviders: ['identity_providers'],
  auditEntries: ['audit'],
} as const;

/** `contacts` is the sum of `imContacts` and `addressBookOnlyContacts`. */
export type MailboxCounts = Readonly<Record<'contacts' | keyof typeof MAILBOX_CONTENTS, number>>;
export type TenantCounts = MailboxCounts & Readonly<Record<keyof typeof TENANT_CONTENTS, number>>;

async function countRows<Kind extends string>(
  sql: Sql,
  contents: Readonly<Record<Kind, readonly [table: string, condition?: string]>>,
  ownerColumn: string,
  ownerIds: readonly string[],
): Promise<Record<Kind, number>> {
  const counts = {} as Record<Kind, number>;
  for (const kind of Object.keys(contents) as Kind[]) {
    const [table, condition = 'TRUE'] = contents[kind];
    const select = `SELECT count(*) AS count FROM ${table} WHERE ${ownerColumn} ${IN_LIST} AND ${condition}`;
    counts[kind] = (await sql.get<{ count: number }>(select, JSON.stringify(ownerIds)))?.count ?? 0;
  }
  return counts;
}

export async function countMailboxContents(sql: Sql, mailboxIds: readonly string[]): Promise<MailboxCounts> {
  const counts = await countRows(sql, MAILBOX_CONTENTS, 'mailbox_id', mailboxIds);
  return { contacts: counts.imContacts + counts.addressBookOnlyContacts, ...counts };
}

export async function countTenantContents(
  sql: Sql,
  tenantId: string,
  mailboxIds: readonly string[],
): Promise<TenantCounts> {
  return {
    ...(await countRows(sql, TENANT_CONTENTS, 'tenant_id', [tenantId])),
    ...(await countMailboxContents(sql, mailboxIds)),
  };
}
