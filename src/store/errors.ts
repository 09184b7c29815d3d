/** The store, or another service that a call needs, cannot serve just now. Its message is for the log, not the caller. */
export class Unavailable extends Error {}

export function storeUnavailable(cause: unknown): Unavailable {
  return new Unavailable(`The store is unavailable: ${(cause as Error).message}.`, { cause });
}

/** The caller has disconnected, or the connection is to be dropped without a reply. */
export class CallAborted extends Error {}
