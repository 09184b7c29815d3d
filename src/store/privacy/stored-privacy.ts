import { addressKey } from '../../domain/address.js';
import type { ContactFields } from '../../domain/book/contact-fields.js';
import { addressesOnly, type ContactTrimmer } from '../../domain/list/contact-trimmer.js';
import { withStandardIds } from '../../domain/privacy/containers/containers.js';
import { personKey } from '../../domain/privacy/containers/member.js';
import { CONTACT_CARD_CATEGORY, STATE_CATEGORY } from '../../domain/privacy/manifest.js';
import {
  type ContainerState,
  type Instance,
  nextExpiry,
  type Publisher,
  type ShownInstance,
} from '../../domain/privacy/model.js';
import type {
  OwnState,
  PresenceCards,
  Privacy,
  ViewStamp,
  VisibleList,
  VisiblePresence,
} from '../../domain/privacy/privacy.js';
import { describeInstance, Publications } from '../../domain/privacy/publications.js';
import { publisherKeys } from '../../domain/privacy/publisher-keys.js';
import { ReplySize } from '../../domain/privacy/reply-size.js';
import { changedSlots } from '../../domain/privacy/shown-changes.js';
import { withContainers } from '../../domain/privacy/subscribers.js';
import { categoriesIn, ownInstances, visibleInstances } from '../../domain/privacy/visibility.js';
import type { Watch } from '../../domain/sync/feed.js';
import { type Actor, appendAudit, summary } from '../audit.js';
import { entryAt } from '../directory/entries.js';
import type { Engine, Sql } from '../engines/engine.js';
import { headOf, lockedHead } from '../lists/head.js';
import { readList } from '../lists/list-cache.js';
import { SqlListRows } from '../lists/list-rows.js';
import type { Owner } from '../lists/owner.js';
import { type Watchers, withDetail } from '../lists/watchers.js';
import { type MailboxStamps, type PrefetchedStamps, stampsOf } from '../mailbox-stamps.js';
import { invalidatePresenceCards } from './card-stamps.js';
import { SqlContainerRows } from './container-rows.js';
import type { PresenceCardCache } from './presence-card-cache.js';
import { PresenceWatch } from './presence-watch.js';
import { readPublishedData, savePublishedData } from './publication-rows.js';
import { loadReachablePublishers } from './publishers.js';
import { ownPublicationsSignal, publisherSignal, subscribersSignal, TENANTS_SIGNAL } from './signals.js';
import { acknowledge, needsRecording, recordSubscriber, subscribersOf } from './subscribers.js';

/** Bounds what is in memory before a reply is found to be too long. */
const PUBLISHERS_PER_BATCH = 250;

/** Presence changes too often to audit, so only static publications other than state are. */
const isAudited = ({ category, expireType }: Instance): boolean =>
  expireType === 'static' && category !== STATE_CATEGORY;

