import type { IncomingMessage, ServerResponse } from 'node:http';
import { transportCredentials } from '../auth/http-credentials.js';
import { Fault } from '../contract/fault.js';
import { servedWsdl, WSDLS, XSD_TEXTS } from '../contract/files.js';
import type { CallRecord } from '../service/call-record.js';
import type { Hooks } from '../service/hooks.js';
import type { SoapService } from '../service/soap-service.js';
import { CONTENT_TYPES, type Reply } from '../soap/reply.js';
import { ENDPOINT_PATH } from '../contract/endpoint.js';
import { type Addressing, endpointFor, isCrossSite } from './addressing.js';
import { readBody } from './request-body.js';

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly record: CallRecord;
}

type Handler = (exchange: Exchange) => Promise<Reply> | Reply;

/** The handlers of each path, by method. Paths are in lower case, with no slash at the end. */
export type Routes = ReadonlyMap<string, Readonly<Partial<Record<string, Handler>>>>;

interface Backend {
  readonly service: () => Promise<SoapService>;
  readonly isStoreReady: () => Promise<boolean>;
  readonly hooks: Hooks;
}

const plainText = (status: number, line: string): Reply => ({
  status,
  contentType: 'text/plain; charset=utf-8',
  body: Buffer.from(`${line}\n`),
});
const xmlFile = (text: string): Reply => ({ status: 200, contentType: CONTENT_TYPES['1.1'], body: Buffer.from(text) });

export function createRoutes(
  { service, isStoreReady, hooks }: Backend,
  options: Addressing & { readonly maxRequestBytes: number },
): Routes {
  const call: Handler = async ({ request, response, record }) => {
    hooks.onCall?.(record);
    if (isCrossSite(request, options)) {
      throw new Fault('ErrorAccessDenied', "The request comes from another site's page.", { httpStatus: 403 });
    }
    const body = await readBody(request, response, options.maxRequestBytes);
    return (await service()).answer({
      body,
      headers: request.headers,
      credentials: await transportCredentials(request),
      record,
      connection: response,
    });
  };
  const wsdls = WSDLS.map((wsdl): [string, Handler] => [
    wsdl.file,
    ({ request }) => xmlFile(servedWsdl(wsdl, endpointFor(request, options))),
  ]);
  const health: Handler = async () => {
    await service();
    return (await isStoreReady()) ? plainText(200, 'ok') : plainText(503, 'the store is unavailable');
  };

  const contractFiles: [string, Handler][] = [
    ...wsdls,
    ...[...XSD_TEXTS].map(([name, text]): [string, Handler] => [name, () => xmlFile(text)]),
  ];
  return new Map<string, Partial<Record<string, Handler>>>([
    ['/healthz', { GET: health }],
    ['/readyz', { GET: health }],
    ['/livez', { GET: () => plainText(200, 'ok') }],
    [ENDPOINT_PATH.toLowerCase(), { POST: call, GET: wsdls[0]?.[1] }],
    // A WSDL that was asked for with a slash at the end has its XSDs looked for below it.
    ...['/ews', '/ews/services.wsdl', '/ews/exchange.asmx'].flatMap((folder) =>
      contractFiles.map(([name, GET]) => [`${folder}/${name}`, { GET }] as const),
    ),
  ]);
}

export function pathOf({ url = '' }: IncomingMessage): string {
  const path = url.split('?', 1)[0] ?? '';
  // A client that takes us for a proxy sends the whole URL.
  return path
    .replace(/^https?:\/\/[^/]*/i, '')
    .replace(/\/$/, '')
    .toLowerCase();
}

export function route(routes: Routes, exchange: Exchange): Promise<Reply> | Reply {
  const { request, response } = exchange;
  const handlers = routes.get(pathOf(request));
  if (!handlers) {
    const message = `There is nothing at this path. The service is at ${ENDPOINT_PATH}, and its WSDL at /EWS/Services.wsdl.`;
    throw new Fault('ErrorInvalidOperation', message, { httpStatus: 404 });
  }
  const handler = handlers[request.method === 'HEAD' ? 'GET' : (request.method ?? '')];
  if (handler) return handler(exchange);
  const allowed = Object.keys(handlers).join(', ');
  response.setHeader('Allow', allowed);
  throw new Fault('ErrorInvalidOperation', `This path takes only ${allowed}.`, { httpStatus: 405 });
}
