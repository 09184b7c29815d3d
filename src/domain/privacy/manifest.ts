import { BLOCKED, PRIVATE, STANDARD_CONTAINERS } from './containers/manifest.js';

// The rules of categories as data. The publication grammar that clients get is written from the same.

export const CONTACT_CARD = 'contactCard';
export const SERVICES = 'services';
export const STATE = 'state';

export const PUBLICATION_LIMITS = {
  instances: 500,
  instanceLength: 16_384,
  totalLength: 262_144,
  expiresSeconds: 366 * 86_400,
  endpoints: 32,
  capabilities: 64,
  leaseSeconds: 86_400,
};

/** The last instance number, so that it is never in a client's way. */
export const DIRECTORY_INSTANCE = 2 ** 32 - 1;

/** Where the server puts what it computes from states and endpoints. */
export const LEVELS = [...STANDARD_CONTAINERS.keys()].filter((id) => id !== PRIVATE && id !== BLOCKED);

export interface CategoryRule {
  /** Absent for the rule of all other categories. */
  readonly category?: string;
  /** Where a client may publish it. */
  readonly containers: readonly number[];
  /** What the server makes itself. */
  readonly computed?: { readonly instance: number; readonly containers: readonly number[] };
  /** Ends the refusal of any other container. */
  readonly reason?: string;
}

/** For a mailbox with these containers. */
export function categoryRules(ids: readonly number[]): CategoryRule[] {
  const levelsAndBlocked = [...LEVELS, BLOCKED];
  return [
    { category: CONTACT_CARD, containers: ids, computed: { instance: DIRECTORY_INSTANCE, containers: [] } },
    {
      category: STATE,
      containers: ids.filter((id) => !levelsAndBlocked.includes(id)),
      computed: { instance: 0, containers: levelsAndBlocked },
      reason: `Publish it to container ${PRIVATE}, from which the server aggregates it.`,
    },
    {
      category: SERVICES,
      containers: [],
      computed: { instance: 0, containers: LEVELS },
      reason: 'The server computes it from the capabilities that RegisterEndpoint gives.',
    },
    { containers: ids },
  ];
}
