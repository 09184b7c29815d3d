import type { IncomingMessage } from 'node:http';
import type { z } from 'zod';
import type { Credential } from '../auth/credential.js';
import { Refusal } from '../contacts/refusal.js';
import { Fault } from '../contract/fault.js';
import { type Addressing, isCrossSite } from '../http/addressing.js';
import type { Exchange, Handler } from '../http/exchange.js';
import { readBody } from '../http/request-body.js';
import { statusOf } from '../json/errors.js';
import { FieldFault, parseJson } from '../json/request.js';
import type { Calls } from '../service/calls.js';
import { jsonReply } from '../service/json-service.js';
import type { Received } from '../service/received.js';
import type { Account } from '../store/directory/accounts.js';
import { StoreError } from '../store/errors.js';

export const COOKIE = 'ucs_session';
const SESSION = new RegExp(String.raw`(?:^|;)\s*${COOKIE}=([\w-]+)`);

export const cookieOf = ({ headers }: IncomingMessage): string | undefined => SESSION.exec(headers.cookie ?? '')?.[1];

export function queryOf({ url = '' }: IncomingMessage): URLSearchParams {
  return new URLSearchParams(url.replace(/^[^?]*/, ''));
}

/** What every request of the console passes. The cookie is read here and nowhere else. */
export class Gate {
  constructor(
    readonly calls: Calls,
    readonly options: Addressing & { readonly maxRequestBytes: number; readonly keepBodies: boolean },
  ) {}

  /** Another site's page cannot send this header without a preflight, which we never grant. */
  checkOwnPage({ request }: Exchange): void {
    const site = request.headers['sec-fetch-site'] ?? 'same-origin';
    if (
      request.headers['x-requested-with'] === undefined ||
      site !== 'same-origin' ||
      isCrossSite(request, this.options)
    )
      throw new Fault('ErrorAccessDenied', "The request does not come from the console's own page.", {
        httpStatus: 403,
      });
  }

  /** For a call that goes on into an operation, which then authenticates it like any other. */
  async receive(exchange: Exchange): Promise<Received> {
    const { request, response, record } = exchange;
    const credentials = this.credentialsOf(exchange);
    const body = await readBody(request, response, this.options.maxRequestBytes);
    return {
      body,
      headers: request.headers,
      credentials,
      record,
      connection: response,
      sendPart: () => Promise.resolve(),
    };
  }

  async json<Value>(exchange: Exchange, schema: z.ZodType<Value>): Promise<Value> {
    const result = schema.safeParse(parseJson(await this.body(exchange)));
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    throw new FieldFault(issue?.path.join('.') ?? '', `is not valid. ${issue?.message ?? ''}`);
  }

  /** A body can take half a minute to arrive, so the session is checked again once it has. */
  async body(exchange: Exchange, maxBytes = this.options.maxRequestBytes): Promise<Buffer> {
    const { request, response, record } = exchange;
    const bytes = await readBody(request, response, maxBytes);
    if (record.caller !== undefined) await this.calls.identify(this.credentialsOf(exchange), record);
    return bytes;
  }

  /** A handler for a signed-in user, under the limits of any call. It answers with what `work` resolves to, as JSON. */
  signedIn(work: (user: Account, exchange: Exchange) => Promise<object>): Handler {
    return async (exchange) => {
      const call = await this.calls.admit(this.credentialsOf(exchange), exchange.record);
      try {
        return jsonReply(await work(call.caller, exchange));
      } catch (error) {
        if (error instanceof Refusal) throw new Fault(error.code, error.message, { httpStatus: statusOf(error.code) });
        throw error instanceof StoreError ? new Fault('ErrorInvalidArgument', error.message) : error;
      } finally {
        call.leave();
      }
    };
  }

  private credentialsOf(exchange: Exchange): Credential[] {
    this.checkOwnPage(exchange);
    const cookie = cookieOf(exchange.request);
    if (cookie === undefined) throw Fault.unauthenticated('Sign in first.');
    return [{ kind: 'session', cookie }];
  }
}
