/** The namespaces of the protocol, under the prefixes that our schemas and replies give them. */
export const NS = {
  m: 'http://schemas.microsoft.com/exchange/services/2006/messages',
  t: 'http://schemas.microsoft.com/exchange/services/2006/types',
  e: 'http://schemas.microsoft.com/exchange/services/2006/errors',
  u: 'urn:unified-contact-store:v1',
  r: 'http://schemas.microsoft.com/sip/types',
  xs: 'http://www.w3.org/2001/XMLSchema',
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
  wsdl: 'http://schemas.xmlsoap.org/wsdl/',
  wsse: 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd',
} as const;

export type SoapVersion = '1.1' | '1.2';

export const ENVELOPE_NS: Readonly<Record<SoapVersion, string>> = {
  '1.1': 'http://schemas.xmlsoap.org/soap/envelope/',
  '1.2': 'http://www.w3.org/2003/05/soap-envelope',
};

const PREFIXES = new Map<string, string>(Object.entries(NS).map(([prefix, namespace]) => [namespace, prefix]));

export function prefixOf(namespace: string): string | undefined {
  return PREFIXES.get(namespace);
}
