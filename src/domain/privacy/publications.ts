import { randomUUID } from 'node:crypto';
import { mapWithIndex, Refusal, withField } from '../refusal.js';
import { checkedArgument } from '../text.js';
import { readPresenceCard } from './categories/presence-card.js';
import { ONLINE_AVAILABILITY, readState } from './categories/state.js';
import { unknownContainer } from './containers/containers.js';
import { categoryRules, CONTACT_CARD_CATEGORY, PUBLICATION_LIMITS as LIMITS, STATE_CATEGORY } from './manifest.js';
import type {
  Capability,
  Endpoint,
  ExpireType,
  Instance,
  InstanceKey,
  ParsedValue,
  PublishedData,
  ShownInstance,
} from './model.js';
import { shownToOwner } from './shown-instance.js';

export interface Publication extends InstanceKey {
  /** The version that it replaces. */
  readonly version: number;
  /** A publication has either a value or `remove`. */
  readonly value?: string;
  readonly remove?: boolean;
  readonly expireType: ExpireType;
  readonly seconds?: number;
  readonly endpointId?: string;
}

export interface Registration {
  readonly id?: string;
  readonly seconds?: number;
  readonly availability?: number;
  /** One with no URI is offered at the user's own SIP address. */
  readonly capabilities: readonly (Omit<Capability, 'uri'> & { readonly uri?: string })[];
}

/** The details of the conflict that refuses a publication whose version is not the current one. */
export interface VersionConflict {
  /** An instance that is gone has version 0 and no value. */
  readonly current: readonly ShownInstance[];
}

const DEFAULT_LEASE_SECONDS = 600;

export const instanceKeyText = ({ category, instance, container }: InstanceKey): string =>
  `${category} ${container} ${instance}`;

export function describeInstance({ category, instance, container }: InstanceKey): string {
  return `${category} ${instance} in container ${container}`;
}

/** Counts code points: an emoji is one character, though two in a string's length. */
export const charactersIn = (text: string): number => text.length - (text.match(/[\uD800-\uDBFF]/g)?.length ?? 0);

const invalid = (message: string): Refusal => new Refusal('invalid', message, { field: 'publications' });
const overLimit = (message: string, field?: string): Refusal => new Refusal('over-limit', message, { field });
const lengthOf = (instances: Iterable<Instance>): number =>
  [...instances].reduce((sum, { value }) => sum + charactersIn(value), 0);

function checkValue(publication: Publication): void {
  const { value, remove = false } = publication;
  if (remove === (value !== undefined))
    throw invalid(`${describeInstance(publication)} needs either one element as its value, or Remove="true".`);
  // Two values with one id would make any reply that holds both unreadable to some parsers.
  if (value?.includes(' xml:id="'))
    throw invalid(`${describeInstance(publication)} has an xml:id, which a value may not have.`);
}

function versionConflict(current: readonly Instance[]): Refusal {
  const versions = current.map((instance) => `${describeInstance(instance)} is at version ${instance.version}`);
  const details: VersionConflict = { current: current.map(shownToOwner) };
  return new Refusal('conflict', `Nothing was published: ${versions.join('; ')}.`, { field: 'publications', details });
}

function parseValue(category: string, value: string): ParsedValue | undefined {
  if (category === CONTACT_CARD_CATEGORY) return { card: readPresenceCard(value) };
  return category === STATE_CATEGORY ? { state: readState(value) } : undefined;
}

/** The rules of one user's instances and endpoints. It works in memory, and the store then writes what differs. */
export class Publications {
  private readonly instances: Map<string, Instance>;
  private readonly endpoints: Map<string, Endpoint>;

  constructor(
    private readonly ownAddress: string,
    { instances, endpoints }: PublishedData,
    private readonly containerIds: readonly number[],
    private readonly now: number,
  ) {
    const isLive = ({ expiresAt }: Instance | Endpoint): boolean => (expiresAt ?? Infinity) > now;
    this.instances = new Map(instances.filter(isLive).map((instance) => [instanceKeyText(instance), instance]));
    this.endpoints = new Map(endpoints.filter(isLive).map((endpoint) => [endpoint.id, endpoint]));
  }

  /**
   * The current instances and endpoints. Unchanged ones keep their object identity, which is how the store finds the
   * differences.
   */
  get publishedData(): PublishedData {
    return { instances: [...this.instances.values()], endpoints: [...this.endpoints.values()] };
  }

  /** Returns the instances that it stored. */
  publish(batch: readonly Publication[]): ShownInstance[] {
    mapWithIndex(batch, checkValue);
    const keys = new Set<string>();
    mapWithIndex(batch, (publication) => {
      this.checkKeyAllowed(publication);
      if (keys.has(instanceKeyText(publication)))
        throw invalid(`The call names ${describeInstance(publication)} twice.`);
      keys.add(instanceKeyText(publication));
    });
    const stored = mapWithIndex(batch, (publication) => this.instanceFor(publication) ?? []).flat();
    const stale = batch.flatMap(({ category, instance, container, version }) => {
      const key = { category, instance, container };
      const current = this.instances.get(instanceKeyText(key)) ?? { ...key, version: 0, value: '' };
      return current.version === version ? [] : [current];
    });
    if (stale.length > 0) throw versionConflict(stale);

    for (const key of keys) this.instances.delete(key);
    for (const instance of stored) this.instances.set(instanceKeyText(instance), instance);
    if (this.instances.size > LIMITS.instances)
      throw overLimit(`A user may have ${LIMITS.instances} instances.`, 'publications');
    if (lengthOf(this.instances.values()) > LIMITS.totalLength)
      throw overLimit(`A user's instances may have ${LIMITS.totalLength} characters in all.`, 'publications');
    return stored.map(shownToOwner);
  }

