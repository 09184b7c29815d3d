import type { IncomingHttpHeaders } from 'node:http';

const PARAMETERS = {
  charset: /;\s*charset\s*=\s*"?([\w.:-]+)/i,
  action: /;\s*action\s*=\s*"?([^";]*)/i,
};

export function contentTypeParameter(headers: IncomingHttpHeaders, name: keyof typeof PARAMETERS): string | undefined {
  return PARAMETERS[name].exec(headers['content-type'] ?? '')?.[1];
}

/** SOAP 1.1 has a header for the action, and SOAP 1.2 a parameter of the content type. */
export function soapAction(headers: IncomingHttpHeaders): string | undefined {
  const header = String(headers.soapaction ?? '')
    .replace(/["']/g, '')
    .trim();
  return header || contentTypeParameter(headers, 'action')?.trim();
}
