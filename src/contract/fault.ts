import type { XmlProblem } from '../xml/problem.js';
import type { ResponseCodeType } from './types.generated.js';

interface FaultDetails {
  readonly httpStatus?: number;
  /** The place in the request that is at fault. */
  readonly violation?: XmlProblem;
  /** How long to wait after ErrorServerBusy. */
  readonly backOffMs?: number;
}

/** A call that does not reach the list's rules. Its message is meant for the caller. */
export class Fault extends Error {
  readonly httpStatus: number;
  readonly violation?: XmlProblem;
  readonly backOffMs?: number;

  constructor(
    readonly code: ResponseCodeType,
    message: string,
    { httpStatus = 500, violation, backOffMs }: FaultDetails = {},
  ) {
    super(message);
    this.httpStatus = httpStatus;
    this.violation = violation;
    this.backOffMs = backOffMs;
  }

  static invalid(violation: XmlProblem): Fault {
    return new Fault('ErrorSchemaValidation', `The request failed schema validation: ${violation.message}`, {
      violation,
    });
  }

  static unauthenticated(message: string): Fault {
    return new Fault('ErrorAccessDenied', message, { httpStatus: 401 });
  }

  static busy(message: string, backOffMs: number): Fault {
    // One more, since a client's timer may fire a little early.
    return new Fault('ErrorServerBusy', message, { backOffMs: Math.ceil(backOffMs) + 1 });
  }

  static tooLarge(message: string): Fault {
    return new Fault('ErrorRequestStreamTooBig', message, { httpStatus: 413 });
  }
}
