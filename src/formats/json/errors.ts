import type { Refusal, RefusalKind } from '../../domain/refusal.js';
import type { ResponseCodeType } from '../contract/types.generated.js';
import { Fault } from '../soap/fault.js';
import { CONTEXT_HEADERS } from './endpoint.js';

/** The body of every reply whose status is not 200. */
export interface JsonError {
  readonly ResponseClass: 'Error';
  readonly ResponseCode: ResponseCodeType;
  readonly MessageText: string;
  /** The path of the field at fault, where there is one. */
  readonly Field?: string;
  readonly BackOffMilliseconds?: number;
}

export const JSON_STATUSES: Readonly<Record<RefusalKind, number>> = {
  invalid: 400,
  unauthenticated: 401,
  denied: 403,
  'not-found': 404,
  conflict: 409,
  'over-limit': 409,
  'too-large': 413,
  busy: 429,
  internal: 500,
  unavailable: 503,
};

/** The header that carries the part of the call's context which was refused. */
export function contextHeaderOf({ field }: Refusal): string | undefined {
  if (field === 'actFor') return CONTEXT_HEADERS.mailbox.name;
  return field === 'ifVersion' ? CONTEXT_HEADERS.condition.name : undefined;
}

export function jsonErrorOf(refusal: Refusal): { status: number; error: JsonError } {
  const fault = refusal instanceof Fault ? refusal : undefined;
  return {
    // In SOAP, 500 is the status of any fault, and so says nothing.
    status: fault?.httpStatus && fault.httpStatus !== 500 ? fault.httpStatus : JSON_STATUSES[refusal.kind],
    error: {
      ResponseClass: 'Error',
      ResponseCode: refusal.code,
      MessageText: fault?.violation?.reason ?? refusal.message,
      Field: contextHeaderOf(refusal) ?? fault?.path,
      BackOffMilliseconds: refusal.retryAfterMs,
    },
  };
}
