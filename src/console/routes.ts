import { CONSOLE_PATH, type Route } from '../http/exchange.js';
import { JSON_OPERATIONS } from '../json/endpoint.js';
import type { CallHistory } from '../service/call-history.js';
import type { JsonService } from '../service/json-service.js';
import type { SoapService } from '../service/soap-service.js';
import { adminRoutes } from './admin-routes.js';
import type { Gate } from './gate.js';
import { pageRoutes } from './page-routes.js';
import { sessionRoutes } from './session-routes.js';
import { transferRoutes } from './transfer-routes.js';
import { tryRoutes } from './try-routes.js';

interface Backend {
  readonly service: () => Promise<SoapService>;
  readonly json: () => Promise<JsonService>;
  readonly history: CallHistory;
}

/** The page, and the routes that it calls. These are the only ones that take its cookie. */
export function consoleRoutes(gate: Gate, { service, json, history }: Backend): Route[] {
  const operations = JSON_OPERATIONS.map((name): Route => [
    `/call/${name.toLowerCase()}`,
    {
      async POST(exchange) {
        const received = await gate.receive(exchange);
        return (await json()).answer(name, received);
      },
    },
  ]);
  const own: Route[] = [
    ...sessionRoutes(gate),
    ...operations,
    ...transferRoutes(gate),
    ...tryRoutes(gate, service),
    ['/calls', { GET: gate.signedIn((user) => history.of(user.id)) }],
    ...adminRoutes(gate),
  ];
  return [...pageRoutes(), ...own.map(([path, handlers]): Route => [CONSOLE_PATH + path, handlers])];
}
