import type { Core } from '../../core/core.js';
import { JSON_HINT, JSON_OPERATIONS } from '../../formats/json/endpoint.js';
import type { HttpFront, Route } from '../http/front.js';
import { jsonErrorReply } from '../http/json-reply.js';
import { adminRoutes } from './admin-routes.js';
import type { OperationServices } from './operation-services.js';
import { type ConsoleOptions, PageRequests } from './page-requests.js';
import { CONSOLE_PATH, pageRoutes } from './page-routes.js';
import { sessionRoutes } from './session-routes.js';
import { transferRoutes } from './transfer-routes.js';
import { tryRoutes } from './try-routes.js';

/** The page, and the routes that it calls. These are the only ones that take its cookie. */
function consoleRoutes(page: PageRequests, services: OperationServices): Route[] {
  const operations = JSON_OPERATIONS.map((name): Route => [
    `/call/${name.toLowerCase()}`,
    {
      async POST(context) {
        const received = await page.receive(context);
        return (await services.jsonService()).answer(name, received);
      },
    },
  ]);
  const own: Route[] = [
    ...sessionRoutes(page),
    ...operations,
    ...transferRoutes(page),
    ...tryRoutes(page, services),
    ['/calls', { GET: page.signedInRead(({ call }) => call.recentCalls()) }],
    ...adminRoutes(page),
  ];
  return [...pageRoutes(), ...own.map(([path, handlers]): Route => [CONSOLE_PATH + path, handlers])];
}

export function consoleFront(
  core: Core,
  services: OperationServices,
  options: ConsoleOptions & { readonly console: 'on' | 'off' },
): HttpFront {
  return {
    prefix: CONSOLE_PATH,
    hint: JSON_HINT,
    // A browser would answer a challenge with a dialog of its own.
    challenges: false,
    errorReply: jsonErrorReply,
    routes: options.console === 'on' ? consoleRoutes(new PageRequests(core, options), services) : [],
  };
}
