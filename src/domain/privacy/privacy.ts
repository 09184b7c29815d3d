import type { Card } from '../book/card.js';
import type { Limits, ListSnapshot } from '../list/model.js';
import type { Watch } from '../sync/feed.js';
import type { ContainerState, Holdings, ShownInstance, Subscriber } from './model.js';
import type { Publications } from './publications.js';

export interface OwnState extends ContainerState, Holdings {
  readonly list: ListSnapshot;
  readonly limits: Limits;
  readonly federates: boolean;
  readonly directoryCard: Card;
  readonly subscribers: readonly Subscriber[];
}

export interface Seen {
  /** For each address in turn. Absent for one that the viewer cannot reach. */
  readonly instances: readonly (readonly ShownInstance[] | undefined)[];
  /** When something next expires, which may or may not show. */
  readonly until: number;
}

export interface ViewStamp {
  /** Differs whenever the list or a card on it would. */
  readonly view: string;
  /** Never comes back, as `view` does when a block is lifted. */
  readonly epoch: string | null;
}

/** One user's own publications, and the only way to those of others: nothing here returns what a container hides. */
export interface Privacy {
  /** Whole or not at all, like a change of the list. */
  change<Result>(work: (publications: Publications) => Result): Promise<Result>;
  containers(): Promise<ContainerState>;
  subscribers(): Promise<ContainerState & Pick<OwnState, 'subscribers'>>;
  /** All or none: it refuses an address that is no subscriber's. */
  acknowledge(addresses: readonly string[]): Promise<void>;
  /** One state of all that the user has. */
  own(): Promise<OwnState>;
  /** No categories means all. The user becomes a subscriber of each publisher, unless the result is refused as too long. */
  see(addresses: readonly string[], categories: readonly string[]): Promise<Seen>;
  /** The card fields that the user may see, for those of these IM keys that are users and have any. */
  cards(keys: readonly string[]): Promise<ReadonlyMap<string, SeenCard>>;
  /** Absent once the mailbox is gone. */
  viewStamp(): Promise<ViewStamp | undefined>;
  /** Hears of changes to these users' containers, instances and endpoints. */
  watch(addresses: readonly string[]): Watch;
  readonly watchSubscribers: Watch;
}

export interface SeenCard {
  /** What the user has published for this viewer. */
  readonly published: Card;
  /** That, over what the directory says of their work and phones. */
  readonly whole: Card;
}
