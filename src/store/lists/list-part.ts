import { addressesOnly, type ContactTrimmer } from '../../domain/list/contact-trimmer.js';
import {
  type Group,
  isListed,
  type ItemChange,
  type ListHead,
  type ListItems,
  type ListSnapshot,
} from '../../domain/list/model.js';
import { TimeSlicer } from '../../domain/time-slice.js';
import { IN_LIST, type Sql } from '../engines/engine.js';
import { CONTACT_COLUMNS, type ContactRow, toContact } from './contact-row.js';
import { GROUPS } from './list-rows.js';
import { CONTACTS_PER_READ } from './listed-contacts.js';

// Reads some items of a list by id, at a cost that does not depend on the size of the list.

export interface ItemIds {
  readonly contactIds: readonly string[];
  readonly groupIds: readonly string[];
}

type Reader = Pick<Sql, 'all'>;

type MemberRow = ContactRow & { readonly groupNumbers: string | null };

interface HeadColumns extends Omit<ListHead, 'version' | 'stamp'> {
  readonly listVersion: number;
  readonly listStamp: string;
}

interface GroupColumns extends Pick<Group, 'number' | 'kind' | 'smtpAddress'> {
  readonly groupId: string;
  readonly groupName: string;
  readonly groupUri: string | null;
  readonly groupStamp: string;
}

type HeadAndItemRow = HeadColumns & (GroupColumns | { readonly groupId: null }) & (MemberRow | { readonly id: null });

const GROUPS_BY_IDS = `${GROUPS} AND id ${IN_LIST}`;
const CONTACTS_BY_IDS = `
  SELECT ${CONTACT_COLUMNS},
    (SELECT string_agg(CAST(group_number AS TEXT), ' ') FROM memberships
     WHERE mailbox_id = contacts.mailbox_id AND contact_id = contacts.id) AS "groupNumbers"
  FROM contacts WHERE mailbox_id = ? AND id ${IN_LIST}`;
/**
 * The head is in every row, and beside it a group, a contact or neither. The columns of the head and of groups are
 * renamed where a contact has the same.
 */
const HEAD_AND_ITEMS = `
  SELECT lists.version AS "listVersion", lists.stamp AS "listStamp", contact_count AS "contactCount",
    added_group_count AS "addedGroupCount", book_count AS "bookCount", next_group_number AS "nextGroupNumber",
    migration_state AS "migrationState", g.id AS "groupId", g.number, g.kind, g.name AS "groupName", g."smtpAddress",
    g."externalUri" AS "groupUri", g.stamp AS "groupStamp", c.*
  FROM lists CROSS JOIN (SELECT 'groups' AS part UNION ALL SELECT 'contacts') AS parts
    LEFT JOIN (${GROUPS_BY_IDS}) AS g ON part = 'groups'
    LEFT JOIN (${CONTACTS_BY_IDS}) AS c ON part = 'contacts'
  WHERE lists.mailbox_id = ?`;
const MEMBER_IDS = 'SELECT contact_id AS id FROM memberships WHERE mailbox_id = ? AND group_number = ?';
const TAGGED_IDS = "SELECT id FROM contacts WHERE mailbox_id = ? AND im_key > '' AND is_tagged = 1";

/** The items of the IM list that these changes touch. A listed address-book contact always has a `listing` change. */
export function changedIds(changes: readonly ItemChange[]): ItemIds {
  const idsOf = (...kinds: ItemChange['kind'][]): string[] => [
    ...new Set(changes.filter(({ kind }) => kinds.includes(kind)).map(({ id }) => id)),
  ];
  return { contactIds: idsOf('contact', 'listing'), groupIds: idsOf('group') };
}

async function readGroups(sql: Reader, mailboxId: string, ids: readonly string[]): Promise<Group[]> {
  return ids.length === 0 ? [] : sql.all(GROUPS_BY_IDS, mailboxId, JSON.stringify(ids));
}

