export type RefusalCode =
  | 'ErrorImContactLimitReached'
  | 'ErrorImGroupDisplayNameAlreadyExists'
  | 'ErrorImGroupLimitReached'
  | 'ErrorInvalidArgument'
  | 'ErrorInvalidIdEmpty'
  | 'ErrorInvalidIdMalformed'
  | 'ErrorInvalidImContactId'
  | 'ErrorInvalidImDistributionGroupSmtpAddress'
  | 'ErrorInvalidImGroupId'
  | 'ErrorIrresolvableConflict'
  | 'ErrorItemNotFound'
  | 'ErrorNonExistentMailbox';

/** The rules do not allow what was asked. Thrown within a change, it undoes the whole change. */
export class Refusal extends Error {
  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
  }
}
