import { folderChangedBy, type FolderName } from '../book/folders.js';
import type { ListHead, LoggedVersion } from '../list/model.js';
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
  readonly folder: FolderName;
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

/** The logged versions after a watermark. `done` counts the changes of the first that were already delivered. */
export async function logAfter(view: MailboxView, watermark: string): Promise<{ log: LoggedVersion[]; done: number }> {
  const [version, stamp, done] = decodeToken(watermark, WATERMARK) ?? [];
  if (version === undefined)
    throw new Refusal('invalid', 'The watermark is malformed.', { code: 'ErrorInvalidWatermark', field: 'watermark' });
  const log = await view.logSince(done ? { version: Number(version) - 1 } : { version: Number(version), stamp });
  if (log && (!done || log[0]?.stamp === stamp)) return { log, done: Number(done) };
  throw new Refusal(
    'invalid',
    "The watermark is too old, or is not of this mailbox's history. Subscribe again, and sync the folders.",
    { code: 'ErrorInvalidWatermark', field: 'watermark' },
  );
}

/** Up to `limit` events after a watermark, and the watermark to go on from. */
export async function eventsAfter(
  view: MailboxView,
  { folders, eventTypes }: Subscription,
  watermark: string,
  limit: number,
): Promise<{ events: ItemEvent[]; watermark: string }> {
  const { log, done } = await logAfter(view, watermark);
  const events: ItemEvent[] = [];
  for (const logged of log) {
    const { changes, stamp, at } = logged;
    for (const [index, change] of changes.entries()) {
      const [folder, type] = [folderChangedBy(change), EVENT_TYPES[change.action]];
      if ((logged === log[0] && index < done) || !folder || !folders.includes(folder) || !eventTypes.includes(type))
        continue;
      const next = watermarkAt(logged, index + 1 < changes.length ? index + 1 : undefined);
      if (events.push({ type, folder, id: change.id, stamp, at, watermark: next }) === limit)
        return { events, watermark: next };
    }
  }
  return { events, watermark: watermarkAt(view.head) };
}
