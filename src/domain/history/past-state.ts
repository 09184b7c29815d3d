import type { StoredFolder } from '../book/folders.js';
import type { Group, StoredContact } from '../list/model.js';
import { Refusal } from '../refusal.js';
import type { ContactEntry, HistoryRows } from './entries.js';

/** A contact as it was, and how its groups differed from those that it has now. */
export class PastContact {
  private readonly wasMember = new Map<number, boolean>();
  private base: readonly number[] | undefined;

  constructor(readonly contact: StoredContact) {}

  /** Takes the contact's entries, oldest first. */
  add({ joined = [], left = [], groups }: ContactEntry): void {
    if (this.base) return;
    this.base = groups;
    for (const number of [...joined, ...left])
      if (!this.wasMember.has(number)) this.wasMember.set(number, left.includes(number));
  }

  groupNumbers(current: readonly number[]): number[] {
    const candidates = new Set([...(this.base ?? current), ...this.wasMember.keys()]);
    return [...candidates].filter((number) => this.wasMember.get(number) ?? true);
  }
}

/** The items that have been touched since some time, as they were then. One that did not exist is null. */
export interface PastState {
  readonly contacts: ReadonlyMap<string, PastContact | null>;
  readonly groups: ReadonlyMap<string, Group | null>;
  readonly books: ReadonlyMap<string, StoredFolder | null>;
}

async function restorableVersionAt(history: HistoryRows, time: number): Promise<number> {
  if (time > Date.now()) throw new Refusal('invalid', 'That time is in the future.', { field: 'time' });
  const [start, version] = [await history.start(), await history.versionAt(time)];
  if (version !== undefined && version >= start.version) return version;
  const earliest = new Date(start.at).toISOString();
  throw new Refusal('invalid', `The history does not reach back so far. It starts at ${earliest}.`, { field: 'time' });
}

/** The history gives the items that were changed or deleted, and the change log those that were added. */
export async function pastStateAt(history: HistoryRows, time: number): Promise<PastState> {
  const from = await restorableVersionAt(history, time);
  const contacts = new Map<string, PastContact | null>();
  const groups = new Map<string, Group | null>();
  const books = new Map<string, StoredFolder | null>();
  const firstRecorded = new Map<string, number>();
  for await (const { version, entry } of history.after(from)) {
    if (entry.kind === 'additions') continue;
    const { id } = entry.before;
    if (!firstRecorded.has(id)) {
      firstRecorded.set(id, version);
      if (entry.kind === 'contact') contacts.set(id, new PastContact(entry.before));
      else if (entry.kind === 'group') groups.set(id, entry.before);
      else books.set(id, entry.before);
    }
    if (entry.kind === 'contact') contacts.get(id)?.add(entry);
  }
  const itemsOfKind = { contact: contacts, card: contacts, listing: undefined, group: groups, book: books };
  for await (const { version, changes } of history.changesAfter(from)) {
    for (const { kind, action, id } of changes)
      if (action === 'added' && version < (firstRecorded.get(id) ?? Infinity)) itemsOfKind[kind]?.set(id, null);
  }
  return { contacts, groups, books };
}
