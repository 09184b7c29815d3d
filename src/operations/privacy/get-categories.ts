import { personKey } from '../../contacts/containers/member.js';
import { Refusal } from '../../contacts/refusal.js';
import { checkedText } from '../../contacts/text.js';
import { operation } from '../operation.js';
import { checkCount } from '../requests/batch.js';
import { longPollState } from '../requests/waiting.js';
import { ownInstance, seenInstance } from '../shapes/privacy.js';

/** Returns what the caller may see of many publishers. */
export const getCategories = operation('GetCategories', (call) => {
  const { request, mailbox, privacy } = call;
  const { Publisher: addresses, Category: categories = [] } = request;
  checkCount(addresses, 'publishers');
  checkCount(categories, 'categories', 100);
  const keys = addresses.map((address) => personKey(checkedText(address, 'The publisher')));
  const ownKey = personKey(mailbox.address);
  const repeats = keys.length - new Set(keys).size;
  // Or one publisher's instances could be had a thousand times over.
  if (repeats > 10) throw new Refusal('invalid', `The call repeats publishers ${repeats} times. Name each once.`);

  return longPollState(call, privacy.watch(keys), async () => {
    const { instances, until } = await privacy.see(keys, categories);
    const Publisher = instances.map((seen, index) => ({
      Address: addresses[index] ?? '',
      Exists: seen !== undefined,
      Instance: seen?.map(keys[index] === ownKey ? ownInstance : seenInstance),
    }));
    // Without the addresses, so that one who cannot be reached is in every way like one who does not exist.
    return {
      state: { Publisher },
      expiresAt: until,
      fingerprint: JSON.stringify(Publisher.map(({ Instance }) => Instance)),
    };
  });
});
