/** Exchange's names, which the log and the metrics use for every protocol. */
export type RefusalCode =
  | 'ErrorAccessDenied'
  | 'ErrorCannotCreateContactInNonContactFolder'
  | 'ErrorCannotDeleteObject'
  | 'ErrorCannotUseFolderIdForItemId'
  | 'ErrorCannotUseItemIdForFolderId'
  | 'ErrorChangeKeyRequiredForWriteOperations'
  | 'ErrorExceededSubscriptionCount'
  | 'ErrorExpiredSubscription'
  | 'ErrorFolderNotFound'
  | 'ErrorImContactLimitReached'
  | 'ErrorImGroupDisplayNameAlreadyExists'
  | 'ErrorImGroupLimitReached'
  | 'ErrorImpersonateUserDenied'
  | 'ErrorImpersonationFailed'
  | 'ErrorIncorrectUpdatePropertyCount'
  | 'ErrorInternalServerError'
  | 'ErrorInternalServerTransientError'
  | 'ErrorInvalidArgument'
  | 'ErrorInvalidExtendedProperty'
  | 'ErrorInvalidExtendedPropertyValue'
  | 'ErrorInvalidFractionalPagingParameters'
  | 'ErrorInvalidId'
  | 'ErrorInvalidIdEmpty'
  | 'ErrorInvalidIdMalformed'
  | 'ErrorInvalidImContactId'
  | 'ErrorInvalidImDistributionGroupSmtpAddress'
  | 'ErrorInvalidImGroupId'
  | 'ErrorInvalidIndexedPagingParameters'
  | 'ErrorInvalidOperation'
  | 'ErrorInvalidPagingMaxRows'
  | 'ErrorInvalidPropertyAppend'
  | 'ErrorInvalidPropertyDelete'
  | 'ErrorInvalidPropertySet'
  | 'ErrorInvalidPullSubscriptionId'
  | 'ErrorInvalidRestriction'
  | 'ErrorInvalidSubscription'
  | 'ErrorInvalidSubscriptionRequest'
  | 'ErrorInvalidSyncStateData'
  | 'ErrorInvalidValueForProperty'
  | 'ErrorInvalidWatermark'
  | 'ErrorIrresolvableConflict'
  | 'ErrorItemNotFound'
  | 'ErrorMissedNotificationEvents'
  | 'ErrorNameResolutionMultipleResults'
  | 'ErrorNameResolutionNoResults'
  | 'ErrorNonExistentMailbox'
  | 'ErrorQuotaExceeded'
  | 'ErrorRequestStreamTooBig'
  | 'ErrorRestrictionTooComplex'
  | 'ErrorServerBusy'
  | 'ErrorSubscriptionNotFound'
  | 'ErrorUnsupportedPathForQuery'
  | 'ErrorUnsupportedPathForSortGroup'
  | 'ErrorUpdatePropertyMismatch';

/** Each kind, with the code that it has unless a refusal names a more exact one. */
const CODES = {
  invalid: 'ErrorInvalidArgument',
  'not-found': 'ErrorItemNotFound',
  conflict: 'ErrorIrresolvableConflict',
  /** Over a limit on what may be stored. */
  'over-limit': 'ErrorQuotaExceeded',
  /** Over a limit on the size of a request. */
  'too-large': 'ErrorRequestStreamTooBig',
  unauthenticated: 'ErrorAccessDenied',
  denied: 'ErrorAccessDenied',
  busy: 'ErrorServerBusy',
  unavailable: 'ErrorInternalServerTransientError',
  internal: 'ErrorInternalServerError',
} satisfies Record<string, RefusalCode>;

export type RefusalKind = keyof typeof CODES;

export interface RefusalOptions extends ErrorOptions {
  readonly code?: RefusalCode;
  /** The argument at fault. `actFor` and `ifVersion` are those of the call's context. */
  readonly field?: string;
  readonly retryAfterMs?: number;
  /** What else the caller is told. */
  readonly details?: object;
}

/**
 * A request that is not carried out, with a message that is fit to show. Each front maps the kinds to its own wire.
 * Thrown within a change, it undoes the whole change.
 */
export class Refusal extends Error {
  readonly code: RefusalCode;
  readonly field?: string;
  readonly retryAfterMs?: number;
  readonly details?: object;
  culprit?: { readonly value?: string | number; readonly field?: RegExp };

  constructor(
    readonly kind: RefusalKind,
    message: string,
    { code = CODES[kind], field, retryAfterMs, details, ...options }: RefusalOptions = {},
  ) {
    super(message, options);
    this.code = code;
    this.field = field;
    this.retryAfterMs = retryAfterMs;
    this.details = details;
  }

  static busy(message: string, waitMs: number): Refusal {
    // One more, since a client's timer may fire a little early.
    return new Refusal('busy', message, { retryAfterMs: Math.ceil(waitMs) + 1 });
  }

  /** Names the value that is refused, so that a caller can be told which field held it. `field` says where to look first. */
  about(value: string | number | undefined, field?: RegExp): this {
    this.culprit = { value, field };
    return this;
  }
}
