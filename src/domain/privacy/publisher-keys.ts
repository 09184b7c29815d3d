import { mapWithIndex, Refusal } from '../refusal.js';
import { checkedArgument } from '../text.js';
import { personKey } from './containers/member.js';

/** Without a limit, one call could fetch one publisher's instances a thousand times over. */
const MAX_REPEATS = 10;

/** The key of each publisher that a viewer asks for, in the same order. */
export function publisherKeys(addresses: readonly string[]): string[] {
  const keys = mapWithIndex(addresses, (address) => personKey(checkedArgument('publisher', address, 'The publisher')));
  const repeats = keys.length - new Set(keys).size;
  if (repeats > MAX_REPEATS)
    throw new Refusal('invalid', `The call repeats publishers ${repeats} times. Name each once.`);
  return keys;
}
