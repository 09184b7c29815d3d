import { setTimeout as sleep } from 'node:timers/promises';
import { domainPart, isDomainName } from '../domain/address.js';
import { AUTODISCOVER_NS as NS, AUTODISCOVER_PATHS } from '../formats/contract/autodiscover.js';
import { parseXml } from '../xml/document.js';
import { elementsOf, textIn } from '../xml/element.js';
import { escapeXml } from '../xml/escape.js';
import { loadXmlParser } from '../xml/libxml2.js';
import { authorizationOf, checkedUrl } from './connection.js';
import { AuthenticationError, ContactStoreError, UnavailableError } from './errors.js';
import { replyText, type RequestFailure, sendRequest } from './http-request.js';
import { backoffMs, DEFAULT_ATTEMPTS, DEFAULT_TIMEOUT_MS, isTransient } from './retry.js';
import type { ClientOptions } from './types.js';

/** The default Autodiscover sites. Each is sent the credentials, so none is a parent domain or plain HTTP. */
export function usualSites(domain: string): string[] {
  return [`https://autodiscover.${domain}`, `https://${domain}`];
}

/** Asks Autodiscover, in its plain XML form, for the endpoint that serves an address. */
export async function discoverEndpoint(address: string, options: ClientOptions, signal?: AbortSignal): Promise<string> {
  const { autodiscover = usualSites, attempts = DEFAULT_ATTEMPTS } = options;
  const domain = domainPart(address);
  if (!address.includes('@') || !isDomainName(domain))
    throw new ContactStoreError('Without a url, the user or the mailbox must be an address.');
  const urls = (await autodiscover(domain)).map((site) => new URL(AUTODISCOVER_PATHS.plain, checkedUrl(site)));
  await loadXmlParser();
  for (let round = 1; ; round++) {
    const reasons: string[] = [];
    let isRetryable = false;
    for (const url of urls) {
      try {
        return endpointIn(await requestAutodiscover(url, address, options, signal), url);
      } catch (error) {
        signal?.throwIfAborted();
        if (error instanceof AuthenticationError) throw error;
        isRetryable ||= isTransient(error);
        reasons.push(`${url.origin}: ${(error as Error).message}`);
      }
    }
    const message = `Autodiscover found no server for ${address}. ${reasons.join('; ')}`;
    if (!isRetryable) throw new ContactStoreError(message);
    if (round >= attempts) throw new UnavailableError(message, false);
    await sleep(backoffMs(undefined, round), undefined, { signal });
  }
}

async function requestAutodiscover(
  url: URL,
  address: string,
  options: ClientOptions,
  signal: AbortSignal | undefined,
): Promise<string> {
  const body =
    `<Autodiscover xmlns="${NS.plainRequest}"><Request><EMailAddress>${escapeXml(address)}</EMailAddress>` +
    `<AcceptableResponseSchema>${NS.outlookResponse}</AcceptableResponseSchema></Request></Autodiscover>`;
  const headers = { authorization: authorizationOf(options), 'content-type': 'text/xml; charset=utf-8' };
  const limit = new AbortController();
  const timer = setTimeout(() => limit.abort(), options.timeoutMs ?? DEFAULT_TIMEOUT_MS);
  let status: number, text: string;
  try {
    const either = signal ? AbortSignal.any([limit.signal, signal]) : limit.signal;
    const reply = await sendRequest({ url, method: 'POST', headers, body, signal: either });
    [status, text] = [reply.status, await replyText(reply)];
  } catch (error) {
    const { kind, code, message } = error as RequestFailure;
    // Most domains have only one of the two sites: the other has no address, or a certificate for another name.
    const isAbsent = code === 'ENOTFOUND' || (kind === 'untrusted' && code !== 'EPROTO');
    throw isAbsent ? error : new UnavailableError(message, false);
  } finally {
    clearTimeout(timer);
  }
  if (status === 200) return text;
  if (status === 401)
    throw new AuthenticationError('ErrorAccessDenied', `Autodiscover at ${url.origin} refused the credentials.`, 401);
  throw status >= 500 || status === 429 ? new UnavailableError(`HTTP ${status}`, false) : new Error(`HTTP ${status}`);
}

function endpointIn(reply: string, site: URL): string {
  const root = parseXml(reply);
  const protocols = [...elementsOf(root)].filter((element) => element.name === 'Protocol' && textIn(element, 'EwsUrl'));
  const chosen = protocols.find((protocol) => textIn(protocol, 'Type') === 'EXPR') ?? protocols[0];
  if (!chosen) throw new Error(textIn(root, 'Message') ?? 'it named no endpoint, and redirections are not followed');
  const endpoint = checkedUrl(textIn(chosen, 'EwsUrl')?.trim() ?? '');
  if (site.protocol === 'https:' && !endpoint.startsWith('https:')) throw new Error('it named an endpoint without TLS');
  return endpoint;
}