export class StoredPrivacy implements Privacy {
  private presenceWatch: PresenceWatch | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly watchers: Watchers,
    private readonly presenceCardCache: PresenceCardCache,
    private readonly owner: Owner,
    private readonly actor: Actor,
    private readonly signInStamps?: PrefetchedStamps,
  ) {}

  change<Result>(work: (publications: Publications) => Result): Promise<Result> {
    const { engine, owner } = this;
    return engine.write(async (sql) => {
      await lockedHead(sql, engine.dialect, owner.id);
      const before = await readPublishedData(sql, owner.id, 0);
      const ids = withStandardIds(await new SqlContainerRows(sql, owner.id).addedIds());
      const now = Date.now();
      const publications = new Publications(owner.address, before, ids, now);
      const result = work(publications);
      const after = publications.publishedData;
      const { stored, removed } = await savePublishedData(sql, owner.id, before, after);
      const done = [
        ...stored.filter(isAudited).map((instance) => `published ${describeInstance(instance)}`),
        ...removed.filter(isAudited).map((instance) => `removed ${describeInstance(instance)}`),
      ];
      if (done.length > 0) await appendAudit(sql, owner.tenantId, owner.address, this.actor, summary(done));
      if ([...stored, ...removed].some(({ category }) => category === CONTACT_CARD_CATEGORY))
        await invalidatePresenceCards(sql, owner.tenantId);
      const slots = changedSlots(before, after, now);
      const toViewers = slots.length > 0 ? [withDetail(publisherSignal(owner.address), slots)] : [];
      await sql.signal(ownPublicationsSignal(owner.id), ...toViewers);
      return result;
    }, owner.id);
  }

  containers(): Promise<ContainerState> {
    return this.engine.read((sql) => new SqlContainerRows(sql, this.owner.id).state());
  }

  subscribers(): ReturnType<Privacy['subscribers']> {
    return this.engine.read((sql) => this.containersAndSubscribers(sql));
  }

  acknowledge(addresses: readonly string[]): Promise<void> {
    return this.engine.write((sql) => acknowledge(sql, this.owner, addresses), this.owner.id);
  }

  ownState(trim = addressesOnly): Promise<OwnState> {
    const { id, tenantId } = this.owner;
    return this.engine.read(async (sql) => {
      const head = await headOf(sql, id);
      const tenant = await sql.get<{ federates: number }>('SELECT federates FROM tenants WHERE id = ?', tenantId);
      return {
        ...(await this.containersAndSubscribers(sql)),
        ...(await readPublishedData(sql, id, Date.now())),
        list: { head, ...(await new SqlListRows(sql, id).items(trim)) },
        limits: head,
        federates: tenant?.federates === 1,
        directoryCard: await this.directoryCard(sql),
      };
    });
  }

  async readPresence(addresses: readonly string[], categories: readonly string[]): Promise<VisiblePresence> {
    const { engine, owner } = this;
    const keys = publisherKeys(addresses);
    const read = engine.read((sql) => this.readVisible(sql, keys, categories));
    const { subscriptionsToRecord, ...seen } = await (this.presenceWatch?.track(read) ?? read);
    if (subscriptionsToRecord.size > 0)
      await engine.write((sql) => recordSubscriber(sql, owner.id, [...subscriptionsToRecord]), owner.id);
    return seen;
  }

  /** For the operator: a publisher's unfiltered data and their relation to this user. It records no subscriber. */
  inspect(address: string): Promise<Publisher | undefined> {
    const key = addressKey(address);
    return this.engine.read(async (sql) => (await loadReachablePublishers(sql, this.owner, [key], [])).get(key));
  }

  async presenceCards(keys: readonly string[]): Promise<PresenceCards> {
    const stamp = (await this.stamps())?.cardsStamp ?? '';
    return (await this.presenceCardCache.of(this.engine.query, this.owner, stamp, keys)).cards;
  }

  async visibleList(trim?: ContactTrimmer): Promise<VisibleList> {
    const { engine, owner } = this;
    const stamps = await this.stamps();
    const list = await readList(engine, owner.id, stamps?.listStamp, trim);
    const keys = list.contacts.map(({ key }) => key);
    const seen = await this.presenceCardCache.of(engine.query, owner, stamps?.cardsStamp ?? '', keys);
    const stamp = { listStamp: list.head.stamp, cardsStamp: seen.stamp, expiresAt: seen.expiresAt };
    return { list, cards: seen.cards, stamp };
  }

  async isCurrent({ listStamp, cardsStamp, expiresAt }: ViewStamp): Promise<boolean> {
    const stamps = await this.stamps();
    return stamps?.listStamp === listStamp && stamps.cardsStamp === cardsStamp && Date.now() < expiresAt;
  }

  watch(addresses: readonly string[]): Watch {
    const presenceWatch = (this.presenceWatch ??= new PresenceWatch(this.watchers, this.owner));
    return (onChange) => {
      const keys = addresses.map(personKey);
      const own = keys.includes(addressKey(this.owner.address)) ? [ownPublicationsSignal(this.owner.id)] : [];
      return presenceWatch.watch([TENANTS_SIGNAL, ...own, ...keys.map(publisherSignal)], onChange);
    };
  }

  get watchSubscribers(): Watch {
    const { id, address } = this.owner;
    return (onChange) =>
      this.watchers.watch([TENANTS_SIGNAL, publisherSignal(address), subscribersSignal(id)], onChange);
  }

  private stamps(): Promise<MailboxStamps | undefined> | MailboxStamps {
    return this.signInStamps?.of(this.owner.id) ?? stampsOf(this.engine.query, this.owner.id);
  }

  private async containersAndSubscribers(sql: Sql): ReturnType<Privacy['subscribers']> {
    const state = await new SqlContainerRows(sql, this.owner.id).state();
    return { ...state, subscribers: withContainers(await subscribersOf(sql, this.owner), state) };
  }

  private async directoryCard(sql: Sql): Promise<ContactFields> {
    return (await entryAt(sql, this.owner.tenantId, this.owner.address))?.contactFields ?? {};
  }

  /** `subscriptionsToRecord` has the ids of the publishers for whom the user must be recorded as a subscriber. */
  private async readVisible(
    sql: Sql,
    addresses: readonly string[],
    categories: readonly string[],
  ): Promise<VisiblePresence & { subscriptionsToRecord: Set<string> }> {
    const ownKey = addressKey(this.owner.address);
    const own = addresses.includes(ownKey) ? await this.readOwnInstances(sql, categories) : undefined;
    const wanted = [...new Set(categories)].sort();
    const [size, subscriptionsToRecord] = [new ReplySize(), new Set<string>()];
    const instances: (ShownInstance[] | undefined)[] = [];
    let nextExpiryAt = own?.nextExpiryAt ?? Infinity;
    for (let start = 0; start < addresses.length; start += PUBLISHERS_PER_BATCH) {
      const keys = addresses.slice(start, start + PUBLISHERS_PER_BATCH);
      const publishers = await loadReachablePublishers(
        sql,
        this.owner,
        keys.filter((key) => key !== ownKey),
        categories,
      );
      for (const key of keys) {
        const publisher = publishers.get(key);
        this.presenceWatch?.note(key, wanted, publisher);
        let visible = key === ownKey ? own?.instances : undefined;
        if (publisher) {
          visible = visibleInstances(publisher, wanted.length > 0 ? wanted : categoriesIn(publisher, []));
          nextExpiryAt = Math.min(nextExpiryAt, nextExpiry(publisher));
          if (needsRecording(publisher.notedAt)) subscriptionsToRecord.add(publisher.id);
        }
        size.add(visible ?? []);
        instances.push(visible);
      }
    }
    return { instances, nextExpiryAt, subscriptionsToRecord };
  }

  private async readOwnInstances(
    sql: Sql,
    categories: readonly string[],
  ): Promise<{ instances: ShownInstance[]; nextExpiryAt: number }> {
    const { id } = this.owner;
    const own = { ...(await readPublishedData(sql, id, Date.now())), directoryCard: await this.directoryCard(sql) };
    const ids = withStandardIds(await new SqlContainerRows(sql, id).addedIds());
    return { instances: ownInstances(own, ids, categories), nextExpiryAt: nextExpiry(own) };
  }
}
