import type { Culture } from '../culture.js';
import { randomId } from '../ids.js';
import type { BookMailbox, Mailbox } from '../mailbox.js';
import { Refusal } from '../refusal.js';
import { eventsAfter, type ItemEvent, placeAfter, watermarkAt } from './events.js';
import { checkedSubscription, noSuchSubscription, STREAMING_MINUTES, type Subscription } from './subscriptions.js';

// Starts, reads and ends the subscriptions to a mailbox's events.

/** The most events in one read. The next read starts at the last of them. */
const MAX_EVENTS = { pull: 10_000, streaming: 100 };

interface EventScope {
  readonly mailbox: Mailbox;
  readonly culture: Culture;
}

export interface SubscriptionOptions extends Pick<Subscription, 'kind' | 'eventTypes' | 'folders'> {
  /** The subscription expires after this many minutes without use. */
  readonly minutes?: number;
  /** Where its events start, which is now by default. */
  readonly watermark?: string;
  /** The mailbox that has the folders. */
  readonly source: BookMailbox;
}

export interface EventPage {
  /** The mailbox that has the folders. */
  readonly source: BookMailbox;
  readonly events: readonly ItemEvent[];
  /** Where the next read starts. */
  readonly watermark: string;
}

export async function startSubscription(
  { mailbox, culture }: EventScope,
  { kind, eventTypes, folders, minutes = STREAMING_MINUTES, watermark, source }: SubscriptionOptions,
): Promise<Omit<Subscription, 'expiresAt'>> {
  const start = await source.withView(culture, async (view) => {
    const given = watermark ?? watermarkAt(view.head);
    await placeAfter(view, given, folders);
    return given;
  });
  const subscription = {
    id: randomId(),
    kind,
    folders: folders && [...new Set(folders)],
    ownerId: source === mailbox ? undefined : source.ids.mailboxId,
    eventTypes: [...new Set(eventTypes)],
    minutes,
    watermark: start,
  };
  await mailbox.subscriptions.add(subscription);
  return subscription;
}

export async function endSubscription(mailbox: Mailbox, id: string): Promise<void> {
  if (!(await mailbox.subscriptions.remove(id))) throw noSuchSubscription();
}

/** The mailbox whose changes a subscription follows. */
async function sourceOf(mailbox: Mailbox, { ownerId }: Pick<Subscription, 'ownerId'>): Promise<BookMailbox> {
  const source = ownerId === undefined ? mailbox : await mailbox.sharedBy({ id: ownerId });
  if (source) return source;
  throw new Refusal('denied', 'The folders of the subscription are no longer shared with you.', {
    field: 'subscription',
  });
}

async function readEvents(
  { mailbox, culture }: EventScope,
  subscription: Subscription,
  watermark: string,
): Promise<EventPage> {
  const source = await sourceOf(mailbox, subscription);
  const limit = MAX_EVENTS[subscription.kind];
  return { source, ...(await source.withView(culture, (view) => eventsAfter(view, subscription, watermark, limit))) };
}

/** Reads the events of a pull subscription after a watermark, and renews the subscription. */
export async function pullEvents({ mailbox, culture }: EventScope, id: string, watermark: string): Promise<EventPage> {
  const subscription = checkedSubscription((await mailbox.subscriptions.byIds([id]))[0], 'pull');
  const page = await readEvents({ mailbox, culture }, subscription, watermark);
  await mailbox.subscriptions.renew([subscription]);
  return page;
}

export interface StreamPage extends EventPage {
  /**
   * The subscription, with its watermark moved past these events. Renew it only after sending them, so that none is
   * lost.
   */
  readonly subscription: Subscription;
}

/** Reads the events that a streaming subscription has not yet sent. It changes nothing. */
export async function unsentEvents({ mailbox, culture }: EventScope, id: string): Promise<StreamPage> {
  const subscription = checkedSubscription((await mailbox.subscriptions.byIds([id]))[0], 'streaming');
  try {
    const page = await readEvents({ mailbox, culture }, subscription, subscription.watermark);
    return { ...page, subscription: { ...subscription, watermark: page.watermark } };
  } catch (error) {
    if (!(error instanceof Refusal) || error.field !== 'watermark') throw error;
    // The watermark is the store's own, so the caller has made no mistake: the log has dropped events.
    throw new Refusal(error.kind, error.message, { code: 'ErrorMissedNotificationEvents', field: 'subscription' });
  }
}
