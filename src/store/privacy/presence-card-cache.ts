import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { fieldNamesOf } from '../../domain/book/contact-fields.js';
import { personKey } from '../../domain/privacy/containers/member.js';
import { CONTACT_CARD_CATEGORY } from '../../domain/privacy/manifest.js';
import { nextExpiry } from '../../domain/privacy/model.js';
import type { PresenceCard, ViewStamp } from '../../domain/privacy/privacy.js';
import { visiblePresenceCard } from '../../domain/privacy/visibility.js';
import { Refusal } from '../../domain/refusal.js';
import type { Engine, Sql } from '../engines/engine.js';
import { readList } from '../lists/list-cache.js';
import type { Owner } from '../lists/mailbox.js';
import { REACHABLE_CARDS_STAMP } from './card-stamps.js';
import { loadReachablePublishers } from './publishers.js';

/** The presence cards that one viewer sees, valid while the stamp of the cards that they can reach equals `stamp`. */
interface CacheEntry {
  readonly stamp: string;
  /** When the first of these cards expires. */
  readonly expiresAt: number;
  /** By IM key. Null for someone who shows the viewer nothing, or is no user. */
  readonly cards: ReadonlyMap<string, PresenceCard | null>;
  /** A digest of the presence cards on the viewer's list, valid while the list has this stamp. */
  readonly list?: { readonly stamp: string; readonly digest: string };
}

const MAX_KEYS = 50_000;
const STAMPS = `SELECT stamp AS list, ${REACHABLE_CARDS_STAMP} AS cards FROM lists WHERE mailbox_id = ?`;
const NO_CARDS: ReadonlyMap<string, PresenceCard> = new Map();

const stampsOf = (sql: Pick<Sql, 'get'>, viewer: Owner): Promise<{ list: string; cards: string } | undefined> =>
  sql.get(STAMPS, viewer.tenantId, viewer.tenantId, viewer.id);

function pick({ cards }: CacheEntry, keys: readonly string[]): Map<string, PresenceCard> {
  const picked = new Map<string, PresenceCard>();
  for (const key of keys) {
    const presenceCard = cards.get(key);
    if (presenceCard) picked.set(key, presenceCard);
  }
  return picked;
}

/**
 * Caches the presence cards that each viewer sees. Every use checks the stamp in the store, so processes need not
 * notify each other.
 */
export class PresenceCardCache {
  private readonly byViewer = new LRUCache<string, CacheEntry>({
    maxSize: MAX_KEYS,
    sizeCalculation: ({ cards }) => cards.size + 5,
  });

  constructor(private readonly engine: Engine) {}

  async of(viewer: Owner, keys: readonly string[]): Promise<ReadonlyMap<string, PresenceCard>> {
    const stamp = (await stampsOf(this.engine.query, viewer))?.cards;
    if (!stamp) return NO_CARDS;
    return pick(await this.entryWith(viewer, stamp, keys), keys);
  }

  /**
   * The `view` depends only on what the viewer sees, so a change hidden from them does not invalidate their cached
   * replies.
   */
  async viewStamp(viewer: Owner): Promise<ViewStamp | undefined> {
    const stamps = await stampsOf(this.engine.query, viewer);
    if (!stamps?.cards) return stamps && { view: stamps.list, epoch: null };
    const list = this.validEntry(viewer, stamps.cards)?.list;
    if (list?.stamp === stamps.list) return { view: list.stamp + list.digest, epoch: stamps.cards };

    const snapshot = await readList(this.engine, viewer.id).catch((error: unknown) => {
      if (error instanceof Refusal && error.kind === 'not-found') return undefined;
      throw error;
    });
    if (!snapshot) return undefined;
    const { stamp } = snapshot.head;
    const keys = snapshot.contacts.map(({ key }) => key);
    const cached = await this.entryWith(viewer, stamps.cards, keys);
    const shown = [...pick(cached, keys)].sort(([left], [right]) => (left < right ? -1 : 1));
    const digest = hash('sha256', JSON.stringify(shown), 'base64');
    this.byViewer.set(viewer.id, { ...cached, list: { stamp, digest } });
    return { view: stamp + digest, epoch: cached.stamp };
  }

  /** An entry that has these keys, at `stamp` or a later one. */
  private async entryWith(viewer: Owner, stamp: string, keys: readonly string[]): Promise<CacheEntry> {
    const cached = this.validEntry(viewer, stamp);
    if (cached && keys.every((key) => cached.cards.has(key))) return cached;
    return this.engine.read(async (sql) =>
      this.loadMissing(sql, viewer, (await stampsOf(sql, viewer))?.cards ?? '', keys),
    );
  }

  private validEntry(viewer: Owner, stamp: string): CacheEntry | undefined {
    const cached = this.byViewer.get(viewer.id);
    return cached?.stamp === stamp && Date.now() < cached.expiresAt ? cached : undefined;
  }

  private async loadMissing(sql: Sql, viewer: Owner, stamp: string, keys: readonly string[]): Promise<CacheEntry> {
    const before = this.validEntry(viewer, stamp);
    const missing = keys.filter((key) => !before?.cards.has(key));
    if (before && missing.length === 0) return before;
    const addresses = missing.map(personKey);
    const publishers = await loadReachablePublishers(sql, viewer, addresses, [CONTACT_CARD_CATEGORY]);
    const cards = new Map(before?.cards);
    let expiresAt = before?.expiresAt ?? Infinity;
    for (const [index, key] of missing.entries()) {
      const publisher = publishers.get(addresses[index] ?? '');
      const presenceCard = publisher && visiblePresenceCard(publisher);
      cards.set(key, presenceCard && fieldNamesOf(presenceCard.whole).length > 0 ? presenceCard : null);
      if (publisher) expiresAt = Math.min(expiresAt, nextExpiry(publisher));
    }
    const cached = { stamp, expiresAt, cards, list: before?.list };
    // A single key is not cached: the next miss would copy the whole entry, which costs more than looking that key up
    // again.
    if (keys.length > 1) this.byViewer.set(viewer.id, cached);
    return cached;
  }
}
