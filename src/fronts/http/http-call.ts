import type { IncomingHttpHeaders, ServerResponse } from 'node:http';
import type { Credential } from '../../core/auth/credential.js';
import type { CallRecord } from '../../core/calls/call-record.js';
import { CallAborted } from '../../core/calls/call-request.js';
import type { Reply } from '../../formats/soap/reply.js';

/** A call as it has arrived over HTTP, with its body read. */
export interface HttpCall {
  readonly body: Buffer;
  readonly headers: IncomingHttpHeaders;
  /** The credentials from the headers and the connection, not those in the body. */
  readonly credentials: readonly Credential[];
  readonly record: CallRecord;
  readonly response: ServerResponse;
  /** Sends a part of the reply at once. The reply that is returned in the end is then its last part. */
  readonly sendPart: (part: Reply) => Promise<void>;
}

/** Adapts an HTTP call for the core. The abort signal is created lazily, since few calls wait. */
export class HttpCallRequest {
  readonly record: CallRecord;
  readonly credentials: readonly Credential[];
  readonly requestBytes: number | undefined;
  private readonly response: ServerResponse;
  private controller: AbortController | undefined;

  constructor(
    { record, credentials, response, body }: Pick<HttpCall, 'record' | 'credentials' | 'response'> & Partial<HttpCall>,
    credentialsInBody: readonly Credential[] = [],
  ) {
    this.record = record;
    this.credentials = [...credentials, ...credentialsInBody];
    this.requestBytes = body?.length;
    this.response = response;
  }

  get isAborted(): boolean {
    return this.response.destroyed;
  }

  get signal(): AbortSignal {
    if (!this.controller) {
      const controller = (this.controller = new AbortController());
      const abort = (): void => controller.abort(new CallAborted());
      if (this.response.destroyed) abort();
      else this.response.once('close', abort);
    }
    return this.controller.signal;
  }
}
