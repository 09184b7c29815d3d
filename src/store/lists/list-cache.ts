import { LRUCache } from 'lru-cache';
import { cultureFor } from '../../domain/culture.js';
import { type ContactTrimmer, untrimmed } from '../../domain/list/contact-trimmer.js';
import { sortedByName } from '../../domain/list/list-view.js';
import type { Contact, Group, ListItems, ListSnapshot } from '../../domain/list/model.js';
import type { Engine, Sql } from '../engines/engine.js';
import { fewChangesSince } from './change-log.js';
import { changedIds, readHeadAndItems } from './list-part.js';
import { SqlListRows } from './list-rows.js';
import { CONTACTS_PER_READ } from './listed-contacts.js';

interface CachedList {
  /** Its contacts are in English order, from which sorting them for any reader takes little. */
  readonly snapshot: ListSnapshot;
  /** An estimate of the memory that it takes. */
  readonly bytes: number;
}

/** Small, because the heap grows by several times what it holds, and a worker is to stay under 300 MB. */
const MAX_BYTES = 4 * 2 ** 20;
const BYTES_PER_ITEM = 400;
const BYTES_PER_MEMBERSHIP = 90;

/**
 * The lists that were read last, by mailbox id. One cache serves every store of the process: a stamp is random, so it
 * names one state of one list wherever that is stored.
 */
export const cachedLists = new LRUCache<string, CachedList>({
  maxSize: MAX_BYTES,
  sizeCalculation: ({ bytes }) => bytes,
});

const lengthOf = (...texts: (string | null | undefined)[]): number =>
  texts.reduce((sum: number, text) => sum + (text?.length ?? 0), 0);
const groupLength = ({ name, smtpAddress, externalUri }: Group): number => lengthOf(name, smtpAddress, externalUri);
const contactLength = ({ key, address, name, phone, externalUri, extension, contactFields }: Contact): number =>
  lengthOf(
    key,
    address,
    name,
    phone?.number,
    phone?.sipAddress,
    externalUri,
    extension,
    contactFields && JSON.stringify(contactFields),
  );

function bytesOf({ groups, contacts, memberships }: ListItems): number {
  const lengths = [...groups.map(groupLength), ...contacts.map(contactLength)];
  return lengths.reduce((sum, length) => sum + BYTES_PER_ITEM + 2 * length, memberships.length * BYTES_PER_MEMBERSHIP);
}

function itemsWhere({ groups, contacts, memberships }: ListItems, isWanted: (id: string) => boolean): ListItems {
  return {
    groups: groups.filter(({ id }) => isWanted(id)),
    contacts: contacts.filter(({ id }) => isWanted(id)),
    memberships: memberships.filter(({ contactId }) => isWanted(contactId)),
  };
}

/**
 * Reads the changed items again. It needs no transaction: the head is read with them, and if it still has the last
 * stamp of the log, nothing was written meanwhile. Undefined if it does not, or if the log is of no use.
 */
async function updated(sql: Engine['query'], mailboxId: string, cached: CachedList): Promise<CachedList | undefined> {
  const { snapshot, bytes } = cached;
  const log = await fewChangesSince(sql, mailboxId, snapshot.head);
  if (!log) return undefined;
  if (log.stamp === snapshot.head.stamp) return cached;
  const ids = changedIds(log.changes);
  if (ids.contactIds.length > CONTACTS_PER_READ) return undefined;
  const fresh = await readHeadAndItems(sql, mailboxId, ids);
  if (fresh?.head.stamp !== log.stamp) return undefined;
  const { head } = fresh;

  const changed = new Set([...ids.contactIds, ...ids.groupIds]);
  if (changed.size === 0) return { snapshot: { ...snapshot, head }, bytes };
  const kept = itemsWhere(snapshot, (id) => !changed.has(id));
  return {
    snapshot: {
      head,
      groups: kept.groups.concat(fresh.groups),
      contacts: sortedByName(kept.contacts.concat(fresh.contacts), cultureFor()),
      memberships: kept.memberships.concat(fresh.memberships),
    },
    bytes: bytes + bytesOf(fresh) - bytesOf(itemsWhere(snapshot, (id) => changed.has(id))),
  };
}

async function readWhole(sql: Sql, mailboxId: string, trim: ContactTrimmer): Promise<CachedList> {
  const snapshot = await new SqlListRows(sql, mailboxId).snapshot(trim);
  const contacts = sortedByName(snapshot.contacts, cultureFor());
  return { snapshot: { ...snapshot, contacts }, bytes: BYTES_PER_ITEM + bytesOf(snapshot) };
}

/**
 * The current list. Of one that was read lately, only the rows that have changed since are fetched, and none if it has
 * `currentStamp`. `trim` applies only to a list that is read whole.
 */
export async function readList(
  engine: Engine,
  mailboxId: string,
  currentStamp?: string,
  trim = untrimmed,
): Promise<ListSnapshot> {
  const cached = cachedLists.get(mailboxId);
  if (cached && cached.snapshot.head.stamp === currentStamp) return cached.snapshot;
  const trimmed = new Set<string>();
  const trimAndNote: ContactTrimmer = (contact) => {
    const kept = trim(contact);
    if (kept !== contact) trimmed.add(contact.id);
    return kept;
  };
  const current =
    (cached && (await updated(engine.query, mailboxId, cached))) ??
    (await engine.read((sql) => readWhole(sql, mailboxId, trimAndNote)));
  if (trimmed.size === 0) cachedLists.set(mailboxId, current);
  return current.snapshot;
}
