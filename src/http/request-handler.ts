import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import type { CallRecord } from '../service/call-record.js';
import { publicFault } from '../service/failure.js';
import { ConnectionDropped } from '../service/hooks.js';
import { jsonFaultReply } from '../service/json-service.js';
import { faultReply, type Reply, versionOfContentType } from '../soap/reply.js';
import { CONSOLE_PATH, pathOf, route, type Routes, speaksJson } from './exchange.js';
import { sendReply } from './send-reply.js';
import { sourceOf } from './source.js';

export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

interface HandlerOptions {
  readonly log: Logger;
  readonly behindProxy: boolean;
  readonly ntlm: boolean;
  /** Sees each request once it has been answered. */
  readonly observe?: (record: CallRecord, request: IncomingMessage, reply?: Reply) => void;
}

const BASIC = 'Basic realm="Unified Contact Store"';
const PROBE = /^\/(health|ready|live)z$/;

/** Routes a request, answers it whatever happens, and logs one line. */
export function requestHandler(routes: Routes, { log, behindProxy, ntlm, observe }: HandlerOptions): RequestHandler {
  return async (request, response) => {
    const started = performance.now();
    const record: CallRecord = { requestId: randomUUID(), source: sourceOf(request, behindProxy) };
    response.setHeader('X-Request-Id', record.requestId);
    const asked = pathOf(request);
    let reply: Reply | undefined;
    try {
      reply = await route(routes, { request, response, record });
    } catch (error) {
      if (error instanceof ConnectionDropped) response.destroy();
      else if (speaksJson(asked)) reply = jsonFaultReply(publicFault(error, record, log));
      else reply = faultReply(versionOfContentType(request.headers['content-type']), publicFault(error, record, log));
    }
    if (reply) {
      record.status = reply.status;
      // A browser would answer a challenge with a dialog of its own.
      const challenges = reply.status === 401 && !asked.startsWith(`${CONSOLE_PATH}/`);
      if (challenges && !response.headersSent && !response.hasHeader('WWW-Authenticate'))
        response.setHeader('WWW-Authenticate', ntlm ? ['NTLM', BASIC] : BASIC);
      await sendReply(request, response, reply);
    }
    record.ms = Math.round((performance.now() - started) * 100) / 100;

    // An unknown path is the caller's own text, and may hold anything.
    const path = routes.has(asked) ? asked : undefined;
    const { requestId, source, operation, caller, mailbox, responseCode, cached, status, ms } = record;
    const line = {
      requestId,
      source,
      method: request.method,
      path,
      operation,
      caller,
      mailbox,
      responseCode,
      cached,
      status,
      ms,
    };
    log[status === 200 && PROBE.test(path ?? '') ? 'debug' : 'info'](line, reply ? 'request' : 'connection dropped');
    observe?.(record, request, reply);
  };
}
