import { operation } from '../operation.js';
import { longPollState } from '../requests/long-poll.js';
import { subscriberElement } from '../shapes/privacy.js';

/** Returns those who watch the caller. */
export const getSubscribers = operation('GetSubscribers', (call) =>
  longPollState(call, call.privacy.watchSubscribers, async () => ({
    state: { Subscriber: (await call.privacy.subscribers()).subscribers.map(subscriberElement) },
  })),
);
