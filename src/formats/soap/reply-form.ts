import type { IncomingHttpHeaders } from 'node:http';
import { requestedContractVersion } from '../contract/versions.js';

/**
 * Exchange departs from its own schema in a few replies. Libraries that were written for Exchange can read only its
 * form of them, and code that was generated from a WSDL only the schema's.
 */
export type ReplyForm = 'exchange' | 'schema';

export const REPLY_FORM_HEADER = 'X-UCS-Reply-Form';

const HEADER_KEY = REPLY_FORM_HEADER.toLowerCase();

/** The User-Agent of toolkits that generate clients: node-soap, PHP, gSOAP, zeep, JAX-WS, CXF, Axis, .NET and Mono. */
const WSDL_TOOLKIT = /\b(node-soap|PHP-SOAP|gSOAP|Zeep|JAX-WS|Apache.CXF|Axis2?|Web Services Client Protocol)\b/i;

export function requestedReplyForm(headers: IncomingHttpHeaders): ReplyForm {
  const named = headers[HEADER_KEY];
  if (named === 'exchange' || named === 'schema') return named;
  return requestedContractVersion(headers) === 1 || WSDL_TOOLKIT.test(headers['user-agent'] ?? '')
    ? 'schema'
    : 'exchange';
}
