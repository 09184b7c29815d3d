import type { IncomingMessage } from 'node:http';
import { Fault } from '../../formats/soap/fault.js';
import type { Reply } from '../../formats/soap/reply.js';
import type { HttpContext, HttpFront, Route } from './front.js';

export function pathOf({ url = '' }: Pick<IncomingMessage, 'url'>): string {
  const path = url.split('?', 1)[0] ?? '';
  // A client that takes us for a proxy sends the whole URL.
  return path
    .replace(/^https?:\/\/[^/]*/i, '')
    .replace(/\/$/, '')
    .toLowerCase();
}

export function queryOf({ url = '' }: Pick<IncomingMessage, 'url'>): URLSearchParams {
  return new URLSearchParams(url.replace(/^[^?]*/, ''));
}

/** Finds the handler of a request, and the front that formats its errors. */
export class Router {
  private readonly routes: ReadonlyMap<Route[0], Route[1]>;
  private readonly longestPrefixFirst: readonly HttpFront[];

  /** `fallback` formats the errors of paths that match no front's prefix. */
  constructor(
    private readonly fallback: HttpFront,
    others: readonly HttpFront[],
    sharedRoutes: readonly Route[],
  ) {
    this.routes = new Map([...[fallback, ...others].flatMap(({ routes }) => routes), ...sharedRoutes]);
    this.longestPrefixFirst = others.toSorted((left, right) => right.prefix.length - left.prefix.length);
  }

  has(path: string): boolean {
    return this.routes.has(path);
  }

  frontOf(path: string, method = ''): HttpFront {
    const fronts = this.longestPrefixFirst;
    return (
      fronts.find(({ handlerFor }) => handlerFor?.(path, method)) ??
      fronts.find(({ prefix }) => `${path}/`.startsWith(`${prefix}/`)) ??
      this.fallback
    );
  }

  route(path: string, context: HttpContext): Promise<Reply> | Reply {
    const { request, response } = context;
    const handlers = this.routes.get(path);
    const method = request.method === 'HEAD' ? 'GET' : (request.method ?? '');
    const handler = handlers?.[method] ?? this.frontOf(path, method).handlerFor?.(path, method);
    if (handler) return handler(context);
    const { hint } = this.frontOf(path);
    if (!handlers)
      throw new Fault('ErrorInvalidOperation', `There is nothing at this path. ${hint}`, { httpStatus: 404 });
    const allowed = Object.keys(handlers).join(', ');
    response.setHeader('Allow', allowed);
    throw new Fault('ErrorInvalidOperation', `This path takes only ${allowed}. ${hint}`, { httpStatus: 405 });
  }
}
