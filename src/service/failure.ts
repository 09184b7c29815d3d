import type { Logger } from 'pino';
import { KeysUnavailable } from '../auth/jwt.js';
import { Fault } from '../contract/fault.js';
import { StoreUnavailable } from '../store/errors.js';
import { OverLimit, XmlProblem } from '../xml/problem.js';
import type { CallRecord } from './call-record.js';

/** The one boundary between a cause and what the caller is told. Our own failures go to the log, and only their id goes out. */
export function publicFault(error: unknown, record: CallRecord, log: Logger): Fault {
  const fault = faultFor(error, record, log);
  record.responseCode = fault.code;
  record.cause = fault.message;
  return fault;
}

function faultFor(error: unknown, { requestId }: CallRecord, log: Logger): Fault {
  if (error instanceof Fault) return error;
  if (error instanceof OverLimit) return Fault.tooLarge(error.reason);
  if (error instanceof XmlProblem) return Fault.invalid(error);
  log.error({ requestId, err: error }, 'call failed');
  return error instanceof StoreUnavailable || error instanceof KeysUnavailable
    ? new Fault(
        'ErrorInternalServerTransientError',
        `The server cannot answer just now. Try again. Its log has the id ${requestId}.`,
      )
    : new Fault('ErrorInternalServerError', `The server failed. Its log has the id ${requestId}.`);
}
