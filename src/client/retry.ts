import { ServerBusyError, UnavailableError } from './errors.js';

const IDEMPOTENT_OPERATION =
  /^(Get(?!Streaming)|SetUserPhoto|Find|Resolve|Expand|Sync|AddNew|AddImContact|AddDistribution|SetIm|Tag|Untag|UpdateIm|SetPrivacyMode|Renew|Acknowledge)/;

export const DEFAULT_ATTEMPTS = 5;
export const DEFAULT_TIMEOUT_MS = 30_000;
const INITIAL_BACKOFF_MS = 100;
const MAX_BACKOFF_MS = 10_000;

export function isTransient(error: unknown): error is ServerBusyError | UnavailableError {
  return error instanceof ServerBusyError || error instanceof UnavailableError;
}

/**
 * A conditional write with an unknown outcome is not retried: if it succeeded, the retry would report a false conflict.
 */
export function isSafeToRetry(error: unknown, operation: string, conditional: boolean): boolean {
  if (error instanceof UnavailableError && error.outcomeUnknown)
    return IDEMPOTENT_OPERATION.test(operation) && !conditional;
  return isTransient(error);
}

/** The back-off that a busy server asked for, or else an exponential one with jitter. */
export function backoffMs(error: unknown, failures: number): number {
  const exponential = Math.min(INITIAL_BACKOFF_MS * 2 ** failures, MAX_BACKOFF_MS) * (0.5 + Math.random() / 2);
  return error instanceof ServerBusyError && error.backOffMs > 0 ? error.backOffMs : exponential;
}
