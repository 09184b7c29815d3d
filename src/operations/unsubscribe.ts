import { noSuchSubscription } from '../contacts/sync/subscriptions.js';
import { operation } from './operation.js';
import { subscriptionIn } from './requests/ids.js';

/** Ends a subscription, and any stream that carries it. */
export const unsubscribe = operation('Unsubscribe', async ({ request, mailbox }) => {
  if (!(await mailbox.subscriptions.remove(subscriptionIn(mailbox, request.SubscriptionId))))
    throw noSuchSubscription();
});
