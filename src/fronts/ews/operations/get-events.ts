import { pullEvents } from '../../../domain/sync/notifications.js';
import { operation } from './operation.js';
import { subscriptionIn } from './requests/ids.js';
import { notification } from './shapes/notification.js';

/** Returns the events of a pull subscription after a watermark, and keeps the subscription alive. */
export const getEvents = operation('GetEvents', async (call) => {
  const { request, mailbox } = call;
  const id = subscriptionIn(mailbox, request.SubscriptionId);
  const page = await pullEvents(call, id, request.Watermark);
  return { Notification: notification(mailbox.ids, id, page, request.Watermark) };
}).withPaths({ subscription: 'SubscriptionId', watermark: 'Watermark' });
