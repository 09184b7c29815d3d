import { Refusal, type RefusalCode, type RefusalKind, type RefusalOptions } from '../../domain/refusal.js';
import { XmlProblem } from '../../xml/problem.js';
import type { ResponseCodeType } from '../contract/types.generated.js';

interface FaultOptions extends Omit<RefusalOptions, 'code'> {
  /** Overrides the HTTP status of the refusal's kind. */
  readonly httpStatus?: number;
  /** The place in the request that is at fault. */
  readonly violation?: XmlProblem;
}

/** The codes whose kind is not `invalid`. */
const KINDS: Readonly<Partial<Record<ResponseCodeType, RefusalKind>>> = {
  ErrorAccessDenied: 'denied',
  ErrorImpersonateUserDenied: 'denied',
  ErrorFolderNotFound: 'not-found',
  ErrorItemNotFound: 'not-found',
  ErrorNameResolutionNoResults: 'not-found',
  ErrorNonExistentMailbox: 'not-found',
  ErrorCannotDeleteObject: 'conflict',
  ErrorImGroupDisplayNameAlreadyExists: 'conflict',
  ErrorIrresolvableConflict: 'conflict',
  ErrorImContactLimitReached: 'over-limit',
  ErrorImGroupLimitReached: 'over-limit',
  ErrorQuotaExceeded: 'over-limit',
  ErrorServerBusy: 'busy',
  ErrorInternalServerError: 'internal',
  ErrorInternalServerTransientError: 'unavailable',
};

export const kindOfCode = (code: ResponseCodeType): RefusalKind => KINDS[code] ?? 'invalid';

/** A refusal of the message itself, such as a schema violation. Its kind is derived from the EWS response code. */
export class Fault extends Refusal {
  readonly httpStatus?: number;
  readonly violation?: XmlProblem;

  constructor(code: ResponseCodeType, message: string, { httpStatus, violation, ...options }: FaultOptions = {}) {
    super(kindOfCode(code), message, { ...options, code: code as RefusalCode });
    this.httpStatus = httpStatus;
    this.violation = violation;
  }
}

/** Turns a problem with a request's XML into what its caller is told. Any other error stays as it is. */
export function xmlProblemAsRefusal(error: unknown): unknown {
  if (!(error instanceof XmlProblem)) return error;
  return error.kind === 'over-limit'
    ? new Refusal('too-large', error.reason)
    : new Fault('ErrorSchemaValidation', `The request failed schema validation: ${error.message}`, {
        violation: error,
      });
}
