import { eventsAfter } from '../contacts/sync/events.js';
import { usable } from '../contacts/sync/subscriptions.js';
import { operation } from './operation.js';
import { subscriptionIn } from './requests/ids.js';
import { notification } from './shapes/notification.js';

/** The rest come with the next call, which starts at the last of these. */
const MOST_EVENTS = 10_000;

/** Returns the events of a pull subscription after a watermark, and keeps the subscription alive. */
export const getEvents = operation('GetEvents', async ({ request, mailbox, culture }) => {
  const [stored] = await mailbox.subscriptions.byIds([subscriptionIn(mailbox, request.SubscriptionId)]);
  const subscription = usable(stored, 'pull');
  const found = await mailbox.browse(culture, (view) =>
    eventsAfter(view, subscription, request.Watermark, MOST_EVENTS),
  );
  await mailbox.subscriptions.renew([subscription]);
  return { Notification: notification(mailbox.ids, subscription.id, found, request.Watermark) };
});
