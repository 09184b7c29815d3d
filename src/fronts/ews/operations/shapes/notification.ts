import { timeText } from '../../../../domain/book/value-types.js';
import type { MailboxIds } from '../../../../domain/ids.js';
import type { EventPage } from '../../../../domain/sync/notifications.js';
import { type Choice, fromChoices } from '../../../../formats/contract/order.js';
import type { NotificationType } from '../../../../formats/contract/types.generated.js';
import { folderId } from '../requests/folders.js';

/** A notification with no events has a StatusEvent, which carries the watermark. */
export function notification(
  subscriber: MailboxIds,
  subscriptionId: string,
  { source: { ids }, events, watermark }: EventPage,
  PreviousWatermark?: string,
): NotificationType {
  const choices = events.map(({ type, folder, id, stamp, at, watermark: Watermark }): Choice<NotificationType> => ({
    [type]: {
      Watermark,
      TimeStamp: timeText(at),
      ItemId: { Id: ids.encode(folder === 'imcontactlist' ? 'group' : 'contact', id), ChangeKey: stamp },
      ParentFolderId: folderId(ids, folder),
    },
  }));
  return Object.assign(
    fromChoices<NotificationType>(events.length > 0 ? choices : [{ StatusEvent: { Watermark: watermark } }]),
    {
      SubscriptionId: subscriber.encode('subscription', subscriptionId),
      PreviousWatermark,
      MoreEvents: PreviousWatermark === undefined ? undefined : false,
    },
  );
}