  register({
    id = randomUUID(),
    seconds,
    availability = ONLINE_AVAILABILITY,
    capabilities: given,
  }: Registration): Endpoint {
    const capabilities = mapWithIndex(given, ({ name, uri = '', ...abilities }) => ({
      name,
      uri: checkedArgument('uri', uri.trim(), "The service's URI") || `sip:${this.ownAddress}`,
      ...abilities,
    }));
    if (capabilities.length > LIMITS.capabilities)
      throw overLimit(`An endpoint may have ${LIMITS.capabilities} capabilities.`);
    const known = this.endpoints.get(id);
    if (!known && this.endpoints.size >= LIMITS.endpoints)
      throw overLimit(`A user may have ${LIMITS.endpoints} live endpoints.`);
    return this.lease({ id, registeredAt: known?.registeredAt ?? this.now, availability, capabilities }, seconds);
  }

  renew(id: string, seconds?: number): Endpoint {
    return this.lease(this.endpoint(id), seconds);
  }

  end(id: string): void {
    this.endpoints.delete(this.endpoint(id).id);
    this.updateEndpointBoundExpiry();
  }

  private checkKeyAllowed(publication: Publication): void {
    const { category, container, instance } = publication;
    if (!this.containerIds.includes(container)) throw unknownContainer(container, this.containerIds);
    const rule = categoryRules(this.containerIds).find((candidate) => (candidate.category ?? category) === category);
    if (!rule?.containers.includes(container))
      throw invalid(`The manifest does not allow ${category} in container ${container}. ${rule?.reason ?? ''}`);
    if (rule.computed?.containers.length === 0 && rule.computed.instance === instance)
      throw invalid(`The instance ${instance} of ${category} is the server's own.`);
  }

  private instanceFor(publication: Publication): Instance | undefined {
    const { category, instance, container, version, value, expireType, endpointId = null } = publication;
    if (value === undefined) return undefined;
    const length = charactersIn(value);
    if (length > LIMITS.instanceLength)
      throw overLimit(
        `${describeInstance(publication)} has ${length} characters, and may have ${LIMITS.instanceLength}.`,
        'publications',
      );
    return {
      category,
      instance,
      container,
      value,
      expireType,
      endpointId,
      version: version + 1,
      facts: withField('publications', () => parseValue(category, value)),
      publishedAt: this.now,
      expiresAt: this.expiryOf(publication),
    };
  }

  private expiryOf({ expireType, seconds, endpointId }: Publication): number | null {
    if ((expireType === 'time') !== (seconds !== undefined))
      throw invalid('Expires and ExpireType="time" go together, and neither without the other.');
    if ((expireType === 'endpoint') !== (endpointId !== undefined))
      throw invalid('EndpointId and ExpireType="endpoint" go together, and neither without the other.');
    if (seconds !== undefined) return this.expiryAfter(seconds, LIMITS.expiresSeconds, 'Expires');
    if (endpointId !== undefined) return this.endpoint(endpointId).expiresAt;
    if (expireType === 'static') return null;
    if (this.endpoints.size === 0)
      throw invalid('ExpireType="user" needs a live endpoint. Call RegisterEndpoint first.');
    return this.latestEndpointExpiry();
  }

  private expiryAfter(seconds: number, maxSeconds: number, name: string): number {
    if (seconds < 1 || seconds > maxSeconds)
      throw new Refusal('invalid', `${name} must be from 1 to ${maxSeconds} seconds.`, { field: 'seconds' });
    return this.now + seconds * 1000;
  }

  private endpoint(id: string): Endpoint {
    const endpoint = this.endpoints.get(id);
    if (endpoint) return endpoint;
    throw new Refusal('not-found', `There is no live endpoint ${id}. Register it, and publish its instances again.`, {
      field: 'endpoint',
    });
  }

  private lease(details: Omit<Endpoint, 'expiresAt'>, seconds = DEFAULT_LEASE_SECONDS): Endpoint {
    const endpoint = { ...details, expiresAt: this.expiryAfter(seconds, LIMITS.leaseSeconds, 'LeaseSeconds') };
    this.endpoints.set(endpoint.id, endpoint);
    this.updateEndpointBoundExpiry();
    return endpoint;
  }

  private latestEndpointExpiry(): number {
    return Math.max(0, ...[...this.endpoints.values()].map(({ expiresAt }) => expiresAt));
  }

  private updateEndpointBoundExpiry(): void {
    for (const [key, instance] of this.instances) {
      const { expireType, endpointId } = instance;
      if (expireType !== 'user' && expireType !== 'endpoint') continue;
      const expiresAt = endpointId ? (this.endpoints.get(endpointId)?.expiresAt ?? 0) : this.latestEndpointExpiry();
      if (expiresAt === 0) this.instances.delete(key);
      else if (expiresAt !== instance.expiresAt) this.instances.set(key, { ...instance, expiresAt });
    }
  }
}