async function readContacts(
  sql: Reader,
  mailboxId: string,
  ids: readonly string[],
  trim: ContactTrimmer,
): Promise<Omit<ListItems, 'groups'>> {
  const slicer = new TimeSlicer();
  const parts = [];
  for (let start = 0; start < ids.length; start += CONTACTS_PER_READ) {
    const rows = await sql.all<MemberRow>(
      CONTACTS_BY_IDS,
      mailboxId,
      JSON.stringify(ids.slice(start, start + CONTACTS_PER_READ)),
    );
    await slicer.pause();
    const { contacts, memberships } = toContacts(rows);
    parts.push({ contacts: contacts.map(trim), memberships });
    await slicer.pause();
  }
  return {
    contacts: parts.flatMap(({ contacts }) => contacts),
    memberships: parts.flatMap(({ memberships }) => memberships),
  };
}

function toContacts(rows: readonly MemberRow[]): Omit<ListItems, 'groups'> {
  return {
    contacts: rows.map(toContact).filter(isListed),
    memberships: rows.flatMap(
      ({ id, groupNumbers }) =>
        groupNumbers?.split(' ').map((number) => ({ contactId: id, groupNumber: Number(number) })) ?? [],
    ),
  };
}

/** Those of the items that are on the list, with every membership of the contacts. */
export async function readItems(
  sql: Reader,
  mailboxId: string,
  ids: ItemIds,
  trim: ContactTrimmer,
): Promise<ListItems> {
  return {
    groups: await readGroups(sql, mailboxId, ids.groupIds),
    ...(await readContacts(sql, mailboxId, ids.contactIds, trim)),
  };
}

function toHead(row: HeadColumns): ListHead {
  const { listVersion, listStamp, contactCount, addedGroupCount, bookCount, nextGroupNumber, migrationState } = row;
  return {
    version: listVersion,
    stamp: listStamp,
    contactCount,
    addedGroupCount,
    bookCount,
    nextGroupNumber,
    migrationState,
  };
}

function toGroup({ groupId, number, kind, groupName, smtpAddress, groupUri, groupStamp }: GroupColumns): Group {
  return { id: groupId, number, kind, name: groupName, smtpAddress, externalUri: groupUri, stamp: groupStamp };
}

/** Like `readItems`, with the head. It is one statement, so it needs no transaction. Undefined if the list is gone. */
export async function readHeadAndItems(
  sql: Reader,
  mailboxId: string,
  ids: ItemIds,
): Promise<ListSnapshot | undefined> {
  const [groupIds, contactIds] = [JSON.stringify(ids.groupIds), JSON.stringify(ids.contactIds)];
  const rows = await sql.all<HeadAndItemRow>(HEAD_AND_ITEMS, mailboxId, groupIds, mailboxId, contactIds, mailboxId);
  if (!rows[0]) return undefined;
  return {
    head: toHead(rows[0]),
    groups: rows.filter((row) => row.groupId !== null).map(toGroup),
    ...toContacts(rows.filter((row) => row.id !== null)),
  };
}

/** Like `readItems`, with the members of the groups among the contacts. */
export async function readItemsWithMembers(
  sql: Reader,
  mailboxId: string,
  ids: ItemIds,
  trim: ContactTrimmer,
): Promise<ListItems> {
  const groups = await readGroups(sql, mailboxId, ids.groupIds);
  const [named, contactIds] = [new Set(ids.contactIds), new Set(ids.contactIds)];
  for (const { kind, number } of groups) {
    const members = await (kind === 'tagged'
      ? sql.all<{ id: string }>(TAGGED_IDS, mailboxId)
      : sql.all<{ id: string }>(MEMBER_IDS, mailboxId, number));
    for (const { id } of members) contactIds.add(id);
  }
  const trimEach: ContactTrimmer = (contact) => (named.has(contact.id) ? trim : addressesOnly)(contact);
  return { groups, ...(await readContacts(sql, mailboxId, [...contactIds], trimEach)) };
}
