import { randomUUID } from 'node:crypto';
import { unknownContainer } from '../contacts/containers/containers.js';
import { Refusal } from '../contacts/refusal.js';
import { readContactCard } from './categories/contact-card.js';
import { ONLINE, readState } from './categories/state.js';
import { categoryRules, CONTACT_CARD, PUBLICATION_LIMITS as LIMITS, STATE } from './manifest.js';
import type { Capability, Endpoint, ExpireType, Facts, Holdings, Instance, InstanceKey } from './model.js';

export interface Publication extends InstanceKey {
  /** The version that it replaces. */
  readonly version: number;
  /** Absent to remove the instance. */
  readonly value?: string;
  readonly expireType: ExpireType;
  readonly seconds?: number;
  readonly endpointId?: string;
}

export interface Registration {
  readonly id?: string;
  readonly seconds?: number;
  readonly availability?: number;
  readonly capabilities: readonly Capability[];
}

/** Some instances were not at the version given. */
export class StaleVersions extends Error {
  /** One that is gone has version 0 and no value. */
  constructor(readonly current: readonly Instance[]) {
    super(current.map((instance) => `${describe(instance)} is at version ${instance.version}`).join('; '));
  }
}

const DEFAULT_LEASE_SECONDS = 600;

export const keyOf = ({ category, instance, container }: InstanceKey): string => `${category} ${container} ${instance}`;

export function describe({ category, instance, container }: InstanceKey): string {
  return `${category} ${instance} in container ${container}`;
}

/** An emoji is one character, though two in a string's length. */
export const charactersIn = (text: string): number => text.length - (text.match(/[\uD800-\uDBFF]/g)?.length ?? 0);

const invalid = (message: string): Refusal => new Refusal('invalid', message);
const overLimit = (message: string): Refusal => new Refusal('over-limit', message);
const lengthOf = (instances: Iterable<Instance>): number =>
  [...instances].reduce((sum, { value }) => sum + charactersIn(value), 0);

function factsOf(category: string, value: string): Facts | undefined {
  if (category === CONTACT_CARD) return { card: readContactCard(value) };
  return category === STATE ? { state: readState(value) } : undefined;
}

/** The rules of one user's instances and endpoints. It works in memory, and the store then writes what differs. */
export class Publications {
  private readonly instances: Map<string, Instance>;
  private readonly endpoints: Map<string, Endpoint>;

  constructor(
    { instances, endpoints }: Holdings,
    private readonly containerIds: readonly number[],
    private readonly now: number,
  ) {
    const isLive = ({ expiresAt }: Instance | Endpoint): boolean => (expiresAt ?? Infinity) > now;
    this.instances = new Map(instances.filter(isLive).map((instance) => [keyOf(instance), instance]));
    this.endpoints = new Map(endpoints.filter(isLive).map((endpoint) => [endpoint.id, endpoint]));
  }

  /** What has not changed is the same object as before. */
  get holdings(): Holdings {
    return { instances: [...this.instances.values()], endpoints: [...this.endpoints.values()] };
  }

  /** Returns the instances that it stored. */
  publish(batch: readonly Publication[]): Instance[] {
    const keys = new Set<string>();
    for (const publication of batch) {
      this.checkPlace(publication);
      if (keys.has(keyOf(publication))) throw invalid(`The call names ${describe(publication)} twice.`);
      keys.add(keyOf(publication));
    }
    const stored = batch.flatMap((publication) => this.instanceFor(publication) ?? []);
    const stale = batch.flatMap(({ category, instance, container, version }) => {
      const key = { category, instance, container };
      const current = this.instances.get(keyOf(key)) ?? { ...key, version: 0, value: '' };
      return current.version === version ? [] : [current];
    });
    if (stale.length > 0) throw new StaleVersions(stale);

    for (const key of keys) this.instances.delete(key);
    for (const instance of stored) this.instances.set(keyOf(instance), instance);
    if (this.instances.size > LIMITS.instances) throw overLimit(`A user may have ${LIMITS.instances} instances.`);
    if (lengthOf(this.instances.values()) > LIMITS.totalLength)
      throw overLimit(`A user's instances may have ${LIMITS.totalLength} characters in all.`);
    return stored;
  }

  register({ id = randomUUID(), seconds, availability = ONLINE, capabilities }: Registration): Endpoint {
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
    this.followEndpoints();
  }

  private checkPlace(publication: Publication): void {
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
      throw overLimit(`${describe(publication)} has ${length} characters, and may have ${LIMITS.instanceLength}.`);
    return {
      category,
      instance,
      container,
      value,
      expireType,
      endpointId,
      version: version + 1,
      facts: factsOf(category, value),
      publishedAt: this.now,
      expiresAt: this.expiryOf(publication),
    };
  }

  private expiryOf({ expireType, seconds, endpointId }: Publication): number | null {
    if ((expireType === 'time') !== (seconds !== undefined))
      throw invalid('Expires and ExpireType="time" go together, and neither without the other.');
    if ((expireType === 'endpoint') !== (endpointId !== undefined))
      throw invalid('EndpointId and ExpireType="endpoint" go together, and neither without the other.');
    if (seconds !== undefined) return this.after(seconds, LIMITS.expiresSeconds, 'Expires');
    if (endpointId !== undefined) return this.endpoint(endpointId).expiresAt;
    if (expireType === 'static') return null;
    if (this.endpoints.size === 0)
      throw invalid('ExpireType="user" needs a live endpoint. Call RegisterEndpoint first.');
    return this.lastEndpointEnds();
  }

  private after(seconds: number, most: number, name: string): number {
    if (seconds < 1 || seconds > most)
      throw invalid(`${name} must be from 1 to ${most} seconds.`).about(seconds, new RegExp(`${name}$`));
    return this.now + seconds * 1000;
  }

  private endpoint(id: string): Endpoint {
    const endpoint = this.endpoints.get(id);
    if (endpoint) return endpoint;
    throw new Refusal(
      'not-found',
      `There is no live endpoint ${id}. Register it, and publish its instances again.`,
    ).about(id, /EndpointId$/);
  }

  private lease(details: Omit<Endpoint, 'expiresAt'>, seconds = DEFAULT_LEASE_SECONDS): Endpoint {
    const endpoint = { ...details, expiresAt: this.after(seconds, LIMITS.leaseSeconds, 'LeaseSeconds') };
    this.endpoints.set(endpoint.id, endpoint);
    this.followEndpoints();
    return endpoint;
  }

  private lastEndpointEnds(): number {
    return Math.max(0, ...[...this.endpoints.values()].map(({ expiresAt }) => expiresAt));
  }

  private followEndpoints(): void {
    for (const [key, instance] of this.instances) {
      const { expireType, endpointId } = instance;
      if (expireType !== 'user' && expireType !== 'endpoint') continue;
      const expiresAt = endpointId ? (this.endpoints.get(endpointId)?.expiresAt ?? 0) : this.lastEndpointEnds();
      if (expiresAt === 0) this.instances.delete(key);
      else if (expiresAt !== instance.expiresAt) this.instances.set(key, { ...instance, expiresAt });
    }
  }
}
