import type { IncomingMessage, ServerResponse } from 'node:http';
import { Fault } from '../contract/fault.js';
import { ENDPOINT_PATH } from '../contract/endpoint.js';
import type { CallRecord } from '../service/call-record.js';
import type { Reply } from '../soap/reply.js';

export interface Exchange {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly record: CallRecord;
}

export type Handler = (exchange: Exchange) => Promise<Reply> | Reply;

/** A path in lower case with no slash at the end, and its handlers by method. */
export type Route = readonly [string, Readonly<Partial<Record<string, Handler>>>];
export type Routes = ReadonlyMap<Route[0], Route[1]>;

export const CONSOLE_PATH = '/console';

export function pathOf({ url = '' }: IncomingMessage): string {
  const path = url.split('?', 1)[0] ?? '';
  // A client that takes us for a proxy sends the whole URL.
  return path
    .replace(/^https?:\/\/[^/]*/i, '')
    .replace(/\/$/, '')
    .toLowerCase();
}

/** Errors there are JSON, and elsewhere SOAP faults. */
export const speaksJson = (path: string): boolean => /^\/(api|console)(\/|$)/.test(path);

export function route(routes: Routes, exchange: Exchange): Promise<Reply> | Reply {
  const { request, response } = exchange;
  const path = pathOf(request);
  const handlers = routes.get(path);
  const hint = speaksJson(path)
    ? 'The operations are listed at /api/v1/openapi.json.'
    : `The service is at ${ENDPOINT_PATH}, and its WSDL at /EWS/Services.wsdl.`;
  if (!handlers)
    throw new Fault('ErrorInvalidOperation', `There is nothing at this path. ${hint}`, { httpStatus: 404 });
  const handler = handlers[request.method === 'HEAD' ? 'GET' : (request.method ?? '')];
  if (handler) return handler(exchange);
  const allowed = Object.keys(handlers).join(', ');
  response.setHeader('Allow', allowed);
  throw new Fault('ErrorInvalidOperation', `This path takes only ${allowed}. ${hint}`, { httpStatus: 405 });
}
