import { addressKey } from '../address.js';

// Each list is ordered from the least access to the most.
const OUTGOING = ['none', 'pending', 'subscribed'] as const;
const INCOMING = ['none', 'pending', 'preapproved', 'subscribed'] as const;

/** The two directions of a presence subscription in RFC 6121. */
export interface XmppSubscription {
  /** The user's subscription to the contact's presence: in a roster, `ask` while it is pending, and then `to`. */
  readonly outgoing: (typeof OUTGOING)[number];
  /** The contact's subscription to the user's presence: in a roster, an unanswered request, `approved` or `from`. */
  readonly incoming: (typeof INCOMING)[number];
}

/** What both allow, in each direction. */
export function narrowerSubscription(left: XmppSubscription, right: XmppSubscription): XmppSubscription {
  const lesser = <State>(order: readonly State[], one: State, other: State): State =>
    order.indexOf(one) < order.indexOf(other) ? one : other;
  return {
    outgoing: lesser(OUTGOING, left.outgoing, right.outgoing),
    incoming: lesser(INCOMING, left.incoming, right.incoming),
  };
}

/** Whether the subscription holds state that a contact's `subscribed` flag cannot express. */
export function exceedsSubscribedFlag(subscription: XmppSubscription | null | undefined): boolean {
  return !!subscription && (subscription.outgoing === 'subscribed' || subscription.incoming !== 'none');
}

/** The JID without its resource, in one spelling. */
export const bareJid = (jid: string): string => addressKey(jid.replace(/\/.*/s, ''));

/** Undefined for an address that has no XMPP form. */
export function jidOf(address: string): string | undefined {
  return /^(?:(?:sips?:)?([^:;/]+@[^:;/]+)|xmpp:(.+))$/.exec(address)?.slice(1).join('');
}

/** Undefined unless both texts name a state. */
export function parseXmppSubscription(outgoingText?: string, incomingText?: string): XmppSubscription | undefined {
  const outgoing = OUTGOING.find((state) => state === outgoingText);
  const incoming = INCOMING.find((state) => state === incomingText);
  return outgoing && incoming && { outgoing, incoming };
}
