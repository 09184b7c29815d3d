import { operation } from '../operation.js';
import { checkCount } from '../requests/batch.js';
import { longPollState } from '../requests/long-poll.js';
import { categoryInstance } from '../shapes/privacy.js';

/** Returns what the caller may see of many publishers. */
export const getCategories = operation('GetCategories', (call) => {
  const { request, privacy } = call;
  const { Publisher: addresses, Category: categories = [] } = request;
  checkCount(addresses, 'publishers');
  checkCount(categories, 'categories', 100);
  return longPollState(call, privacy.watch(addresses), async () => {
    const { instances, nextExpiryAt: until } = await privacy.readPresence(addresses, categories);
    const Publisher = instances.map((seen, index) => ({
      Address: addresses[index] ?? '',
      Exists: seen !== undefined,
      Instance: seen?.map(categoryInstance),
    }));
    // The fingerprint omits the addresses, so that an unreachable user cannot be told from one who does not exist.
    return {
      state: { Publisher },
      expiresAt: until,
      fingerprint: JSON.stringify(Publisher.map(({ Instance }) => Instance)),
    };
  });
}).withPaths({ publisher: 'Publisher[#]' });
