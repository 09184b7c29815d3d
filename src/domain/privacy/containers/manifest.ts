// The rules of containers as data. The publication grammar that clients get is generated from this data.

export const PRIVATE_CONTAINER = 2;
export const BLOCKED_CONTAINER = 32_000;

export const STANDARD_CONTAINERS: ReadonlyMap<number, string> = new Map([
  [PRIVATE_CONTAINER, 'Private'],
  [100, 'External'],
  [200, 'Colleagues'],
  [300, 'Workgroup'],
  [400, 'Friends and family'],
  [BLOCKED_CONTAINER, 'Blocked'],
]);

/** From the most specific to the least. A viewer is in only one of the three networks. */
export const MEMBER_TYPES = ['user', 'domain', 'sameEnterprise', 'federated', 'publicCloud', 'everyone'] as const;
export type MemberType = (typeof MEMBER_TYPES)[number];

/** The networks that a user of this store can be in, as seen by another. */
export type Network = 'sameEnterprise' | 'federated';

/** Where each network is in a new mailbox, and where privacy mode puts a new contact from it. */
export const DEFAULT_CONTAINERS: Readonly<Record<Network, number>> = { sameEnterprise: 200, federated: 100 };

export const CONTAINER_LIMITS = { added: 32, members: 5000 };

export const takesMembers = (container: number): boolean => container !== PRIVATE_CONTAINER;
