import type { IncomingMessage } from 'node:http';
import { isIPv6 } from 'node:net';
import { TLSSocket } from 'node:tls';
import { ENDPOINT_PATH, endpointAt } from '../../formats/contract/endpoint.js';
import { pathOf, queryOf } from './router.js';

export interface Addressing {
  readonly publicUrl?: string;
  readonly behindProxy: boolean;
}

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

export function hostAndPort(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** The endpoint, as this caller reaches it. */
export function endpointFor(request: IncomingMessage, { publicUrl, behindProxy }: Addressing): string {
  return endpointAt(publicUrl ?? requestedOrigin(request, behindProxy));
}

/** The address that the paths of all routes are appended to, as this caller reaches it. */
export function siteFor(request: IncomingMessage, addressing: Addressing): string {
  return siteOf(endpointFor(request, addressing));
}

export const siteOf = (endpoint: string): string => endpoint.replace(/(\/EWS)?\/[^/]*$/i, '');

/** Whether `uri` is what the caller asked for. A proxy may have stripped a prefix from its path since. */
export function namesRequestTarget(uri: string, request: IncomingMessage, addressing: Addressing): boolean {
  if (queryOf({ url: uri }).toString() !== queryOf(request).toString()) return false;
  const [named, own] = [pathOf({ url: uri }), pathOf(request)];
  if (named === own) return true;
  if (addressing.publicUrl === undefined) return addressing.behindProxy && named.endsWith(own);
  const isEndpoint = own === ENDPOINT_PATH.toLowerCase();
  const publicTarget = isEndpoint ? endpointFor(request, addressing) : siteFor(request, addressing) + own;
  return named === pathOf({ url: new URL(publicTarget).pathname });
}

/** Browsers send saved Basic credentials with a form that any site posts, and only Origin gives that away. */
export function isCrossSite(request: IncomingMessage, { publicUrl, behindProxy }: Addressing): boolean {
  const { origin } = request.headers;
  if (origin === undefined) return false;
  const own = [requestedOrigin(request, behindProxy), publicUrl ?? ''];
  return (
    !URL.canParse(origin) || !own.some((url) => URL.canParse(url) && new URL(url).origin === new URL(origin).origin)
  );
}

function requestedOrigin({ headers, socket }: IncomingMessage, behindProxy: boolean): string {
  const forwarded = (name: string): string | undefined =>
    behindProxy ? headers[name]?.toString().split(',')[0]?.trim() : undefined;
  const secure = forwarded('x-forwarded-proto') === 'https' || socket instanceof TLSSocket;
  const host = [forwarded('x-forwarded-host'), headers.host].find((value) => value !== undefined && HOST.test(value));
  return `${secure ? 'https' : 'http'}://${host ?? hostAndPort(socket.localAddress ?? 'localhost', socket.localPort ?? 80)}`;
}
