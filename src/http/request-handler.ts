import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import type { CallRecord } from '../service/call-record.js';
import { publicFault } from '../service/failure.js';
import { ConnectionDropped } from '../service/hooks.js';
import { faultReply, type Reply, versionOfContentType } from '../soap/reply.js';
import { pathOf, route, type Routes } from './routes.js';
import { sendReply } from './send-reply.js';

export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Routes a request, answers it whatever happens, and logs one line. */
export function requestHandler(routes: Routes, log: Logger): RequestHandler {
  return async (request, response) => {
    const started = performance.now();
    const source = request.socket.remoteAddress;
    const record: CallRecord = { requestId: randomUUID() };
    let reply: Reply;
    try {
      reply = await route(routes, { request, response, record });
    } catch (error) {
      if (error instanceof ConnectionDropped) {
        response.destroy();
        log.info({ ...record, request: undefined, source }, 'connection dropped');
        return;
      }
      const fault = publicFault(error, record, log);
      record.responseCode = fault.code;
      reply = faultReply(versionOfContentType(request.headers['content-type']), fault);
    }
    record.status = reply.status;
    await sendReply(request, response, reply);

    // An unknown path is the caller's own text, and may hold anything.
    const path = reply.status === 404 ? undefined : pathOf(request);
    const ms = Math.round((performance.now() - started) * 100) / 100;
    log[path === '/healthz' ? 'debug' : 'info'](
      { ...record, request: undefined, source, method: request.method, path, ms },
      'request',
    );
  };
}
