import { isDeepStrictEqual } from 'node:util';
import { fieldNamesOf } from '../book/contact-fields.js';
import { storedFieldsOf } from '../book/items.js';
import type { ListRows } from '../list/list-rows.js';
import { isListed, type ListSnapshot, type StoredContact } from '../list/model.js';
import { memberName, type Membership } from '../privacy/containers/member.js';
import type { Receipt } from './receipt.js';

/** What a rollback takes from the contacts and groups that stay. */
export interface RemovedDetailCounts {
  readonly fields: number;
  readonly groupMemberships: number;
  /** Contacts that leave the IM list and stay in the address book. */
  readonly imListEntries: number;
}

interface ListState extends Pick<ListSnapshot, 'groups' | 'memberships'> {
  readonly contacts: ReadonlyMap<string, StoredContact>;
}

const DETAILS = ['name', 'phone', 'tagged', 'xmppSubscription', 'externalUri', 'extension'] as const;

/** A photo counts once, and the lines of a vCard mostly repeat its fields. */
const UNCOUNTED = /^(Photo(?!Id)|VCardLines)/;

/** The IM list, and those contacts of the address book that gained something from an import. */
export async function listState(rows: ListRows, receipts: readonly Receipt[]): Promise<ListState> {
  const items = await rows.items();
  const contacts = new Map<string, StoredContact>(items.contacts.map((contact) => [contact.id, contact]));
  for (const { id } of receipts.flatMap(({ gains }) => gains)) {
    const contact = contacts.get(id) ?? (await rows.storedContact(id));
    if (contact) contacts.set(id, contact);
  }
  return { ...items, contacts };
}

function lostFieldCount(before: StoredContact, after: StoredContact): number {
  const [had, has] = [storedFieldsOf(before), storedFieldsOf(after)];
  return (
    DETAILS.filter((field) => before[field] && !after[field]).length +
    fieldNamesOf(had).filter((field) => !UNCOUNTED.test(field) && !isDeepStrictEqual(had[field], has[field])).length
  );
}

export function countRemovedDetails(before: ListState, after: ListState): RemovedDetailCounts {
  const staying = [...before.contacts.values()].flatMap((was) => {
    const is = after.contacts.get(was.id);
    return is ? [{ was, is }] : [];
  });
  const withoutUri = new Set(after.groups.flatMap(({ id, externalUri }) => (externalUri === null ? id : [])));
  const memberships = new Set(after.memberships.map(({ contactId, groupNumber }) => `${contactId} ${groupNumber}`));
  return {
    fields:
      staying.reduce((sum, { was, is }) => sum + lostFieldCount(was, is), 0) +
      before.groups.filter(({ id, externalUri }) => externalUri !== null && withoutUri.has(id)).length,
    groupMemberships: before.memberships.filter(
      ({ contactId, groupNumber }) => after.contacts.has(contactId) && !memberships.has(`${contactId} ${groupNumber}`),
    ).length,
    imListEntries: staying.filter(({ was, is }) => isListed(was) && !isListed(is)).length,
  };
}

/** How many members are no longer in the container that they were in. */
export function lostMemberCount(before: readonly Membership[], after: readonly Membership[]): number {
  const containerOf = new Map(after.map((member) => [memberName(member), member.container]));
  return before.filter((member) => containerOf.get(memberName(member)) !== member.container).length;
}
