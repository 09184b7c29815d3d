export interface Found {
  readonly address: string;
  readonly name: string;
  readonly endpoint: string;
}

/** Finds only users of the caller's tenant. */
export type Find = (address: string) => Promise<Found | undefined>;
