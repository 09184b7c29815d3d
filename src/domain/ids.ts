import { randomFillSync } from 'node:crypto';
import { Refusal } from './refusal.js';

/** An `entry` is a directory entry. Its id holds a tenant id where the other kinds hold a mailbox id. */
export type IdKind = 'contact' | 'group' | 'persona' | 'entry' | 'folder' | 'subscription';

// An id on the wire is base64 of 27 bytes: the format and kind (3), the mailbox (12) and the item (12). Each part is a
// multiple of three bytes, so the parts can be joined and cut as text.
const PREFIXES: Readonly<Record<IdKind, string>> = {
  contact: 'AAEB',
  group: 'AAEC',
  persona: 'AAED',
  entry: 'AAEE',
  folder: 'AAEF',
  subscription: 'AAEG',
};
const WIRE_ID = /^(AAE[B-G])([A-Za-z\d+/]{16})([A-Za-z\d+/]{16})$/;
const ID_BYTES = 12;

// Random bytes are fetched in bulk, since twelve cost as much as a few thousand.
const pool = Buffer.alloc(ID_BYTES * 256);
let used = pool.length;

/** For stamps and the like. Random, so that a store restored from a backup never hands one out again. */
export function randomId(): string {
  if (used === pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  return pool.toString('base64', used, (used += ID_BYTES));
}

/**
 * A timestamp in seconds, then 64 random bits. Items added together are then adjacent in the index, so a commit writes
 * fewer pages.
 */
export function newItemId(): string {
  const id = randomId();
  pool.writeUInt32BE((Date.now() / 1000) >>> 0, used - ID_BYTES);
  return pool.toString('base64', used - ID_BYTES, used - ID_BYTES / 2) + id.slice(id.length / 2);
}

/**
 * The time in milliseconds, as eight digits that sort, then 48 random bits. Every key of a list starts with this id, so
 * the rows of new mailboxes go at the end of each index, and importing a pool writes half as many pages.
 */
export function newMailboxId(): string {
  return Date.now().toString(36).padStart(8, '0').slice(-8) + randomId().slice(8);
}

const KINDS = new Map(Object.entries(PREFIXES).map(([kind, prefix]) => [prefix, kind as IdKind]));

export function wireId(kind: IdKind, ownerId: string, id: string): string {
  return PREFIXES[kind] + ownerId + id;
}

/** `noun` names the expected kind of id in the error message, and is the refusal's field. */
export function parseWireId(text: string, noun: string): { kind: IdKind; ownerId: string; id: string } {
  if (text.trim() === '')
    throw new Refusal('invalid', `The ${noun} id is empty.`, { code: 'ErrorInvalidIdEmpty', field: noun });
  const [, prefix = '', ownerId = '', id = ''] = WIRE_ID.exec(text) ?? [];
  const kind = KINDS.get(prefix);
  if (!kind)
    throw new Refusal('invalid', `The ${noun} id is malformed.`, { code: 'ErrorInvalidIdMalformed', field: noun });
  return { kind, ownerId, id };
}

/** The mailbox that an id names, if it is well-formed. */
export const ownerIdIn = (text: string): string | undefined => WIRE_ID.exec(text)?.[2];

/** Writes and reads the ids that one mailbox's items have on the wire. */
export class MailboxIds {
  constructor(readonly mailboxId: string) {}

  encode(kind: IdKind, itemId: string): string {
    return wireId(kind, this.mailboxId, itemId);
  }

  /** The id of a contact's photo: that of the contact, and then that of the bytes. */
  attachmentOf({ id, contactFields }: { id: string; contactFields: { PhotoId?: string } | null }): string {
    return this.encode('contact', id) + (contactFields?.PhotoId ?? '');
  }

  /** Takes an id of any kind, if it is this mailbox's. */
  parse(text: string, noun: string): { kind: IdKind; id: string } {
    const { kind, ownerId, id } = parseWireId(text, noun);
    if (ownerId !== this.mailboxId)
      throw new Refusal('not-found', `The ${noun} id does not belong to this mailbox.`, {
        code: 'ErrorNonExistentMailbox',
        field: noun,
      });
    return { kind, id };
  }

  decode(kind: 'contact' | 'group', text: string): string {
    const parsed = this.parse(text, kind);
    if (parsed.kind === kind) return parsed.id;
    throw kind === 'contact'
      ? new Refusal('invalid', "The id is not a contact's. Use the SourceId of the persona's Attribution.", {
          code: 'ErrorInvalidImContactId',
          field: kind,
        })
      : new Refusal('invalid', "The id is not a group's. Use the group's ExchangeStoreId.", {
          code: 'ErrorInvalidImGroupId',
          field: kind,
        });
  }
}
