import type {
  ContactListType,
  ListVersionType,
  Requests,
  Responses,
  RoamingContactType,
  RoamingGroupType,
} from '../formats/contract/types.generated.js';

export interface ClientOptions {
  /** The endpoint, or several that serve one store. A site's address stands for its /EWS/Exchange.asmx. Without it, Autodiscover is asked. */
  readonly url?: string | readonly string[];
  /** The sites to ask for a domain, in place of https://autodiscover.DOMAIN and https://DOMAIN. */
  readonly autodiscover?: (domain: string) => readonly string[] | Promise<readonly string[]>;
  readonly user?: string;
  readonly password?: string;
  /** In place of the user and password. */
  readonly token?: string;
  /** Another mailbox to act for. */
  readonly mailbox?: string;
  readonly culture?: string;
  /** How often to try a call on each URL. The default is 5. */
  readonly attempts?: number;
  /** For one attempt, on top of any wait that it asks for. The default is 30 seconds. */
  readonly timeoutMs?: number;
}

export interface CallOptions {
  readonly mailbox?: string;
  /** Makes a write conditional: it is refused with ErrorIrresolvableConflict unless the list is at this version. */
  readonly ifVersion?: ListVersionType;
  readonly attempts?: number;
  readonly signal?: AbortSignal;
}

export type OperationName = keyof Requests;

/** The result of a write with `ifVersion` also has the list's new version. */
export type Result<Name extends OperationName> = Responses[Name] & { readonly listVersion?: ListVersionType };

/** One method for each operation, named as on the wire. */
export type Operations = {
  readonly [Name in OperationName]: (
    ...parameters: object extends Requests[Name]
      ? [request?: Requests[Name], options?: CallOptions]
      : [request: Requests[Name], options?: CallOptions]
  ) => Promise<Result<Name>>;
};

export interface ContactStoreClient extends Operations {
  /** A copy of the list that keeps itself current, once it is subscribed. */
  contactListSubscription(options?: SubscriptionOptions): ContactListSubscription;
}

export type SubscriptionState = 'Idle' | 'Subscribing' | 'Subscribed' | 'WaitingForRetry' | 'Terminating';

export interface SubscriptionOptions {
  /** `error` is what made it wait or terminate. */
  readonly onStateChange?: (state: SubscriptionState, error?: Error) => void;
  /** If this returns a promise, the next notification waits for it. If it throws, the subscription terminates. */
  readonly onNotification?: (notification: ListNotification) => unknown;
  /** How long the cached list lasts unused. The default is five minutes. */
  readonly cacheMs?: number;
}

export interface ListNotification {
  /** A full notification has every group and contact as an `add`, and replaces all earlier ones. */
  readonly isFull: boolean;
  readonly version: ListVersionType;
  readonly groups: readonly ItemNotice<RoamingGroupType, 'id'>[];
  readonly contacts: readonly ItemNotice<RoamingContactType, 'uri'>[];
}

export type ItemNotice<Item, Key extends keyof Item> =
  | { readonly operation: 'add' | 'update'; readonly item: Item }
  | { readonly operation: 'remove'; readonly item: Pick<Item, Key> };

export interface ContactListSubscription {
  readonly state: SubscriptionState;
  /** Resolves after the first full notification. It waits out a server that is busy or down, and rejects on anything else. */
  subscribe(): Promise<void>;
  /** Asks for a full notification, and resolves after it. */
  refresh(): Promise<void>;
  /** The cached list, fetched again if it has expired. */
  getList(): Promise<Required<ContactListType>>;
  getContact(address: string): Promise<RoamingContactType | undefined>;
  /** Resolves once it is Idle again. */
  unsubscribe(): Promise<void>;
}
