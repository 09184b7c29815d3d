import { type Group, isListed, type ItemChange, type ListItems } from '../../domain/list/model.js';
import { IN_LIST, type Sql } from '../engines/engine.js';
import { CONTACT_COLUMNS, type ContactRow, toContact } from './contact-row.js';
import { GROUPS } from './list-rows.js';

// Reads some items of a list by id, at a cost that does not depend on the size of the list.

export interface ItemIds {
  readonly contactIds: readonly string[];
  readonly groupIds: readonly string[];
}

type Reader = Pick<Sql, 'all'>;

const GROUPS_BY_IDS = `${GROUPS} AND id ${IN_LIST}`;
const CONTACTS_BY_IDS = `
  SELECT ${CONTACT_COLUMNS},
    (SELECT string_agg(CAST(group_number AS TEXT), ' ') FROM memberships
     WHERE mailbox_id = contacts.mailbox_id AND contact_id = contacts.id) AS "groupNumbers"
  FROM contacts WHERE mailbox_id = ? AND id ${IN_LIST}`;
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
): Promise<Omit<ListItems, 'groups'>> {
  type Row = ContactRow & { groupNumbers: string | null };
  const rows = ids.length === 0 ? [] : await sql.all<Row>(CONTACTS_BY_IDS, mailboxId, JSON.stringify(ids));
  return {
    contacts: rows.map(toContact).filter(isListed),
    memberships: rows.flatMap(
      ({ id, groupNumbers }) =>
        groupNumbers?.split(' ').map((number) => ({ contactId: id, groupNumber: Number(number) })) ?? [],
    ),
  };
}

/** Those of the items that are on the list, with every membership of the contacts. */
export async function readItems(sql: Reader, mailboxId: string, ids: ItemIds): Promise<ListItems> {
  return {
    groups: await readGroups(sql, mailboxId, ids.groupIds),
    ...(await readContacts(sql, mailboxId, ids.contactIds)),
  };
}

/** Like `readItems`, with the members of the groups among the contacts. */
export async function readItemsWithMembers(sql: Reader, mailboxId: string, ids: ItemIds): Promise<ListItems> {
  const groups = await readGroups(sql, mailboxId, ids.groupIds);
  const contactIds = new Set(ids.contactIds);
  for (const { kind, number } of groups) {
    const members = await (kind === 'tagged'
      ? sql.all<{ id: string }>(TAGGED_IDS, mailboxId)
      : sql.all<{ id: string }>(MEMBER_IDS, mailboxId, number));
    for (const { id } of members) contactIds.add(id);
  }
  return { groups, ...(await readContacts(sql, mailboxId, [...contactIds])) };
}
