import { Refusal } from '../contacts/refusal.js';
import { eventsAfter } from '../contacts/sync/events.js';
import type { ChangeSource } from '../contacts/sync/feed.js';
import { MOST_SUBSCRIPTIONS, type Subscription, usable } from '../contacts/sync/subscriptions.js';
import type { NotificationType } from '../contract/types.generated.js';
import type { Scope } from '../service/scope.js';
import { operation } from './operation.js';
import { checkCount, each } from './requests/batch.js';
import { subscriptionIn } from './requests/ids.js';
import { notification } from './shapes/notification.js';

/** Keeps proxies from taking the connection for dead. */
const HEARTBEAT_SECONDS = 30;
const MOST_EVENTS = 100;

interface News {
  /** As they will be once the notification has been sent. */
  readonly subscription: Subscription;
  readonly notification?: NotificationType;
}

/** Refuses the whole stream for any subscription that cannot go on, and names those. */
async function newsOf({ mailbox, culture }: Scope, wireIds: readonly string[]): Promise<News[]> {
  const results = await each(wireIds, async (wireId): Promise<News> => {
    const [stored] = await mailbox.subscriptions.byIds([subscriptionIn(mailbox, wireId)]);
    const subscription = usable(stored, 'streaming');
    const found = await mailbox.browse(culture, (view) =>
      eventsAfter(view, subscription, subscription.watermark, MOST_EVENTS),
    );
    return {
      subscription: { ...subscription, watermark: found.watermark },
      notification: found.events.length > 0 ? notification(mailbox.ids, subscription.id, found) : undefined,
    };
  });
  const refusal = results.find((result) => result instanceof Refusal);
  if (!refusal) return results as News[];
  const SubscriptionId = wireIds.filter((_, index) => results[index] instanceof Refusal);
  const code = refusal.code === 'ErrorInvalidWatermark' ? 'ErrorMissedNotificationEvents' : refusal.code;
  const details = { ErrorSubscriptionIds: { SubscriptionId }, ConnectionStatus: 'Closed' };
  throw new Refusal(refusal.kind, refusal.message, { code, details });
}

/** Sends events as they happen. A subscription moves on only after its events have left, so some may come twice. */
export const getStreamingEvents = operation(
  'GetStreamingEvents',
  async (call) => {
    const { request, mailbox, send, waitFor } = call;
    const wireIds = [...new Set(request.SubscriptionIds.SubscriptionId)];
    checkCount(wireIds, 'subscriptions', MOST_SUBSCRIPTIONS);
    const end = Date.now() + request.ConnectionTimeout * 60_000;
    const events: ChangeSource = {
      watch: (onChange) => mailbox.watch(onChange),
      hasChanges: async () => (await newsOf(call, wireIds)).some((news) => news.notification),
    };
    do {
      const news = await newsOf(call, wireIds);
      const Notification = news.flatMap((one) => one.notification ?? []);
      await send(Notification.length > 0 ? { Notifications: { Notification } } : { ConnectionStatus: 'OK' });
      await mailbox.subscriptions.renew(news.map(({ subscription }) => subscription));
    } while (
      (await waitFor(events, Math.min(HEARTBEAT_SECONDS, (end - Date.now()) / 1000))) !== 'aborted' &&
      Date.now() < end
    );
    return { ConnectionStatus: 'Closed' as const };
  },
  { streams: true },
);
