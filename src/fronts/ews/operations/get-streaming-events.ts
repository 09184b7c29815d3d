import type { Scope } from '../../../core/calls/scope.js';
import type { BookMailbox } from '../../../domain/mailbox.js';
import { Refusal } from '../../../domain/refusal.js';
import { type ChangeSource, watchAll } from '../../../domain/sync/feed.js';
import { type StreamPage, unsentEvents } from '../../../domain/sync/notifications.js';
import { MAX_SUBSCRIPTIONS } from '../../../domain/sync/subscriptions.js';
import { operation } from './operation.js';
import { checkCount, resultPerItem } from './requests/batch.js';
import { subscriptionIn } from './requests/ids.js';
import { notification } from './shapes/notification.js';

/** Keeps proxies from taking the connection for dead. */
const HEARTBEAT_SECONDS = 30;
/** Bounds a part of the stream, which stays in memory until the client reads it. */
const MAX_EVENTS_PER_PART = 1000;

/** The pages that the next part holds. The others' events stay unsent, and are read again. */
function firstPages(pages: readonly StreamPage[]): StreamPage[] {
  let count = 0;
  return pages.filter(({ events }) => events.length === 0 || (count += events.length) <= MAX_EVENTS_PER_PART);
}

/** Reads the unsent events of each subscription. If any is refused, the whole stream is, with the ids at fault. */
async function readPages(scope: Scope, wireIds: readonly string[]): Promise<StreamPage[]> {
  const results = await resultPerItem(wireIds, (wireId) => unsentEvents(scope, subscriptionIn(scope.mailbox, wireId)));
  const refusal = results.find((result) => result instanceof Refusal);
  if (!refusal) return results as StreamPage[];
  const SubscriptionId = wireIds.filter((_, index) => results[index] instanceof Refusal);
  const details = { ErrorSubscriptionIds: { SubscriptionId }, ConnectionStatus: 'Closed' };
  throw new Refusal(refusal.kind, refusal.message, { code: refusal.code, details });
}

/**
 * Sends events as they happen. A subscription's watermark advances only after they are sent, so some may arrive twice.
 */
export const getStreamingEvents = operation(
  'GetStreamingEvents',
  async (call) => {
    const { request, mailbox, send, waitFor } = call;
    const wireIds = [...new Set(request.SubscriptionIds.SubscriptionId)];
    checkCount(wireIds, 'subscriptions', MAX_SUBSCRIPTIONS);
    const end = Date.now() + request.ConnectionTimeout * 60_000;
    const mailboxes = new Map<string, BookMailbox>([[mailbox.address, mailbox]]);
    const events: ChangeSource = {
      watch: (onChange) => watchAll(mailboxes.values(), onChange),
      hasChanges: async () => (await readPages(call, wireIds)).some((page) => page.events.length > 0),
    };
    do {
      const unsent = await readPages(call, wireIds);
      for (const { source } of unsent) mailboxes.set(source.address, source);
      const pages = firstPages(unsent);
      const Notification = pages
        .filter((page) => page.events.length > 0)
        .map((page) => notification(mailbox.ids, page.subscription.id, page));
      await send(Notification.length > 0 ? { Notifications: { Notification } } : { ConnectionStatus: 'OK' });
      await mailbox.subscriptions.renew(pages.map(({ subscription }) => subscription));
    } while (
      (await waitFor(events, Math.min(HEARTBEAT_SECONDS, (end - Date.now()) / 1000))) !== 'aborted' &&
      Date.now() < end
    );
    return { ConnectionStatus: 'Closed' as const };
  },
  { streams: true },
);
