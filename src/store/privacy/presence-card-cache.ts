import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { fieldNamesOf } from '../../domain/book/contact-fields.js';
import { personKey } from '../../domain/privacy/containers/member.js';
import { nextExpiry, type Publisher } from '../../domain/privacy/model.js';
import type { VersionedPresenceCard } from '../../domain/privacy/privacy.js';
import { visiblePresenceCard } from '../../domain/privacy/visibility.js';
import type { Engine } from '../engines/engine.js';
import type { Owner } from '../lists/owner.js';
import { loadCardPublishers } from './publishers.js';

/** Presence cards as one viewer sees them while the cards that they can reach have this stamp. */
export interface VisibleCards {
  readonly stamp: string;
  /** When the first of the cards expires. */
  readonly expiresAt: number;
  /** By IM key. Null for someone who shows the viewer nothing, or is no user. */
  readonly cards: ReadonlyMap<string, VersionedPresenceCard | null>;
}

const MAX_BYTES = 8 * 2 ** 20;
const BYTES_PER_KEY = 80;
const BYTES_PER_CARD = 300;

const NO_CARDS: VisibleCards['cards'] = new Map();

class CacheEntry implements VisibleCards {
  readonly cards = new Map<string, VersionedPresenceCard | null>();
  expiresAt = Infinity;
  /** An estimate of the memory that it takes. */
  bytes = BYTES_PER_CARD;

  constructor(readonly stamp: string) {}

  add(key: string, publisher: Publisher | undefined): void {
    if (this.cards.has(key)) return;
    this.cards.set(key, null);
    this.bytes += BYTES_PER_KEY + key.length;
    if (!publisher) return;
    this.expiresAt = Math.min(this.expiresAt, nextExpiry(publisher));
    const { published, whole } = visiblePresenceCard(publisher);
    if (fieldNamesOf(whole).length === 0) return;
    const text = JSON.stringify(whole);
    this.cards.set(key, { published, whole, digest: hash('sha256', text, 'base64') });
    this.bytes += BYTES_PER_CARD + 2 * text.length;
  }
}

/**
 * Caches the presence cards that each viewer sees. Every use brings the stamp from the store, so processes need not
 * notify each other.
 */
export class PresenceCardCache {
  private readonly byViewer = new LRUCache<string, CacheEntry>({
    maxSize: MAX_BYTES,
    sizeCalculation: ({ bytes }) => bytes,
  });

  /** The cards of at least these keys, at `stamp` or a later one. */
  async of(sql: Engine['query'], viewer: Owner, stamp: string, keys: readonly string[]): Promise<VisibleCards> {
    if (stamp === '' || keys.length === 0) return { stamp, expiresAt: Infinity, cards: NO_CARDS };
    const cached = this.validEntry(viewer, stamp);
    const missing = cached ? keys.filter((key) => !cached.cards.has(key)) : keys;
    if (cached && missing.length === 0) return cached;
    const entry = await this.load(sql, viewer, missing);
    // What was cached is of no use if a card has changed or expired meanwhile.
    return keys.every((key) => entry.cards.has(key)) ? entry : this.load(sql, viewer, keys);
  }

  private validEntry(viewer: Owner, stamp: string): CacheEntry | undefined {
    const cached = this.byViewer.get(viewer.id);
    return cached?.stamp === stamp && Date.now() < cached.expiresAt ? cached : undefined;
  }

  private async load(sql: Engine['query'], viewer: Owner, keys: readonly string[]): Promise<CacheEntry> {
    const addresses = keys.map(personKey);
    const { stamp, publishers } = await loadCardPublishers(sql, viewer, addresses);
    const entry = this.validEntry(viewer, stamp) ?? new CacheEntry(stamp);
    // The cache measures an entry only when it is new to it.
    this.byViewer.delete(viewer.id);
    for (const [index, key] of keys.entries()) entry.add(key, publishers.get(addresses[index] ?? ''));
    this.byViewer.set(viewer.id, entry);
    return entry;
  }
}
