import type { XmppSubscription } from '../../domain/list/xmpp-subscription.js';
import type { Skipped } from '../../domain/transfer/portable-list.js';
import { attributeOf } from '../../xml/element.js';
import type { StreamedElement } from '../../xml/stream.js';

/** The values that RFC 6121 allows in a roster result. */
const VALID_VALUES = {
  subscription: ['none', 'to', 'from', 'both'],
  ask: ['subscribe'],
  approved: ['true', '1', 'false', '0'],
};

/** An attribute that is absent or invalid grants nothing. `hasRequested` says that the contact awaits an answer. */
export function readSubscription(item: StreamedElement, hasRequested: boolean, skipped: Skipped[]): XmppSubscription {
  const [subscription, ask, approved] = Object.entries(VALID_VALUES).map(([name, values]) => {
    const value = attributeOf(item, name)?.trim();
    if (!value || values.includes(value)) return value;
    const what = `${name}="${value.slice(0, 40)}" of ${attributeOf(item, 'jid')?.slice(0, 256) ?? ''}`;
    skipped.push({ line: item.line, what, reason: `RFC 6121 allows only ${values.join(', ')}.` });
    return undefined;
  });
  const outgoing = subscription === 'to' || subscription === 'both' ? 'subscribed' : ask ? 'pending' : 'none';
  if (subscription === 'from' || subscription === 'both') return { outgoing, incoming: 'subscribed' };
  if (approved === 'true' || approved === '1') return { outgoing, incoming: 'preapproved' };
  return { outgoing, incoming: hasRequested ? 'pending' : 'none' };
}

/** The value of an item's `subscription` attribute. */
export function subscriptionName({ outgoing, incoming }: XmppSubscription): string {
  if (outgoing === 'subscribed') return incoming === 'subscribed' ? 'both' : 'to';
  return incoming === 'subscribed' ? 'from' : 'none';
}

export function subscriptionAttributes(subscription: XmppSubscription): string {
  const ask = subscription.outgoing === 'pending' ? ' ask="subscribe"' : '';
  const approved = subscription.incoming === 'preapproved' ? ' approved="true"' : '';
  return `subscription="${subscriptionName(subscription)}"${ask}${approved}`;
}
