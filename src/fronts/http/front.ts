import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Credential } from '../../core/auth/credential.js';
import type { CallRecord } from '../../core/calls/call-record.js';
import type { Refusal } from '../../domain/refusal.js';
import type { Reply } from '../../formats/soap/reply.js';

export interface HttpContext {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly record: CallRecord;
  /** The reply for the call history to show, if the HTTP reply only wraps it, as in the console's Try it. */
  innerReply?: Reply;
  /** Set by a front that takes other credentials than those of `transportCredentials`. */
  credentials?: Credential[];
}

export type Handler = (context: HttpContext) => Promise<Reply> | Reply;

/** A path in lower case with no slash at the end, and its handlers by method. */
export type Route = readonly [string, Readonly<Partial<Record<string, Handler>>>];

/** A protocol that is served on the HTTP port. */
export interface HttpFront {
  readonly routes: readonly Route[];
  /** For a front whose paths are not fixed. A request that gets a handler here is this front's, whatever its prefix. */
  readonly handlerFor?: (path: string, method: string) => Handler | undefined;
  /** The front formats the errors of all paths below this prefix, unless another front has a longer matching one. */
  readonly prefix: string;
  /** Appended to the error message for an unknown path or method. */
  readonly hint: string;
  /** Whether a 401 offers the HTTP authentication schemes. */
  readonly challenges: boolean;
  errorReply(refusal: Refusal, request: IncomingMessage): Reply;
}
