import { ServerBusyError, UnavailableError } from './errors.js';

/** Carrying one of these out twice leaves the same list, and gives the same answer, as once. */
const REPEATABLE =
  /^(Get(?!Streaming)|SetUserPhoto|Find|Resolve|Expand|Sync|AddNew|AddImContact|AddDistribution|SetIm|Tag|Untag|UpdateIm|SetPrivacyMode|Renew|Acknowledge)/;

export const DEFAULT_ATTEMPTS = 5;
export const DEFAULT_TIMEOUT_MS = 30_000;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 10_000;

export function isTransient(error: unknown): error is ServerBusyError | UnavailableError {
  return error instanceof ServerBusyError || error instanceof UnavailableError;
}

/** A conditional write that did go through would be refused the second time, as if another had come first. */
export function isSafeToRepeat(error: unknown, operation: string, conditional: boolean): boolean {
  if (error instanceof UnavailableError && error.outcomeUnknown) return REPEATABLE.test(operation) && !conditional;
  return isTransient(error);
}

/** At least what the server asked for, and else doubling, with jitter so that callers do not return together. */
export function pauseMs(error: unknown, failures: number): number {
  const doubling = Math.min(FIRST_PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS) * (0.5 + Math.random() / 2);
  return error instanceof ServerBusyError && error.backOffMs > 0 ? error.backOffMs : doubling;
}
