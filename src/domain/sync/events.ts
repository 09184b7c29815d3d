import { DELETED_ITEMS, folderChangedBy, type FolderId, RECOVERABLE_ITEMS } from '../book/folders.js';
import type { ItemChange, ListHead } from '../list/model.js';
import type { MailboxView } from '../mailbox.js';
import { Refusal } from '../refusal.js';
import type { Subscription } from './subscriptions.js';
import { decodeToken, encodeToken, VERSION_PATTERN } from './token.js';

const EVENT_TYPES = {
  added: 'CreatedEvent',
  changed: 'ModifiedEvent',
  regrouped: 'ModifiedEvent',
  removed: 'DeletedEvent',
} as const;

export interface ItemEvent {
  readonly type: (typeof EVENT_TYPES)[keyof typeof EVENT_TYPES];
  readonly folder: FolderId;
  readonly id: string;
  /** The item's ChangeKey after the event. */
  readonly stamp: string;
  readonly at: number;
  readonly watermark: string;
}

/** A version and its stamp, then how many of its changes were delivered. The count is empty if all were. */
const WATERMARK = new RegExp(String.raw`^${VERSION_PATTERN}\|(\d{0,9})$`);

export function watermarkAt({ version, stamp }: Pick<ListHead, 'version' | 'stamp'>, done?: number): string {
  return encodeToken(version, stamp, done);
}

/** The place in the change log that follows a watermark. Refuses a watermark that the log does not have. */
export async function placeAfter(
  view: MailboxView,
  watermark: string,
  folders: readonly FolderId[] = [],
): Promise<{ version: number; position: number }> {
  const { granted } = view;
  if (granted && !folders.every((folder) => granted.canRead(folder)))
    throw new Refusal('denied', 'A folder of the subscription is not shared with you.', { field: 'subscription' });
  const [version, stamp, done] = decodeToken(watermark, WATERMARK) ?? [];
  if (version === undefined)
    throw new Refusal('invalid', 'The watermark is malformed.', { code: 'ErrorInvalidWatermark', field: 'watermark' });
  const next = Number(version) + (done ? 0 : 1);
  const mayFollow = !granted || folders.every((folder) => granted.canFollow(folder, next - 1));
  if (mayFollow && (await view.logHas({ version: Number(version), stamp })))
    return { version: next, position: Number(done) };
  throw new Refusal(
    'invalid',
    "The watermark is too old, or is not of this mailbox's history. Subscribe again, and sync the folders.",
    { code: 'ErrorInvalidWatermark', field: 'watermark' },
  );
}

/** To a grantee, a contact that becomes private is deleted, and one that stops being private is created. */
function sharedEventType({ action, wasPrivate, isPrivate }: ItemChange): ItemEvent['type'] | undefined {
  const [wasVisible, isVisible] = [action !== 'added' && !wasPrivate, action !== 'removed' && !isPrivate];
  if (isVisible) return wasVisible ? 'ModifiedEvent' : 'CreatedEvent';
  return wasVisible ? 'DeletedEvent' : undefined;
}

/** Up to `limit` events after a watermark, and the watermark to go on from. */
export async function eventsAfter(
  view: MailboxView,
  { folders, eventTypes }: Subscription,
  watermark: string,
  limit: number,
): Promise<{ events: ItemEvent[]; watermark: string }> {
  const start = await placeAfter(view, watermark, folders);
  // A client that watches everything must not take a contact that was deleted for one that was created.
  const isWatched = (folder: FolderId): boolean =>
    view.granted?.canRead(folder) !== false &&
    (folders?.includes(folder) ?? (folder !== DELETED_ITEMS && folder !== RECOVERABLE_ITEMS));
  const events: ItemEvent[] = [];
  for await (const part of view.logFrom(start.version, start.position)) {
    const { changes, changeCount, position, stamp, at } = part;
    for (const [index, change] of changes.entries()) {
      const [folder, type] = [
        folderChangedBy(change),
        view.granted ? sharedEventType(change) : EVENT_TYPES[change.action],
      ];
      if (!folder || !type || !isWatched(folder) || !eventTypes.includes(type)) continue;
      if (!folders && type === 'CreatedEvent' && change.folderId && (await view.folders()).isInTrash(folder)) continue;
      const done = position + index + 1;
      const next = watermarkAt(part, done < changeCount ? done : undefined);
      if (events.push({ type, folder, id: change.id, stamp, at, watermark: next }) === limit)
        return { events, watermark: next };
    }
  }
  return { events, watermark: watermarkAt(view.head) };
}
