import { Gone, type Refusal } from '../contacts/refusal.js';
import type { ResponseCodeType } from '../contract/types.generated.js';

/** The body of every reply whose status is not 200. */
export interface JsonError {
  readonly ResponseClass: 'Error';
  readonly ResponseCode: ResponseCodeType;
  readonly MessageText: string;
  /** The path of the field at fault, where there is one. */
  readonly Field?: string;
  readonly BackOffMilliseconds?: number;
}

/** Any other code is the caller's mistake, and gets 400. */
const STATUSES: Readonly<Record<number, readonly ResponseCodeType[]>> = {
  403: ['ErrorAccessDenied', 'ErrorImpersonateUserDenied'],
  404: ['ErrorFolderNotFound', 'ErrorItemNotFound', 'ErrorNameResolutionNoResults', 'ErrorNonExistentMailbox'],
  409: [
    'ErrorCannotDeleteObject',
    'ErrorImContactLimitReached',
    'ErrorImGroupDisplayNameAlreadyExists',
    'ErrorImGroupLimitReached',
    'ErrorIrresolvableConflict',
    'ErrorQuotaExceeded',
  ],
  429: ['ErrorServerBusy'],
  500: ['ErrorInternalServerError'],
  503: ['ErrorInternalServerTransientError'],
};

export function statusOf(code: ResponseCodeType, refusal?: Refusal): number {
  if (refusal instanceof Gone) return 404;
  return Number(Object.entries(STATUSES).find(([, codes]) => codes.includes(code))?.[0] ?? 400);
}
