import { operation } from '../operation.js';
import { awaitNews } from '../requests/waiting.js';
import { subscriberElements } from '../shapes/privacy.js';

/** Returns those who watch the caller. */
export const getSubscribers = operation('GetSubscribers', (call) =>
  awaitNews(call, call.privacy.watchSubscribers, async () => ({
    result: { Subscriber: subscriberElements(await call.privacy.subscribers()) },
  })),
);
