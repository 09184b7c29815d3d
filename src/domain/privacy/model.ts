import type { ContactFields } from '../book/contact-fields.js';
import type { Network } from './containers/manifest.js';
import type { Membership } from './containers/member.js';

export interface InstanceKey {
  readonly category: string;
  readonly instance: number;
  readonly container: number;
}

export type ExpireType = 'static' | 'time' | 'endpoint' | 'user';

export interface State {
  readonly availability: number;
  readonly activity?: string;
  /** The user chose it, and so it outranks what devices say. */
  readonly manual?: boolean;
}

/**
 * The parsed form of a value in a known category. It is stored as JSON beside the XML, so that reads need not parse
 * XML.
 */
export interface ParsedValue {
  /** Stored under this name. */
  readonly card?: ContactFields;
  readonly state?: State;
}

/** All times are in milliseconds since 1970. */
export interface Instance extends InstanceKey {
  /** 0 for one that the server computes. */
  readonly version: number;
  /** One element that declares every namespace it needs. */
  readonly value: string;
  readonly facts?: ParsedValue;
  readonly publishedAt?: number;
  readonly expireType?: ExpireType;
  /**
   * An instance that is bound to endpoints has their expiry copied here, so that readers need not load the endpoints.
   */
  readonly expiresAt?: number | null;
  readonly endpointId?: string | null;
}

/** An instance as it is returned to a caller. Only its owner is told its container and its expiry. */
export interface ShownInstance extends Omit<Instance, 'container' | 'facts'> {
  readonly container?: number;
}

export interface Capability {
  readonly name: string;
  readonly uri: string;
  readonly render: boolean;
  readonly capture: boolean;
  readonly publish: boolean;
  readonly version?: number;
}

export interface Endpoint {
  readonly id: string;
  readonly registeredAt: number;
  readonly expiresAt: number;
  readonly availability: number;
  readonly capabilities: readonly Capability[];
}

/** What a user has published, without what has expired. */
export interface PublishedData {
  readonly instances: readonly Instance[];
  readonly endpoints: readonly Endpoint[];
}

/** A user's published data and their relation to one viewer, before container rules filter it. */
export interface Publisher extends PublishedData {
  readonly network: Network;
  readonly privacyMode: boolean;
  readonly directoryCard: ContactFields;
  /** The publisher's container memberships that match the viewer. */
  readonly memberships: readonly Membership[];
}

export interface ContainerState {
  readonly privacyMode: boolean;
  readonly containerIds: readonly number[];
  readonly memberships: readonly Membership[];
}

export interface Subscriber {
  readonly address: string;
  readonly network: Network;
  readonly acknowledged: boolean;
  /** The container of the most specific membership that applies to the subscriber. */
  readonly container?: number;
}

export function byKey(left: InstanceKey, right: InstanceKey): number {
  if (left.category !== right.category) return left.category < right.category ? -1 : 1;
  return left.container - right.container || left.instance - right.instance;
}

/** When the next instance or endpoint expires. Infinity if none does. */
export function nextExpiry({ instances, endpoints }: PublishedData): number {
  let next = Infinity;
  for (const { expiresAt } of [...instances, ...endpoints]) next = Math.min(next, expiresAt ?? Infinity);
  return next;
}
