import type { IncomingMessage, ServerResponse } from 'node:http';
import type { z } from 'zod';
import type { Credential } from '../../core/auth/credential.js';
import type { Call } from '../../core/calls/call.js';
import type { Core } from '../../core/core.js';
import { Refusal } from '../../domain/refusal.js';
import { ReplyBudget } from '../../domain/reply/budget.js';
import { fieldFault, parseJson } from '../../formats/json/request.js';
import { xmlProblemAsRefusal } from '../../formats/soap/fault.js';
import { isCrossSite } from '../http/addressing.js';
import { boundedReply } from '../http/bounded-reply.js';
import type { Reply } from '../../formats/soap/reply.js';
import type { Handler, HttpContext } from '../http/front.js';
import { type HttpCall, HttpCallRequest } from '../http/http-call.js';
import { largeJsonReply } from '../http/json-reply.js';
import type { ReceiveOptions } from '../http/receive-call.js';
import { readBody } from '../http/request-body.js';

export const COOKIE = 'ucs_session';
const SESSION = new RegExp(String.raw`(?:^|;)\s*${COOKIE}=([\w-]+)`);

export const cookieOf = ({ headers }: IncomingMessage): string | undefined => SESSION.exec(headers.cookie ?? '')?.[1];

export interface ConsoleOptions extends ReceiveOptions {
  readonly keepBodies: boolean;
}

/** A request of the page from a user who is signed in. */
export interface PageRequest {
  readonly call: Call;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Its signal aborts when the browser disconnects. */
  readonly caller: Pick<HttpCallRequest, 'signal'>;
  /** A body can take half a minute to arrive, so the session is checked again once it has. */
  readonly body: (maxBytes?: number) => Promise<Buffer>;
}

export function parseJsonAs<Value>(schema: z.ZodType<Value>, body: Buffer): Value {
  const result = schema.safeParse(parseJson(body));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw fieldFault(issue?.path.join('.') ?? '', `is not valid. ${issue?.message ?? ''}`);
}

/** Passes the page's requests to the core. Only these requests may authenticate with the session cookie. */
export class PageRequests {
  constructor(
    readonly core: Core,
    readonly options: ConsoleOptions,
  ) {}

  /** Guards against CSRF: another site cannot send X-Requested-With without a CORS preflight, which we never grant. */
  checkSameOrigin({ request }: HttpContext): void {
    const site = request.headers['sec-fetch-site'] ?? 'same-origin';
    if (
      request.headers['x-requested-with'] === undefined ||
      site !== 'same-origin' ||
      isCrossSite(request, this.options)
    )
      throw new Refusal('denied', "The request does not come from the console's own page.");
  }

  /** For a request that goes on into an operation, which then authenticates it like any other call. */
  async receive(context: HttpContext): Promise<HttpCall> {
    const { request, response, record } = context;
    const credentials = this.credentialsOf(context);
    const body = await readBody(request, response, this.options.maxRequestBytes);
    return { body, headers: request.headers, credentials, record, response, sendPart: () => Promise.resolve() };
  }

  /** A handler for a signed-in user. It answers with what `work` resolves to, as JSON, which must be below the limit. */
  signedIn(work: (page: PageRequest) => Promise<object>): Handler {
    return this.signedInWithReply(async (page) => largeJsonReply(await work(page), new ReplyBudget()));
  }

  /** Like `signedIn`, for work that makes its own reply. */
  signedInWithReply(work: (page: PageRequest) => Promise<Reply>): Handler {
    return this.handler((page) => boundedReply(page.call.caller.id, page.response, () => work(page)));
  }

  /** Like `signedIn`, for work that only reads. It may be run again once there is memory, or refused with `advice`. */
  signedInRead(work: (page: PageRequest, budget: ReplyBudget) => Promise<object>, advice = ''): Handler {
    return this.handler((page) =>
      boundedReply(page.call.caller.id, page.response, async (allocation, hasWaited) => {
        if (hasWaited) await page.call.revalidate();
        const budget = new ReplyBudget(undefined, { allocation, advice });
        return largeJsonReply(await work(page, budget), budget);
      }),
    );
  }

  private handler(work: (page: PageRequest) => Promise<Reply>): Handler {
    return (context) => {
      const { request, response, record } = context;
      const callRequest = new HttpCallRequest({ record, response, credentials: this.credentialsOf(context) });
      return this.core.call(callRequest, async (call) => {
        const body = async (maxBytes = this.options.maxRequestBytes): Promise<Buffer> => {
          const bytes = await readBody(request, response, maxBytes);
          await call.revalidate();
          return bytes;
        };
        try {
          return await work({ call, request, response, caller: callRequest, body });
        } catch (error) {
          throw xmlProblemAsRefusal(error);
        }
      });
    };
  }

  private credentialsOf(context: HttpContext): Credential[] {
    this.checkSameOrigin(context);
    const cookie = cookieOf(context.request);
    if (cookie === undefined) throw new Refusal('unauthenticated', 'Sign in first.');
    return [{ kind: 'session', cookie }];
  }
}
