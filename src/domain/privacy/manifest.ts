import { BLOCKED_CONTAINER, PRIVATE_CONTAINER, STANDARD_CONTAINERS } from './containers/manifest.js';

// The rules of categories as data. The publication grammar that clients get is generated from this data.

export const CONTACT_CARD_CATEGORY = 'contactCard';
export const SERVICES_CATEGORY = 'services';
export const STATE_CATEGORY = 'state';

export const PUBLICATION_LIMITS = {
  instances: 500,
  instanceLength: 16_384,
  totalLength: 262_144,
  expiresSeconds: 366 * 86_400,
  endpoints: 32,
  capabilities: 64,
  leaseSeconds: 86_400,
};

/**
 * The instance number of the presence card made from the directory. It is the highest, so that it collides with no
 * client's.
 */
export const DIRECTORY_INSTANCE = 2 ** 32 - 1;

/** The standard containers that viewers can be given. The server puts the aggregated state and services in them. */
export const PRIVACY_LEVELS = [...STANDARD_CONTAINERS.keys()].filter(
  (id) => id !== PRIVATE_CONTAINER && id !== BLOCKED_CONTAINER,
);

export interface CategoryRule {
  /** Absent for the rule of all other categories. */
  readonly category?: string;
  /** Where a client may publish it. */
  readonly containers: readonly number[];
  /** The instance that the server computes, and the containers that it goes in. */
  readonly computed?: { readonly instance: number; readonly containers: readonly number[] };
  /** Added to the error message when a client publishes to any other container. */
  readonly reason?: string;
}

/** The rules for a mailbox that has these container ids. */
export function categoryRules(ids: readonly number[]): CategoryRule[] {
  const levelsAndBlocked = [...PRIVACY_LEVELS, BLOCKED_CONTAINER];
  return [
    { category: CONTACT_CARD_CATEGORY, containers: ids, computed: { instance: DIRECTORY_INSTANCE, containers: [] } },
    {
      category: STATE_CATEGORY,
      containers: ids.filter((id) => !levelsAndBlocked.includes(id)),
      computed: { instance: 0, containers: levelsAndBlocked },
      reason: `Publish it to container ${PRIVATE_CONTAINER}, from which the server aggregates it.`,
    },
    {
      category: SERVICES_CATEGORY,
      containers: [],
      computed: { instance: 0, containers: PRIVACY_LEVELS },
      reason: 'The server computes it from the capabilities that RegisterEndpoint gives.',
    },
    { containers: ids },
  ];
}
