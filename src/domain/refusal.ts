/** Exchange's names, which the log and the metrics use for every protocol. */
export type RefusalCode =
  | 'ErrorAccessDenied'
  | 'ErrorAttachmentSizeLimitExceeded'
  | 'ErrorCannotCreateContactInNonContactFolder'
  | 'ErrorCannotDeleteObject'
  | 'ErrorCannotUseFolderIdForItemId'
  | 'ErrorCannotUseItemIdForFolderId'
  | 'ErrorChangeKeyRequiredForWriteOperations'
  | 'ErrorDeleteDistinguishedFolder'
  | 'ErrorDuplicateUserIdsSpecified'
  | 'ErrorExceededSubscriptionCount'
  | 'ErrorExpiredSubscription'
  | 'ErrorFolderExists'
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
  | 'ErrorInvalidAttachmentId'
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
  | 'ErrorInvalidPermissionSettings'
  | 'ErrorInvalidPropertyAppend'
  | 'ErrorInvalidPropertyDelete'
  | 'ErrorInvalidPropertySet'
  | 'ErrorInvalidPullSubscriptionId'
  | 'ErrorInvalidRestriction'
  | 'ErrorInvalidSubscription'
  | 'ErrorInvalidSubscriptionRequest'
  | 'ErrorInvalidSyncStateData'
  | 'ErrorInvalidUserInfo'
  | 'ErrorInvalidValueForProperty'
  | 'ErrorInvalidWatermark'
  | 'ErrorIrresolvableConflict'
  | 'ErrorItemNotFound'
  | 'ErrorMissedNotificationEvents'
  | 'ErrorMoveCopyFailed'
  | 'ErrorMoveDistinguishedFolder'
  | 'ErrorNameResolutionMultipleResults'
  | 'ErrorNameResolutionNoResults'
  | 'ErrorNonExistentMailbox'
  | 'ErrorObjectTypeChanged'
  | 'ErrorParentFolderNotFound'
  | 'ErrorQuotaExceeded'
  | 'ErrorRequestStreamTooBig'
  | 'ErrorRestrictionTooComplex'
  | 'ErrorServerBusy'
  | 'ErrorSubscriptionNotFound'
  | 'ErrorToFolderNotFound'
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
  /** The argument at fault, in the rule's own word, such as `group`. `actFor` and `ifVersion` are of the call's context. */
  readonly field?: string;
  /** Which item is at fault, where the argument is a list. */
  readonly index?: number;
  /** Where the fault is in the request, such as `Container[1].Id`. Only a front knows this, and only this is shown. */
  readonly path?: string;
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
  field?: string;
  index?: number;
  path?: string;
  readonly retryAfterMs?: number;
  readonly details?: object;

  constructor(
    readonly kind: RefusalKind,
    message: string,
    { code = CODES[kind], field, index, path, retryAfterMs, details, ...options }: RefusalOptions = {},
  ) {
    super(message, options);
    this.code = code;
    this.field = field;
    this.index = index;
    this.path = path;
    this.retryAfterMs = retryAfterMs;
    this.details = details;
  }

  static busy(message: string, waitMs: number): Refusal {
    // One more, since a client's timer may fire a little early.
    return new Refusal('busy', message, { retryAfterMs: Math.ceil(waitMs) + 1 });
  }
}

/** Runs a check of one argument, and names that argument in its refusal. */
export function withField<Result>(field: string, check: () => Result, index?: number): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof Refusal ? Object.assign(error, { field, index }) : error;
  }
}

/** Like `map`, and a refusal gets the index of the item that caused it. */
export function mapWithIndex<Item, Result>(items: readonly Item[], work: (item: Item) => Result): Result[] {
  return items.map((item, index) => {
    try {
      return work(item);
    } catch (error) {
      throw error instanceof Refusal ? Object.assign(error, { index }) : error;
    }
  });
}
