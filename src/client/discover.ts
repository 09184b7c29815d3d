import { isDomainName } from '../contacts/address.js';
import { AUTODISCOVER_NS as NS, AUTODISCOVER_PATHS } from '../contract/autodiscover.js';
import { parseXml } from '../xml/document.js';
import { elementsOf, textIn } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { loadXmlParser } from '../xml/libxml2.js';
import { AuthenticationError, ContactStoreError } from './errors.js';
import type { ClientOptions } from './types.js';

const TIMEOUT_MS = 10_000;

/** Never a parent domain, and never plain HTTP: each of these is sent the credentials. */
export function usualSites(domain: string): string[] {
  return [`https://autodiscover.${domain}`, `https://${domain}`];
}

/** Asks Autodiscover, in its plain XML form, for the endpoint that serves an address. */
export async function discoverEndpoint(
  address: string,
  authorization: string,
  sitesFor: ClientOptions['autodiscover'] = usualSites,
): Promise<string> {
  const domain = address.slice(address.lastIndexOf('@') + 1);
  if (!address.includes('@') || !isDomainName(domain))
    throw new ContactStoreError('Without a url, the user or the mailbox must be an address.');
  await loadXmlParser();
  const failures: Error[] = [];
  for (const site of await sitesFor(domain)) {
    try {
      return await ask(new URL(AUTODISCOVER_PATHS.plain, site), address, authorization);
    } catch (error) {
      if (error instanceof AuthenticationError) throw error;
      const { message } = ((error as Error).cause ?? error) as Error;
      failures.push(new Error(`${new URL(site).origin}: ${message}`));
    }
  }
  throw new ContactStoreError(
    `Autodiscover found no server for ${address}. ${failures.map(({ message }) => message).join('; ')}`,
  );
}

async function ask(url: URL, address: string, authorization: string): Promise<string> {
  const body =
    `<Autodiscover xmlns="${NS.plainRequest}"><Request><EMailAddress>${escapeXml(address)}</EMailAddress>` +
    `<AcceptableResponseSchema>${NS.outlookResponse}</AcceptableResponseSchema></Request></Autodiscover>`;
  const headers = { authorization, 'content-type': 'text/xml; charset=utf-8' };
  const reply = await fetch(url, {
    method: 'POST',
    headers,
    body,
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const text = await reply.text();
  if (reply.status === 401)
    throw new AuthenticationError('ErrorAccessDenied', `Autodiscover at ${url.origin} refused the credentials.`, 401);
  if (reply.status !== 200) throw new Error(`HTTP ${reply.status}`);

  const root = parseXml(text);
  const protocols = [...elementsOf(root)].filter((element) => element.name === 'Protocol' && textIn(element, 'EwsUrl'));
  const chosen = protocols.find((protocol) => textIn(protocol, 'Type') === 'EXPR') ?? protocols[0];
  if (!chosen) throw new Error(textIn(root, 'Message') ?? 'it named no endpoint, and redirections are not followed');
  const endpoint = new URL(textIn(chosen, 'EwsUrl')?.trim() ?? '');
  if (endpoint.protocol !== 'https:' && endpoint.protocol !== url.protocol)
    throw new Error('it named an endpoint without TLS');
  return endpoint.href;
}
