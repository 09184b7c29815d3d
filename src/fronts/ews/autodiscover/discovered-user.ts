export interface DiscoveredUser {
  readonly address: string;
  readonly name: string;
  readonly endpoint: string;
}

/** Finds only users of the caller's tenant. */
export type FindUser = (address: string) => Promise<DiscoveredUser | undefined>;
