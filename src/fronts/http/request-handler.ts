import type { IncomingMessage, ServerResponse } from 'node:http';
import { CallAborted } from '../../core/calls/call-request.js';
import type { Core } from '../../core/core.js';
import { xmlProblemAsRefusal } from '../../formats/soap/fault.js';
import type { Reply } from '../../formats/soap/reply.js';
import { offerSchemes } from './challenges.js';
import { clientAddressOf } from './client-address.js';
import { type CredentialOptions, transportCredentials } from './credentials.js';
import type { HttpContext } from './front.js';
import { HEALTH_PATHS } from './health-routes.js';
import { pathOf, type Router } from './router.js';
import { sendReply } from './send-reply.js';

export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Routes a request and always answers it. The core logs the call, and adds it to the metrics and the call history. */
export function requestHandler(core: Core, router: Router, options: CredentialOptions): RequestHandler {
  /** Resolves to nothing if the connection is to be dropped. */
  async function replyTo(
    path: string,
    context: HttpContext,
    answer: () => Promise<Reply> | Reply,
  ): Promise<Reply | undefined> {
    try {
      return await answer();
    } catch (error) {
      if (error instanceof CallAborted) return undefined;
      const refusal = core.refusalFor(xmlProblemAsRefusal(error), context.record);
      return router.frontOf(path, context.request.method).errorReply(refusal, context.request);
    }
  }

  return (request, response) =>
    core.track(clientAddressOf(request, options.behindProxy), async (record) => {
      response.setHeader('X-Request-Id', record.requestId);
      const path = pathOf(request);
      const context: HttpContext = { request, response, record };
      const routed = await replyTo(path, context, () => router.route(path, context));
      // A Digest challenge needs the store, so making one can fail too.
      const reply =
        routed?.status === 401 && router.frontOf(path, request.method).challenges
          ? await replyTo(path, context, () => offerSchemes(core, context).then(() => routed))
          : routed;
      if (reply) {
        record.status = reply.status;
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
        unreadCredentials:
          reply && reply.status !== 401
            ? async () => context.credentials ?? transportCredentials(request, options)
            : undefined,
      };
    });
}
