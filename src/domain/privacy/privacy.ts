import type { ContactFields } from '../book/contact-fields.js';
import type { ContactTrimmer } from '../list/contact-trimmer.js';
import type { Limits, ListSnapshot } from '../list/model.js';
import type { Watch } from '../sync/feed.js';
import type { ContainerState, PublishedData, ShownInstance, Subscriber } from './model.js';
import type { Publications } from './publications.js';

export interface OwnState extends ContainerState, PublishedData {
  readonly list: ListSnapshot;
  readonly limits: Limits;
  readonly federates: boolean;
  readonly directoryCard: ContactFields;
  readonly subscribers: readonly Subscriber[];
}

export interface VisiblePresence {
  /** One result for each address, in order. Undefined for a user whom the viewer cannot reach. */
  readonly instances: readonly (readonly ShownInstance[] | undefined)[];
  /** When the next instance or endpoint expires, whether or not the viewer can see it. */
  readonly nextExpiryAt: number;
}

/** Names one state of a list and of the presence cards that it shows. */
export interface ViewStamp {
  readonly listStamp: string;
  /** Of all the cards that the viewer can reach, so it also changes for those that are not on the list. */
  readonly cardsStamp: string;
  /** When the first of the cards expires. */
  readonly expiresAt: number;
}

export interface VisibleList {
  readonly list: ListSnapshot;
  readonly cards: PresenceCards;
  readonly stamp: ViewStamp;
}

/** One user's own publications, and the only way to those of others: nothing here returns what a container hides. */
export interface Privacy {
  /** Changes the user's publications in one transaction. */
  change<Result>(work: (publications: Publications) => Result): Promise<Result>;
  containers(): Promise<ContainerState>;
  subscribers(): Promise<ContainerState & Pick<OwnState, 'subscribers'>>;
  /** Acknowledges subscribers. If any address is not a subscriber's, the whole call is refused. */
  acknowledge(addresses: readonly string[]): Promise<void>;
  /** A consistent snapshot of the user's containers, publications, subscribers and list, by `addressesOnly` or `trim`. */
  ownState(trim?: ContactTrimmer): Promise<OwnState>;
  /**
   * Reads what these publishers show the user, in all categories if none is given. The user becomes a subscriber of
   * each, unless the result is refused as too long.
   */
  readPresence(addresses: readonly string[], categories: readonly string[]): Promise<VisiblePresence>;
  /** The presence cards that the user may see of these IM keys. */
  presenceCards(keys: readonly string[]): Promise<PresenceCards>;
  /** The user's list, with the presence cards that they may see of its contacts. */
  visibleList(trim?: ContactTrimmer): Promise<VisibleList>;
  /** Whether `visibleList` would still give what it gave with this stamp. */
  isCurrent(stamp: ViewStamp): Promise<boolean>;
  /**
   * Watches these users' containers, instances and endpoints. Once `readPresence` has read a user during the watch,
   * that user's publications call back only if they can change what it returned.
   */
  watch(addresses: readonly string[]): Watch;
  readonly watchSubscribers: Watch;
}

export interface PresenceCard {
  /** What the user has published for this viewer. */
  readonly published: ContactFields;
  /** The published fields, with the directory's work and phone fields filling the gaps. */
  readonly whole: ContactFields;
}

export interface VersionedPresenceCard extends PresenceCard {
  /** Of `whole`. */
  readonly digest: string;
}

export interface PresenceCards {
  /** Takes an IM key that was asked for. Gives no card for someone who shows the viewer nothing, or is no user. */
  get(key: string): VersionedPresenceCard | null | undefined;
}
