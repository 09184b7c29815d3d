import { setTimeout as sleep } from 'node:timers/promises';
import { parseImAddress } from '../domain/address.js';
import type { ContactListType, ListVersionType, RoamingContactType } from '../formats/contract/types.generated.js';
import { applyDelta, type CachedList, toNotification } from './cached-list.js';
import { ContactStoreError, FaultError } from './errors.js';
import { isTransient, pauseMs } from './retry.js';
import type { ContactListSubscription, Operations, SubscriptionOptions, SubscriptionState } from './types.js';

/** Under the minute after which many proxies drop a silent connection. */
const WAIT_SECONDS = 45;
const CACHE_MS = 5 * 60_000;

const whole = (list: ContactListType): CachedList => ({ group: [], contact: [], ...list });

/** Follows the change feed: a full notification, then deltas. */
export class Subscription implements ContactListSubscription {
  state: SubscriptionState = 'Idle';
  private cache: CachedList | undefined;
  private lapse: NodeJS.Timeout | undefined;
  /** Those who wait for the next full notification. */
  private wanting: { resolve: () => void; reject: (error: Error) => void }[] = [];
  private poll = new AbortController();
  private following: Promise<void> = Promise.resolve();
  private notifying = false;

  constructor(
    private readonly client: Operations,
    private readonly options: SubscriptionOptions,
  ) {}

  async subscribe(): Promise<void> {
    if (this.state !== 'Idle') throw new ContactStoreError(`The subscription is ${this.state}, not Idle.`);
    this.moveTo('Subscribing');
    const first = this.refresh();
    this.following = this.follow();
    return first;
  }

  async refresh(): Promise<void> {
    this.requireActive();
    if (this.state === 'Subscribed') this.poll.abort();
    const done = new Promise<void>((resolve, reject) => this.wanting.push({ resolve, reject }));
    // Within a notification, to wait for the next would be to wait for ever.
    if (this.notifying) done.catch(() => undefined);
    else await done;
  }

  async getList(): Promise<CachedList> {
    this.requireActive();
    if (this.cache) return this.keep(this.cache);
    const { contactList } = await this.client.GetImListChanges();
    if (!contactList) throw new ContactStoreError('The server sent no list.');
    return this.keep(whole(contactList));
  }

  async getContact(address: string): Promise<RoamingContactType | undefined> {
    const { key } = parseImAddress(address);
    return (await this.getList()).contact.find(({ uri }) => parseImAddress(uri).key === key);
  }

  async unsubscribe(): Promise<void> {
    if (this.isActive()) this.moveTo('Terminating');
    this.poll.abort();
    if (!this.notifying) await this.following;
  }

  private async follow(): Promise<void> {
    let version: ListVersionType | undefined;
    let failure: Error | undefined;
    for (let failures = 0; this.isActive();) {
      const { signal } = (this.poll = new AbortController());
      try {
        version = await this.step(this.wanting.length > 0 ? undefined : version, signal);
        failures = 0;
      } catch (error) {
        if (signal.aborted) continue;
        if (!isTransient(error) && !(error instanceof FaultError && error.code === 'ErrorInternalServerError')) {
          this.moveTo('Terminating', (failure = error as Error));
          break;
        }
        this.moveTo('WaitingForRetry', error);
        await sleep(pauseMs(error, Math.min(failures++, 5)), undefined, { signal }).catch(() => undefined);
        if (this.isActive()) this.moveTo('Subscribing');
      }
    }
    clearTimeout(this.lapse);
    this.cache = undefined;
    this.moveTo('Idle', failure);
    for (const { reject } of this.wanting.splice(0))
      reject(failure ?? new ContactStoreError('The subscription has ended.'));
  }

  /** Asks once, and passes on what is new. */
  private async step(known: ListVersionType | undefined, signal: AbortSignal): Promise<ListVersionType> {
    const request = {
      SinceVersion: known?.Version,
      Stamp: known?.Stamp,
      WaitSeconds: this.state === 'Subscribed' ? WAIT_SECONDS : 0,
    };
    const {
      Version = 0,
      Stamp,
      contactList,
      contactDelta,
    } = await this.client.GetImListChanges(request, { attempts: 1, signal });
    signal.throwIfAborted();
    if (contactList) this.keep(whole(contactList));
    // A cache that was refilled meanwhile may be at another version. Then it lapses, and the next use fetches it.
    else if (contactDelta && this.cache?.deltaNum !== Version) {
      this.cache =
        this.cache?.deltaNum === contactDelta.prevDeltaNum ? applyDelta(this.cache, contactDelta) : undefined;
    }
    if (this.state === 'Subscribing') this.moveTo('Subscribed');

    const satisfied = contactList ? this.wanting.length : 0;
    if (contactList || Version !== known?.Version) {
      this.notifying = true;
      try {
        await this.options.onNotification?.(toNotification({ Version, Stamp }, contactList, contactDelta));
      } finally {
        this.notifying = false;
      }
    }
    for (const { resolve } of this.wanting.splice(0, satisfied)) resolve();
    return { Version, Stamp };
  }

  /** Counts as a use. */
  private keep(list: CachedList): CachedList {
    clearTimeout(this.lapse);
    this.lapse = setTimeout(() => (this.cache = undefined), this.options.cacheMs ?? CACHE_MS).unref();
    return (this.cache = list);
  }

  private isActive(): boolean {
    return this.state !== 'Idle' && this.state !== 'Terminating';
  }

  private requireActive(): void {
    if (!this.isActive()) throw new ContactStoreError(`The subscription is ${this.state}. Call subscribe() first.`);
  }

  private moveTo(state: SubscriptionState, error?: Error): void {
    this.state = state;
    this.options.onStateChange?.(state, error);
  }
}
