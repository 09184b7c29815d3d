import type { Refusal, RefusalKind } from '../../domain/refusal.js';
import { Fault } from './fault.js';

/** How each kind of refusal from an operation is sent: in its response, or as a SOAP fault with this HTTP status. */
const WIRE_FORMS: Readonly<Record<RefusalKind, 'response' | number>> = {
  invalid: 'response',
  'not-found': 'response',
  conflict: 'response',
  'over-limit': 'response',
  denied: 'response',
  unauthenticated: 401,
  'too-large': 413,
  busy: 500,
  unavailable: 500,
  internal: 500,
};

/** A refused impersonation is always a SOAP fault, as in Exchange. */
export function belongsInResponse({ kind, field }: Refusal): boolean {
  return WIRE_FORMS[kind] === 'response' && field !== 'actFor';
}

export function faultStatusOf(refusal: Refusal): number {
  const form = WIRE_FORMS[refusal.kind];
  return (refusal instanceof Fault ? refusal.httpStatus : undefined) ?? (form === 'response' ? 500 : form);
}
