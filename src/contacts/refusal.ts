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
  | 'ErrorIncorrectUpdatePropertyCount'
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
  | 'ErrorRestrictionTooComplex'
  | 'ErrorSubscriptionNotFound'
  | 'ErrorUnsupportedPathForQuery'
  | 'ErrorUnsupportedPathForSortGroup'
  | 'ErrorUpdatePropertyMismatch';

/** The rules do not allow what was asked. Thrown within a change, it undoes the whole change. */
export class Refusal extends Error {
  culprit?: { readonly value?: string | number; readonly field?: RegExp };

  constructor(
    readonly code: RefusalCode,
    message: string,
    /** Fields for the reply besides the code and the message. */
    readonly details?: object,
  ) {
    super(message);
  }

  /** Names the value that is refused, so that a caller can be told which field held it. `field` says where to look first. */
  about(value: string | number | undefined, field?: RegExp): this {
    this.culprit = { value, field };
    return this;
  }
}

/** What the request names is not there. Exchange has one code for that and for an id of the wrong kind. */
export class Gone extends Refusal {}

/** The list is not at the version on which the call made its change depend. */
export class StaleList extends Refusal {}
