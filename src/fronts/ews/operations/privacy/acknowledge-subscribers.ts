import { operation } from '../operation.js';
import { checkCount } from '../requests/batch.js';

/** Marks subscribers as acknowledged, all or none. */
export const acknowledgeSubscribers = operation('AcknowledgeSubscribers', async ({ request, privacy }) => {
  checkCount(request.Subscriber, 'subscribers');
  await privacy.acknowledge(request.Subscriber);
}).withPaths({ subscriber: 'Subscriber[#]' });
