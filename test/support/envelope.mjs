export const NS = {
  soap11: 'http://schemas.xmlsoap.org/soap/envelope/',
  soap12: 'http://www.w3.org/2003/05/soap-envelope',
  m: 'http://schemas.microsoft.com/exchange/services/2006/messages',
  t: 'http://schemas.microsoft.com/exchange/services/2006/types',
  e: 'http://schemas.microsoft.com/exchange/services/2006/errors',
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
  u: 'urn:unified-contact-store:v1',
  wsse: 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd',
};

/** Where the site of an endpoint serves the `plain` or the `soap` form of Autodiscover. */
export const autodiscoverUrl = (endpoint, form) =>
  new URL(`/autodiscover/autodiscover.${{ plain: 'xml', soap: 'svc' }[form]}`, endpoint).href;

export const escape = (text) => String(text).replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);

export function envelope(body, headers = '', soap = NS.soap11) {
  const declarations = `xmlns:s="${soap}" xmlns:m="${NS.m}" xmlns:t="${NS.t}" xmlns:u="${NS.u}"`;
  return `<s:Envelope ${declarations}><s:Header>${headers}</s:Header><s:Body>${body}</s:Body></s:Envelope>`;
}

/** An operation's element. A field whose name ends in Id takes an id, one that ends in Ids a list of them. */
export function operation(name, fields = {}) {
  const children = Object.entries(fields).map(([field, value]) => {
    if (value === undefined) return '';
    if (value.xml !== undefined) return `<m:${field}>${value.xml}</m:${field}>`;
    if (field.endsWith('Id')) return `<m:${field} Id="${escape(value)}"/>`;
    if (field.endsWith('Ids'))
      return `<m:${field}>${value.map((id) => `<t:ItemId Id="${id}"/>`).join('')}</m:${field}>`;
    return `<m:${field}>${escape(value)}</m:${field}>`;
  });
  return `<m:${name}>${children.join('')}</m:${name}>`;
}

export const callContext = (fields) =>
  `<u:CallContext>${Object.entries(fields)
    .map(([name, value]) => `<u:${name}>${escape(value)}</u:${name}>`)
    .join('')}</u:CallContext>`;

export const impersonation = (address, kind = 'PrimarySmtpAddress') =>
  `<t:ExchangeImpersonation><t:ConnectingSID><t:${kind}>${address}</t:${kind}></t:ConnectingSID></t:ExchangeImpersonation>`;

export const basic = (user, password, encoding = 'utf8') =>
  `Basic ${Buffer.from(`${user}:${password}`, encoding).toString('base64')}`;
