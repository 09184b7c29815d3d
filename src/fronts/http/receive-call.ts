import type { Core } from '../../core/core.js';
import { Fault } from '../../formats/soap/fault.js';
import { type Addressing, isCrossSite } from './addressing.js';
import { challengeNtlm } from './challenges.js';
import { transportCredentials } from './credentials.js';
import type { HttpContext } from './front.js';
import type { HttpCall } from './http-call.js';
import { readBody } from './request-body.js';
import { sendPart } from './send-reply.js';

export interface ReceiveOptions extends Addressing {
  readonly maxRequestBytes: number;
}

/** Reads the body and the HTTP credentials of a call that a program makes. */
export async function receiveCall(
  core: Core,
  { request, response, record }: HttpContext,
  protocol: string,
  options: ReceiveOptions,
): Promise<HttpCall> {
  if (isCrossSite(request, options))
    throw new Fault('ErrorAccessDenied', "The request comes from another site's page.", { httpStatus: 403 });
  record.protocol = protocol;
  const body = await readBody(request, response, options.maxRequestBytes);
  const credentials = await transportCredentials(request);
  // Before the body is looked at: some clients send none with NTLM's first message.
  await challengeNtlm(core, credentials, response);
  return {
    body,
    headers: request.headers,
    credentials,
    record,
    response,
    sendPart: (part) => sendPart(response, part),
  };
}
