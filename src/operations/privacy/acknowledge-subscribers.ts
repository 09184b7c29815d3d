import { Refusal } from '../../contacts/refusal.js';
import { operation } from '../operation.js';
import { checkCount } from '../requests/batch.js';

/** Takes note of subscribers, all or none. */
export const acknowledgeSubscribers = operation('AcknowledgeSubscribers', async ({ request, privacy }) => {
  checkCount(request.Subscriber, 'subscribers');
  const [stranger] = await privacy.acknowledge(request.Subscriber);
  if (stranger !== undefined)
    throw new Refusal('not-found', `${stranger.slice(0, 256)} is not a subscriber.`).about(stranger);
});
