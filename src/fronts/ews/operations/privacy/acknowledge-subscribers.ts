import { operation } from '../operation.js';
import { checkCount } from '../requests/batch.js';

/** Takes note of subscribers, all or none. */
export const acknowledgeSubscribers = operation('AcknowledgeSubscribers', async ({ request, privacy }) => {
  checkCount(request.Subscriber, 'subscribers');
  await privacy.acknowledge(request.Subscriber);
}).withPaths({ subscriber: 'Subscriber[#]' });
