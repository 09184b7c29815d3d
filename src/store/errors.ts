/** The operator asked for something that the store cannot do. The message says why. */
export class StoreError extends Error {}

/** The store cannot serve just now, and the same call may work later. */
export class StoreUnavailable extends Error {
  static because(cause: unknown): StoreUnavailable {
    return new StoreUnavailable(`The store is unavailable: ${(cause as Error).message}.`, { cause });
  }
}
