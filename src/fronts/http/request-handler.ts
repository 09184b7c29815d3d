import type { IncomingMessage, ServerResponse } from 'node:http';
import { CallAborted } from '../../core/calls/call-request.js';
import type { Core } from '../../core/core.js';
import { xmlProblemAsRefusal } from '../../formats/soap/fault.js';
import type { Reply } from '../../formats/soap/reply.js';
import { offerSchemes } from './challenges.js';
import { clientAddressOf } from './client-address.js';
import { transportCredentials } from './credentials.js';
import type { HttpContext } from './front.js';
import { HEALTH_PATHS } from './health-routes.js';
import { pathOf, type Router } from './router.js';
import { sendReply } from './send-reply.js';

export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Routes a request and always answers it. The core logs the call, and adds it to the metrics and the call history. */
export function requestHandler(core: Core, router: Router, { behindProxy }: { behindProxy: boolean }): RequestHandler {
  /** Resolves to nothing if the connection is to be dropped. */
  async function replyTo(path: string, context: HttpContext): Promise<Reply | undefined> {
    try {
      return await router.route(path, context);
    } catch (error) {
      if (error instanceof CallAborted) return undefined;
      const refusal = core.refusalFor(xmlProblemAsRefusal(error), context.record);
      return router.frontOf(path).errorReply(refusal, context.request);
    }
  }

  return (request, response) =>
    core.track(clientAddressOf(request, behindProxy), async (record) => {
      response.setHeader('X-Request-Id', record.requestId);
      const path = pathOf(request);
      const context: HttpContext = { request, response, record };
      const reply = await replyTo(path, context);
      if (reply) {
        record.status = reply.status;
        if (reply.status === 401 && router.frontOf(path).challenges) offerSchemes(core, response);
        await sendReply(request, response, reply);
      } else {
        record.wasDropped = true;
        response.destroy();
      }
      return {
        // An unknown path is not logged, since it may hold anything, such as a secret.
        logFields: { method: request.method, path: router.has(path) ? path : undefined },
        isRoutine: reply?.status === 200 && HEALTH_PATHS.includes(path),
        reply: context.innerReply ?? reply,
        unreadCredentials: reply && reply.status !== 401 ? () => transportCredentials(request) : undefined,
      };
    });
}
