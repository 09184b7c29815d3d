import { endSubscription } from '../../../domain/sync/notifications.js';
import { operation } from './operation.js';
import { subscriptionIn } from './requests/ids.js';

/** Ends a subscription, and any stream that carries it. */
export const unsubscribe = operation('Unsubscribe', async ({ request, mailbox }) => {
  await endSubscription(mailbox, subscriptionIn(mailbox, request.SubscriptionId));
}).withPaths({ subscription: 'SubscriptionId' });
