import { setTimeout as sleep } from 'node:timers/promises';
import { parseImAddress } from '../domain/address.js';
import type { ContactListType, ListVersionType, RoamingContactType } from '../formats/contract/types.generated.js';
import { applyDelta, type CachedList, toNotification } from './cached-list.js';
import { ContactStoreError, FaultError } from './errors.js';
import { backoffMs, isTransient } from './retry.js';
import type { ContactListSubscription, Operations, SubscriptionOptions, SubscriptionState } from './types.js';

/** Under the minute after which many proxies drop a silent connection. */
const WAIT_SECONDS = 45;
const CACHE_MS = 5 * 60_000;

const withEmptyDefaults = (list: ContactListType): CachedList => ({ group: [], contact: [], ...list });

/** Follows the change feed: a full notification, then deltas. */
export class Subscription implements ContactListSubscription {
  state: SubscriptionState = 'Idle';
  private cache: CachedList | undefined;
  private cacheExpiry: NodeJS.Timeout | undefined;
  /** Callers that wait for the next full notification. */
  private refreshWaiters: { resolve: () => void; reject: (error: Error) => void }[] = [];
  private poll = new AbortController();
  private pollLoop: Promise<void> = Promise.resolve();
  private notifying = false;

  constructor(
    private readonly client: Operations,
    private readonly options: SubscriptionOptions,
  ) {}

  async subscribe(): Promise<void> {
    if (this.state !== 'Idle') throw new ContactStoreError(`The subscription is ${this.state}, not Idle.`);
    this.setState('Subscribing');
    const first = this.refresh();
    this.pollLoop = this.runPollLoop();
    return first;
  }

  async refresh(): Promise<void> {
    this.requireActive();
    if (this.state === 'Subscribed') this.poll.abort();
    const done = new Promise<void>((resolve, reject) => this.refreshWaiters.push({ resolve, reject }));
    // Awaiting the next notification from within onNotification would deadlock.
    if (this.notifying) done.catch(() => undefined);
    else await done;
  }

  async getList(): Promise<CachedList> {
    this.requireActive();
    if (this.cache) return this.cacheList(this.cache);
    const { contactList } = await this.client.GetImListChanges();
    if (!contactList) throw new ContactStoreError('The server sent no list.');
    return this.cacheList(withEmptyDefaults(contactList));
  }

  async getContact(address: string): Promise<RoamingContactType | undefined> {
    const { key } = parseImAddress(address);
    return (await this.getList()).contact.find(({ uri }) => parseImAddress(uri).key === key);
  }

  async unsubscribe(): Promise<void> {
    if (this.isActive()) this.setState('Terminating');
    this.poll.abort();
    if (!this.notifying) await this.pollLoop;
  }

  private async runPollLoop(): Promise<void> {
    let version: ListVersionType | undefined;
    let failure: Error | undefined;
    for (let failures = 0; this.isActive();) {
      const { signal } = (this.poll = new AbortController());
      try {
        version = await this.pollOnce(this.refreshWaiters.length > 0 ? undefined : version, signal);
        failures = 0;
      } catch (error) {
        if (signal.aborted) continue;
        if (!isTransient(error) && !(error instanceof FaultError && error.code === 'ErrorInternalServerError')) {
          this.setState('Terminating', (failure = error as Error));
          break;
        }
        this.setState('WaitingForRetry', error);
        await sleep(backoffMs(error, Math.min(failures++, 5)), undefined, { signal }).catch(() => undefined);
        if (this.isActive()) this.setState('Subscribing');
      }
    }
    clearTimeout(this.cacheExpiry);
    this.cache = undefined;
    this.setState('Idle', failure);
    for (const { reject } of this.refreshWaiters.splice(0))
      reject(failure ?? new ContactStoreError('The subscription has ended.'));
  }

  /** Polls the change feed once, and notifies the listener of any change. */
  private async pollOnce(known: ListVersionType | undefined, signal: AbortSignal): Promise<ListVersionType> {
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
    if (contactList) this.cacheList(withEmptyDefaults(contactList));
    // getList may have refilled the cache at another version meanwhile. It is then dropped, and the next use fetches
    // it.
    else if (contactDelta && this.cache?.deltaNum !== Version) {
      this.cache =
        this.cache?.deltaNum === contactDelta.prevDeltaNum ? applyDelta(this.cache, contactDelta) : undefined;
    }
    if (this.state === 'Subscribing') this.setState('Subscribed');

    const satisfied = contactList ? this.refreshWaiters.length : 0;
    if (contactList || Version !== known?.Version) {
      this.notifying = true;
      try {
        await this.options.onNotification?.(toNotification({ Version, Stamp }, contactList, contactDelta));
      } finally {
        this.notifying = false;
      }
    }
    for (const { resolve } of this.refreshWaiters.splice(0, satisfied)) resolve();
    return { Version, Stamp };
  }

  /** Caches the list, and restarts the expiry timer. */
  private cacheList(list: CachedList): CachedList {
    clearTimeout(this.cacheExpiry);
    this.cacheExpiry = setTimeout(() => (this.cache = undefined), this.options.cacheMs ?? CACHE_MS).unref();
    return (this.cache = list);
  }

  private isActive(): boolean {
    return this.state !== 'Idle' && this.state !== 'Terminating';
  }

  private requireActive(): void {
    if (!this.isActive()) throw new ContactStoreError(`The subscription is ${this.state}. Call subscribe() first.`);
  }

  private setState(state: SubscriptionState, error?: Error): void {
    this.state = state;
    this.options.onStateChange?.(state, error);
  }
}
