import { type ContactFieldName, differingFields } from '../book/contact-fields.js';
import { type FolderId, isInBook } from '../book/folders.js';
import { contactFieldsOf } from '../book/items.js';
import type { Group, StoredContact } from '../list/model.js';
import type { AdditionsEntry, ContactEntry, GroupEntry, HistoryEntry } from './entries.js';

interface ContactState {
  readonly before: StoredContact;
  /** Absent once it is deleted or moved. */
  after?: StoredContact;
  movedTo?: FolderId;
  readonly joined: Set<number>;
  readonly left: Set<number>;
  groups?: readonly number[];
}

/** Collects what one version replaces or deletes. Of each item it keeps the state from before the version. */
export class HistoryRecorder {
  /** The photos that contacts have lost, which may now be unused. */
  readonly droppedPhotoIds: string[] = [];
  private readonly contacts = new Map<string, ContactState>();
  private readonly groups = new Map<string, GroupEntry>();
  private readonly additions = new Map<FolderId, AdditionsEntry>();
  /** The items that had no earlier state, or whose earlier state must not be kept. */
  private readonly unrecorded = new Set<string>();

  contactAdded(contact: StoredContact, movedFrom?: string): void {
    const { id, folderId } = contact;
    const [returning, source] = [this.contacts.get(id), this.contacts.get(movedFrom ?? '')];
    if (returning) returning.after = contact;
    else this.unrecorded.add(id);
    if (source) source.movedTo = folderId;
    if (returning || movedFrom !== undefined || !isInBook(contact)) return;
    const earlier = this.additions.get(folderId) ?? { kind: 'additions', folderId, count: 0, firstId: id };
    this.additions.set(folderId, { ...earlier, count: earlier.count + 1 });
  }

  /** `after` is absent for a contact that is deleted, or moved under a new id. */
  contactChanged(before: StoredContact, after?: StoredContact): void {
    const photoId = before.contactFields?.PhotoId;
    if (photoId !== undefined && photoId !== after?.contactFields?.PhotoId) this.droppedPhotoIds.push(photoId);
    const state = this.stateOf(before);
    if (!state) return;
    state.after = after;
    if (!after) state.groups ??= [...state.left];
  }

  membershipChanged(contact: StoredContact, { number }: Group, isMember: boolean): void {
    const state = this.stateOf(contact);
    if (!state) return;
    const [undone, done] = isMember ? [state.left, state.joined] : [state.joined, state.left];
    if (!undone.delete(number)) done.add(number);
  }

  groupChanged(before: Group, action: GroupEntry['action']): void {
    if (!this.unrecorded.has(before.id))
      this.groups.set(before.id, { kind: 'group', before, ...this.groups.get(before.id), action });
  }

  /** Keeps an item out of this version's history. */
  exclude(id: string): void {
    this.unrecorded.add(id);
  }

  entries(): HistoryEntry[] {
    return [...[...this.contacts.values()].map(entryOf), ...this.groups.values(), ...this.additions.values()];
  }

  private stateOf(contact: StoredContact): ContactState | undefined {
    if (this.unrecorded.has(contact.id)) return undefined;
    const state = this.contacts.get(contact.id) ?? {
      before: contact,
      after: contact,
      joined: new Set(),
      left: new Set(),
    };
    this.contacts.set(contact.id, state);
    return state;
  }
}

function entryOf({ before, after, movedTo, joined, left, groups }: ContactState): ContactEntry {
  const memberships = groups ? { groups } : { joined: [...joined], left: [...left] };
  if (!after) return { kind: 'contact', action: movedTo ? 'moved' : 'deleted', before, movedTo, ...memberships };
  const fields: ContactFieldName[] = differingFields(contactFieldsOf(before), contactFieldsOf(after));
  return { kind: 'contact', action: 'changed', before, fields, ...memberships };
}
